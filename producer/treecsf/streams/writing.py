"""Lines of text from arrays: `formats.writing` for graph6 and sparse6, and numbers."""

import numpy as np
from numpy import uint64

from treecsf.formats.writing import Format, format_tree
from treecsf.streams.forests import Array
from treecsf.support.compiling import bare_kernel

_NEWLINE, _ZERO = b"\n0"
_MOST_DIGITS = 20


def numbers(values: Array) -> str:
    """One unsigned word a line, in decimal."""
    out = np.empty(len(values) * (_MOST_DIGITS + 1), np.uint8)
    return str(out[_numbers(values, out) :].data, "ascii")


class Encoder:
    """Writes trees on n vertices. Their codes have one length, and all start as the star's does."""

    def __init__(self, n: int, format_: Format) -> None:
        self._sparse = format_ is Format.SPARSE6
        star = format_tree((0, *[1] * (n - 1)), format_) + "\n"
        self._start = np.frombuffer(star[: self._sparse + (1 if n < 63 else 4)].encode(), np.uint8)
        self._width = (n - 1).bit_length() + 1
        self.line_bytes = len(star)

    def lines(self, trees: Array) -> str:
        """The codes of the level sequences in the rows of `trees`."""
        out = np.empty((len(trees), self.line_bytes), np.uint8)
        path = np.zeros(trees.shape[1], np.uint16)
        if self._sparse:
            _sparse6(trees, self._start, self._width, path, out)
        else:
            _graph6(trees, self._start, path, out)
        return str(out.data, "ascii")


@bare_kernel
def _numbers(values: Array, out: Array) -> int:
    """Fill `out` from its end, and return the place reached."""
    at = len(out)
    for i in range(len(values) - 1, -1, -1):
        value = values[uint64(i)]
        at -= 1
        out[uint64(at)] = _NEWLINE
        while True:
            at -= 1
            out[uint64(at)] = uint64(_ZERO) + value % uint64(10)
            value //= uint64(10)
            if not value:
                break
    return at


@bare_kernel
def _sparse6(trees: Array, start: Array, width: int, path: Array, out: Array) -> None:
    """Each vertex after the first is a bit 1, and the number of its parent."""
    for row in range(len(trees)):
        for i in range(len(start)):
            out[row, i] = start[i]
        at, bits, held = len(start), 0, 0
        for v in range(1, trees.shape[1]):
            depth = trees[row, uint64(v)]
            path[depth] = v
            bits = (bits & 63) << width | 1 << width - 1 | path[uint64(depth - 1)]
            held += width
            while held >= 6:
                held -= 6
                out[row, uint64(at)] = (bits >> held & 63) + 63
                at += 1
        if held:
            out[row, at] = ((bits + 1 << 6 - held) - 1 & 63) + 63
        out[row, out.shape[1] - 1] = _NEWLINE


@bare_kernel
def _graph6(trees: Array, start: Array, path: Array, out: Array) -> None:
    """Column v of the upper triangle has one bit set, in the row of v's parent."""
    for row in range(len(trees)):
        for i in range(out.shape[1]):
            out[row, i] = 63
        for i in range(len(start)):
            out[row, i] = start[i]
        column = 6 * len(start)
        for v in range(1, trees.shape[1]):
            depth = trees[row, uint64(v)]
            path[depth] = v
            place = uint64(column + path[uint64(depth - 1)])
            out[row, place // uint64(6)] += uint64(32) >> place % uint64(6)
            column += v
        out[row, out.shape[1] - 1] = _NEWLINE
