"""Rivals by brute force, from the definitions in schema/format-2.md and with neither program.

A rooted tree is its levels, and a forest is a descending tuple of those. A pair of rivals is the
ascending pair of the two trees' levels. A sieve is `(q, c, y)`, and a round is `(q, c)`.
"""

import random
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, pairwise
from math import prod

import numpy as np

SMALL = 10  # the most vertices in a tree of a small pair


def strong_sieve(n, seed=1):
    return weak_sieve(n, 2**61 - 1, None, seed)


def weak_sieve(n, q, distinct, seed=1):
    """A sieve for up to n vertices whose tuple has at most so many distinct values."""
    draw = random.Random(seed)
    values = [draw.randrange(q) for _ in range(distinct or n)]
    c = [draw.choice(values) for _ in range(n // 2)] if distinct else values[: n // 2]
    return q, tuple(c), draw.randrange(q)


# Trees


def rooted(forest):
    return (0, *(depth + 1 for tree in sorted(forest, reverse=True) for depth in tree))


@cache
def children(tree):
    starts = [i for i, depth in enumerate(tree) if depth == 1]
    return tuple(tuple(d - 1 for d in tree[a:b]) for a, b in pairwise([*starts, len(tree)]))


@cache
def pendants(tree):
    return (tree, *(pendant for child in children(tree) for pendant in pendants(child)))


@cache
def rooted_trees(largest):
    """All with at most so many vertices, by ascending size."""
    if largest == 0:
        return ()
    return rooted_trees(largest - 1) + tuple(map(rooted, forests(largest - 1, largest - 1)))


def forests(size, largest, bound=None):
    """All with `size` vertices, in trees of at most `largest`. The last tree in the list leads."""
    if size == 0:
        yield ()
    for i, tree in enumerate(rooted_trees(min(size, largest))[:bound]):
        for rest in forests(size - len(tree), largest, i + 1):
            yield (tree, *rest)


def halves(n):
    trees = [tree for tree in rooted_trees(n // 2) if 2 * len(tree) == n]
    return ((a, b) for i, a in enumerate(trees) for b in trees[: i + 1])


def tree_forests(n):
    """The forest of each tree on n vertices."""
    yield from forests(n - 1, (n - 1) // 2)
    yield from halves(n)


def levels(forest, n):
    """The levels of the tree on n vertices that has this forest."""
    if sum(map(len, forest)) < n:
        return rooted(forest)
    a, b = forest
    return max(rooted((*children(a), b)), rooted((*children(b), a)))


def as_pairs(groups, n):
    return {tuple(sorted(levels(f, n) for f in pair)) for pair in within(groups)}


def within(groups):
    return (pair for group in groups for pair in combinations(group, 2))


def grouped(items, key):
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return [group for group in groups.values() if len(group) > 1]


# Exact polynomials, without signs: each maps a partition to its coefficient


def times(a, b):
    product = Counter()
    for left, x in a.items():
        for right, y in b.items():
            product[tuple(sorted(left + right, reverse=True))] += x * y
    return product


def exact_series(forest):
    series = Counter({(): 1})
    for tree in forest:
        series = times(series, exact_sigma(tree))
    return series


@cache
def exact_sigma(tree):
    return exact_series(children(tree)) + expansion(tree)


def expansion(tree):
    terms = Counter()
    for parts, coefficient in exact_series(children(tree)).items():
        terms[tuple(sorted((*parts, len(tree) - sum(parts)), reverse=True))] += coefficient
    return terms


def rivals_from_expansions(n):
    """The pairs whose whole expansions agree in every term with a part of at least n/2."""

    def upper_half(forest):
        terms = expansion(levels(forest, n)).items()
        return frozenset(term for term in terms if 2 * term[0][0] >= n)

    return as_pairs(grouped(tree_forests(n), upper_half), n)


# Residues


def series(forest, q, c):
    """The coefficients of t^0 to t^len(c)."""
    if not forest:
        return (1,) + (0,) * len(c)
    a, b = sigma(forest[0], q, c), short_series(forest[1:], q, c)
    return tuple(sum(a[i] * b[w - i] for i in range(w + 1)) % q for w in range(len(c) + 1))


short_series = cache(series)


@cache
def sigma(tree, q, c):
    rho, b = series(children(tree), q, c), len(tree)
    return (*rho[:b], sum(c[b - 1 - w] * rho[w] for w in range(b)) % q, *rho[b + 1 :])


def logarithm(tree, q, c):
    """The coefficients of t f'/f, for the tree's series f. They add up over a forest."""
    f, log = sigma(tree, q, c), [0]
    for w in range(1, len(c) + 1):
        log.append((w * f[w] - sum(log[i] * f[w - i] for i in range(w))) % q)
    return log


def class_of(tree, sieve):
    return sigma(tree, *sieve[:2])[len(tree)]


def signature(forest, j, sieve):
    """What the forests of rivals have in common, up to weight j."""
    q, c, y = sieve
    sizes = tuple(sorted(len(pendant) for tree in forest for pendant in pendants(tree)))
    return sizes, series(forest, q, c[:j]), series(forest, q, (y,) * j)


def rival_forests(n, sieve):
    return grouped(tree_forests(n), lambda forest: signature(forest, n // 2, sieve))


def rivals_from_forests(n, sieve):
    """The pairs of rivals in the sieve. It suits n up to about 16."""
    return as_pairs(rival_forests(n, sieve), n)


def differences(n, sieve):
    """Each difference for up to n vertices, as its level and the set of its two sides."""
    found = set()
    for j in range(1, n // 2 + 1):
        for size in range(1, n // 2 * 2 + 1):
            groups = grouped(forests(size, j), lambda forest, j=j: signature(forest, j, sieve))
            for a, b in within(groups):
                if set(a).isdisjoint(b):
                    found.add((j, frozenset(tuple(sorted(side)) for side in (a, b))))
    return found


def low_differences(n, sieve, top):
    """`differences` at the levels up to `top`, which is at most 6. It suits n up to 45."""
    levels = range(1, top + 1)
    return {(j, sides) for j in levels for sides in differences_among(rooted_trees(j), n, sieve)}


def differences_among(trees, n, sieve):
    """The sides of each difference made of these trees, at most 63, at the level of the last.

    It sorts all forests of each size by a hash of their signature, and tries all pairs that agree.
    """
    (q, c, y), j, limit = sieve, len(trees[-1]), n // 2 * 2

    def table(values, combine):
        """For each size, what the values of its trees combine to in each forest."""
        found = [np.zeros(int(size == 0), np.int64) for size in range(limit + 1)]
        for tree, value in zip(trees, values, strict=True):
            for size in range(len(tree), limit + 1):
                found[size] = np.append(found[size], combine(found[size - len(tree)], value))
        return found

    @cache
    def count(size, bound):
        """How many forests are made from the first `bound` trees. They come first in a table."""
        if size <= 0 or bound == 0:
            return int(size == 0)
        return count(size, bound - 1) + count(size - len(trees[bound - 1]), bound)

    def forest(size, place):
        for i in reversed(range(len(trees))):
            while size and place >= count(size, i):
                size, place = size - len(trees[i]), place - count(size, i)
                yield trees[i]

    keys = table([sum(64 ** len(pendant) for pendant in pendants(t)) for t in trees], np.add)
    for values in c[:j], (y,) * j:
        for weight in range(1, j + 1):
            terms = [logarithm(tree, q, values)[weight] for tree in trees]
            for key, sums in zip(keys, table(terms, lambda a, b: (a + b) % q), strict=True):
                key *= 0x5851F42D4C957F2D
                key += sums
    supports = table([1 << i for i in range(len(trees))], np.bitwise_or)
    for size in range(1, limit + 1):
        order = keys[size].argsort()
        key, support = keys[size][order], supports[size][order]
        key = np.append(key, key.max(initial=0) + 1)  # which ends the last run
        at, apart = np.arange(len(order)), 1
        while len(at := at[key[at] == key[at + apart]]):
            for i in at[support[at] & support[at + apart] == 0].tolist():
                places = int(order[i]), int(order[i + apart])
                yield frozenset(tuple(sorted(forest(size, place))) for place in places)
            apart += 1


def many_rivals_from_forests(n, sieve):
    """`rivals_from_forests` for a sieve with a large prime. It suits n up to 27, in 8 GB.

    Forests with equal series have equal logarithms, and so equal sums of their trees' `key`.
    Sorting all those sums leaves few forests, which are then compared by the definition.
    """
    (q, c, _), h, largest = sieve, n // 2, (n - 1) // 2

    @cache
    def key(tree):
        return sum(logarithm(tree, q, c[:h])) % q

    @cache
    def table(size):
        found = list(forests(size, largest))
        tops = [position[forest[0]] if forest else -1 for forest in found]
        return found, np.array(tops), np.array([sum(map(key, f)) % q for f in found], np.int64)

    def runs(start, size, bound):
        """Forests that begin with `start`: their remainders, and the keys of the whole."""
        if size <= 3 * n // 5:
            rests, tops, keys = table(size)
            yield start, rests, (keys[: tops.searchsorted(bound)] + sum(map(key, start)) % q) % q
            return
        for i, tree in enumerate(trees[:bound]):
            yield from runs((*start, tree), size - len(tree), i + 1)

    def all_runs():
        yield from runs((), n - 1, len(trees))
        even = [(tree,) for tree in rooted_trees(h) if 2 * len(tree) == n]
        keys = np.array([key(tree) for (tree,) in even], np.int64)
        yield from ((half, even, (keys[: i + 1] + keys[i]) % q) for i, half in enumerate(even))

    trees = rooted_trees(largest)
    position = {tree: i for i, tree in enumerate(trees)}
    everything, end = np.empty(sum(len(keys) for _, _, keys in all_runs()), np.int64), 0
    for _, _, keys in all_runs():
        everything[end : end + len(keys)] = keys
        end += len(keys)
    everything.sort()
    marked = np.zeros(2**24, bool)
    repeated = everything[1:][everything[1:] == everything[:-1]]
    marked[repeated % 2**24], repeated = True, set(repeated.tolist())
    suspects = [
        start + rests[i]
        for start, rests, keys in all_runs()
        for i in np.flatnonzero(marked[keys % 2**24]).tolist()
        if int(keys[i]) in repeated
    ]
    return as_pairs(grouped(suspects, lambda forest: signature(forest, h, sieve)), n)


# What a certificate says


@cache
def small_pairs(largest, sieve):
    trees = sorted((len(t), class_of(t, sieve), t) for t in rooted_trees(largest))
    pairs = [(a[2], b[2]) for a, b in combinations(trees, 2) if a[:2] == b[:2]]
    return {pair: position for position, pair in enumerate(pairs)}


def shard_of(a, b, n, sieve, shards):
    """The shard of the rivals with the forests a and b, in a certificate for up to n vertices."""
    a, b = (Counter(pendant for tree in side for pendant in pendants(tree)) for side in (a, b))
    j, q = min(map(len, a - b)), sieve[0]
    opening = [
        sorted((class_of(tree, sieve), tree) for tree in side.elements() if len(tree) == j)
        for side in (a - b, b - a)
    ]
    left, right = (Counter(u for u, _ in side) for side in opening)
    if left != right:
        return sum((left - right).elements()) % q * shards // q
    if j > SMALL:
        return min(left) % shards
    first = tuple(sorted(side[0][1] for side in opening))
    return small_pairs(min(SMALL, n // 2), sieve)[first] % shards


def residue(tree, round_):
    q, c = round_

    def polynomial(tree):
        r = [1] + [0] * (len(c) - 1)
        for child in children(tree):
            below = polynomial(child)
            s = [sum(map(prod, zip(c, below, strict=True))), *(-a for a in below)]
            r = [sum(r[i] * s[w - i] for i in range(w + 1)) % q for w in range(len(c))]
        return r

    return sum(map(prod, zip(c, polynomial(tree), strict=True))) % q


def shard_summaries(n, sieve, first_round, shards):
    """For each shard: its counts, its checksum, and its tied pairs in the format's order."""
    counts, checksums = [[0] * n for _ in range(shards)], [0] * shards
    ties = [[] for _ in range(shards)]
    for order in range(1, n + 1):
        for a, b in within(rival_forests(order, sieve)):
            shard = shard_of(a, b, n, sieve, shards)
            pair = tuple(sorted((levels(a, order), levels(b, order))))
            gap = residue(pair[0], first_round) - residue(pair[1], first_round)
            counts[shard][order - 1] += 1
            checksums[shard] = (checksums[shard] + gap**2) % first_round[0]
            if gap == 0:
                ties[shard].append(pair)
    return list(zip(counts, checksums, map(sorted, ties), strict=True))
