"""One tree as adjacency lists without a colon, as networkx writes them.

    row = name name..., parted by spaces or by commas

Every vertex has a row. An edge is listed once, or all are listed at both ends.
"""

from itertools import islice

from treecsf.formats.source import BadLine, Declined, Source, Trees
from treecsf.formats.syntax.brackets import opens_list
from treecsf.formats.syntax.edges import Neighbours, tree_of_lists
from treecsf.formats.syntax.words import is_name
from treecsf.trees.graphs import MAX_LISTED_VERTICES


def read(source: Source) -> Trees:
    rows: dict[str, Neighbours] = {}
    failure = Declined if source.guessed else BadLine
    for line in islice(source.lines(), MAX_LISTED_VERTICES + 1):
        source.require(not opens_list(line.text), line, "a row of names")
        names = line.text.replace(",", " ").split()
        source.require(all(map(is_name, names)), line, "a row of names")
        if names[0] in rows:
            raise failure(line.number, f"the vertex {names[0]!r:.40} has two rows")
        rows[names[0]] = Neighbours(line.number, names[0], names[1:])
    lists = list(rows.values())
    if source.guessed:
        widths = {len(row.others) for row in lists}
        source.require(len(widths) > 1, line, "an adjacency list, whose rows differ in length")
        if not line.ended and all(len(row.others) == 1 for row in lists[:-1]):
            raise BadLine(line.number, "the last line needs a newline, or it may be a cut edge")
    yield lists[0].line, tree_of_lists(lists)
