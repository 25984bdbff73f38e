"""Level sequences, one a line: the depth of each vertex in preorder, from 0 or from 1.

Every level sequence from 0 is also a parent array, so this format is never guessed.
"""

from treecsf.errors import InputError
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.rows import row_of, tree_a_row
from treecsf.trees.graphs import Tree, require_size


def read(source: Source) -> Trees:
    first, lines = source.start()
    if source.guessed:
        row = row_of(first)
        source.require(len(row) > 2 and row[0] in (0, 1) and row[1] == row[0] + 1, first, "levels")
        source.doubt = (
            "level sequences are not guessed"
            if row[0]
            else "these numbers are valid both as a level sequence and as a parent array"
        )
    yield from tree_a_row(lines, from_levels)


def from_levels(row: list[int]) -> Tree:
    """The tree with these depths. Its vertices count from 0."""
    require_size(len(row))
    top = previous = row[0]
    if top not in (0, 1):
        raise InputError(f"a level sequence starts with 0 or 1, not {top}")
    for place, depth in enumerate(row[1:], 2):
        if not top < depth <= previous + 1:
            cause = "a second root makes a forest" if depth == top else f"it follows {previous}"
            raise InputError(f"number {place} of the level sequence cannot be {depth}: {cause}")
        previous = depth
    return Tree(tuple([depth - top for depth in row]), tuple(range(len(row))))
