"""The driver behind `make prove`. It runs the search in parts, and has Lean join their answers.

It needs only the standard library. proof/README.md is its manual.
"""
