"""A digest of the producer's own source, which tells one state of it from another."""

import hashlib
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def source_digest() -> str:
    """The SHA-256 of all modules as they are on disk now. It is the same on every system."""
    digest = hashlib.sha256()
    names = (path.relative_to(_PACKAGE) for path in _PACKAGE.rglob("[!.]*.py"))
    for name in sorted(name.as_posix() for name in names):
        text = (_PACKAGE / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(text)}\n".encode() + text)
    return digest.hexdigest()
