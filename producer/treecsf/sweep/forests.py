"""The forests that heads and tails are drawn from, with their polynomials and shard sums.

A *forest* is a multiset of branches under one root, and a *branch* is a forest whose root hangs
from a parent. All forests are numbered in one sequence, by size and then by highest branch.
A branch has the number of the forest under its root, so larger branches have higher numbers.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

import numpy as np

from treecsf.functions.rounds import Round
from treecsf.separation.parameters import ShardKey
from treecsf.sweep.cut import Cut
from treecsf.sweep.kernels import Array, multiply

_NO_BRANCH_BELOW = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Forests:
    """Parallel arrays, with one item for each forest."""

    polynomial: Array  # r(x): three balanced coefficients
    degree: Array  # the number of branches
    neighbours: Array  # the sum of the degrees of the branches' roots
    key: Array  # the weighted degree sums mod M, without the terms that hold the root's degree
    high: Array  # its highest branch
    low: Array  # its lowest branch
    parts: Array  # (a smaller forest, the branch added to it), or (0, -1) for the empty forest

    def __len__(self) -> int:
        return len(self.degree)


@dataclass(frozen=True)
class Pairing:
    """Trees: each head with each tail whose `high` is at most the head's `low`.

    Heads ascend in `low`, and tails in `high`. The heads' polynomials have the round's tuple folded
    in, so that a tree's residue is the dot product of its head's and its tail's.
    """

    heads: Forests
    tails: Forests


class ForestBuilder:
    """Builds the forests for one cut, round and shard key."""

    def __init__(self, cut: Cut, round_: Round, shard_key: ShardKey) -> None:
        self._cut, self._q, self._shard_key = cut, round_.q, shard_key
        c = [(value + self._q // 2) % self._q - self._q // 2 for value in (*round_.c, 0)[:3]]
        self._tuple = np.array([c[::-1]], np.int64)
        zero = np.zeros(1, np.int32)
        one, parts = np.array([[1, 0, 0]], np.int64), np.array([[0, -1]], np.int32)
        self._forests = [Forests(one, zero, zero, zero, zero - 1, zero + _NO_BRANCH_BELOW, parts)]
        self._first = [0, 1]  # by size, the number of the first forest
        self._branches: dict[int, Forests] = {}  # by size, each branch as a forest of one
        for size in cut.tail_sizes[1:]:
            largest = min(size, cut.largest_in_tail(size))
            pieces = [self._add_highest(size - s, s) for s in range(1, largest + 1)]
            self._forests.append(_concatenate(pieces))
            self._first.append(self._first[-1] + len(self._forests[-1]))

    def parts(self) -> Array:
        """The `parts` of all forests, by number."""
        return np.concatenate([forests.parts for forests in self._forests])

    def pairings(self) -> Iterator[Pairing]:
        """Every tree lies in exactly one of these, once."""
        cut = self._cut
        for size in cut.head_sizes:
            lasts = range(size - cut.head_size + 1, min(size, cut.largest_branch) + 1)
            heads = _concatenate([self._add_lowest(size - s, s) for s in lasts])
            yield self._pairing(heads, self._forests[cut.n - 1 - size])
        if cut.n == 1:
            yield self._pairing(self._forests[0], self._forests[0])
        if cut.n % 2 == 0:
            # Two centroids: the lower half gives the root and its tail, the other is the head.
            halves = self._branch(cut.n // 2)
            yield self._pairing(halves, replace(self._forests[cut.n // 2 - 1], high=halves.high))

    def _pairing(self, heads: Forests, tails: Forests) -> Pairing:
        folded = replace(heads, polynomial=self._fold(heads.polynomial)[:, ::-1].copy())
        return Pairing(folded, tails)

    def _fold(self, polynomial: Array) -> Array:
        """r(x) (C_3 + C_2 x + C_1 x^2). Its coefficient of x^2 is the residue X."""
        count = len(polynomial)
        return self._multiply(polynomial, np.arange(count), self._tuple, np.zeros(count, np.int64))

    def _branch(self, size: int) -> Forests:
        """The branches of one size. Each hands its parent s(x) = X - x r(x)."""
        if size not in self._branches:
            below = self._forests[size - 1]
            r = below.polynomial
            s = np.column_stack([self._fold(r)[:, 2], -r[:, 0], -r[:, 1]])
            degree = below.degree + 1
            key = keys_at_degree(below.key, below.neighbours, degree, self._shard_key, root=True)
            number = np.arange(self._first[size - 1], self._first[size], dtype=np.int32)
            parts = np.column_stack([np.zeros_like(number), number])
            self._branches[size] = Forests(
                s, np.ones_like(degree), degree, key, number, number, parts
            )
        return self._branches[size]

    def _add_highest(self, size: int, branch_size: int) -> Forests:
        """Each branch of `branch_size`, added to each forest of `size` with none above it."""
        numbers = self._branch(branch_size).high
        counts = np.searchsorted(self._forests[size].high, numbers, side="right")
        return self._join(size, np.arange(counts[-1]), branch_size, counts)

    def _add_lowest(self, size: int, branch_size: int) -> Forests:
        """Each branch of `branch_size`, added to each forest of `size` with none below it."""
        descending = -self._forests[size].low
        order = np.argsort(descending, kind="stable")
        counts = np.searchsorted(descending[order], -self._branch(branch_size).low, side="right")
        return self._join(size, order, branch_size, counts)

    def _join(self, size: int, order: Array, branch_size: int, counts: Array) -> Forests:
        """Add branch number i of its size to each of the first `counts[i]` forests in `order`."""
        forests, branches = self._forests[size], self._branch(branch_size)
        b = np.repeat(np.arange(len(branches)), counts)
        f = order[np.arange(len(b)) - np.repeat(np.cumsum(counts) - counts, counts)]
        number = branches.high[b]
        return Forests(
            self._multiply(forests.polynomial, f, branches.polynomial, b),
            forests.degree[f] + 1,
            forests.neighbours[f] + branches.neighbours[b],
            _reduce(forests.key[f] + branches.key[b], self._shard_key.modulus),
            np.maximum(forests.high[f], number),
            np.minimum(forests.low[f], number),
            np.column_stack([(f + self._first[size]).astype(np.int32), number]),
        )

    def _multiply(self, a: Array, at_a: Array, b: Array, at_b: Array) -> Array:
        product = np.empty((len(at_a), 3), np.int64)
        multiply(a, at_a, b, at_b, self._q, product)
        return product


def keys_at_degree(
    key: Array, neighbours: Array, degree: Array | int, shard_key: ShardKey, *, root: bool
) -> Array:
    """Add to `key` the edges to a root of this degree and, with `root`, that vertex's own terms."""
    w1, w2, w3 = shard_key.weights
    d = np.asarray(degree, np.int64)
    own = w1 * d**2 + w2 * d**3 if root else 0
    return _reduce(key + w3 * d * neighbours + own, shard_key.modulus)


def _reduce(values: Array, modulus: int) -> Array:
    """`values % modulus`, by way of the division that numpy vectorises."""
    return np.asarray(values - values // modulus * modulus, np.int32)


def _concatenate(pieces: list[Forests]) -> Forests:
    return Forests(
        *(np.concatenate([getattr(p, field.name) for p in pieces]) for field in fields(Forests))
    )
