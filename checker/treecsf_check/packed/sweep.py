"""The fast sweep. Each tree is a head and a tail: two rooted trees, with their roots joined.

The head is the top branch at the centroid, and the tail is the rest. A tree's residue is the dot
product of a vector of its head with r(x) of its tail. Its shard is

    terms(head) + terms(tail) + w3 * degree(head) * degree(tail).

In a block, all heads or all tails have one degree, so this splits into a key of the head plus a
key of the tail. A head then meets a shard in one cell: the tails that have the missing key.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..minimal import forest_count, rooted_count
from ..reading.model import Header
from .lanes import Integers, as_columns, dot_rows, transform
from .tables import Table, Tables

RANKS = 2**32  # above every rank


class Block:
    """The trees made of one of these heads and one of these tails, with top <= rank."""

    def __init__(
        self, scalars: Integers, ranks: Integers, head_keys: Integers, tails: Table, q: int
    ) -> None:
        """The field `below` of the tails holds their keys."""
        order = np.argsort(head_keys, kind="stable")
        self.scalars, self.ranks, self.head_keys = scalars[order], ranks[order], head_keys[order]
        places = tails["below"] * RANKS + tails["top"]
        order = np.argsort(places)
        self.q, self.places = q, places[order]
        keys = self.places // RANKS
        self.starts = np.flatnonzero(np.diff(keys, prepend=-1, append=-1))
        self.cell_keys, self.width = keys[self.starts[:-1]], int(np.diff(self.starts).max())
        cells = (as_columns(tails["r"][order[a:b]], q) for a, b in pairwise(self.starts))
        self.cells = np.fromiter(cells, object)

    def residues(self, shard: int, modulus: int) -> Iterator[Integers]:
        keys = (shard - self.head_keys) % modulus
        cell = np.searchsorted(self.cell_keys, keys)
        # If no tail has the key, both searches end at the start of the next cell, and give 0.
        used = np.searchsorted(self.places, keys * RANKS + self.ranks, "right") - self.starts[cell]
        heads = np.flatnonzero(used)
        columns = self.cells[cell[heads]].tolist()
        return dot_rows(self.scalars[heads], columns, used[heads], self.width, self.q)


def own_blocks(n: int, size: int) -> int:
    """How many degrees of the heads of this size get a block with all tails. Any number is right.

    Such a block has long rows, which are fast, but it holds a copy of the tails.
    """
    return min(5, 250 * rooted_count(size) // forest_count(n - size - 1, size))


def blocks(tables: Tables, size: int, header: Header) -> Iterator[Block]:
    """Blocks that hold, once each, the trees whose head has this size."""
    q, (c1, c2, c3), ((_, _, w3), modulus) = tables.q, tables.c, tables.key
    heads, ranks, s = tables.branches[size]
    if 2 * size == header.n:  # two centroids: the tail is the half of lower rank
        tails = heads.copy()
        tails["top"] = ranks
    else:
        tails = tables.rooted(header.n - size, size)
    # The residue is the sum of C_(i+j+1) s_i r_j, with s from the head and r from the tail.
    scalars = transform([(c1, c2, c3), (c2, c3, 0), (c3, 0, 0)], s, q)
    head_terms = tables.terms(heads)

    def block(chosen: NDArray[np.bool_], part: Table, head_degree: int, tail_degree: int) -> Block:
        """One of the two degrees is given, and the other is 0."""
        head_keys = (head_terms + w3 * tail_degree * heads["degree"])[chosen] % modulus
        part["below"] = (tables.terms(part) + w3 * head_degree * part["degree"]) % modulus
        return Block(scalars[chosen], ranks[chosen], head_keys, part, q)

    left = np.ones(len(heads), bool)
    for degree in np.unique(heads["degree"]).tolist()[: own_blocks(header.n, size)]:
        chosen = heads["degree"] == degree
        left &= ~chosen
        part = tails.compress(tails["top"] <= ranks[chosen][-1])
        if len(part):
            yield block(chosen, part, degree, 0)
    if left.any():
        for degree in np.unique(tails["degree"]).tolist():
            yield block(left, tails.compress(tails["degree"] == degree), 0, degree)


class PackedSweep:
    """Needs n >= 2, since a head and a tail are joined by an edge."""

    def __init__(self, header: Header) -> None:
        tables = Tables(header.n // 2, header.rounds[0], header.shard_key)
        self.modulus = header.shard_key.modulus
        self.blocks = [b for size in tables.branches for b in blocks(tables, size, header)]

    def residues(self, shard: int) -> Iterator[Integers]:
        """The first residue of each tree in the shard, in batches."""
        for block in self.blocks:
            yield from block.residues(shard, self.modulus)
