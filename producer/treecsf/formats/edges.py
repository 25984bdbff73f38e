"""What the two kinds of edge list share: edges that know their line."""

from collections.abc import Sequence
from typing import NamedTuple

from treecsf.formats.lines import BadLine
from treecsf.trees.graphs import NotATree, Tree, from_edges


class Edge(NamedTuple):
    line: int
    u: str
    v: str


def tree_of(edges: Sequence[Edge]) -> Tree:
    """The tree with these edges. A fault is reported on the line of the edge that shows it."""
    try:
        return from_edges((u, v) for _, u, v in edges)
    except NotATree as error:
        raise BadLine(edges[error.edge or 0].line, error) from None
