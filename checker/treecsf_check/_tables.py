"""Tables of rooted trees, holding what a residue and a shard need to know of each."""

from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from ._invariant import handed_up
from ._lanes import Integers, Triple, as_columns, as_scalars, dot_rows
from ._model import Round, ShardKey

# A table has one such record for each rooted tree. Every root is going to get one more edge,
# which `degree` already counts.
RECORD = np.dtype(
    [
        ("r", np.int64, 3),  # r(x) at the root
        ("degree", np.int64),  # of the root
        ("children", np.int64),  # the sum of the degrees of the root's children
        ("below", np.int64),  # the shard's terms for the vertices and edges inside the branches
        ("top", np.int64),  # the highest rank among the root's branches
    ]
)
Table = NDArray[Any]


class Branches(NamedTuple):
    """All rooted trees of one size, by ascending rank. Ranks order the branches of all sizes."""

    table: Table
    rank: Integers
    factors: list[list[Triple]]  # for each branch, factors[i] . r is the x^i term of r(x) s(x)


class Tables:
    def __init__(self, largest_branch: int, round_: Round, key: ShardKey) -> None:
        self.q, self.key = round_.q, key
        self.branches: dict[int, Branches] = {}
        self.known: dict[tuple[int, int], Table] = {}
        rank, zero = 1, mpz(self.q)
        for size in range(1, largest_branch + 1):
            table = self.rooted(size, size - 1)
            table = table[np.argsort(table["degree"], kind="stable")]
            handed = [as_scalars(handed_up(r, round_), self.q) for r in table["r"].tolist()]
            factors = [[(*s[i::-1], zero, zero)[:3] for s in handed] for i in range(3)]
            self.branches[size] = Branches(table, rank + np.arange(len(table)), factors)
            rank += len(table)

    def terms(self, table: Table) -> Integers:
        """The shard's terms for all vertices and edges of each tree, but not the edge to come."""
        (w1, w2, w3), d = self.key.weights, table["degree"]
        terms: Integers = table["below"] + w1 * d**2 + w2 * d**3 + w3 * d * table["children"]
        return terms

    def rooted(self, size: int, limit: int) -> Table:
        """Rooted trees of this size with no branch above `limit` vertices, by ascending `top`."""
        if size == 1:
            return np.array([((1, 0, 0), 1, 0, 0, 0)], RECORD)
        sizes = range(1, min(limit, size - 1) + 1)
        return np.concatenate([self.attach(top, size - top) for top in sizes])

    def attach(self, branch_size: int, rest_size: int) -> Table:
        """Give each root a new top branch, in every way: r(x) becomes r(x) s(x)."""
        shape = rest_size, min(branch_size, rest_size - 1)
        if shape not in self.known:
            self.known[shape] = self.rooted(*shape)
        rests, branches, q = self.known[shape], self.branches[branch_size], self.q
        used = np.searchsorted(rests["top"], branches.rank, "right")
        table: Table = rests.take(np.arange(used.sum()) - np.repeat(used.cumsum() - used, used))
        table["degree"] += 1
        table["children"] += np.repeat(branches.table["degree"], used)
        table["below"] += np.repeat(self.terms(branches.table), used)
        table["top"] = np.repeat(branches.rank, used)
        columns = as_columns(rests["r"], q)
        for i in range(3):
            rows = zip(branches.factors[i], repeat(columns), used.tolist())
            table["r"][:, i] = np.concatenate(list(dot_rows(rows, len(rests), q)))
        return table
