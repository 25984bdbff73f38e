"""Choosing the reader for an input from its first lines. A doubtful case is an error."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from treecsf.errors import InputError
from treecsf.formats.arrays import from_levels, from_parents, numbers, read_arrays
from treecsf.formats.edges import Edge, tree_of
from treecsf.formats.headers import named_ends
from treecsf.formats.lines import MAX_TITLES, BadLine, Line, Skip, is_prose
from treecsf.formats.literals import read_literals, starts_list
from treecsf.formats.names import InputFormat
from treecsf.formats.nauty import bare_code, read_nauty
from treecsf.formats.tables import DASHED, inline_edges, read_table
from treecsf.trees.graphs import Tree

SAMPLE_LINES = 50

Reader = Callable[[Iterator[Line], Skip], Iterator[tuple[int, Tree]]]

_GRAPH6 = re.compile(r"[?-~]{3,}")
_LEVELS = partial(read_arrays, build=from_levels)
_PARENTS = partial(read_arrays, build=from_parents)


def choose_reader(sample: list[Line], format_: InputFormat | None, typed: bool) -> Reader:
    """The reader for an input that starts with `sample`."""
    if format_ in (InputFormat.GRAPH6, InputFormat.SPARSE6):
        return partial(read_nauty, only=format_)
    if format_ in (InputFormat.LEVELS, InputFormat.PARENTS):
        return _LEVELS if format_ is InputFormat.LEVELS else _PARENTS
    first = next(
        (line for line in sample[:MAX_TITLES] if starts_list(line.text) or not is_prose(line.text)),
        sample[0],
    )
    listed = starts_list(first.text) and not _GRAPH6.fullmatch(first.text.strip())
    if typed and len(sample) == 1 and not listed and (pairs := inline_edges(first.text)):
        edges = [Edge(first.number, u, v) for u, v in pairs]
        return lambda lines, skip: iter([(first.number, tree_of(edges))])
    edge_reader = read_literals if listed else read_table
    if format_ is InputFormat.EDGES or (listed and not _row(first)):
        return edge_reader
    kind = Counter(map(_kind, reversed(sample))).most_common(1)[0][0]
    if kind == "code":
        return read_nauty
    has_header = any(named_ends(re.split(r"[\s,;]+", line.text[:1000])) for line in sample)
    if kind == "other" or has_header:
        return edge_reader
    return _for_numbers([(line.number, row) for line in sample if (row := _row(line))], edge_reader)


def _kind(line: Line) -> str:
    if _row(line):
        return "numbers"
    code = bare_code(line.text)
    one_word = not re.search(r"[\s,;]", code[1:]) and not DASHED.fullmatch(code)
    return "code" if one_word or re.match(r":[?-~]", code) else "other"


def _row(line: Line) -> list[int]:
    try:
        return numbers(line.text)
    except InputError:
        return []


def _for_numbers(numbered: list[tuple[int, list[int]]], edge_reader: Reader) -> Reader:
    """Every level sequence from 0 is also a parent array, so levels are never guessed."""
    rows = [row for _, row in numbered]
    widths = {len(row) for row in rows}
    if all(row == [0] for row in rows):
        return _LEVELS
    no_levels = [not _valid(from_levels, row) for row in rows]
    parents = [row[0] <= 0 and _valid(from_parents, row) for row in rows]
    arrays = all(parents) or not any(no_levels)
    if widths == {2} or (max(widths) <= 3 and len(rows) > 1 and not arrays):
        return edge_reader
    # Among several rows, a single one that is no level sequence may just be damaged.
    if len(rows[0]) > 3 and parents[0] and no_levels[0] and sum(no_levels) >= min(2, len(rows)):
        return _PARENTS
    if parents[0] and not no_levels[0]:
        doubt = "these numbers are valid both as a level sequence and as a parent array"
    else:
        doubt = "it is not certain what these numbers are"
    raise BadLine(
        numbered[0][0], f"{doubt}; give the format: --from levels, --from parents or --from edges"
    )


def _valid(build: Callable[[list[int]], Tree], row: list[int]) -> bool:
    try:
        build(row)
    except InputError:
        return False
    return True
