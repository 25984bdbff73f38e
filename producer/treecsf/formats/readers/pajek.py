"""Pajek, through networkx. The names are the labels, or else the numbers.

    network = ["*Network" ...] "*Vertices" n newline vertex... section...
    vertex  = number [label ...]
    section = ("*Edges" | "*Arcs") newline (number number ...)...

networkx passes over lines that it does not know, and needs one for each vertex. So it is given
only lines that were checked here, with each vertex under its number.
"""

import re

from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.documents import document, parsing, renamed, tree_of_graph
from treecsf.trees.graphs import require_size

_MARK = re.compile(r"(?i)\s*\*(?:network|vertices)\b")
_VERTICES = re.compile(r"(?i)\s*\*vertices\s+([0-9]{1,18})(?:\s+[0-9]+)?\s*")
_SECTION = re.compile(r"(?i)\s*\*(?:edges|arcs)\s*")
_VERTEX = re.compile(r'\s*([0-9]+)(?:\s+(?:"([^"]*)"|(\S+)).*)?\s*')
_EDGE = re.compile(r"\s*([0-9]+\s+[0-9]+)(?:\s+[-+.0-9]\S*(?:\s+[A-Za-z].*)?|\s+[A-Za-z].*)?\s*")


def read(source: Source) -> Trees:
    lines = [line for line in document(source, _MARK, "Pajek") if line.text]
    start = lines[0].number
    if len(lines) > 1 and "*network" in lines[0].text.lower():
        del lines[0]
    if not (found := _VERTICES.fullmatch(lines[0].text)):
        raise BadLine(lines[0].number, "Pajek starts with a line such as '*Vertices 5'")
    n = int(found[1])
    labels, edges, in_section = {}, [], False
    for number, text, _ in lines[1:]:
        if _SECTION.fullmatch(text):
            in_section = True
        elif in_section and (found := _EDGE.fullmatch(text)):
            edges.append(found[1])
        elif not in_section and (found := _VERTEX.fullmatch(text)):
            labels[found[1]] = found[2] or found[3]
        else:
            raise BadLine(number, f"{text!r:.60} is no vertex, edge, *Edges or *Arcs of Pajek")
    import networkx as nx

    with parsing(start, "Pajek"):
        require_size(max(n, len(labels)))
        vertices = [f"{vertex} {vertex}" for vertex in range(1, n + 1)]
        graph = nx.parse_pajek([f"*vertices {n}", *vertices, "*arcs", *edges])
        graph.add_nodes_from(labels)
        tree = renamed(tree_of_graph(graph, n), labels)
    yield start, tree
