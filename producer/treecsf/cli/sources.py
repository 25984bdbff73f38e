"""The trees that an argument of `csf` stands for: its own text, a file or standard input."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from treecsf.cli.common import printable
from treecsf.errors import InputError
from treecsf.formats.names import InputFormat
from treecsf.formats.reading import Listener, read_stream, read_text
from treecsf.formats.source import Trees
from treecsf.trees.graphs import Tree

_Input = TypeVar("_Input")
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
        yield from _located(read_stream, sys.stdin.buffer, "standard input", format_)
    elif os.path.lexists(argument):
        with Path(argument).open("rb") as stream:
            yield from _located(read_stream, stream, argument, format_)
    elif _FILE_NAME.fullmatch(argument):
        raise InputError(f"{argument}: no such file")
    else:
        text = os.fsencode(argument)
        try:
            yield from _located(read_text, text, label, format_)
        except InputError as error:
            if re.fullmatch(r"[\w-]+", argument):
                raise InputError(f"{error} (and no file is named {argument:.60})") from None
            raise


def note(text: str) -> None:
    """Tell the user something that is not a result."""
    print(f"note: {printable(text)}", file=sys.stderr)


def _located(
    read: Callable[[_Input, str, InputFormat | None, Listener], Trees],
    content: _Input,
    name: str,
    format_: InputFormat | None,
) -> Iterator[tuple[Origin, Tree]]:
    """The trees with their origins. A terminal is told what was guessed, once all are read."""
    listener = Listener(note)
    count = 0
    sizes = set()
    for line, tree in read(content, name, format_, listener):
        count += 1
        sizes.add(len(tree.levels))
        yield Origin(name, line), tree
    if format_ is None and sys.stderr is not None and sys.stderr.isatty():
        trees = "1 tree" if count == 1 else f"{count:,} trees"
        span = " to ".join(f"{n:,}" for n in sorted({min(sizes), max(sizes)}))
        vertices = "1 vertex" if span == "1" else f"{span} vertices"
        note(f"{name} was read as {listener.format}: {trees} on {vertices}")
