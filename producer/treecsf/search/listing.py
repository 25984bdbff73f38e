"""The rivals on one number of vertices, for people to look at.

A sieve loses no rivals, but may let a false pair through. So each difference is confirmed at a
second tuple, on which the search did not depend. A false one passes with probability below
h / 2^60, since the sum of its logarithm's coefficients is a nonzero polynomial of degree at most h.
"""

from collections.abc import Iterator

import numpy as np

from treecsf.functions.rounds import Round
from treecsf.search.descent import Descent, Tables
from treecsf.search.differences import total
from treecsf.search.endings import Endings
from treecsf.search.forests import Array
from treecsf.search.rooted import RootedTrees
from treecsf.search.series import Series
from treecsf.separation.parameters import Sieve
from treecsf.support.compiling import bare_kernel
from treecsf.trees.levels import Levels

_TIES_EVERY_PAIR = Round(3, (0, 0))


class Listing:
    """The rivals in `sieve` that are rivals at the tuple of `second` too."""

    def __init__(self, n: int, sieve: Sieve, second: Sieve, shards: int, memory: int) -> None:
        self._n, self._shards, self._q = n, shards, second.q
        tables = Tables(sieve, shards)
        self._keys = _keys(tables.rooted, second)
        self._endings = Endings(tables.rooted, _TIES_EVERY_PAIR)
        self._descent = Descent(tables, memory)

    def count(self) -> int:
        return sum(self._endings.tally(rows, self._n).pairs for rows in self._confirmed())

    def pairs(self) -> Iterator[tuple[Levels, Levels]]:
        for rows in self._confirmed():
            yield from self._endings.trees(rows, self._n, self._endings.tally(rows, self._n).ties)

    def _confirmed(self) -> Iterator[Array]:
        for shard in range(self._shards):
            for j, rows in self._descent.differences(shard):
                if j == self._n // 2:
                    true = np.empty(len(rows), bool)
                    _confirm(rows, self._keys, self._q, true)
                    if true.any():
                        yield rows[true]


def _keys(rooted: RootedTrees, sieve: Sieve) -> Array:
    """For each tree, the sum of its logarithm's coefficients up to weight h."""
    series = Series(rooted.forests, sieve.q, sieve.c)
    sizes = range(1, rooted.h + 1)
    keys = np.concatenate([series.extend(size, rooted.forest_of).total.copy() for size in sizes])
    return keys[rooted.forest_of].reshape(-1, 1)


@bare_kernel
def _confirm(rows: Array, keys: Array, q: int, true: Array) -> None:
    for i in range(len(rows)):
        true[i] = total(rows[i], keys, 0, q) == 0
