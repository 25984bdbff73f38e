"""Pajek. The names are the labels, or else the numbers.

    network = ["*Network" ...] "*Vertices" n newline vertex... section...
    vertex  = number [label ...]
    section = ("*Edges" | "*Arcs") [count] newline (number number [weight] ...)...
            | ("*Edgeslist" | "*Arcslist") newline (number number...)...

networkx's reader is not used: it passes over the lines that it does not know.
"""

import re
from itertools import pairwise

from treecsf.formats.source import BadLine, Refused, Source, Trees
from treecsf.formats.syntax.edges import Edge, tree_of
from treecsf.trees.graphs import renamed, require_room

_MARK = re.compile(r"(?i)\s*\*(network|vertices)\b")
_VERTICES = re.compile(r"(?i)\s*\*vertices\s+([0-9]{1,18})(?:\s+[0-9]+)?\s*")
_SECTION = re.compile(r'(?i)\s*\*(?:edges|arcs)(list)?(?:\s+([0-9]{1,18})|\s+:\d+(?: +".*")?)?\s*')
_VERTEX = re.compile(r'\s*([0-9]+)(?:\s+(?:"([^"]*)"|(\S+)).*)?\s*')
_EDGE = re.compile(r"\s*([0-9]+\s+[0-9]+)(?:\s+[-+.0-9]\S*(?:\s+[A-Za-z].*)?|\s+[A-Za-z].*)?\s*")
_LIST = re.compile(r"([0-9\s]+)")


def read(source: Source) -> Trees:
    first, lines = source.start()
    source.require(mark := _MARK.match(first.text), first, "the start of Pajek")
    source.claimed = True
    top = next(lines)
    top = next(lines, top) if mark and mark[1].lower() == "network" else top
    if not (found := _VERTICES.fullmatch(top.text)):
        raise BadLine(top.number, "Pajek starts with a line such as '*Vertices 5'")
    require_room(n := int(found[1]))
    labels, edges, counts, row = {}, list[Edge](), [], None
    for number, text, _ in lines:
        if found := _SECTION.fullmatch(text):
            row = _LIST if found[1] else _EDGE
            counts.append((number, None if found[1] else found[2], len(edges)))
        elif row and (found := row.fullmatch(text)) and (ends := found[1].split()):
            edges += [Edge(number, ends[0], other) for other in ends[1:]]
        elif not row and (found := _VERTEX.fullmatch(text)):
            labels[found[1]] = found[2] or found[3]
        else:
            raise BadLine(number, f"{text!r:.60} is no vertex, edge, *Edges or *Arcs of Pajek")
        require_room(max(len(labels), len(edges) // 2))
    for (number, count, start), (*_, stop) in pairwise([*counts, (0, None, len(edges))]):
        if count and int(count) != stop - start:
            raise Refused(number, f"{count} edges are declared, but {stop - start:,} follow")
    edges.sort(key=lambda edge: (len(edge.u), edge.u))
    tree = tree_of(edges, first.number, [*map(str, range(1, n + 1)), *labels], n)
    yield first.number, renamed(tree, labels)
