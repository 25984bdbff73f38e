"""Where the edges of a table begin, and which columns hold their ends.

An edge of a larger tree shares a vertex with another. So a row whose names never come back is a
title, a header or part of a forest; and a row that looks like a header, but whose names do come
back, is refused rather than guessed.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from treecsf.formats.lines import MAX_TITLES, BadLine, Line

_END_NAMES = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("parent", "child"),
    ("tail", "head"),
    ("start", "end"),
    ("u", "v"),
]
_ROLES = {"node", "vertex", "id", "name", "parent", "neighbour", "neighbor"}
_NOISE = re.compile(r"[\W_]+|node|vertex|id$")
_NUMBERED = re.compile(r"(?i)([a-z]+)[ _]?1,\1[ _]?2|([a-z]{4,})[ _]?a,\2[ _]?b")
_WEIGHT_NAME = re.compile(r"(?i)w|wt|.*(weight|length|cost|dist|value|label|data).*|[a-z]3")
_CAPTIONS = ("tree", "graph", "edges", "table", "figure", "total", "sum", "count")
_INTEGER = re.compile(r"-?[0-9]+")
_WEIGHT = re.compile(r"(?i)[-+]?[0-9.,]*[0-9]\.?(e[-+]?[0-9]+)?|-?inf|nan|none|null|n/?a|")


class Row(NamedTuple):
    line: Line
    cells: list[str]


class Layout(NamedTuple):
    """How many rows precede the edges, and the columns of the ends, if a header names them."""

    preamble: int
    ends: tuple[int, int] | None = None


def is_weight(cell: str) -> bool:
    return _WEIGHT.fullmatch(cell) is not None


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns that a header calls source and target, or the like."""
    words = [_NOISE.sub("", cell.lower()) for cell in cells]
    for first, second in _END_NAMES:
        if first in words and second in words:
            left, right = sorted((words.index(first), words.index(second)))
            return left, right
    return (0, 1) if len(cells) == 2 and {cell.lower() for cell in cells} <= _ROLES else None


def find_layout(rows: Sequence[Row]) -> Layout:
    """Tell the titles and the header from the edges."""
    last_row = {name: i for i, row in enumerate(rows) for name in row.cells[:2]}
    last_worded = max((i for name, i in last_row.items() if _is_word(name)), default=-1)
    header = next((i for i, row in enumerate(rows[:MAX_TITLES]) if named_ends(row.cells)), -1)
    position = 0
    for position, row in enumerate(rows[: MAX_TITLES + 1]):
        recurs = any(name and last_row.get(name, 0) > position for name in _possible_ends(row))
        if position == header:
            if recurs and all(map(is_weight, row.cells[2:])):
                raise _doubt(row)
            return Layout(position + 1, named_ends(row.cells))
        later = len(rows) - position - 1
        if recurs or not later:
            break
        if _is_numbered_header(row, last_row):
            _require_plain_columns(row, rows[-1])
            return Layout(position + 1)
        above_numbers = position <= last_worded < min(MAX_TITLES, len(rows) - 1)
        if any(map(_is_word, row.cells[:2])) and (above_numbers or _is_no_edge(row)):
            if position >= header:
                _require_plain_columns(row, rows[-1])
        elif position > header and row.cells != [str(later + 1)]:
            break
    _require_edge(rows, position, last_row, last_worded)
    return Layout(position)


def require_no_total(rows: Sequence[Row]) -> None:
    """Refuse a last row such as `Total,5`, which would hang one more leaf on vertex 5."""
    name, *rest = rows[-1].cells
    alone = not any(name in row.cells for row in rows[:-1])
    if name.lower().rstrip(":") in _CAPTIONS and alone and rest and is_weight(rest[0]):
        raise BadLine(
            rows[-1].line.number,
            f"is {name!r} a vertex or a footer? Put # before a footer; swap the ends of an edge",
        )


def _possible_ends(row: Row) -> list[str]:
    """The first two cells, and the words of a cell that may be an edge with another separator."""
    words = re.split(r"[\s,;]+", row.cells[0]) if row.cells and not any(row.cells[1:]) else []
    misplaced = len(words) == 2 and words[0].lower() not in _CAPTIONS
    return row.cells[:2] + (words if misplaced else [])


def _is_word(name: str) -> bool:
    return bool(name) and not _INTEGER.fullmatch(name) and not is_weight(name)


def _is_no_edge(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if len(filled) == 1:
        return " " in filled[0] or filled[0].lower().rstrip(":") in _CAPTIONS
    return not all(map(is_weight, row.cells[2:]))


def _is_numbered_header(row: Row, names: dict[str, int]) -> bool:
    """`node1,node2` is a header, unless other vertices are named in the same way."""
    found = _NUMBERED.fullmatch(",".join(row.cells[:2]))
    return bool(found and sum(name.startswith(found[1] or found[2]) for name in names) == 2)


def _require_plain_columns(header: Row, last: Row) -> None:
    """A header in unknown words may hide an index column, unless it calls the third a weight."""
    spans_table = len(header.cells) == len(last.cells) > 2 and all(header.cells[1:])
    if spans_table and not _WEIGHT_NAME.fullmatch(header.cells[2]):
        raise BadLine(
            header.line.number,
            "which columns hold the ends of an edge? Name them source and target, or put # "
            "before this line if they are the first two",
        )


def _require_edge(rows: Sequence[Row], first: int, names: dict[str, int], last_worded: int) -> None:
    """Refuse a first row such as `Tree 1`, or the counts `5 4` above a tree on 0 to 4."""
    row = rows[first]
    later = len(rows) - first - 1
    if not later or len(row.cells) < 2 or names[row.cells[0]] > first:
        return
    counts = row.cells == [str(later + 1), str(later)] and "0" in names
    caption = row.cells[0].lower().rstrip(":") in _CAPTIONS
    if counts or caption or (last_worded == first and _is_word(row.cells[0])):
        raise _doubt(row)


def _doubt(row: Row) -> BadLine:
    return BadLine(
        row.line.number,
        f"is {row.line.text.strip()!r:.60} a header or an edge? Put # before a header; above an "
        "edge, add a header whose words are not vertices, such as from and to",
    )
