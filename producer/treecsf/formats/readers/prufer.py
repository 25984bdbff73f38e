"""Prüfer codes, one a line: n - 2 vertices of a tree on n. That of a single edge is `[]`.

The vertices count from 0, or from 1 in the format prufer1. A code with neither 0 nor n is valid in
both, for different trees. Nearly every row of small numbers is a code, so neither is guessed.
"""

from functools import partial

from treecsf.errors import InputError
from treecsf.formats.names import InputFormat
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.rows import row_of, tree_a_row
from treecsf.trees.graphs import Tree, from_edges


def read(source: Source) -> Trees:
    first, lines = source.start()
    source.require(not source.guessed, first, "known to be a Prüfer code")
    base = int(source.format is InputFormat.PRUFER1)
    if not base and len(row := row_of(first)) > 1 and 0 not in row:
        source.notes.append((first.number, "the vertices count from 0; from 1, use prufer1"))
    yield from tree_a_row(lines, partial(_from_code, base=base))


def _from_code(code: list[int], base: int) -> Tree:
    import networkx as nx

    vertices = range(base, len(code) + 2 + base)
    if not all(vertex in vertices for vertex in code):
        raise InputError(
            f"a code of this length has the vertices {base} to {vertices[-1]}; they count from 0 "
            "with --from prufer, and from 1 with --from prufer1"
        )
    graph = nx.from_prufer_sequence([vertex - base for vertex in code])
    return from_edges(((u + base, v + base) for u, v in graph.edges), vertices)
