"""Where trees are cut into a head and a tail, and how large that makes the tables.

A tree rooted at its centroid is a multiset of branches. Its head is the largest branches, taken
until they hold `head_size` vertices or more; its tail is the rest. Everything here is counted, not
built, so a job that is too large can be refused before it starts.
"""

from collections import Counter
from functools import cache
from math import comb
from typing import NamedTuple

LONGEST_ROW = 512  # longer rows are listed in pieces


class Cut(NamedTuple):
    """The cut for trees on `n` vertices."""

    n: int
    head_size: int

    @property
    def largest_branch(self) -> int:
        return (self.n - 1) // 2

    @property
    def head_sizes(self) -> range:
        return range(self.head_size, min(self.head_size + self.largest_branch, self.n))

    @property
    def tail_sizes(self) -> range:
        """The sizes of the forests that serve as tails, as parts of heads, or under a branch."""
        return range(max(self.n - self.head_size, self.head_size, self.largest_branch + 1))

    def largest_in_tail(self, size: int) -> int:
        """No branch in a tail is larger than the head."""
        return min(self.largest_branch, max(self.n - 1 - size, self.head_size))


class TableSizes(NamedTuple):
    """Upper bounds on what the tables hold."""

    forests: int
    entries: int
    short_entries: int


def choose_cut(n: int) -> Cut:
    """The cut that keeps the tables smallest, at the sizes where that matters."""
    return Cut(n, max(1, (n + 1) // 3))


def table_sizes(cut: Cut) -> TableSizes:
    """Count the forests that `forests.py` builds, and bound the blocks that `tables.py` makes."""
    forests = sum(_forests(m, 1, cut.largest_in_tail(m)).total() for m in cut.tail_sizes)
    blocks = []
    for size in cut.head_sizes:
        for degree, heads in _forests(size, size - cut.head_size + 1, cut.largest_branch).items():
            forests += heads
            tails = _forests(cut.n - 1 - size, 1, min(cut.largest_branch, size // degree))
            blocks += [(heads, count) for count in tails.values()]
    if cut.n % 2 == 0 or cut.n == 1:
        halves = _forests(cut.largest_branch, 1, cut.largest_branch)
        forests += halves.total()
        blocks += [(halves.total(), count) for count in halves.values()]
    return TableSizes(forests, sum(map(sum, blocks)), sum(map(min, blocks)))


@cache
def _forests(size: int, smallest: int, largest: int) -> Counter[int]:
    """By number of branches, the forests on `size` vertices whose branch sizes are in range."""
    if size == 0:
        return Counter({0: 1})
    if largest > size:
        return _forests(size, smallest, size)
    counts: Counter[int] = Counter()
    if largest >= smallest:
        kinds = _forests(largest - 1, 1, largest - 1).total()
        for copies in range(size // largest + 1):
            ways = comb(kinds + copies - 1, copies)
            for degree, count in _forests(size - copies * largest, smallest, largest - 1).items():
                counts[degree + copies] += ways * count
    return counts
