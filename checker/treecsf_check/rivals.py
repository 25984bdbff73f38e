"""The search for rivals, in the order of its proof. The steps are those of docs/rivals.md.

Each rooted tree has a prime of its own, and the *product* of a forest is that of its trees'
primes. What two forests share is then a gcd, and a difference is a fraction in lowest terms.
A list of residues is held as one gmpy2 integer, with each residue in a *lane* of its bits.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, combinations, combinations_with_replacement, pairwise
from math import comb, gcd, prod
from operator import attrgetter, mul
from typing import NamedTuple

import numpy as np
from gmpy2 import divm, f_mod_2exp, mpz, next_prime, pack, unpack
from numpy.typing import NDArray

LANE = 160  # bits; no number in a lane passes 2^152
SMALL = 10  # the most vertices in a tree of a small pair
REMEMBERED = 2**16  # results that each cache keeps
SORTED_AT_ONCE = 2**20


@dataclass(eq=False, slots=True)
class Tree:
    """A rooted tree. Primes ascend with the size, and within one size with `u`."""

    size: int
    children: "Forest"
    below: int  # the product of the children
    prime: int
    u: int  # the residue of U in the sieve
    peers: list["Tree"] = field(repr=False)  # its class: the trees with this size and this u
    overlap: int = 0  # the most vertices in children that it shares with another of its class


Forest = tuple[Tree, ...]
Classes = tuple[int, ...]  # classes of one size, each given by its u
Levels = tuple[int, ...]
Parameters = tuple[int, Sequence[int]]  # a prime, and the values of p_1, p_2, ...
Shared = list[tuple[Forest, mpz, mpz, mpz]]


class Difference(NamedTuple):
    left: Forest  # on each side, a largest tree stands last
    right: Forest
    left_product: int
    right_product: int
    room: int
    gaps: mpz  # two lanes for each weight above the level: at y, and at the sieve's tuple


class Evaluation:
    """Step 1: the polynomials r(x) and s(x) without signs, mod q, cut off at x^len(c)."""

    def __init__(self, q: int, c: Sequence[int]) -> None:
        self.q, self.c = mpz(q), [mpz(value) % q for value in c]
        self.r, self.s = lru_cache(REMEMBERED)(self._r), lru_cache(REMEMBERED)(self._s)

    def product(self, forest: Forest) -> mpz:
        """r(x) of a root over this forest, not yet reduced."""
        return self.r(forest[:-1]) * self.s(forest[-1]) if forest else mpz(1)

    def _r(self, forest: Forest) -> mpz:
        return pack([a % self.q for a in unpack(self.product(forest), LANE)[: len(self.c)]], LANE)

    def value(self, r: mpz) -> mpz:
        """U = c_1 r_0 + c_2 r_1 + ..."""
        return sum(map(mul, self.c, unpack(r, LANE))) % self.q

    def _s(self, tree: Tree) -> mpz:
        """s(x) = U + x r(x)."""
        r = self.r(tree.children)
        return self.value(r) + (r << LANE)

    def rise(self, tree: Tree) -> list[mpz]:
        """Step 4: the weights size + 1 to len(c) of t f'/f, where f = 1 + t^size U/rho."""
        j, r = tree.size, self.r(tree.children)
        z = self.divide([self.value(r)] + [0] * (len(self.c) - j), unpack(r, LANE)[::-1])
        return self.divide([w * a for w, a in enumerate(z, j)], [1] + [0] * (j - 1) + z)[1:]

    def divide(self, a: Sequence[mpz], b: Sequence[mpz]) -> list[mpz]:
        """As many terms of the series a/b as a has. The series b starts with 1."""
        quotient: list[mpz] = []
        for term in a:
            quotient.append((term - sum(map(mul, b[1:], reversed(quotient)))) % self.q)
        return quotient


def levels(forest: Forest, depth: int = 0) -> Levels:
    """The greatest level sequence of a root over this forest."""
    branches = sorted((levels(tree.children, depth + 1) for tree in forest), reverse=True)
    return (depth, *chain(*branches))


class Search:
    """The rivals on up to n vertices in a sieve, by shard, and their residues in a first round."""

    def __init__(self, n: int, sieve: Parameters, y: int, first: Parameters, shards: int) -> None:
        self.n, self.h, self.q, self.shards = n, n // 2, sieve[0], shards
        self.at_c, self.at_y = Evaluation(*sieve), Evaluation(self.q, [y] * self.h)
        self.first = Evaluation(first[0], [-value for value in first[1]])
        self.trees: list[Tree] = []  # by ascending prime
        self.ends = [0]  # for each size, where its trees end
        self.classes: list[dict[int, list[Tree]]] = [{}]  # by size, and then by ascending u
        self.over: dict[int, Tree] = {}  # for the product of a forest, the tree with such children
        self.size: dict[int, int] = {}  # for the product of a forest, its vertices
        for j in range(1, self.h + 1):
            self.add_trees(j)
        small = [peers for classes in self.classes[: SMALL + 1] for peers in classes.values()]
        self.small_pairs = [pair for peers in small for pair in combinations(peers, 2)]
        cached = lru_cache(REMEMBERED)
        self.rise, self.parts = cached(self._rise), cached(self._parts)
        self.above, self.starts = cached(self._above), cached(self._starts)
        self.heads, self.shared = cached(self._heads), cached(self._shared)

    def forests(self, size: int, bound: int) -> Iterator[Forest]:
        """Each forest with so many vertices that is made from the first `bound` trees."""
        if size == 0:
            yield ()
        for i in range(min(bound, self.ends[min(size, self.h)])):
            for rest in self.forests(size - self.trees[i].size, i + 1):
                yield (*rest, self.trees[i])

    def add_trees(self, j: int) -> None:
        """Step 2: the rooted trees with j vertices, in their classes."""
        found, prime = defaultdict(list), self.trees[-1].prime if self.trees else 1
        for forest in self.forests(j - 1, len(self.trees)):
            found[int(self.at_c.value(self.at_c.product(forest)))].append(forest)
        self.classes.append({u: [] for u in sorted(found)})
        for u, peers in self.classes[j].items():
            for forest in sorted(found[u], key=levels) if j <= SMALL else found[u]:
                below, prime = prod([tree.prime for tree in forest]), int(next_prime(prime))
                peers.append(Tree(j, forest, below, prime, u, peers))
                self.over[below], self.size[below] = peers[-1], j - 1
            for a, b in combinations(peers, 2):
                if common := self.size[gcd(a.below, b.below)]:
                    a.overlap, b.overlap = max(a.overlap, common), max(b.overlap, common)
            self.trees += peers
        self.ends.append(len(self.trees))

    def step(self, d: Difference, lefts: Forest, rights: Forest) -> Difference:
        """Step 3: add pendants. A child that its own side lacks turns up on the other."""
        left, right, top, bottom, room, gaps = list(d.left), list(d.right), *d[2:]
        for a, b in zip(lefts, rights, strict=True):
            for pendant, own, other in (a, left, right), (b, right, left):
                for child in pendant.children:
                    if child in own:
                        own.remove(child)
                    else:
                        other.append(child)
                        room -= child.size
            top, bottom, room = top * a.prime * b.below, bottom * b.prime * a.below, room - 1
            if a.size < self.h:
                gaps += self.rise(a) + (self.q - 1) * self.rise(b)
        g = gcd(top, bottom)
        return Difference((*left, *lefts), (*right, *rights), top // g, bottom // g, room, gaps)

    def _rise(self, tree: Tree) -> mpz:
        return pack([*chain(*zip(self.at_y.rise(tree), self.at_c.rise(tree), strict=True))], LANE)

    def _parts(self, forest: Forest) -> dict[int, int]:
        """The product and the size of each part of the forest with fewer than h vertices."""
        if not forest:
            return {1: 0}
        parts, last = self.parts(forest[:-1]), forest[-1]
        larger = {p * last.prime: s + last.size for p, s in parts.items() if s + last.size < self.h}
        return parts | larger

    def _above(self, part: int, outside: int) -> list[Tree]:
        """The trees whose children are this part and `outside` more vertices, by `overlap`."""
        others = self.trees[self.ends[outside] : self.ends[outside + 1]]
        trees = [self.over[part * other.below] for other in others]
        return sorted(trees, key=attrgetter("overlap"), reverse=True)

    def candidates(self, side: Forest, j: int, room: int) -> list[tuple[int, list[Tree]]]:
        """Step 5: the trees of size j that cost less than `room`, in lists by ascending cost."""
        costs = [(j - 1 - s, part) for part, s in self.parts(side).items() if j - room <= s < j]
        return [(cost, self.above(part, cost)) for cost, part in sorted(costs)]

    def _starts(self, side: Forest, j: int, room: int) -> set[Tree]:
        """The candidates that can be the cheaper tree of a rerooting."""
        found = set()
        for cost, trees in self.candidates(side, j, room):
            for tree in trees:
                if 2 * cost - tree.overlap >= room:
                    break
                found.add(tree)
        return found

    def rerootings(self, d: Difference, j: int) -> set[tuple[Tree, Tree]]:
        """Step 6: each pair of one class that fits, with neither tree on the other's side."""
        found, size, (left, right, top, bottom, room, _) = set(), self.size, d
        for side, own, other in (left, top, bottom), (right, bottom, top):
            while side and side[-1].size == j:  # they are no children, and would spoil the cache
                side = side[:-1]
            for a in self.starts(side, j, room):
                if other % a.prime:
                    outside = a.below // gcd(a.below, own)
                    offered, least = other * outside, j - room + size[outside]
                    for b in a.peers:
                        if size[gcd(b.below, offered)] >= least and b is not a and own % b.prime:
                            found.add((a, b) if own == top else (b, a))
        return found

    def closure(self, d: Difference, j: int, low_a: int = 0, low_b: int = 0) -> list[Difference]:
        """Step 7: d, with any rerootings whose primes ascend from these two, on either side."""
        found = [d]
        for a, b in self.rerootings(d, j) if d.room else ():
            if a.prime >= low_a and b.prime >= low_b:
                found += self.closure(self.step(d, (a,), (b,)), j, a.prime, b.prime)
        return found

    def sums(self, side: Forest, j: int, k: int, room: int) -> list[tuple[int, Classes, int, int]]:
        """Each k classes whose least costs fit: their sum, themselves, and the loop's state."""
        cheapest: dict[int, int] = {}
        for cost, trees in self.candidates(side, j, room - k + 1):
            for tree in trees:
                cheapest.setdefault(tree.u, cost)
        costs = list(cheapest.items())
        rows: list[tuple[int, Classes, int, int]] = [(0, (), 0, room - k)]
        for missing in range(k, 0, -1):
            shorter, rows = rows, []
            for total, classes, first, spare in shorter:
                for i in range(first, len(costs)):
                    u, cost = costs[i]
                    if cost * missing > spare:
                        break
                    rows.append((total + u, (*classes, u), i, spare - cost))
        return rows

    def relations(self, d: Difference, j: int, gap: int) -> Iterator[tuple[Classes, Classes]]:
        """Step 8: the relations that close the gap, and whose classes are cheap enough."""
        for k in range(1 if gap else 2, min(d.room, 2 * self.h // j) + 1):
            lefts, q = defaultdict(list), self.q
            for total, us, _, _ in self.sums(d.left, j, k, d.room):
                lefts[(gap + total) % q].append(us)
            for total, vs, _, _ in self.sums(d.right, j, k, d.room):
                for us in lefts.get(total % q, ()):
                    if set(us).isdisjoint(vs):
                        yield us, vs

    def rootings(self, d: Difference, j: int, us: Classes, vs: Classes) -> list[Difference]:
        """Step 9: d, with a tree of each class of the relation added, in each way that fits."""
        size, k, least = self.size, len(us), j - 1 - (2 * self.h - len(us) * j)
        sides = [[self.classes[j][u] for u in classes] for classes in (us, vs)]
        for i, own in (0, d.left_product), (1, d.right_product):
            offered = own * prod([tree.below for trees in sides[1 - i] for tree in trees])
            sides[i] = [[a for a in ts if size[gcd(a.below, offered)] >= least] for ts in sides[i]]
            if not all(sides[i]):
                return []
        rows: list[tuple[Forest, int, int, int]]
        rows = [((), d.left_product, d.right_product, d.room - k)]
        for side in sides:
            for trees in side:
                rows = [
                    ((*chosen, a), own * outside // a.below, other * outside, room - size[outside])
                    for chosen, own, other, room in rows
                    for a in trees
                    if size[outside := a.below // gcd(a.below, own)] <= room
                ]
            rows = [(chosen, other, own, room) for chosen, own, other, room in rows]
        return [self.step(d, chosen[:k], chosen[k:]) for chosen, *_ in rows]

    def with_relation(self, d: Difference, j: int, us: Classes, vs: Classes) -> list[Difference]:
        """The successors of d that have this relation, each once."""
        found = (e for rooted in self.rootings(d, j, us, vs) for e in self.closure(rooted, j))
        return list({(e.left_product, e.right_product): e for e in found}.values())

    def successors(self, d: Difference, j: int) -> list[Difference]:
        """Step 10: the differences at level j whose parent is d, which is not empty."""
        if j > self.h or f_mod_2exp(d.gaps, LANE) % self.q:
            return []
        gap = int(divm(f_mod_2exp(d.gaps >> LANE, LANE), j, self.q))
        d = Difference(*d[:5], d.gaps >> 2 * LANE)
        found = [] if gap else self.closure(d, j)
        for us, vs in self.relations(d, j, gap):
            found += self.with_relation(d, j, us, vs)
        return found

    def _heads(self, j: int, k: int) -> tuple[NDArray[np.int64], ...]:
        """The classes; each k - 1 of their positions, twice; the sum mod q, and that less q."""
        us = list(self.classes[j])
        heads = list(combinations_with_replacement(range(len(us)), k - 1))
        sums = [sum(us[i] for i in head) % self.q for head in heads]
        return np.array(us), np.array(heads + heads), np.array(sums + [s - self.q for s in sums])

    def equal_sums(self, j: int, k: int, low: int, high: int) -> list[list[Classes]]:
        """Step 11: the choices of k classes that share a sum mod q, from low to high - 1."""
        us, heads, sums = self.heads(j, k)
        first, stop = (np.maximum(us.searchsorted(end - sums), heads[:, -1]) for end in (low, high))
        counts, ends = stop - first, (stop - first).cumsum()
        places, bits = np.arange(ends[-1]), int(ends[-1]).bit_length()
        totals = sums.repeat(counts) + us[places + (stop - ends).repeat(counts)]
        keys = np.sort(totals << bits | places)  # a sum's upper bits drop out, for its place
        alike = np.flatnonzero(np.diff(keys >> bits) == 0)
        suspects, groups = keys[np.union1d(alike, alike + 1)] % 2**bits, defaultdict(list)
        for place, head in zip(suspects, ends.searchsorted(suspects, "right"), strict=True):
            classes = tuple(us[[*heads[head], place + stop[head] - ends[head]]].tolist())
            groups[sum(classes) % self.q].append(classes)
        return list(groups.values())

    def openings(self, j: int, shard: int) -> Iterator[Difference]:
        """Step 12: the shard's differences at level j whose parent is empty, one way round."""
        empty, m = Difference((), (), 1, 1, 2 * self.h, mpz(0)), self.shards
        small = [(a, b) for a, b in self.small_pairs[shard::m] if a.size == j]
        large = [peers for u, peers in self.classes[j].items() if u % m == shard and j > SMALL]
        for a, b in chain(small, *(combinations(peers, 2) for peers in large)):
            yield from self.closure(self.step(empty, (a,), (b,)), j, a.prime, b.prime)
        for k in range(2, 2 * self.h // j + 1):
            pieces = comb(len(self.classes[j]) + k - 1, k) // (m * SORTED_AT_ONCE) + 1
            cuts = [-(-self.q * (shard * pieces + i) // (m * pieces)) for i in range(pieces + 1)]
            for low, high in pairwise(cuts):
                for group in self.equal_sums(j, k, low, high):
                    for us, vs in combinations(group, 2):
                        if set(us).isdisjoint(vs):
                            yield from self.with_relation(empty, j, us, vs)

    def differences(self, shard: int) -> Iterator[tuple[int, Difference]]:
        """Step 13: each difference of the shard, with its level."""
        for first in range(1, self.h + 1):
            for opening in self.openings(first, shard):
                waiting = [(first, opening)]
                while waiting:
                    j, d = waiting.pop()
                    yield j, d
                    for successor in self.successors(d, j + 1):
                        waiting.append((j + 1, successor))

    def _shared(self, size: int, smallest: int, largest: int) -> Shared:
        """Each such forest, with the first round's values of r(x), x r(x) and x^2 r(x)."""
        value, forests = self.first.value, self.forests(size, self.ends[largest])
        found = [(f, self.first.r(f)) for f in forests if all(t.size >= smallest for t in f)]
        return [(f, value(r), value(r << LANE), value(r << 2 * LANE)) for f, r in found]

    def rivals(self, shard: int) -> Iterator[tuple[int, Forest, Forest, Shared]]:
        """Step 14: n, and the children of two centroids, but for any one forest that they share."""
        for j, (left, right, _, _, room, _) in self.differences(shard):
            spare = room - 2 * (self.h - j)
            if spare >= 0 and 2 * j < self.n:
                yield 2 * j + 1, left, right, self.shared(spare, 1, min(spare, j))
            if spare > 0 and left[-1].size < j:
                yield 2 * j, left, right, self.shared(spare - 1, 1, min(spare, j) - 1)
            if spare >= 0 and len(left) * j + spare == 2 * j:  # two centroids
                left, right = left[0].children + left[1:], right[0].children + right[1:]
                yield 2 * j, left, right, self.shared(spare, j, j)

    def tree_levels(self, children: Forest, n: int) -> Levels:
        """The levels of the tree on n vertices that has a centroid with these children."""
        for half in children:
            if 2 * half.size == n:
                other = self.over[prod([tree.prime for tree in children]) // half.prime]
                return max(levels(children), levels((*half.children, other)))
        return levels(children)

    def summary(self, shard: int) -> tuple[list[int], int, list[list[Levels]]]:
        """Step 15: the shard's counts, checksum and ties, as its certificate must state them."""
        counts, checksum, ties = [0] * self.n, 0, []
        q, product = self.first.q, self.first.product
        for n, left, right, shared in self.rivals(shard):
            a, b, c = [*unpack(product(left) + (q - 1) * product(right), LANE), 0, 0][:3]
            counts[n - 1] += len(shared)
            for forest, x, y, z in shared:
                if apart := (a * x + b * y + c * z) % q:
                    checksum += apart * apart
                else:
                    ties.append(sorted(self.tree_levels(s + forest, n) for s in (left, right)))
        return counts, int(checksum % q), sorted(ties)
