"""The place where a certificate goes: who may write there, and whether there is room."""

import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from treecsf.certificates.reading import read_certificate
from treecsf.errors import InputError, ResourceError
from treecsf.running.method import Method
from treecsf.separation.refinement import Entry, Inseparable
from treecsf.support.files import would_replace
from treecsf.support.sizes import format_size


@contextmanager
def claim(path: Path, note: Callable[[str], None]) -> Iterator[Path]:
    """Wait until no other run is writing `path`, and give the folder for its unfinished work."""
    work, lock_path = path.with_suffix(".cert.work"), path.with_suffix(".cert.lock")
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(lock_path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        note(f"waiting for another run that is writing {path}")
        lock.acquire()
    try:
        work.mkdir(exist_ok=True)
        for draft in work.glob(".*.draft"):  # of a run that was killed
            draft.unlink()
        yield work
    finally:
        with suppress(OSError):  # it stays while it holds a journal
            work.rmdir()
        # Windows cannot remove a file that is open, so there `release` may safely try afterwards.
        # Elsewhere that could remove the lock of the next run. The file goes first instead, and a
        # waiting run that gets the removed file notices, and makes a new one.
        if sys.platform != "win32":
            with suppress(OSError):  # a Windows share, mounted here
                lock_path.unlink()
        lock.release()


def require_replaceable(path: Path, method: Method, force: bool) -> None:
    """Refuse a file that is in the way, if that shows before the work."""
    if path.is_dir():
        raise InputError(f"{path} is a folder")
    if force or not path.exists():
        return
    try:
        old = read_certificate(path)
    except InputError:
        raise would_replace(path, "content that is not a whole certificate") from None
    header, plan = old.header, method.plan
    same = header.rounds[0] == plan.rounds[0] and header == method.header(header.rounds)
    if same:
        # With the same first round, this run will meet the same ties: they give its later rounds.
        ties = [[Entry(e.levels, e.residues[:1]) for e in t] for s in old.shards for t in s.ties]
        try:
            same = plan.refine(ties)[0] == header.rounds
        except Inseparable:
            same = False
    if not same:
        raise would_replace(path, "other parameters")
    if bool(old.listings) != method.listed:
        raise would_replace(path, "another choice of --residues")


def require_space(folder: Path, methods: Sequence[Method]) -> None:
    """Refuse certificates that the disk cannot hold."""
    existing = next(place for place in (folder, *folder.absolute().parents) if place.exists())
    if not existing.is_dir():
        raise InputError(f"{existing} is not a folder")
    needed = sum(method.disk_needed() for method in methods)
    free = shutil.disk_usage(existing).free
    if needed > free:
        raise ResourceError(
            f"this needs {format_size(needed)} of disk, and {folder} has {format_size(free)} free"
        )
