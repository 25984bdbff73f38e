"""The output of nauty's showg and listg: plain, or with -e, -a or -A.

    graph   = heading (list... | n m newline pair... | the n rows of a matrix)
    heading = "Graph" k "," "order" n "." | n, with -q | nothing, with -q -e
    list    = vertex ":" vertex... ";"

Lists and pairs may be wrapped over several lines.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice

from treecsf.formats.lines import Line
from treecsf.formats.readers.adjacency import neighbours
from treecsf.formats.readers.matrix import tree_of_matrix
from treecsf.formats.source import BadLine, Declined, Refused, Source, Trees
from treecsf.formats.syntax.edges import Edge, is_numbering, numbered, tree_of, tree_of_lists
from treecsf.formats.syntax.words import is_title
from treecsf.trees.graphs import Tree

_HEADING = re.compile(r"\s*Graph [0-9]+, order ([1-9][0-9]{0,8})\.\s*")
_COUNTS = re.compile(r"\s*([1-9][0-9]{0,8})(?: ([0-9]{1,18}))?\s*")
_LIST = re.compile(r"\s*[0-9]{1,18} :[0-9\s]*;")
_NUMBERS = re.compile(r"[0-9\s]+")


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not _HEADING.fullmatch(text))
    source.claimed = bool(_HEADING.fullmatch(first.text))
    source.require(source.claimed or _COUNTS.fullmatch(first.text), first, "a heading of showg")
    marked = source.claimed or not source.guessed
    head = list(islice(lines, 2))
    source.require(marked or len(head) == 2, first, "followed by a graph")
    lines = chain(head, lines)
    try:
        for heading in lines:
            yield heading.number, _graph(heading, lines)
    except BadLine as error:
        raise (error if marked else Declined(error.number, error)) from None


def _graph(heading: Line, lines: Iterator[Line]) -> Tree:
    found = _HEADING.fullmatch(heading.text) or _COUNTS.fullmatch(heading.text)
    if not found:
        raise BadLine(heading.number, f"{heading.text!r:.60} is not a heading of showg")
    n = int(found[1])
    body = heading if found.lastindex == 2 else _next(lines, heading)
    counts = _COUNTS.fullmatch(body.text)
    if counts and counts[2] and int(counts[1]) == n:
        tree = _pairs(body, lines, n, int(counts[2]))
    elif ":" in body.text:
        lines = chain([body], lines)
        tree = tree_of_lists([neighbours(_list(lines, heading)) for _ in range(n)])
    else:
        return tree_of_matrix([body, *islice(lines, n - 1)], range(n))
    if tree.n != n or not is_numbering(tree.names):
        raise Refused(heading.number, f"the vertices are not the {n:,} that this line declares")
    return numbered(tree)


def _next(lines: Iterator[Line], heading: Line) -> Line:
    line = next(lines, None)
    if line is None or _HEADING.fullmatch(line.text):
        raise BadLine(
            heading.number, "the graph has less than this line declares; is it cut short?"
        )
    return line


def _list(lines: Iterator[Line], heading: Line) -> Line:
    parts = [_next(lines, heading)]
    while ";" not in parts[-1].text:
        parts.append(_next(lines, heading))
        if ":" in parts[-1].text:
            break
    text = " ".join(part.text for part in parts)
    if not _LIST.fullmatch(text):
        raise BadLine(parts[0].number, f"{text!r:.60} is not a list such as '1 : 0 2;'")
    return parts[0]._replace(text=text)


def _pairs(counts: Line, lines: Iterator[Line], n: int, m: int) -> Tree:
    if m != n - 1:
        raise Refused(counts.number, f"a graph with {n:,} vertices and {m:,} edges is no tree")
    edges: list[Edge] = []
    while len(edges) < m:
        number, text, _ = _next(lines, counts)
        ends = text.split()
        if len(ends) % 2 or not _NUMBERS.fullmatch(text):
            raise BadLine(number, "the line is not pairs of vertices; is it cut short?")
        edges += [Edge(number, u, v) for u, v in zip(ends[::2], ends[1::2], strict=True)]
    lowest = "0" if any("0" in edge for edge in edges) or not edges else "1"
    return tree_of(edges, counts.number, [lowest])
