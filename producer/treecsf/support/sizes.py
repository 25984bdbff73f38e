"""Amounts of bytes, as people write them."""

import re

from treecsf.errors import InputError

_PREFIXES = "KMGTPE"


def parse_size(text: str) -> int:
    """Read `4G`, `1.5 GiB` (powers of 1024), `500MB` (powers of 1000) or a number of bytes."""
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) *(?:([KMGT])(I?B?)|B?)", text.strip().upper())
    if not match:
        raise InputError(f"{text!r} is not a size; write it like 4G or 500MB")
    number, prefix, unit = match.groups()
    power = _PREFIXES.index(prefix) + 1 if prefix else 0
    return int(float(number) * (1000 if unit == "B" else 1024) ** power)


def format_size(size: int) -> str:
    """The size in binary units, rounded up, so that an amount said to be needed is enough."""
    power = min(max(size.bit_length() - 1, 0) // 10, len(_PREFIXES))
    if power == 0:
        return f"{size} B"
    return f"{-(-size * 10 // 1024**power) / 10} {_PREFIXES[power - 1]}iB"
