"""One tree as a table with an edge in each row: plain text, CSV and the like.

The grammar is that of syntax/tables.py. Edges may be listed once, or all in both directions.
"""

import re
from collections.abc import Sequence
from itertools import chain, islice

from treecsf.formats.lines import Line
from treecsf.formats.source import MAX_TITLES, BadLine, Declined, Refused, Source, Trees
from treecsf.formats.syntax.brackets import opens_list
from treecsf.formats.syntax.edges import THREE_NUMBERS, note_vertex, require_one_edge, tree_of_pairs
from treecsf.formats.syntax.headers import end_columns, parent_columns
from treecsf.formats.syntax.tables import Row, edge_of, plain_edges, read_rows, split_header
from treecsf.formats.syntax.words import ARROW, is_integer, is_prose, is_weight


def read(source: Source) -> Trees:
    lines = source.lines()
    head = list(islice(lines, 2 * MAX_TITLES))
    _require_start(head, source)
    rows = read_rows(chain(head, lines))
    header, body = split_header(rows, source)
    if not body:
        raise BadLine(rows[-1].line.number, "no edge follows the header")
    line = body[0].line.number
    if header and (columns := end_columns(header.cells)):
        source.claimed = True
        _require_aligned(header, body)
        edges = [edge_of(row, columns) for row in body]
        _require_no_total(body)
        _note_mark(header, columns, body, source)
        yield line, tree_of_pairs(edges, source, headed=True)
        return
    edges = plain_edges(body)
    _require_no_total(body)
    if len(body) == 1:
        u, v, *weight = body[0].cells
        if not (weight or re.search(ARROW, body[0].line.text)):
            require_one_edge(line, u, v)
        headed = len(rows) > 1 and len(rows[-2].cells) == 3
        if source.guessed and weight and not headed and all(map(is_integer, body[0].cells)):
            source.doubt = THREE_NUMBERS
    try:
        yield line, tree_of_pairs(edges, source)
    except Refused as error:
        first = {edges[0].u, edges[0].v}
        if len(edges) > 1 and all(first.isdisjoint(edge[1:]) for edge in edges[1:]):
            hint = f"; if line {line} is a title or a header, put # before it"
            raise Refused(error.number, f"{error}{hint}") from None
        raise


def _require_start(head: list[Line], source: Source) -> None:
    """Decline another format before all of it is in memory."""
    first = next((x for x in head if opens_list(x.text) or not is_prose(x.text)), head[0])
    source.require(not opens_list(first.text), first, "a row of a table")
    rows = read_rows(iter(head))
    widths = {len(row.cells) for row in rows[MAX_TITLES:] or rows[-1:]} or {0}
    if not any(end_columns(row.cells) for row in rows) and source.guessed:
        source.require(any(len(row.cells) > 1 for row in rows), first, "an edge")
        if len(rows) > MAX_TITLES and widths.isdisjoint({2, 3}):
            raise Declined(first.number, "the rows are not edges")
    source.require(rows, first, "an edge")


def _note_mark(header: Row, ends: tuple[int, int], body: Sequence[Row], source: Source) -> None:
    """Warn of a parent with one child and no row, if it is 0 or the only word among numbers."""
    columns = parent_columns(header.cells)
    odd = [
        (line.number, i, cells[i])
        for line, cells in (body if columns and source.guessed else [])
        for i in ends
        if cells[i] == "0" or not cells[i].isdigit()
    ]
    odd = [each for each in odd if each[2] != "0"] or odd
    if columns and len(odd) == 1 and odd[0][1] == columns[1]:
        note_vertex(odd[0][2], odd[0][0], source)


def _require_aligned(header: Row, body: Sequence[Row]) -> None:
    """Rows longer than their header may end in a weight, but must not start with a row number."""
    first = [row.cells[0] for row in body]
    numbered = any(first == [str(i + base) for i in range(len(body))] for base in (0, 1))
    for line, cells in body:
        longer = any(cells[len(header.cells) :])
        if longer and (numbered or len(cells) > 3 or not is_weight(cells[-1])):
            raise BadLine(line.number, "the row has more cells than the header; name every column")


def _require_no_total(body: Sequence[Row]) -> None:
    """Refuse a last row such as `Total 3`, which counts the edges or the vertices above it."""
    name, *rest = body[-1].cells
    counts = len(body) > 1 and rest[:1] in ([str(len(body) - 1)], [str(len(body))])
    above = (cell for row in body[:-1] for cell in row.cells[:2])
    if counts and name.isalpha() and len(name) > 2 and all(map(is_weight, above)):
        raise Refused(
            body[-1].line.number,
            f"is {name!r} a vertex or a footer? Put # before a footer; swap an edge's ends",
        )
