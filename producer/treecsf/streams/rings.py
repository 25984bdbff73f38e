"""Arithmetic modulo an odd q below 2^61, or modulo 2^64, on signed words.

For odd q, products are Montgomery's: a number x is held as x 2^64 mod q, strictly between -q and q.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from treecsf.streams.forests import Array

WORD = 2**64


class Ring(NamedTuple):
    """A modulus, with 0 for 2^64; its inverse mod 2^64; and the word that holds 1."""

    q: int
    inverse: int
    one: int

    @classmethod
    def of(cls, q: int) -> "Ring":
        return cls(0, 0, 1) if q == WORD else cls(q, _signed(pow(q, -1, WORD)), WORD % q)

    def held(self, values: Iterable[int]) -> Array:
        """The words that hold these numbers."""
        return np.array([_signed(x * self.one % (self.q or WORD)) for x in values], np.int64)


def _signed(word: int) -> int:
    return (word + WORD // 2) % WORD - WORD // 2


def _dot(_context: Any, ring: Any, left: Any, right: Any) -> Any:
    """The sum of the products of two tuples of at most three words.

    For odd q, the sum less a multiple m q, with |m| <= 2^63, ends in 64 zero bits. What is above
    them is smaller in size than 3 q^2 / 2^64 + q / 2 < q, and needs no correction.
    """

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        word, wide = ir.IntType(64), ir.IntType(128)

        def times(a: Any, b: Any) -> Any:
            return builder.mul(builder.sext(a, wide), builder.sext(b, wide))

        def upper(value: Any) -> Any:
            return builder.trunc(builder.lshr(value, wide(64)), word)

        q, inverse = (builder.extract_value(arguments[0], i) for i in (0, 1))
        total = wide(0)
        for i in range(len(left)):
            total = builder.add(total, times(*(builder.extract_value(t, i) for t in arguments[1:])))
        lower = builder.trunc(total, word)
        reduced = builder.sub(upper(total), upper(times(builder.mul(lower, inverse), q)))
        return builder.select(builder.icmp_signed("==", q, word(0)), lower, reduced)

    words = types.UniTuple(types.int64, len(left))
    return types.int64(ring, words, words), generate


dot: Any = intrinsic(_dot)
