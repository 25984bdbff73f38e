"""The residue and the shard of one tree, straight from their definitions."""

from collections.abc import Callable
from functools import lru_cache

from gmpy2 import mpz

from .reading.model import Levels, Round, ShardKey

Polynomial = tuple[mpz, ...]  # coefficients from x^0 up; missing ones are zero


def value(r: Polynomial, round_: Round) -> mpz:
    """X = C_1 r_0 + C_2 r_1 + ... mod q."""
    return sum((c * a for c, a in zip(round_.c, r, strict=False)), mpz(0)) % round_.q


def handed_up(r: Polynomial, round_: Round) -> Polynomial:
    """s(x) = X - x r(x), before it is cut off."""
    return (value(r, round_), *(-a % round_.q for a in r))


def evaluator(round_: Round) -> Callable[[Levels], int]:
    """The function that gives a tree's residue in this round."""
    k, one = len(round_.c), (mpz(1),)

    @lru_cache(maxsize=2**14 // k)  # the same small branches occur in tree after tree
    def attach(r: Polynomial, child: Polynomial) -> Polynomial:
        s = handed_up(child, round_)
        product = [mpz(0)] * min(k, len(r) + len(s) - 1)
        for i, a in enumerate(r):
            for j, b in enumerate(s[: k - i], i):
                product[j] += a * b
        return tuple(a % round_.q for a in product)

    def residue(levels: Levels) -> int:
        path: list[Polynomial] = [one]  # r(x) so far, from the root to the latest vertex
        for depth in (*levels[1:], 1):  # the extra step closes the last branch
            while len(path) > depth:
                child = path.pop()
                path[-1] = attach(path[-1], child)
            path.append(one)
        return int(value(path[0], round_))

    return residue


def shard_of(levels: Levels, key: ShardKey) -> int:
    latest, degree, edges = [0] * len(levels), [0] * len(levels), []
    for v in range(1, len(levels)):
        parent, latest[levels[v]] = latest[levels[v] - 1], v
        degree[parent] += 1
        degree[v] += 1
        edges.append((parent, v))
    w1, w2, w3 = key.weights
    vertex_terms = sum(w1 * d**2 + w2 * d**3 for d in degree)
    return (vertex_terms + w3 * sum(degree[u] * degree[v] for u, v in edges)) % key.modulus
