"""The archived pairs for six cuts."""

import json

import networkx as nx
import pytest

import treecsf
from commands import ROOT
from producer.cuts_support import PUBLISHED, form
from treecsf.trees.levels import canonical

COUNT = json.loads((ROOT / "certs" / "cuts6-upto43.json").read_bytes())
PAIRS = [[nx.from_sparse6_bytes(tree.encode()) for tree in pair] for pair in COUNT["pairs"]]


def test_there_is_rommans_pair_on_42_vertices_and_one_pair_on_43():
    assert [list(map(len, pair)) for pair in PAIRS] == [[42, 42], [43, 43]]
    (rommans,) = (pair for cuts, *pair in PUBLISHED if cuts == 6 and len(pair[0]) == 42)
    assert set(map(form, PAIRS[0])) == set(map(canonical, rommans))


def test_the_list_of_the_command_for_42_vertices_is_that_of_the_count():
    assert (ROOT / "certs" / "cuts6-n42.s6").read_text().split() == COUNT["pairs"][0]


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: str(len(pair[0])))
def test_each_tree_has_the_other_as_its_one_twin_for_six_cuts_and_none_for_seven(pair):
    a, b = pair
    assert not nx.is_isomorphic(a, b)
    assert treecsf.expand(a, cuts=6) == treecsf.expand(b, cuts=6)
    for tree, other in ((a, b), (b, a)):
        assert list(map(form, treecsf.twins(tree, cuts=6))) == [form(other)]
        assert treecsf.twins(tree, cuts=7) == []
