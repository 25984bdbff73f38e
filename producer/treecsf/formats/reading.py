"""Reading trees from files and text, in the formats of docs/csf.md."""

import io
from collections.abc import Iterator
from itertools import chain, islice
from typing import BinaryIO

from treecsf.errors import InputError
from treecsf.formats.detection import SAMPLE_LINES, choose_reader
from treecsf.formats.lines import BadLine, Line, Skip, content_lines
from treecsf.formats.names import InputFormat
from treecsf.trees.graphs import Tree


def read_stream(
    stream: BinaryIO, name: str, format_: InputFormat | None, skip: Skip | None = None
) -> Iterator[tuple[int, Tree]]:
    """At least one tree, each with the number of its first line. `skip` hears of titles."""
    return _read(content_lines(stream), name, format_, skip)


def read_text(
    text: str | bytes, name: str, format_: InputFormat | None, skip: Skip | None = None
) -> Iterator[tuple[int, Tree]]:
    """As `read_stream`, for typed text: it needs no last newline, and edges may share a line."""
    data = text if isinstance(text, bytes) else text.encode(errors="backslashreplace")
    lines = (line._replace(ended=True) for line in content_lines(io.BytesIO(data)))
    return _read(lines, name, format_, skip, typed=True)


def _read(
    lines: Iterator[Line],
    name: str,
    format_: InputFormat | None,
    skip: Skip | None,
    typed: bool = False,
) -> Iterator[tuple[int, Tree]]:
    try:
        sample = list(islice(lines, SAMPLE_LINES))
        if not sample:
            raise InputError(f"{name} is empty: it holds no tree")
        reader = choose_reader(sample, format_, typed)
        yield from reader(chain(sample, lines), skip or (lambda line: None))
    except BadLine as error:
        raise InputError(f"{name}, line {error.number}: {error}") from None
