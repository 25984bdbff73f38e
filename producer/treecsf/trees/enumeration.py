"""All trees on n vertices, one at a time and without tables, so that any n starts at once.

Seen from its centroid, a tree is a multiset of branches with fewer than n/2 vertices each, or a
pair of halves.
"""

from collections.abc import Iterator

from treecsf.trees.levels import Levels


def free_trees(n: int) -> Iterator[Levels]:
    """One level sequence for each isomorphism class. The path is first, the star last."""
    if n % 2 == 0:
        for half in _branches(_path(n // 2)):
            lifted = tuple([depth - 1 for depth in half])
            for other in _branches(half):
                yield lifted + other
    yield from _forests((0,), n - 1, _path((n - 1) // 2))


def _path(size: int) -> Levels:
    return tuple(range(1, size + 1))


def _forests(start: Levels, total: int, bound: Levels) -> Iterator[Levels]:
    """`start`, then branches of `total` vertices that descend from `bound`, by size and order."""
    for size in range(min(len(bound), total), 1, -1):
        for branch in _branches(bound if size == len(bound) else _path(size)):
            yield from _forests(start + branch, total - size, branch)
    if bound or not total:
        yield start + (1,) * total


def _branches(first: Levels) -> Iterator[Levels]:
    """The rooted trees of one size with the root at depth 1, from `first` lexicographically down.

    Beyer and Hedetniemi's step: find the last vertex below the root's children, and from there
    on repeat what lies between its parent and it.
    """
    levels = list(first)
    while True:
        yield tuple(levels)
        last = len(levels) - 1
        while last and levels[last] == 2:
            last -= 1
        if not last:
            return
        parent = last - 1
        while levels[parent] >= levels[last]:
            parent -= 1
        for position in range(last, len(levels)):
            levels[position] = levels[position - (last - parent)]
