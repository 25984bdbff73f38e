"""The checker of treecsf certificates. Its interface is the `check` command.

docs/soundness.md names the modules that a verdict rests on, and the order to read them in.
"""

__all__ = ["__version__"]

__version__ = "1.0.0"
