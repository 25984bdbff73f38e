"""Plain definitions to compare the library with, and a way to call `csf` in this process."""

from collections import Counter
from itertools import combinations
from pathlib import Path

import networkx as nx
from hypothesis import strategies as st
from typer.testing import CliRunner

from treecsf.cli.csf import app
from treecsf.trees.levels import edges

SAMPLES = Path(__file__).parent / "formats" / "samples"


@st.composite
def level_sequences(draw, max_size=10):
    levels = [0]
    for _ in range(draw(st.integers(0, max_size - 1))):
        levels.append(draw(st.integers(1, levels[-1] + 1)))
    return tuple(levels)


def graph_of(levels):
    graph = nx.empty_graph(len(levels))
    graph.add_edges_from(edges(levels))
    return graph


def edge_set(pairs):
    return {frozenset(pair) for pair in pairs}


def stanley_sum(levels):
    """The sum over all edge subsets S of (-1)^|S| p_λ(S)."""
    terms = Counter()
    for size in range(len(levels)):
        for subset in combinations(edges(levels), size):
            top = list(range(len(levels)))
            for parent, child in subset:
                top[child] = top[parent]
            terms[tuple(sorted(Counter(top).values(), reverse=True))] += (-1) ** size
    return dict(terms)


def csf(*arguments, stdin=None):
    """The result of a call. An error of treecsf is raised, not turned into an exit code."""
    return CliRunner().invoke(app, list(map(str, arguments)), input=stdin, catch_exceptions=False)
