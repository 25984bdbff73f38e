"""One tree as a table with a row for each vertex, which gives its parent.

    table = title... [header] row...
    row   = name parent | the cells that the header names

The root's parent is -1, a dash, a missing value such as NA, NULL or None, nothing, or the root
itself. If the format is named, it may also be 0, or any word among numbers; otherwise those are
vertices. A header calls one column parent.
"""

from itertools import chain, islice

from treecsf.formats.names import InputFormat
from treecsf.formats.source import MAX_TITLES, BadLine, Declined, Source, Trees
from treecsf.formats.syntax.brackets import opens_list
from treecsf.formats.syntax.edges import ROOT_MARKS, Edge, tree_of_pairs, tree_of_parents
from treecsf.formats.syntax.headers import parent_columns
from treecsf.formats.syntax.tables import Row, name_in, read_rows, split_header
from treecsf.formats.syntax.words import is_weight


def read(source: Source) -> Trees:
    lines = source.lines()
    head = list(islice(lines, MAX_TITLES))
    named = not source.guessed and source.format is InputFormat.PARENT_TABLE
    headed = any("parent" in line.text.lower() for line in head)
    source.require(
        (named or headed) and not opens_list(head[0].text), head[0], "a table of parents"
    )
    rows = read_rows(chain(head, lines))
    for top, header in enumerate(rows[:MAX_TITLES]):
        body = rows[top + 1 :]
        columns = parent_columns(header.cells)
        if columns and body and len(header.cells) == max(len(row.cells) for row in body):
            if parent_columns(body[0].cells) and len(body[0].cells) == len(header.cells):
                continue  # a title that speaks of parents
            pairs = _pairs(body, *columns)
            children = {child for _, child, _ in pairs}
            marks = (ROOT_MARKS | {"0"} if named else ROOT_MARKS) - children
            if named and all(map(str.isdigit, children)):
                marks |= {parent for _, _, parent in pairs if not parent.isdigit()}
            if not (named or any(v in marks or u == v for _, u, v in pairs)):
                break
            if header.cells[columns[1]] in children | {parent for _, _, parent in pairs}:
                break  # a vertex is called parent
            source.claimed = True
            for title in rows[:top]:
                source.skip(title.line)
            yield body[0].line.number, tree_of_parents(pairs, marks)
            return
    if not named or not rows:
        raise Declined(head[0].number, "there is no table of parents with a root")
    _, body = split_header(rows, source)
    for line, cells in body or rows:
        if not body or any(cells[3:]) or not all(map(is_weight, cells[2:])):
            raise BadLine(line.number, "a row is a vertex, its parent and perhaps a weight")
    yield body[0].line.number, tree_of_pairs(_pairs(body, [0], 1), source)


def _pairs(body: list[Row], candidates: list[int], parent: int) -> list[Edge]:
    """The rows as (vertex, parent). The vertices are in the column that holds the parents too."""
    parents = [name_in(row, parent) for row in body]

    def missing(column: int) -> int:
        return len(set(parents).difference(*(row.cells[column : column + 1] for row in body)))

    column = min(candidates, key=missing)
    return [
        Edge(row.line.number, name_in(row, column), name)
        for row, name in zip(body, parents, strict=True)
    ]
