"""The trees that an argument of `csf` stands for: its own text, a file or standard input."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from treecsf.cli.common import printable
from treecsf.errors import InputError
from treecsf.formats.lines import Line, Skip
from treecsf.formats.names import InputFormat
from treecsf.formats.reading import read_stream, read_text
from treecsf.trees.graphs import Tree

_FILE_NAME = re.compile(r"[^\s,]*/[^\n]*|[^\n,\[(]*\.[A-Za-z]\w{0,6}")


class Origin(NamedTuple):
    """Where a tree was read."""

    source: str
    line: int

    def __str__(self) -> str:
        return f"{printable(self.source)}, line {self.line}"


def read_source(
    argument: str, format_: InputFormat | None, label: str = "the argument"
) -> Iterator[tuple[Origin, Tree]]:
    """The trees of one argument. If a file has that name, the file is meant."""
    if argument == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        name = "standard input"
        yield from _located(name, read_stream(sys.stdin.buffer, name, format_, _noting(name)))
    elif os.path.lexists(argument):
        with Path(argument).open("rb") as stream:
            yield from _located(argument, read_stream(stream, argument, format_, _noting(argument)))
    elif _FILE_NAME.fullmatch(argument):
        raise InputError(f"{argument}: no such file")
    else:
        text = os.fsencode(argument)
        try:
            yield from _located(label, read_text(text, label, format_, _noting(label)))
        except InputError as error:
            if re.fullmatch(r"[\w-]+", argument):
                raise InputError(f"{error} (and no file is named {argument:.60})") from None
            raise


def note(text: str) -> None:
    """Tell the user something that is not a result."""
    print(f"note: {printable(text)}", file=sys.stderr)


def _located(name: str, found: Iterator[tuple[int, Tree]]) -> Iterator[tuple[Origin, Tree]]:
    return ((Origin(name, line), tree) for line, tree in found)


def _noting(name: str) -> Skip:
    def skip(line: Line) -> None:
        note(f"{Origin(name, line.number)}: {line.text.strip()!r:.60} is read as a title or header")

    return skip
