"""graph6, sparse6 and incremental sparse6, as nauty's formats.txt defines them.

networkx's decoders are not used: they lack the incremental form, pass over bytes that are out of
range, allocate whatever size a line claims, and are too slow for millions of lines.
"""

import re
from collections.abc import Iterator
from itertools import islice
from math import isqrt

from treecsf.errors import InputError
from treecsf.formats.lines import BadLine, Line, Skip, after_titles, is_prose
from treecsf.formats.names import InputFormat
from treecsf.trees.graphs import NotATree, Pair, Tree, from_pairs, require_size

_BITS = {value + 63: f"{value:06b}" for value in range(64)}
_OUT_OF_RANGE = re.compile(r"[^?-~]")
_NOT_ZERO = re.compile(r"[^?]")
_HEADER = re.compile(r"^>>(?:graph6|sparse6|digraph6)<<\s*")
_COLUMN_NAME = re.compile(r"(?i)trees?|graphs?|(?:graph|sparse|g|s)6")


def read_nauty(
    lines: Iterator[Line], skip: Skip, only: InputFormat | None = None
) -> Iterator[tuple[int, Tree]]:
    """One tree a line. The three forms may be mixed, unless `only` names one."""
    n = number = 0
    pairs: list[Pair] = []
    for number, text, _ in after_titles(lines, _is_title, skip):
        code = bare_code(text)
        if not code:
            continue
        try:
            n, pairs = _decode(code, only, n, pairs)
            yield number, from_pairs(range(n), pairs)
        except NotATree as error:
            cut = code[0] in ":;" and len(pairs) < n - 1
            raise BadLine(number, f"{error}{'; is the line cut short?' if cut else ''}") from None
        except InputError as error:
            raise BadLine(number, error) from None
    if not n:
        raise BadLine(number, "no tree follows the header")


def bare_code(text: str) -> str:
    """The line without a header, and without what a spreadsheet puts around a cell."""
    text = text.strip()
    text = text[:1] + text[1:].rstrip(",; \t")
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1]
    return _HEADER.sub("", text) if text.startswith(">") else text


def _is_title(text: str) -> bool:
    """A lone word may be a damaged graph6 line, so few of those pass for titles."""
    code = bare_code(text)
    words = is_prose(code) and " " in code and re.search(r"[^\W\d_]{3}", code)
    return bool(words or _COLUMN_NAME.fullmatch(code))


def _decode(
    code: str, only: InputFormat | None, n: int, before: list[Pair]
) -> tuple[int, list[Pair]]:
    if code[0] == "&":
        raise InputError("this is digraph6, for directed graphs; nauty's underlyingg converts it")
    sparse = code[0] in ":;"
    format_ = InputFormat.SPARSE6 if sparse else InputFormat.GRAPH6
    if only not in (None, format_):
        raise InputError(f"the line is not {only}: sparse6, and only that, starts with : or ;")
    if bad := _OUT_OF_RANGE.search(code, sparse):
        raise InputError(f"{bad[0]!r} at column {bad.end()} cannot occur in {format_}")
    if code[0] == ";":
        if not n:
            raise InputError("an incremental sparse6 line needs a graph before it")
        return n, list(set(before).symmetric_difference(_sparse_pairs(code[1:], n)))
    n, data = _size(code[sparse:])
    return n, _sparse_pairs(data, n) if sparse else _dense_pairs(data, n)


def _size(code: str) -> tuple[int, str]:
    start, stop = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    if len(code) < stop:
        raise InputError("the line is cut short within its number of vertices")
    n = int(code[start:stop].translate(_BITS), 2)
    require_size(n)
    return n, code[stop:]


def _dense_pairs(data: str, n: int) -> list[Pair]:
    """The edges, or enough of them to show a cycle."""
    length = (n * (n - 1) // 2 + 5) // 6
    if len(data) != length:
        raise InputError(
            f"the line is {'cut short' if len(data) < length else 'too long'}: graph6 for "
            f"{n:,} vertices has {length:,} characters after the size, not {len(data):,}"
        )
    pairs = []
    for found in islice(_NOT_ZERO.finditer(data), n + 1):
        for place, bit in enumerate(_BITS[ord(found[0])], 6 * found.start()):
            if bit == "1":
                v = (isqrt(8 * place + 1) + 1) // 2
                pairs.append((place - v * (v - 1) // 2, v))
    if pairs and pairs[-1][1] >= n:
        raise InputError("the last character is damaged: graph6 pads with zeros")
    return pairs


def _sparse_pairs(data: str, n: int) -> list[Pair]:
    """The edges. A record is one bit, which steps to the next vertex, and a vertex number."""
    width = (n - 1).bit_length() + 1
    step = 1 << width - 1
    if 6 * len(data) > 4 * n * width + 6:  # two trees differ in under 2n edges, of two records
        raise InputError(f"the line is too long for a tree on {n:,} vertices: a cycle is certain")
    bits = data.translate(_BITS)
    pairs = []
    v = used = 0
    for stop in range(width, len(bits) + 1, width):
        u = int(bits[stop - width : stop], 2)
        if u >= step:
            u -= step
            v += 1
        if u >= n or v >= n:
            break
        if u > v:
            v = u
        else:
            pairs.append((u, v))
        used = stop
    if len(bits) - used >= 6:
        raise InputError(f"the line is cut short or damaged: its end is no edge on {n:,} vertices")
    return pairs
