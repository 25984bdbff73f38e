"""The README's trees with equal 3-truncations, confirmed by an expansion of this file's own."""

import re
from collections import Counter

import networkx as nx
import pytest

import treecsf
from commands import ROOT, records, run, verified

BLOCK = re.search(r"```text\n(.*?)\n```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
PAIRS = [pair.splitlines() for pair in BLOCK.split("\n\n")]


def graph(line):
    tree, latest = nx.Graph(), {}
    for vertex, depth in enumerate(map(int, line.split())):
        latest[depth] = vertex
        if depth:
            tree.add_edge(latest[depth - 1], vertex)
    return tree


def truncation(tree, k):
    """Signed counts of edge subsets, by the root's component and the sizes of the others."""
    states = {vertex: {(1, ()): 1} for vertex in tree}
    for parent, child in reversed(list(nx.bfs_edges(tree, 0))):
        joined = Counter()
        for (a, left), x in states[parent].items():
            for (b, right), y in states[child].items():
                joined[a, tuple(sorted((*left, *right, b)))] += x * y
                if a + b <= k:
                    joined[a + b, tuple(sorted(left + right))] -= x * y
        states[parent] = joined
    terms = Counter()
    for (a, others), count in states[0].items():
        terms[tuple(sorted((a, *others), reverse=True))] += count
    return dict(terms)


@pytest.mark.parametrize("index", [0, 1])
def test_the_pair_is_equal_at_3_and_different_at_4(index):
    a, b = map(graph, PAIRS[index])
    assert len(a) == len(b) == 33
    assert not nx.is_isomorphic(a, b)
    assert truncation(a, 3) == truncation(b, 3) == treecsf.expand(a, k=3)
    assert len(truncation(a, 3)) == 105
    assert truncation(a, 4) != truncation(b, 4)


def test_the_archive_separates_all_other_trees_on_33_vertices_with_three_values():
    header, *shards, _ = records(ROOT / "certs/n33.cert")
    assert [len(round_["c"]) for round_ in header["rounds"]] == [3, 3, 4]
    left = [
        sorted(" ".join(map(str, levels)) for levels, residues in tie if len(residues) > 2)
        for shard in shards
        for tie in shard["ties"]
    ]
    assert sorted(filter(None, left)) == sorted(map(sorted, PAIRS))


def test_the_pairs_widen_the_tuples_to_4(tmp_path):
    path = tmp_path / "pairs.cert"
    result = run("csf", "distinguish", "-", "--from", "levels", "--out", path, input=BLOCK)
    assert result.stdout.count("NOTABLE: exactly the same 3-truncation") == 2
    assert records(path)[0]["truncation"] == 4
    assert verified(path)
