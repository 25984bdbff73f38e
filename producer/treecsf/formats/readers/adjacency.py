"""Adjacency lists with a colon, as the House of Graphs and showg write them.

    row = name ":" name... [";"]

Every vertex has a row. An edge is listed once, or all are listed at both ends. The next tree
starts where the first vertex has a row again.
"""

import re
from itertools import chain, islice

from treecsf.formats.lines import Line
from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.edges import Neighbours, tree_of_lists
from treecsf.formats.syntax.words import is_integer, is_name, is_title

ROW = re.compile(r"\s*([^\s:,;]+)\s*:([^:;]*);?\s*")


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not ROW.fullmatch(text))
    head = list(islice(lines, 2))
    fits = all(ROW.fullmatch(line.text) for line in head[: 1 + source.guessed])
    source.require(fits, first, "a vertex, a colon and its neighbours")
    rows: list[Neighbours] = []
    for line in chain(head, lines):
        row = neighbours(line)
        source.claimed |= is_integer(row.vertex) and ": " in line.text + " "
        if rows and row.vertex == rows[0].vertex:
            yield rows[0].line, tree_of_lists(rows)
            rows = []
        rows.append(row)
    yield rows[0].line, tree_of_lists(rows)


def neighbours(line: Line) -> Neighbours:
    """The row on a line."""
    found = ROW.fullmatch(line.text)
    listed = found[2].strip() if found else ""
    others = (
        (listed[1:-1] if listed[:1] + listed[-1:] == "[]" else listed).replace(",", " ").split()
    )
    if not found or not all(map(is_name, [found[1], *others])):
        raise BadLine(line.number, f"{line.text!r:.60} is not a vertex, a colon and its neighbours")
    return Neighbours(line.number, found[1], others)
