"""What the user asked for."""

import re
from pathlib import Path
from typing import NamedTuple

from ..reading.model import CannotCheck


class Options(NamedTuple):
    n: int | None = None
    plain: bool = False
    part: tuple[int, int] = (0, 1)
    sample: int | None = None
    receipts: Path | None = None
    jobs: int | None = None
    memory: int | None = None
    quiet: bool = False


def parse_part(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if not found or int(found[1]) >= int(found[2]):
        raise CannotCheck(f"--part must be I/M with 0 <= I < M, such as 0/4, not {text!r}")
    return int(found[1]), int(found[2])


def parse_size(text: str) -> int:
    found = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]+)?) ?(?:([KMGT])I?)?B?", text.upper())
    size = int(float(found[1]) * 1024 ** " KMGT".index(found[2] or " ")) if found else 0
    if not size:
        raise CannotCheck(f"--memory must be a size, such as 800M or 4GiB, not {text!r}")
    return size


def certificate_files(path: Path) -> list[Path]:
    """The file itself, or a folder's certificates with n9 before n10."""
    if not path.is_dir():
        return [path]
    files = [file for file in path.iterdir() if file.suffix == ".cert"]
    if not files:
        raise CannotCheck(f"{path}: the folder has no .cert file")
    return sorted(files, key=lambda file: (len(file.name), file.name))
