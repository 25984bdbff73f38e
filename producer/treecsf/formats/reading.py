"""Reading trees from files and text, in the formats of docs/input.md."""

import io
from collections.abc import Callable, Iterator
from itertools import chain
from typing import BinaryIO

from treecsf.errors import InputError
from treecsf.formats.detection import detect
from treecsf.formats.lines import Line, LineError, read_lines
from treecsf.formats.names import InputFormat
from treecsf.formats.source import Source, Trees

Listener = Callable[[Source], None]
"""Is told the format and the reader's notes, before the first tree."""


def read_stream(
    stream: BinaryIO, name: str, format_: InputFormat | None, listener: Listener | None = None
) -> Trees:
    """At least one tree, each with the number of its first line."""
    return _read(read_lines(stream), name, format_, listener, typed=False)


def read_text(
    text: str | bytes, name: str, format_: InputFormat | None, listener: Listener | None = None
) -> Trees:
    """As `read_stream`, for typed text, which needs no last newline."""
    data = text if isinstance(text, bytes) else text.encode(errors="backslashreplace")
    lines = read_lines(io.BytesIO(data))
    ended = (line if line.ended else line._replace(raw=line.raw + "\n") for line in lines)
    return _read(ended, name, format_, listener, typed=True)


def _read(
    lines: Iterator[Line],
    name: str,
    format_: InputFormat | None,
    listener: Listener | None,
    typed: bool,
) -> Trees:
    try:
        first = next((line for line in lines if line.text), None)
        if first is None:
            raise InputError(f"{name} is empty: it holds no tree")
        source, trees = detect(
            first, chain([first], lines), format_ and InputFormat(format_), typed
        )
        if listener:
            listener(source)
        yield from _of_order(trees, *source.order) if source.order else trees
    except LineError as error:
        raise InputError(f"{name}, line {error.number}: {error}") from None


def _of_order(trees: Trees, line: int, n: int) -> Trees:
    for start, tree in trees:
        if tree.n != n:
            raise LineError(start, f"line {line} declares {n:,} vertices, but there are {tree.n:,}")
        yield start, tree
