"""Telling trees apart: rounds from a seed, comparison and refinement."""
