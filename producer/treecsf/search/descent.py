"""The differences of a shard, level by level.

Each level takes batches of differences from the level below, adds the shard's openings, and closes
the results under rerootings. A level holds one batch at a time, so little is in memory.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from treecsf.errors import ResourceError
from treecsf.search.openings.shards import LOWEST_LEVEL, Openings, open_with_relations
from treecsf.search.steps.differences import DIFFERENCE, MOST_SUBFORESTS, SUBFOREST, Level
from treecsf.search.steps.offers import index_level
from treecsf.search.steps.relating import SUM, Pricing, relate
from treecsf.search.steps.rerooting import close, open_with_pairs
from treecsf.search.steps.rooting import Rooting
from treecsf.search.tables.forests import Array
from treecsf.search.tables.rooted import RootedTrees
from treecsf.separation.parameters import Sieve

BATCH = 2**12  # rows before they are closed; like SUMS, it doubles if one input needs more
SUMS = 2**14
MOST_SUMS = 2**23  # a larger join is done in pieces; fixed, since the order of rows depends on it

# A kernel with its inputs, and their number. It takes (at, rows, count), and returns (at, count).
Source = tuple[Callable[[int, Array, int], tuple[int, int]], int]


class Tables:
    """All that the threads of a search share. The sieve must have at least LOWEST_LEVEL values.

    With `cuts`, which is at least 1, the sieve sees only the terms with at most so many cuts.
    `memory` is for `Openings`.
    """

    def __init__(
        self,
        sieve: Sieve,
        shards: int,
        workers: int = 1,
        cuts: int | None = None,
        memory: int | None = None,
    ) -> None:
        with ThreadPoolExecutor(workers) as threads:
            self.rooted = rooted = RootedTrees(sieve, cuts, threads.map)
            sizes = range(rooted.h, LOWEST_LEVEL - 1, -1)
            levels = threads.map(partial(index_level, rooted), sizes)
            self.openings = Openings(rooted, shards, threads.map, memory)
            self.levels = dict(zip(sizes, levels, strict=True))


class Descent:
    """One thread's arrays, and the search that uses them. They may grow by `memory` bytes."""

    def __init__(self, tables: Tables, memory: int) -> None:
        self._memory = memory
        self._tables, rooted = tables, tables.rooted
        smaller = rooted.first[rooted.h]
        self._parts = np.empty(MOST_SUBFORESTS, SUBFOREST)
        self._work = Rooting.allocate(smaller, len(rooted.trees) - smaller)
        self._pricing = Pricing.allocate(self._parts, len(rooted.class_u))
        self._sums = np.empty(SUMS, SUM)
        self._empty = np.zeros(1, DIFFERENCE)
        self._rows = {j: np.empty(BATCH, DIFFERENCE) for j in tables.levels}

    def differences(self, shard: int) -> Iterator[tuple[int, Array]]:
        """Each batch of the shard's differences with its level. The next batch overwrites it."""
        batches: Iterator[tuple[int, Array]] = iter(())
        for j in sorted(self._tables.levels):
            batches = self._ascend(self._tables.levels[j], shard, batches)
        return batches

    def _ascend(
        self, level: Level, shard: int, lower: Iterable[tuple[int, Array]]
    ) -> Iterator[tuple[int, Array]]:
        """Pass the batches of the lower levels on, with those of this level among them."""
        count = 0
        for j, batch in lower:
            yield j, batch
            if j == level.j - 1:
                source: Source = partial(self._relate, level, batch), len(batch)
                count = yield from self._fill(level, source, count)
        for source in self._openings(level, shard):
            count = yield from self._fill(level, source, count)
        if count:
            yield level.j, self._close(level, count)

    def _openings(self, level: Level, shard: int) -> Iterator[Source]:
        for pairs in self._tables.openings.first_pairs(level.j, shard):
            yield partial(open_with_pairs, level, pairs), len(pairs)
        for equal in self._tables.openings.relations(level.j, shard):
            kernel = partial(open_with_relations, level, self._work, self._empty, equal)
            yield kernel, len(equal.sums)

    def _fill(
        self, level: Level, source: Source, count: int
    ) -> Generator[tuple[int, Array], None, int]:
        """Add a source's rows to the `count` that wait. Yield full batches; return what is left."""
        (kernel, inputs), at, capacity = source, 0, BATCH
        while at < inputs:
            at, count = kernel(at, self._rows[level.j][:capacity], count)
            if at < inputs and count:
                yield level.j, self._close(level, count)
                count = 0
            elif at < inputs:
                capacity *= 2
                if capacity > len(self._rows[level.j]):
                    self._rows[level.j] = self._doubled(self._rows[level.j])
        if count > BATCH:
            yield level.j, self._close(level, count)
            count = 0
        return count

    def _relate(
        self, level: Level, inputs: Array, at: int, rows: Array, count: int
    ) -> tuple[int, int]:
        while True:
            at, count, short = relate(
                level, self._work, self._pricing, self._sums, MOST_SUMS, inputs, at, rows, count
            )
            if not short:
                return at, count
            self._sums = self._doubled(self._sums)

    def _close(self, level: Level, count: int) -> Array:
        at = 0
        while True:
            rows = self._rows[level.j]
            at, count = close(level, self._work.held, self._parts, at, rows, count)
            if at == count:
                return rows[:count]
            self._rows[level.j] = self._doubled(rows)

    def _doubled(self, array: Array) -> Array:
        if 2 * array.nbytes > self._memory:  # for a moment there are both
            raise ResourceError(
                "one step of the search has more results than memory holds; "
                "give it more memory, or fewer jobs"
            )
        self._memory -= array.nbytes
        doubled = np.empty(2 * len(array), array.dtype)
        doubled[: len(array)] = array
        return doubled
