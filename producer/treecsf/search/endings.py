"""From differences to pairs of rivals, and their residues in the first round.

A difference at level j gives a pair on n = 2j or 2j + 1 vertices for each shared forest that makes
both sides the forest of a tree. The root's r(x) is a product over the forest (schema/format.md), so
the two residues differ by a dot product: a vector for the difference, and the shared forest's r(x).
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from treecsf.functions.rounds import Round
from treecsf.search.differences import Row
from treecsf.search.forests import Array, Forests, Numbering, count_below
from treecsf.search.modular import Modulus, minus, plus, times
from treecsf.search.rooted import RootedTrees
from treecsf.support.compiling import bare_kernel, inlined, routine
from treecsf.trees.levels import Levels

Triple = tuple[int, int, int]


class Tally(NamedTuple):
    """Pairs, and the sum of their squared differences. A tie is a row and a shared forest."""

    pairs: int
    checksum: int
    ties: Array


class Endings:
    """The tables of one first round, in scaled form. Threads may share them."""

    def __init__(self, rooted: RootedTrees, round_: Round) -> None:
        self._rooted, self._modulus = rooted, Modulus.of(round_.q)
        c1, c2, c3 = map(self._modulus.scaled, (*round_.c, 0)[:3])
        self._field = self._modulus, (c1, c2, c3), self._modulus.scaled(1)
        self._values = np.empty((len(rooted.trees), 4), np.int64)  # X, r_0, r_1, r_2
        _evaluate_trees(rooted.trees, rooted.children, self._field, self._values)
        self._shared = cache(self._evaluate_forests)
        self._shared(rooted.h - 2)

    def tally(self, rows: Array, n: int) -> Tally:
        """The pairs on n vertices from these differences, which are at level n // 2."""
        forests, products = self._shared_for(rows, n)
        first, ties = self._rooted.first[n // 2 :], np.empty((0, 2), np.int64)
        tables = (first[0], first[1]), forests.numbering, products, self._values
        pairs, checksum, tied = _tally(*tables, self._field, rows, n, ties)
        if tied:
            ties = np.empty((tied, 2), np.int64)
            _tally(*tables, self._field, rows, n, ties)
        q = self._modulus.q
        return Tally(pairs, checksum * pow(2, -64, q) % q, ties)

    def trees(self, rows: Array, n: int, ties: Array) -> Iterator[tuple[Levels, Levels]]:
        """The levels of the trees in these ties, the lesser first."""
        forests, _ = self._shared_for(rows, n)
        for at, forest in ties:
            row, shared = rows[at], [*forests.trees(forest)]
            sides = shared, shared.copy()
            for tree, count in zip(row["tree"][: row["length"]], row["count"], strict=False):
                sides[int(count < 0)].extend([int(tree)] * abs(count))
            a, b = sorted(self._levels(side, n) for side in sides)
            yield a, b

    def _levels(self, forest: list[int], n: int) -> Levels:
        rooted = self._rooted
        if n % 2 or forest[0] < rooted.first[n // 2]:
            return rooted.joined(forest)
        return max(
            rooted.joined([*rooted.forests.trees(rooted.forest_of[a]), b])
            for a, b in (forest, forest[::-1])
        )

    def _shared_for(self, rows: Array, n: int) -> tuple[Forests, Array]:
        """Only a weak sieve has differences so small that they need more than the first table."""
        return self._shared(max(n // 2 * 2 - int(rows["size"].min()), self._rooted.h - 2))

    def _evaluate_forests(self, vertices: int) -> tuple[Forests, Array]:
        forests = self._rooted.forests
        if vertices > forests.vertices:
            forests = Forests(vertices, self._rooted.h)
        products = np.empty((forests.sized(vertices).stop, 3), np.int64)
        _evaluate_forests(forests.top, forests.rest, self._values, self._field, products)
        return forests, products


Field = tuple[Modulus, Triple, int]  # the first round's prime and tuple, and the number 1


@routine
def _dot(a: Triple, b: Triple, modulus: Modulus) -> int:
    two = plus(times(a[0], b[0], modulus), times(a[1], b[1], modulus), modulus.q)
    return plus(two, times(a[2], b[2], modulus), modulus.q)


@inlined
def _attach(r: Triple, values: Array, tree: int, modulus: Modulus) -> Triple:
    """r(x) times the tree's s(x), modulo x^3."""
    q = modulus.q
    s = values[tree, 0], minus(0, values[tree, 1], q), minus(0, values[tree, 2], q)
    r1 = plus(times(r[1], s[0], modulus), times(r[0], s[1], modulus), q)
    return times(r[0], s[0], modulus), r1, _dot((r[2], r[1], r[0]), s, modulus)


@bare_kernel
def _evaluate_trees(trees: Array, children: Array, field: Field, values: Array) -> None:
    modulus, c, one = field
    for tree in range(len(trees)):
        r = one, 0, 0
        for i in range(trees[tree]["start"], trees[tree]["stop"]):
            r = _attach(r, values, children[i]["tree"], modulus)
        values[tree, 0] = _dot(c, r, modulus)
        values[tree, 1], values[tree, 2], values[tree, 3] = r


@bare_kernel
def _evaluate_forests(top: Array, rest: Array, values: Array, field: Field, out: Array) -> None:
    out[0, 0], out[0, 1], out[0, 2] = field[2], 0, 0
    for f in range(1, len(out)):
        r = out[rest[f], 0], out[rest[f], 1], out[rest[f], 2]
        out[f, 0], out[f, 1], out[f, 2] = _attach(r, values, top[f], field[0])


@bare_kernel
def _tally(
    level: tuple[int, int],
    numbering: Numbering,
    products: Array,
    values: Array,
    field: Field,
    rows: Array,
    n: int,
    ties: Array,
) -> Triple:
    """Count the pairs and the ties, and list as many ties as fit. `level` spans its trees."""
    modulus, (c1, c2, c3), one = field
    q, pairs, checksum, tied = modulus.q, 0, 0, 0
    for at in range(len(rows)):
        row = rows[at]
        halves = n % 2 == 0 and row["tree"][0] >= level[0]
        low, high = _shared_forests(level, numbering, row, n, halves)
        if low == high:
            continue
        d0 = d1 = d2 = 0
        for sign in range(1, -2, -2):
            r0, r1, r2 = _side(values, modulus, one, row, sign, halves)
            d0, d1, d2 = minus(r0, d0, q), minus(r1, d1, q), minus(r2, d2, q)
        a, b = _dot((c1, c2, c3), (d0, d1, d2), modulus), _dot((c2, c3, 0), (d0, d1, 0), modulus)
        folded = a, b, times(c3, d0, modulus)
        pairs += high - low
        for f in range(low, high):
            gap = _dot(folded, (products[f, 0], products[f, 1], products[f, 2]), modulus)
            checksum = plus(checksum, times(gap, gap, modulus), q)
            if gap == 0:
                if tied < len(ties):
                    ties[tied, 0], ties[tied, 1] = at, f
                tied += 1
    return pairs, checksum, tied


@inlined
def _shared_forests(
    level: tuple[int, int], numbering: Numbering, row: Row, n: int, halves: bool
) -> tuple[int, int]:
    """The span of the forests that complete the row: to two halves, or to branches below n/2."""
    size = n - row["size"] - (not halves)
    if size < 0 or (n % 2 == 0 and not halves and row["tree"][row["length"] - 1] >= level[0]):
        return 0, 0
    begin = numbering.begin[size]
    smaller, up_to = count_below(numbering, size, level[0]), count_below(numbering, size, level[1])
    if halves and size:
        return begin + smaller, begin + up_to
    return begin, begin + (up_to if n % 2 else smaller)


@inlined
def _side(values: Array, modulus: Modulus, one: int, row: Row, sign: int, halves: bool) -> Triple:
    """One side's part of the root's r(x). Of two halves, the first holds the root."""
    r = one, 0, 0
    for i in range(row["length"]):
        tree = row["tree"][i]
        for _ in range(sign * row["count"][i]):
            if halves:
                r, halves = (values[tree, 1], values[tree, 2], values[tree, 3]), False
            else:
                r = _attach(r, values, tree, modulus)
    return r
