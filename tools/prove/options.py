"""The command line."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from .claim import MAX_CUTS, MAX_PARTS, MAX_VERTICES
from .errors import Exit, NotProved
from .machine import cores, free_bytes
from .toolchain import pinned_version, version_order

ROOT = Path(__file__).resolve().parents[2]
PROOF = ROOT / "proof"


def whole_number(name: str, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= most:
            return int(text)
        raise ArgumentTypeError(f"{name} must be a whole number from 1 to {most}, not {text!r}")

    return parse


def size(text: str) -> int:
    """As `produce` reads it: `4G`, `1.5 GiB` (powers of 1024), `500MB` (of 1000), or bytes."""
    match = re.fullmatch(r"(\d{1,20}(?:\.\d+)?) *(?:([KMGT])(I?B?)|B?)", text.strip().upper())
    if not match:
        raise ArgumentTypeError(f"it must be a size such as 800M or 16G, not {text!r}")
    number, prefix, unit = match.groups()
    power = "KMGT".index(prefix) + 1 if prefix else 0
    return int(float(number) * (1000 if unit == "B" else 1024) ** power)


def lean_version(text: str) -> str:
    pinned = pinned_version(PROOF)
    match = re.fullmatch(r"v?([0-9]{1,4}\.[0-9]{1,4}\.[0-9]{1,4}(-rc[0-9]{1,4})?)", text)
    if match and version_order(match[1]) >= version_order(pinned):
        return match[1]
    raise ArgumentTypeError(f"it must be a version, {pinned} or newer, not {text!r}")


def folder(text: str) -> Path:
    """A shell leaves the tilde of `--work=~/parts` alone."""
    return Path(os.path.expanduser(text)).resolve()  # noqa: PTH111  Path's raises on `~nobody`.


def some_parts(text: str, parts: int) -> list[int]:
    chosen: set[int] = set()
    for item in text.split(","):
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item)
        if not match or not int(match[1]) <= int(match[2] or match[1]) < parts:
            cause = f"--only takes parts from 0 to {parts - 1}, as in 0,2-5, not {text!r}"
            raise NotProved(Exit.USAGE, cause)
        chosen.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return sorted(chosen)


def parse_options(arguments: list[str]) -> Namespace:
    parser = ArgumentParser(
        prog="python3 -m tools.prove",
        description="Prove in Lean that the chromatic symmetric function tells trees apart.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--n", type=whole_number("N", MAX_VERTICES), default=29, help="vertices (29)")
    add("--cuts", type=whole_number("CUTS", MAX_CUTS), help="use only the terms with so many cuts")
    add("--workers", type=whole_number("it", 9999), default=cores(), help="threads (all cores)")
    add("--memory", type=size, default=free_bytes(), help="such as 16G (what is free)")
    add("--parts", type=whole_number("it", MAX_PARTS), help="parts of the Lean program's work")
    add("--only", metavar="LIST", help="run only these parts, such as 0,2-5; needs --parts")
    add("--work", type=folder, default=ROOT / "build" / "prove", help="for builds (build/prove)")
    add("--out", type=folder, help="for the record, such as certs/proofs (the work folder)")
    add("--lean", type=lean_version, metavar="VERSION", help="exactly this Lean, such as 4.33.1")
    options = parser.parse_args(arguments)
    if options.only is not None:
        if options.parts is None:
            parser.error("--only needs --parts")
        options.only = some_parts(options.only, options.parts)
    return options
