"""The plain sweep: list the trees one by one, and evaluate each from the definition."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ._invariant import evaluator, shard_of
from .reading.model import Header


def rooted_trees(size: int, branches: list[bytes], count: int) -> Iterator[bytes]:
    """Levels of the rooted trees whose root has branches only from `branches[:count]`.

    The branches ascend in size, and their depths start from 1.
    """
    if size == 1:
        yield b"\0"
    for index in range(count):
        if len(branches[index]) >= size:
            break
        for rest in rooted_trees(size - len(branches[index]), branches, index + 1):
            yield rest + branches[index]


def all_trees(n: int) -> Iterator[bytes]:
    """Levels of each tree on n vertices, rooted at a centroid."""
    branches: list[bytes] = []
    for size in range(1, n // 2 + 1):
        trees = list(rooted_trees(size, branches, len(branches)))
        branches += [bytes(depth + 1 for depth in tree) for tree in trees]
    halves = [branch for branch in branches if 2 * len(branch) == n]
    yield from rooted_trees(n, branches, len(branches) - len(halves))
    for index, half in enumerate(halves):
        for other in halves[: index + 1]:
            yield bytes(depth - 1 for depth in half) + other


class PlainSweep:
    def __init__(self, header: Header) -> None:
        self.n, self.residue = header.n, evaluator(header.rounds[0])
        self.levels: defaultdict[int, bytearray] = defaultdict(bytearray)
        for tree in all_trees(header.n):
            self.levels[shard_of(tree, header.shard_key)] += tree

    def residues(self, shard: int) -> Iterator[NDArray[np.int64]]:
        """The first residue of each tree in the shard."""
        levels = self.levels[shard]
        for start in range(0, len(levels), self.n):
            yield np.array([self.residue(levels[start : start + self.n])])
