"""Many dot products mod q at once, in the 128-bit lanes of one gmpy2 integer.

A lane holds b/q as a binary fraction, rounded up a little. In u0*B0 + u1*B1 + u2*B2 the whole
part of each dot product over q overflows out of its lane, and residue/q stays behind. Multiplying
by q recovers the residue. The appendix of docs/soundness.md proves this exact for q < 2^50.
"""

import ctypes
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import gmpy2
import numpy as np
from gmpy2 import mpz, xmpz
from numpy.typing import NDArray

from ..reading.model import CannotCheck

Integers = NDArray[np.int64]
Columns = Sequence[mpz]

LANE = 128
BATCH = 4096  # results handed on together: few enough to stay in the processor's cache


@cache
def repeated(lane: int, log_count: int) -> mpz:
    """The integer with this value in each of 2^log_count lanes."""
    return gmpy2.pack([lane] * 2**log_count, LANE)


def upper_halves(lanes: int) -> mpz:
    """A mask for the upper 64 bits of at least so many lanes."""
    return repeated(2**128 - 2**64, lanes.bit_length())


def as_columns(vectors: Integers, q: int) -> Columns:
    """For each coordinate, an integer whose lane j holds vectors[j] / q.

    A spare lane follows. It is never zero in a row, so GMP stores every word below it.
    """
    width = len(vectors) + 1
    lanes = np.zeros((3, width, 2), "<u8")
    lanes[:, :-1, 0] = vectors.T
    plain, count = mpz.from_bytes(lanes.tobytes(), "little"), 3 * width
    whole, part = divmod(2**192 // q, 2**64)
    ones = gmpy2.f_mod_2exp(repeated(1, count.bit_length()), LANE * count)
    fractions = plain * whole + ((plain * part & upper_halves(count)) >> 64)
    return tuple(gmpy2.unpack(fractions + ones * (2**64 // q + 3), LANE * width))


def empty_batch(width: int) -> memoryview:
    """Room for BATCH lanes, and for the row that passes that mark."""
    return np.empty(16 * (BATCH + width), np.uint8).data


def dot_rows(
    scalars: Integers, columns: Iterable[Columns], used: Integers, width: int, q: int
) -> Iterator[Integers]:
    """For each i, the dot products mod q of scalars[i] with the first used[i] of columns[i].

    No columns hold more than `width` vectors. The results come in order, joined into batches.
    """
    upper, modulus, zero = upper_halves(width + 3), mpz(q), mpz(0)
    row = xmpz(upper)  # longer than any row, so GMP has no cause to move its words
    address, batch, end = row.limbs_read(), empty_batch(width), 0
    results = memoryview((ctypes.c_char * (16 * width)).from_address(address + 16)).cast("B")
    # Adding q changes no residue, and makes each scalar large enough to carry the upward bias.
    rows = zip(*(scalars + q).T.tolist(), columns, (16 * used).tolist(), strict=True)
    for u0, u1, u2, (b0, b1, b2), size in rows:
        row &= zero
        row |= b0 * u0  # into zero, this is the fastest copy
        row += b1 * u1
        row += b2 * u2
        row &= upper
        row *= modulus  # the residue of each lane is now the lower half of the next
        if row.limbs_read() != address:
            raise CannotCheck("this build of gmpy2 does not compute in place; use --plain")
        start, end = end, end + size
        batch[start:end] = results[:size]
        if end >= 16 * BATCH:
            yield np.frombuffer(batch[:end], np.int64)[::2]
            batch, end = empty_batch(width), 0
    yield np.frombuffer(batch[:end], np.int64)[::2]


def transform(matrix: Sequence[Sequence[int]], vectors: Integers, q: int) -> Integers:
    """A 3 by 3 matrix times each vector, mod q."""
    columns, count = as_columns(vectors, q), len(vectors)
    rows = dot_rows(np.array(matrix), [columns] * 3, np.full(3, count), count, q)
    return np.concatenate(list(rows)).reshape(3, count).T
