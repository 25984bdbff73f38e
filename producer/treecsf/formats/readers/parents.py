"""Parent arrays, one a line: the parent of each vertex in turn.

The root's parent is 0 if the vertices count from 1, and -1 if they count from 0. The format is
guessed only if the root comes first, a row is longer than an edge with its weight, and the rows
cannot be level sequences, of which one might be damaged.
"""

from itertools import chain, islice, pairwise

from treecsf.errors import InputError
from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.rows import row_of, tree_a_row
from treecsf.trees.graphs import NotATree, Tree, from_pairs, require_size

_SAMPLE_LINES = 50


def read(source: Source) -> Trees:
    first, lines = source.start()
    if not source.guessed:
        yield from tree_a_row(lines, from_parents)
        return
    row = row_of(first)
    source.require(len(row) > 3 or (len(row) == 3 and row[0] <= 0), first, "a parent array")
    head = list(islice(lines, _SAMPLE_LINES))
    others = [_could_be_levels(row_of(line)) for line in head[1:]]
    if len(row) == 3 or row[0] > 0 or _could_be_levels(row) or (others and all(others)):
        source.doubt = "these numbers may be parents, levels (--from levels) or a Prüfer code"
    try:
        yield from tree_a_row(chain(head, lines), from_parents)
    except BadLine as error:
        raise BadLine(error.number, error) from None  # the numbers may never have been parents


def _could_be_levels(row: list[int]) -> bool:
    return row[:1] == [0] and all(0 < depth <= before + 1 for before, depth in pairwise(row))


def from_parents(row: list[int]) -> Tree:
    """The tree with these parents."""
    require_size(len(row))
    no_parent = -1 if -1 in row else 0
    names = range(no_parent + 1, no_parent + 1 + len(row))
    if no_parent not in row:
        raise NotATree("the parent array has no root, marked 0, so it has a cycle or a loop")
    pairs = []
    for child, parent in enumerate(row):
        if parent in names:
            pairs.append((parent - names.start, child))
        elif parent != no_parent:
            raise InputError(
                f"the parent {parent} is not one of the vertices {names[0]} to {names[-1]}"
            )
    return from_pairs(names, pairs, row.index(no_parent))
