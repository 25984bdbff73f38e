"""GraphML, through networkx. Each graph of the document is a tree, whose names are the node ids.

document = "<?xml" ... | "<!--" ... | "<graphml" ...
"""

import re

from treecsf.errors import InputError
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.documents import document, parsing, tree_of_graph

_MARK = re.compile(r"\s*<(?:\?xml|!--|graphml)")
_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"


def read(source: Source) -> Trees:
    lines = document(source, _MARK, "GraphML")
    from xml.etree import ElementTree

    from networkx.readwrite.graphml import GraphMLReader

    trees = []
    with parsing(lines[0].number, "GraphML"):
        text = "".join(line.raw for line in lines if not line.raw.startswith("```"))
        root = ElementTree.fromstring(text.strip())
        for element in root.iter():
            element.tag = element.tag if "}" in element.tag else _NAMESPACE + element.tag
        elements = root.findall(_NAMESPACE + "graph")
        if not elements:
            raise InputError("this XML holds no graph of GraphML")
        graphs = GraphMLReader(force_multigraph=True)(string=ElementTree.tostring(root))
        for element, graph in zip(elements, graphs, strict=True):
            if element.find(f".//{_NAMESPACE}graph") is not None:
                raise InputError("a graph is nested in another")
            trees.append(tree_of_graph(graph, len(element.findall(_NAMESPACE + "node"))))
    yield from ((lines[0].number, tree) for tree in trees)
