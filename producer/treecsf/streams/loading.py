"""When compiled code is worth its start-up, and whether there is any."""

from importlib import import_module

from treecsf.errors import InputError

# The plain path gets through about this much in the time that Numba takes to load.
LEAST_BYTES = 2**18
LEAST_LISTED_ORDER = 17

MODULUS_LIMIT = 2**61  # of `rings`


def can_compile() -> bool:
    """Load Numba. If it is missing or turned off, the plain path does all the work."""
    try:
        import_module("treecsf.support.compiling")
    except (ImportError, OSError, InputError):
        return False
    return True
