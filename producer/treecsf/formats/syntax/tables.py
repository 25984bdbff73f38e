"""Tables with an edge in each row.

    table = title... [header] row...
    row   = name name [weight] | name arrow name | the cells that the header names

An edge of a larger tree shares a vertex with another, so a row is a title or a header only if its
names never come back. A row that could be either is refused.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from treecsf.formats.lines import Line
from treecsf.formats.source import MAX_TITLES, BadLine, Refused, Source
from treecsf.formats.syntax.cells import delimiter_of, split
from treecsf.formats.syntax.edges import Edge
from treecsf.formats.syntax.headers import end_columns, names_a_weight
from treecsf.formats.syntax.words import ARROW, DASH, Quoted, is_name, is_weight
from treecsf.trees.graphs import MAX_LISTED_VERTICES

_MAX_ROWS = 2 * MAX_LISTED_VERTICES + MAX_TITLES
_MAPPING = re.compile(r"""[\s,;]"?\{(?:\s*['"].*)?\}"?\s*$""")
_LINK = re.compile(rf"{ARROW}|{DASH}")
_LINKED = re.compile(rf"(\w+)(?:{ARROW}|{DASH})(\w+)")
_NUMBERED = re.compile(r"(?i)([a-z]+)[ _]?1,\1[ _]?2|([a-z]{4,})[ _]?a,\2[ _]?b")
_CAPTION = re.compile(r"(?i).+:|tree|graph|edges|table|figure")


class Row(NamedTuple):
    line: Line
    cells: list[str]


def read_rows(lines: Iterator[Line]) -> list[Row]:
    """The rows, without mappings and empty columns. The last two show the delimiter."""
    kept = [line for line in islice(lines, _MAX_ROWS + 1) if line.text.strip() != ";"]
    if len(kept) > _MAX_ROWS:
        raise Refused(kept[-1].number, f"the limit is {MAX_LISTED_VERTICES:,} vertices")
    kept = [
        line._replace(text=_MAPPING.sub("", line.text)) if "{" in line.text else line
        for line in kept
    ]
    delimiter = delimiter_of([line.text for line in kept[-2:]])
    rows = [_row(line, delimiter) for line in kept]
    if len(rows) > 1 and delimiter and len(rows[-1].cells) < 2 and delimiter not in kept[-1].text:
        last = _row(kept[-1], None)  # a title with a mark in it, above a single edge
        rows = [_row(line, None) for line in kept] if len(last.cells) > 1 else rows
    if all(all(row.cells) for row in rows):
        return rows
    filled = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    return [Row(line, [cells[i] for i in filled if i < len(cells)]) for line, cells in rows]


def _row(line: Line, delimiter: str | None) -> Row:
    if line.text.count('"') % 2:
        raise BadLine(line.number, "the line is cut short: a quote is not closed")
    cells = split(line, delimiter)
    if delimiter is None:
        if len(cells) == 3 and _LINK.fullmatch(cells[1]):
            del cells[1]
        elif len(cells) == 1 and (found := _LINKED.fullmatch(cells[0])):
            cells = list(found.groups())
    return Row(line, cells)


def split_header(rows: list[Row], source: Source) -> tuple[Row | None, list[Row]]:
    """The header, if there is one that names the ends, and the rows of edges."""
    last = {name: i for i, row in enumerate(rows) for name in row.cells[:2]}
    last_word = max((i for name, i in last.items() if not is_weight(name)), default=-1)
    numbers_follow = last_word < min(MAX_TITLES, len(rows) - 1)
    header = next((i for i, row in enumerate(rows[:MAX_TITLES]) if end_columns(row.cells)), -1)
    for i, row in enumerate(rows):
        recurs = any(name and last.get(name, 0) > i for name in _ends(row))
        could_be_edge = all(map(is_weight, row.cells[2:]))
        if i == header and not (recurs and could_be_edge):
            return row, rows[i + 1 :]
        if i == header or (recurs and _could_be_title(rows, i, last, i == last_word)):
            raise Refused(
                row.line.number,
                f"is {row.line.text.strip()!r:.60} a header or an edge? Put # before a header; "
                "above an edge, add a header whose words are not vertices, such as from and to",
            )
        if recurs or i in (MAX_TITLES, len(rows) - 1):
            break
        if i > header:
            worded = not all(map(is_weight, row.cells[:2])) and any(map(str.isalpha, row.line.text))
            if not (worded and (numbers_follow or _is_no_edge(row, last))):
                break
            _require_plain_columns(row, rows[-1])
        source.skip(row.line)
        if i > header and _NUMBERED.fullmatch(",".join(row.cells[:2])):
            return None, rows[i + 1 :]
    return None, rows[i:]


def _ends(row: Row) -> list[str]:
    """The first two cells, or the words of an edge that has another delimiter than the rest."""
    if row.cells and not any(row.cells[1:]):
        words = re.split(r"[\s,;]+", row.cells[0])
        if len(words) == 2 and not _CAPTION.fullmatch(words[0]):
            return [row.cells[0], *words]
    return row.cells[:2]


def _could_be_title(rows: Sequence[Row], i: int, last: dict[str, int], above_numbers: bool) -> bool:
    """Whether row i, which could be an edge, reads like `Tree 1` or counts what follows it."""
    if len(rows[i].cells) < 2:
        return False
    u, v = rows[i].cells[:2]
    if last[u] == i:
        return bool(_CAPTION.fullmatch(u)) or (above_numbers and not is_weight(u))
    counts = u in (str(len(rows) - i), str(len(rows) - i - 1))
    return counts and above_numbers and v.isalpha() and v.endswith("s")


def _is_no_edge(row: Row, names: dict[str, int]) -> bool:
    """One cell of prose, a third cell that is no weight, or `node1 node2` among other names."""
    filled = [cell for cell in row.cells if cell]
    if len(filled) == 1:
        return " " in filled[0] or _CAPTION.fullmatch(filled[0]) is not None
    found = _NUMBERED.fullmatch(",".join(row.cells[:2]))
    if found and sum(name.startswith(found[1] or found[2]) for name in names) == 2:
        return True
    return not all(map(is_weight, row.cells[2:]))


def _require_plain_columns(header: Row, last: Row) -> None:
    """A header in unknown words may hide a column of row numbers, unless it ends in a weight."""
    spans_table = len(header.cells) == len(last.cells) > 2 and all(header.cells[1:])
    if spans_table and not names_a_weight(header.cells[2]):
        raise Refused(
            header.line.number,
            "which columns hold the ends of an edge? Name them source and target, or put # "
            "before this line if they are the first two",
        )


def plain_edges(rows: Sequence[Row]) -> list[Edge]:
    """The edges of rows that are all two names, or all two names and a weight."""
    edges = []
    for row in rows:
        line, cells = row
        if len(cells) > 2 and (any(cells[3:]) or not is_weight(cells[2])):
            raise BadLine(
                line.number,
                "a row is two names and perhaps a weight; for other columns, add a header that "
                "names source and target; for several edges on one line, put them in brackets",
            )
        edges.append(edge_of(row, (0, 1)))
        if len(cells) != len(rows[0].cells):
            raise BadLine(
                line.number,
                f"the row has {len(cells)} cells and the first has {len(rows[0].cells)}; "
                "is a line cut short?",
            )
    return edges


def edge_of(row: Row, columns: tuple[int, int]) -> Edge:
    """The edge in two columns of a row."""
    u, v = columns
    if v >= len(row.cells) or not (row.cells[u] and row.cells[v]):
        raise BadLine(
            row.line.number,
            f"{row.line.text.strip()!r:.60} lacks an end of its edge; is the line cut short, "
            "or a title that needs a # before it?",
        )
    return Edge(row.line.number, name_in(row, u), name_in(row, v))


def name_in(row: Row, column: int) -> str:
    """The name in a cell, which is empty if the row is too short."""
    cell = row.cells[column] if column < len(row.cells) else ""
    if not is_name(cell):
        raise BadLine(
            row.line.number,
            f"{cell!r:.40} is no name unless it is quoted; are there several edges on one line?",
        )
    return str(cell) if isinstance(cell, Quoted) else cell
