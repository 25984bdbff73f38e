"""Sets of files in memory and on disk, and locks."""

import fcntl
import os
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from .processes import say

Files = dict[str, bytes]  # by their names in a folder


def read_files(folder: Path, patterns: Iterable[str]) -> Files:
    paths = (path for pattern in patterns for path in folder.glob(pattern))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write_files(folder: Path, files: Files) -> None:
    """Each that differs is replaced at once, so no reader and no kill meets half a file."""
    for name, data in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f"{path.name}.{os.urandom(4).hex()}.tmp")
            draft.write_bytes(data)
            draft.replace(path)


def lock(path: Path) -> IO[bytes]:
    """Hold `path` until the result is closed or the process dies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("ab")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        say(f"Waiting for another driver, which holds {path}")
        fcntl.flock(file, fcntl.LOCK_EX)
    return file
