"""GML, through networkx. The names are the labels, or else the ids.

document = (key value)... "graph" "[" ... "]"
"""

import re
from itertools import chain, islice

from treecsf.formats.source import MAX_TITLES, Source, Trees
from treecsf.formats.syntax.documents import parsing, renamed, tree_of_graph

_MARK = re.compile(r'(?m)\ACreator "[^"]* [^"]*"$|^\s*graph\s*\[\s*(?:[A-Za-z]\w*\s|\Z)')


def read(source: Source) -> Trees:
    lines = source.lines()
    head = list(islice(lines, MAX_TITLES))
    source.require(_MARK.search("\n".join(line.text for line in head)), head[0], "the start of GML")
    source.claimed = True
    texts = [line.text for line in chain(head, lines)]
    import networkx as nx

    with parsing(head[0].number, "GML"):
        graph = nx.parse_gml(texts, label="id")
        tree = renamed(tree_of_graph(graph, len(graph)), dict(graph.nodes(data="label")))
    yield head[0].number, tree
