"""Exact expansions in the power-sum basis: COMPUTE-SFS and COMPUTE-CSF of Heil and Ji.

The recursion is that of `evaluation`, over integer polynomials in p_1, ..., p_k.
"""

from collections.abc import Sequence

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from treecsf.notation import Terms


def truncation(levels: Sequence[int], k: int) -> Terms:
    """The terms of the chromatic symmetric function that have no part above k."""
    ring = _ring(min(k, len(levels)))
    return _terms(_close(_root_product(levels, ring), ring))


def truncated_sequence(levels: Sequence[int], k: int) -> list[Terms]:
    """F_1, ..., F_min(n, k) of the rooted tree, each without its parts above k."""
    return [_terms(member) for member in _root_product(levels, _ring(min(k, len(levels))))]


def _ring(k: int) -> fmpz_mpoly_ctx:
    return fmpz_mpoly_ctx.get(("p", k), "lex")


def _root_product(levels: Sequence[int], ring: fmpz_mpoly_ctx) -> list[fmpz_mpoly]:
    k = ring.nvars()
    one = [ring.constant(1)]
    products: dict[int, list[fmpz_mpoly]] = {}  # by depth, over the siblings finished so far
    for depth in reversed(levels[1:]):
        r = products.pop(depth + 1, one)
        s = [_close(r, ring), *[-member for member in r[: k - 1]]]
        products[depth] = _product(products[depth], s, ring) if depth in products else s
    return products.get(1, one)


def _close(r: list[fmpz_mpoly], ring: fmpz_mpoly_ctx) -> fmpz_mpoly:
    return sum((ring.gen(i) * member for i, member in enumerate(r)), ring.constant(0))


def _product(a: list[fmpz_mpoly], b: list[fmpz_mpoly], ring: fmpz_mpoly_ctx) -> list[fmpz_mpoly]:
    k = ring.nvars()
    result = [ring.constant(0)] * min(k, len(a) + len(b) - 1)
    for i, left in enumerate(a):
        for j, right in enumerate(b[: k - i], i):
            result[j] = result[j] + left * right
    return result


def _terms(polynomial: fmpz_mpoly) -> Terms:
    terms = {}
    for exponents, coefficient in polynomial.terms():
        parts = [part for part, count in enumerate(exponents, 1) for _ in range(count)]
        terms[tuple(reversed(parts))] = int(coefficient)
    return dict(sorted(terms.items()))
