"""The decorator of every Numba kernel.

Numba holds a cached kernel to be fresh while the kernel's own file is unchanged, although it has
compiled in constants and functions from other files. It names the cache's files after the
function, so a stamp of all the source goes into that name, and a stale file is never opened.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np

from treecsf.support.source import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_INGREDIENTS = (source_digest(), numba.__version__, llvmlite.__version__, np.__version__)
_STAMP = hashlib.sha256(" ".join(_INGREDIENTS).encode()).hexdigest()[:12]


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL or a test for division by zero, and cache the code."""
    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    function.__qualname__ += f".{_STAMP}"
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # no folder can be written: compile in every run
        compiled.enable_caching()
        _remove_stale(Path(str(compiled.stats.cache_path)), name)
    return cast(Function, compiled)


def _remove_stale(folder: Path, name: str) -> None:
    for path in folder.glob(f"{name}[.-]*.nb[ci]"):
        if _STAMP not in path.name:
            with suppress(OSError):
                path.unlink()
