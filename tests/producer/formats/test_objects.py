"""The names that trees take from Python objects, and the objects that are no trees."""

from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx

import treecsf
from producer.library_support import edge_set

PATH = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "tree",
    [
        nx.Graph(PATH).edges,
        np.array(PATH),
        {"a": ["b"], "b": {"c"}},
        [("a", None), ("b", "a"), ("c", "b")],
        igraph.Graph.TupleList(PATH),
        pd.DataFrame(PATH),
        pd.DataFrame({"colour": "red", "from": ["a", "b"], "to": ["b", "c"]}),
        pd.DataFrame({"name": ["a", "b", "c"], "parent": ["NA", "a", "b"]}),
    ],
    ids=lambda tree: type(tree).__name__,
)
def test_names_are_kept(tree):
    assert edge_set(treecsf.as_tree(tree).edges) == edge_set(PATH)


def test_a_parent_that_may_mark_the_root_is_a_vertex_with_a_warning():
    with pytest.warns(UserWarning, match="'ROOT' is read as a vertex"):
        assert treecsf.as_tree(pd.DataFrame({"id": ["a", "b"], "parent": ["ROOT", "a"]})).n == 3


def test_a_graph_may_have_two_vertices_whose_names_compose_alike():
    assert treecsf.as_tree(nx.Graph([("\u00e9", "e\u0301")])).n == 2


@pytest.mark.parametrize(
    ("tree", "cause"),
    [
        (Fraction(1, 2), "not a fractions.Fraction"),
        (np.array(3), "not a numpy.ndarray"),
        (np.eye(4), "in the numpy.ndarray is not an edge"),
        (igraph.Graph(3, [(0, 1)]), "forest"),
        (rustworkx.generators.cycle_graph(3), "closes a cycle"),
        ({0: [1], 2: []}, "forest"),
        ({0: None, 1: 0}, "a list of neighbours"),
        ([(0, None), (1, None)], "only one pair"),
        (pd.DataFrame({"id": [0, 1], "p": [1, 1], "q": [2, 3]}), "which columns"),
        (pd.DataFrame({"id": [1, 2], "parent": [0, 1]}), "mark of a root"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_objects_are_refused(tree, cause):
    with pytest.raises(treecsf.InputError, match=cause):
        treecsf.as_tree(tree)
