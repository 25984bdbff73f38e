"""Node-link JSON, through networkx, with any number of objects. The names are the ids.

object = {"nodes": [{"id": ...}, ...], "links" or "edges": [{"source": ..., "target": ...}, ...]}
"""

import json
import re
from collections.abc import Iterator
from itertools import chain, islice

from treecsf.errors import InputError
from treecsf.formats.lines import Line
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.documents import parsing, tree_of_graph
from treecsf.trees.graphs import Tree

_MARK = re.compile(r'\s*\{\s*"[^"]*"\s*:')
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


def read(source: Source) -> Trees:
    first, lines = source.start()
    head = list(islice(lines, 2))
    source.require(_MARK.match("".join(line.raw for line in head)), first, "a JSON object")
    source.claimed = True
    for number, text in _objects(chain(head, lines)):
        with parsing(number, "JSON"):
            tree = _tree(text)
        yield number, tree


def _objects(lines: Iterator[Line]) -> Iterator[tuple[int, str]]:
    """The text of each outermost object, which ends a line."""
    parts: list[Line] = []
    depth = 0
    for line in lines:
        parts.append(line)
        bare = _STRING.sub("", line.raw)
        depth += bare.count("{") - bare.count("}")
        if depth <= 0:
            yield parts[0].number, "".join(part.raw for part in parts)
            parts = []
    if parts:
        yield parts[0].number, "".join(part.raw for part in parts)


def _tree(text: str) -> Tree:
    import networkx as nx

    data = json.loads(text)
    keys = [key for key in ("links", "edges") if key in data]
    if "nodes" not in data or len(keys) != 1:
        raise InputError("this is a dictionary, but not node-link JSON, with nodes and links")
    graph = nx.node_link_graph(data | {"directed": True}, edges=keys[0])
    return tree_of_graph(graph, len(data["nodes"]))
