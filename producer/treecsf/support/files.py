"""Writing a file so that it appears whole or not at all."""

import filecmp
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from treecsf.errors import InputError


@contextmanager
def atomic_write(path: Path, *, force: bool, scratch: Path | None = None) -> Iterator[BinaryIO]:
    """Give a stream whose content becomes `path` if the block ends without an error.

    A file with other content is replaced only with `force`. The draft lies in `scratch`, which
    must be on the same file system, or else beside `path`.
    """
    draft = (scratch or path.parent) / f".{secrets.token_hex(8)}.draft"
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if force or not path.exists():
            draft.replace(path)
        elif not filecmp.cmp(draft, path, shallow=False):
            raise would_replace(path)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = str(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


def would_replace(path: Path, difference: str = "other content") -> InputError:
    """The refusal to replace `path`."""
    return InputError(f"{path} exists and has {difference}; --force replaces it")
