"""Tables of rooted trees, holding what a residue and a shard need to know of each."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..minimal import Round
from ..reading.model import ShardKey
from .lanes import Integers, as_columns, dot_rows, transform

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
    s: Integers  # s(x), which the branch hands to its parent


class Tables:
    def __init__(self, largest_branch: int, round_: Round, key: ShardKey) -> None:
        self.q, self.c, self.key = round_.q, (*round_.c, 0)[:3], key
        self.branches: dict[int, Branches] = {}
        self.known: dict[tuple[int, int], Table] = {}
        rank = 1
        for size in range(1, largest_branch + 1):
            table = self.rooted(size, size - 1)
            table = table[np.argsort(table["degree"], kind="stable")]
            s = transform([self.c, (self.q - 1, 0, 0), (0, self.q - 1, 0)], table["r"], self.q)
            self.branches[size] = Branches(table, rank + np.arange(len(table)), s)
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
        columns = [as_columns(rests["r"], q)] * len(used)
        for i in range(3):  # the coefficient of x^i is s_i r_0 + ... + s_0 r_i
            scalars = np.zeros_like(branches.s)
            scalars[:, : i + 1] = branches.s[:, i::-1]
            rows = dot_rows(scalars, columns, used, len(rests), q)
            table["r"][:, i] = np.concatenate(list(rows))
        return table
