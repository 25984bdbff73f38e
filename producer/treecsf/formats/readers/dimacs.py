"""DIMACS and PACE, with any number of graphs.

    graph = "p" word n m newline edge...
    edge  = ["e" | "a"] number number [weight]

Lines that start with "c" are comments, and those with "n" give a vertex a colour.
"""

import re
from itertools import chain

from treecsf.formats.source import MAX_TITLES, BadLine, Declined, Refused, Source, Trees
from treecsf.formats.syntax.edges import Edge, declared_tree, is_numbering
from treecsf.formats.syntax.words import is_title, is_weight
from treecsf.trees.graphs import Tree

_COMMENT = re.compile(r"\s*c(?:\s|$)")
_PROBLEM = re.compile(r"\s*p\s+[A-Za-z]{2,}\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_EDGE = re.compile(r"\s*(?:[ea]\s+)?([0-9]+)\s+([0-9]+)(?:\s+(\S+))?\s*")
_COLOUR = re.compile(r"\s*n\s+[0-9]+\s+[0-9]+\s*")


def read(source: Source) -> Trees:
    lines = (line for line in source.lines() if not _COMMENT.match(line.text))
    for _, line in zip(range(MAX_TITLES), lines, strict=False):
        if not is_title(line.text) or _PROBLEM.fullmatch(line.text):
            break
        source.skip(line)
    else:
        raise Declined(1, "there is no line such as 'p edge 5 4'")
    source.require(_PROBLEM.fullmatch(line.text), line, "a line such as 'p edge 5 4'")
    source.claimed = True
    start = n = m = 0
    edges: list[Edge] = []
    for number, text, _ in chain([line], lines):
        if found := _PROBLEM.fullmatch(text):
            if start:
                yield start, _tree(edges, start, n, m)
            start, n, m, edges = number, int(found[1]), int(found[2]), []
        elif (found := _EDGE.fullmatch(text)) and is_weight(found[3] or ""):
            edges.append(Edge(number, found[1], found[2]))
        elif not _COLOUR.fullmatch(text):
            raise BadLine(number, f"{text!r:.60} is not an edge of DIMACS or PACE")
    yield start, _tree(edges, start, n, m)


def _tree(edges: list[Edge], line: int, n: int, m: int) -> Tree:
    tree = declared_tree(edges, line, n, m)
    if not is_numbering(tree.names):
        raise Refused(line, f"this line declares the vertices 1 to {n:,}, but others follow")
    return tree
