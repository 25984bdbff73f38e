"""Graphviz DOT, through pydot, with any number of graphs. The names are the ids.

graph = ["strict"] ("graph" | "digraph") [id] "{" statement... "}"
"""

import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import accumulate, chain, islice, product
from typing import Any

from treecsf.errors import InputError
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.documents import parsing
from treecsf.trees.graphs import from_edges

_MAX_DEPTH = 6  # each level of braces doubles pydot's time
_MARK = re.compile(r'(?is)\s*(?:/\*.*?\*/\s*)*+(?:strict\s+)?(?:di)?graph\b\s*(?:\w+|".*?")?\s*\{')
_ID = re.compile(r'(?s)"((?:[^"\\]|\\.)*)"|(<.*>|[^:]*)')


def read(source: Source) -> Trees:
    head = list(islice(source.all_lines, 50))
    source.require(_MARK.match("\n".join(line.text for line in head)), head[0], "the start of DOT")
    source.claimed = True
    text = "".join(line.raw for line in chain(head, source.all_lines))
    with parsing(head[0].number, "DOT"), warnings.catch_warnings(action="ignore"):
        from pydot.dot_parser import graphparser

        if max(accumulate(1 if c == "{" else -1 for c in re.findall("[{}]", text))) > _MAX_DEPTH:
            raise InputError(f"braces are nested more than {_MAX_DEPTH} deep")
        trees = []
        for graph in graphparser.parse_string(text, parse_all=True):
            edges: list[tuple[str, str]] = []
            vertices = list(_walk(graph.obj_dict, edges))
            if graph.obj_dict["strict"]:
                edges = list({frozenset(edge): edge for edge in edges}.values())
            trees.append(from_edges(edges, vertices))
    yield from ((head[0].number, tree) for tree in trees)


def _walk(part: str | Mapping[str, Any], edges: list[tuple[str, str]]) -> Iterator[str]:
    """The vertices of an id or a subgraph, without their ports. Its edges are added to `edges`."""
    if isinstance(part, str):
        if part.lower() not in ("graph", "node", "edge") and (found := _ID.match(part)):
            yield found[2] or (found[1] or "").replace('\\"', '"')
        return
    groups = chain(*(part[key].values() for key in ("nodes", "edges", "subgraphs")))
    for statement in sorted(chain(*groups), key=lambda each: each["sequence"]):
        if statement["type"] == "edge":
            ends = [dict.fromkeys(_walk(end, edges)) for end in statement["points"]]
            edges += product(ends[0], ends[1])
            yield from chain(*ends)
        else:
            yield from _walk(statement["name"] if statement["type"] == "node" else statement, edges)
