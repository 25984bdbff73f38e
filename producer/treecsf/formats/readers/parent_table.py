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
from treecsf.formats.syntax.tables import Row, cell, name_in, pass_columns, read_rows, split_header
from treecsf.formats.syntax.words import is_weight


def read(source: Source) -> Trees:
    lines = source.lines()
    head = list(islice(lines, MAX_TITLES))
    named = not source.guessed and source.format is InputFormat.PARENT_TABLE
    headed = any("parent" in line.text.lower() for line in head)
    fits = (named or headed) and not opens_list(head[0].text)
    source.require(fits, head[0], "a table of parents")
    rows = read_rows(chain(head, lines), source)
    for top, header in enumerate(rows[:MAX_TITLES]):
        body = rows[top + 1 :]
        columns = parent_columns(header.cells)
        if columns and body and len(header.cells) == max(len(row.cells) for row in body):
            if parent_columns(body[0].cells) and len(body[0].cells) == len(header.cells):
                continue  # a title that speaks of parents
            above = {name_in(row, columns[1]) for row in body}
            column = min(columns[0], key=lambda i: len(above - {cell(row, i) for row in body}))
            pairs = _pairs(body, column, columns[1])
            children = {child for _, child, _ in pairs}
            marks = (ROOT_MARKS | {"0"} if named else ROOT_MARKS) - children
            if named and all(map(str.isdigit, children)):
                marks |= {parent for parent in above if not parent.isdigit()}
            rooted = named or any(v in marks or u == v for _, u, v in pairs)
            if not rooted or header.cells[columns[1]] in children | above:
                break  # these are edges, perhaps of a vertex that is called parent
            source.claimed = True
            for title in rows[:top]:
                source.skip(title.line)
            pass_columns(header, body, (column, columns[1]), source)
            yield body[0].line.number, tree_of_parents(pairs, marks)
            return
    if not named or not rows:
        raise Declined(head[0].number, "there is no table of parents with a root")
    _, body = split_header(rows, source)
    for line, cells in body or rows:
        if not body or any(cells[3:]) or not all(map(is_weight, cells[2:])):
            raise BadLine(line.number, "a row is a vertex, its parent and perhaps a weight")
    yield body[0].line.number, tree_of_pairs(_pairs(body, 0, 1), source)


def _pairs(body: list[Row], column: int, parent: int) -> list[Edge]:
    return [Edge(row.line.number, name_in(row, column), name_in(row, parent)) for row in body]
