"""Many dot products mod q at once, in the 128-bit lanes of one gmpy2 integer.

A lane holds b/q as a binary fraction, rounded up a little. In u0*B0 + u1*B1 + u2*B2 the whole
part of each dot product over q overflows out of its lane, and residue/q stays behind. Multiplying
by q recovers the residue. docs/soundness.md proves that this is exact for every q below 2^50.
"""

import ctypes
from collections.abc import Iterable, Iterator
from functools import cache

import gmpy2
import numpy as np
from gmpy2 import mpz, xmpz
from numpy.typing import NDArray

from ._model import CannotCheck

Integers = NDArray[np.int64]
Triple = tuple[mpz, ...]

LANE = 128
BATCH = 16384  # results handed on together: few enough to stay in the processor's cache


@cache
def repeated(lane: int, log_count: int) -> mpz:
    """The integer with this value in each of 2^log_count lanes."""
    return gmpy2.pack([lane] * 2**log_count, LANE)


def upper_halves(lanes: int) -> mpz:
    """A mask for the upper 64 bits of at least so many lanes."""
    return repeated(2**128 - 2**64, lanes.bit_length())


def as_scalars(vector: Iterable[int | mpz], q: int) -> Triple:
    """Representatives from q to 2q - 1, large enough to carry the lanes' upward bias."""
    return tuple([mpz(u) % q + q for u in vector])


def as_columns(vectors: Integers, q: int) -> Triple:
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


def dot_rows(rows: Iterable[tuple[Triple, Triple, int]], width: int, q: int) -> Iterator[Integers]:
    """For each (scalars, columns, used): the dot products with the first `used` vectors, mod q.

    No columns hold more than `width` vectors. The results come in order, joined into batches.
    """
    upper, modulus, zero, fma = upper_halves(width + 3), mpz(q), mpz(0), gmpy2.fma
    row = xmpz(upper)  # longer than any row, so GMP has no cause to move its words
    address = row.limbs_read()
    words = np.asarray((ctypes.c_int64 * (2 * width + 1)).from_address(address))
    residues, batch, end = words[2::2], np.empty(BATCH + width, np.int64), 0
    for (u0, u1, u2), (b0, b1, b2), used in rows:
        row &= zero
        row += fma(b0, u0, fma(b1, u1, b2 * u2))
        row &= upper
        row *= modulus  # the residue of each lane is now the lower half of the next
        if row.limbs_read() != address:
            raise CannotCheck("this build of gmpy2 does not compute in place; use --plain")
        start, end = end, end + used
        batch[start:end] = residues[:used]
        if end >= BATCH:
            yield batch[:end]
            batch, end = np.empty_like(batch), 0
    yield batch[:end]
