"""The residue of one tree: COMPUTE-EVAL-SFS and COMPUTE-EVAL-CSF of Heil and Ji.

At each vertex, r(x) is the product of its children's s(x), X is the sum of C_(i+1) r_i, and
s(x) = X - x r(x). Powers from x^k on are dropped. A polynomial is also no longer than its subtree
is large, which brings the whole tree to O(nk) operations.
"""

from collections.abc import Sequence
from operator import mul

from gmpy2 import mpz

from treecsf.parameters import Round


def residue(levels: Sequence[int], round_: Round) -> int:
    """The chromatic symmetric function at p_i = c[i - 1], and 0 beyond, modulo q."""
    return int(sum(map(mul, round_.c, residue_sequence(levels, round_))) % round_.q)


def residue_sequence(levels: Sequence[int], round_: Round) -> list[mpz]:
    """The root's r_0, r_1, ...: the first min(n, k) members of its sequence, evaluated."""
    q = mpz(round_.q)
    c = [value % q for value in round_.c]
    k = len(c)
    one = [1 % q]
    products: dict[int, list[mpz]] = {}  # by depth, over the siblings finished so far
    for depth in reversed(levels[1:]):
        r = products.pop(depth + 1, one)
        s = [sum(map(mul, c, r)) % q, *[-value for value in r[: k - 1]]]
        products[depth] = _product(products[depth], s, k, q) if depth in products else s
    return [value % q for value in products.get(1, one)]


def _product(a: list[mpz], b: list[mpz], k: int, q: mpz) -> list[mpz]:
    result = [mpz(0)] * min(k, len(a) + len(b) - 1)
    for i, left in enumerate(a):
        for j, right in enumerate(b[: k - i], i):
            result[j] += left * right
    return [value % q for value in result]
