"""Numbers of unlabelled trees, by formula and independently of any enumeration."""

from functools import cache
from math import comb


@cache
def forest_count(size: int, limit: int) -> int:
    """Multisets of rooted trees with `size` vertices in all, and at most `limit` in each."""
    if size == 0 or limit == 0:
        return int(size == 0)
    return sum(
        comb(rooted_count(limit) + m - 1, m) * forest_count(size - m * limit, limit - 1)
        for m in range(size // limit + 1)
    )


def rooted_count(n: int) -> int:
    return forest_count(n - 1, n - 1)


def tree_count(n: int) -> int:
    """t(n) by Otter's formula: rooted trees, less unordered pairs of different rooted trees."""
    ordered = sum(rooted_count(i) * rooted_count(n - i) for i in range(1, n))
    equal = rooted_count(n // 2) if n % 2 == 0 else 0
    return rooted_count(n) - (ordered - equal) // 2
