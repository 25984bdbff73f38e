"""The codes of all trees on n >= 3 vertices, in the order of `trees.enumeration`."""

from collections.abc import Iterator

import numpy as np
from numpy import uint64

from treecsf.formats.writing import Format
from treecsf.streams.forests import DEPTH, Array
from treecsf.streams.writing import Encoder
from treecsf.support.compiling import bare_kernel, inlined
from treecsf.support.threads import chained, cores
from treecsf.trees.enumeration import free_trees

BLOCK_BYTES = 2**19


def all_codes(n: int, format_: Format) -> Iterator[str]:
    """Blocks of lines. One thread steps from tree to tree, and all of them encode."""
    encoder = Encoder(n, format_)
    blocks = _blocks(n, BLOCK_BYTES // encoder.line_bytes + 1)
    return chained((map(encoder.lines, [block]) for block in blocks), cores(), BLOCK_BYTES, len)


def _blocks(n: int, size: int) -> Iterator[Array]:
    """First the pairs of halves, if n is even, and then the trees with one centroid."""
    tallest = np.resize(np.arange(1, (n - 1) // 2 + 1), n - 1)
    halves = [(next(free_trees(n)), True)] if n % 2 == 0 else []
    for first, halved in (*halves, ((0, *tallest), False)):
        levels, more = np.array(first, DEPTH), True
        while more:
            block = np.empty((size, n), DEPTH)
            count, more = _fill(levels, halved, block)
            yield block[:count]


@bare_kernel
def _fill(levels: Array, halved: bool, block: Array) -> tuple[int, bool]:
    """Fill the rows with `levels` and its successors. Return how many, and whether more follow."""
    for row in range(len(block)):
        for v in range(len(levels)):
            block[row, v] = levels[v]
        if not (_next_halves(levels) if halved else _next_forest(levels)):
            return row + 1, False
    return len(block), True


@inlined
def _next_halves(levels: Array) -> bool:
    """Step the second half. After its last, step the first, and start the second as its copy."""
    half = len(levels) // 2
    if _next_branch(levels, half, len(levels)):
        return True
    if not _next_branch(levels, 0, half):
        return False
    for v in range(half):
        levels[half + v] = levels[v] + 1
    return True


@inlined
def _next_forest(levels: Array) -> bool:
    """Step the last branch that is no leaf, or make it a shorter path. Copies of it follow.

    A path takes the vertices that are too few for a copy.
    """
    n = stop = len(levels)
    while levels[uint64(stop - 1)] == 1:
        stop -= 1
    if stop == 1:
        return False
    start = stop - 1
    while levels[uint64(start)] != 1:
        start -= 1
    if not _next_branch(levels, start, stop):
        stop -= 1
        _path(levels, start, stop)
    size = stop - start
    while stop + size <= n:
        for v in range(stop, stop + size):
            levels[uint64(v)] = levels[uint64(v - size)]
        stop += size
    _path(levels, stop, n)
    return True


@inlined
def _next_branch(levels: Array, start: int, stop: int) -> bool:
    """Beyer and Hedetniemi's step on `levels[start:stop]`, unless that is a star."""
    last = stop - 1
    while levels[uint64(last)] == levels[uint64(start)] + 1:
        last -= 1
    if last == start:
        return False
    parent = last - 1
    while levels[uint64(parent)] >= levels[uint64(last)]:
        parent -= 1
    for v in range(last, stop):
        levels[uint64(v)] = levels[uint64(v - last + parent)]
    return True


@inlined
def _path(levels: Array, start: int, stop: int) -> None:
    for v in range(start, stop):
        levels[uint64(v)] = v - start + 1
