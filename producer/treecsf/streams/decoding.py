"""From a block of bytes to the level sequences of its lines.

A line is *taken* only if it is a bare code of a tree, perhaps with a header or a carriage return.
Its levels are then those that `formats.syntax.codes` gives it. No verdict is passed on any other
line. A block ends in a newline, which stops every loop that reads it.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from treecsf.streams.forests import DEPTH, PLACE, Array, Forest
from treecsf.support.compiling import bare_kernel, inlined, routine

MAX_ORDER = 1024

_NEWLINE, _RETURN, _COLON, _GREATER = b"\n\r:>"
_HEADERS = np.frombuffer(b">>graph6<<\0>>sparse6<<\0", np.uint8)
_GRAPH6_HEADER, _SPARSE6_HEADER = 0, 11
_NOT_TAKEN = 0
_LEADING_ZEROS = np.array([6 - value.bit_length() for value in range(64)])


class Lines(NamedTuple):
    """The lines that were taken: where each begins and ends in the block, and its tree."""

    begins: Array
    ends: Array
    forest: Forest


def decode(block: bytes, graph6: bool, sparse6: bool) -> Lines:
    """Take the lines in these formats, but not the first, which may have begun before the block."""
    data = np.frombuffer(block, np.uint8, block.rfind(b"\n") + 1)
    # No line has under 3 bytes, or over 4 vertices in 3. Each array stays below the size from which
    # numpy asks for huge pages, which are slow to clear.
    begins, ends, starts = (np.empty(len(data) // 3 + 1, PLACE) for _ in range(3))
    levels = np.empty(len(data) * 4 // 3 + MAX_ORDER, DEPTH)
    scratch = np.empty((9, MAX_ORDER + 1), np.uint32)
    first = block.find(b"\n") + 1
    count = _decode(data, first, graph6, sparse6, scratch, begins, ends, starts, levels)
    return Lines(begins[:count], ends[:count], Forest(levels, starts[: count + 1]))


@bare_kernel
def _decode(
    data: Array,
    at: int,
    graph6: bool,
    sparse6: bool,
    scratch: Array,
    begins: Array,
    ends: Array,
    starts: Array,
    levels: Array,
) -> int:
    low, high, path = scratch[0], scratch[1], scratch[2]
    count = filled = starts[0] = 0
    while at < len(data):
        n, stop = _code(data, at, graph6, sparse6, low, high)
        if stop != _NOT_TAKEN:
            stop += data[stop] == _RETURN
        if stop != _NOT_TAKEN and data[stop] == _NEWLINE:
            tree = levels[filled : filled + n]
            if _in_preorder(low, high, path, tree) or _in_any_order(low, high, scratch[3:], tree):
                filled += n
                begins[count], ends[count], starts[count + 1] = at, stop + 1, filled
                count += 1
            at = stop
        while data[at] != _NEWLINE:
            at += 1
        at += 1
    return count


@inlined
def _six_bits(data: Array, at: int) -> int:
    """The value of a character. It is above 63 if the character occurs in no code."""
    return int((data[uint64(at)] - 63) & 255)


@inlined
def _after(data: Array, at: int, header: int) -> int:
    """The place after a header, if it stands at `at`."""
    length = 0
    while _HEADERS[header + length]:
        if data[at + length] != _HEADERS[header + length]:
            return at
        length += 1
    return at + length


@inlined
def _code(
    data: Array, at: int, graph6: bool, sparse6: bool, low: Array, high: Array
) -> tuple[int, int]:
    """The n of a code with n - 1 edges, and the place after it. Edge i is `low[i]`, `high[i]`."""
    if data[at] == _GREATER:
        at = max(_after(data, at, _GRAPH6_HEADER), _after(data, at, _SPARSE6_HEADER))
    sparse = data[at] == _COLON
    at += sparse
    n, digits = 0, 1
    if _six_bits(data, at) == 63:
        at, digits = at + 1, 3
    for _ in range(digits):
        if _six_bits(data, at) > 63:
            return 0, _NOT_TAKEN
        n, at = n << 6 | _six_bits(data, at), at + 1
    if not (2 <= n <= MAX_ORDER and (sparse6 if sparse else graph6)):
        return 0, _NOT_TAKEN
    return n, _sparse(data, at, n, low, high) if sparse else _dense(data, at, n, low, high)


@inlined
def _sparse(data: Array, at: int, n: int, low: Array, high: Array) -> int:
    """A record is one bit, which steps to the next vertex, and a vertex number."""
    width = 2
    while 1 << width - 1 < n:
        width += 1
    bits = held = v = edges = 0
    while edges < n - 1:
        while held < width:
            if _six_bits(data, at) > 63:
                return _NOT_TAKEN
            bits, held, at = (bits & 0xFFFF) << 6 | _six_bits(data, at), held + 6, at + 1
        held -= width
        u = bits >> held & (1 << width - 1) - 1
        v += bits >> held + width - 1 & 1
        low[uint64(edges)], high[uint64(edges)] = u, v
        edges += u <= v
        v = max(u, v)
        if v >= n:
            return _NOT_TAKEN
    if held >= width and bits >> held - width & (1 << width) - 1 < n:  # an edge, not padding
        return _NOT_TAKEN
    return at


@inlined
def _dense(data: Array, at: int, n: int, low: Array, high: Array) -> int:
    """The bits are the upper triangle of the matrix, column by column."""
    length = (n * (n - 1) // 2 + 5) // 6
    edges, v, column = 0, 1, 0  # column v starts at this bit
    for i in range(length):
        bits = _six_bits(data, at + i)
        if bits > 63:
            return _NOT_TAKEN
        while bits:
            top = _LEADING_ZEROS[uint64(bits)]
            bits, place = bits - (32 >> top), 6 * i + top
            while place >= column + v:
                v, column = v + 1, column + v
            if edges == n - 1 or v >= n:
                return _NOT_TAKEN
            low[uint64(edges)], high[uint64(edges)] = place - column, v
            edges += 1
    return at + length if edges == n - 1 else _NOT_TAKEN


@inlined
def _in_preorder(low: Array, high: Array, path: Array, levels: Array) -> bool:
    """Fill in the levels, if edge v - 1 hangs each vertex v from the path to the one before."""
    depth = levels[0] = path[0] = 0
    for edge in range(len(levels) - 1):
        parent = low[edge]
        if high[edge] != edge + 1 or parent > edge:
            return False
        above = levels[parent]
        if above > depth or path[above] != parent:
            return False
        depth = above + 1
        levels[edge + 1], path[uint64(depth)] = depth, edge + 1
    return True


@routine
def _in_any_order(low: Array, high: Array, scratch: Array, levels: Array) -> bool:
    """Fill in the levels from vertex 0, with later edges first, unless the graph is no tree."""
    n, parent, size, removed = len(levels), scratch[0], scratch[1], scratch[2]
    free, place, depth = scratch[3], scratch[4], scratch[5]
    if not _peel(n, low, high, free, parent, size, removed):
        return False
    for v in range(n):
        free[v] = size[v]
    for edge in range(n - 1):  # each child takes the last free places below its parent
        a, b = low[edge], high[edge]
        child, above = (a, b) if size[a] < size[b] else (b, a)
        free[above] -= size[child]
        place[child] = free[above]
    place[0] = depth[0] = levels[0] = 0
    for turn in range(n - 2, -1, -1):
        child = removed[uint64(turn)]
        place[child] += place[parent[child]]
        levels[place[child]] = depth[child] = depth[parent[child]] + 1
    return True


@inlined
def _peel(
    n: int, low: Array, high: Array, degree: Array, parent: Array, size: Array, removed: Array
) -> bool:
    """Remove leaves in turn. Only of a tree is nothing left but vertex 0.

    `parent` holds the xor of a vertex's remaining neighbours, which for a leaf is its parent.
    """
    for v in range(n):
        degree[v], parent[v], size[v] = 0, 0, 1
    degree[0] = 2  # so that it is never a leaf
    for edge in range(n - 1):
        a, b = low[edge], high[edge]
        degree[a] += 1
        degree[b] += 1
        parent[a] ^= b
        parent[b] ^= a
    leaves = 0
    for v in range(n):
        removed[uint64(leaves)] = v
        leaves += degree[v] == 1
    for turn in range(n - 1):
        if turn == leaves or degree[removed[turn]] != 1:
            return False
        leaf = removed[turn]
        above = parent[leaf]
        parent[above] ^= leaf
        size[above] += size[leaf]
        degree[above] -= 1
        removed[uint64(leaves)] = above
        leaves += degree[above] == 1
    return True
