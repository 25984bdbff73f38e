"""The brute force, which both searches are held against, agrees with itself and the reference."""

import json

import networkx as nx
import pytest

import brute_rivals as brute
from commands import REFERENCE

RIVALS = json.loads((REFERENCE / "rivals.json").read_text())["rivals"]
TREES = json.loads((REFERENCE / "tree_counts.json").read_text())


@pytest.mark.parametrize("n", range(1, 14))
def test_expansions_and_forests_give_the_same_rivals(n):
    trees = [brute.levels(forest, n) for forest in brute.tree_forests(n)]
    assert len(trees) == len(set(trees)) == TREES[str(n)]
    exact, sieve = brute.rivals_from_expansions(n), brute.strong_sieve(n)
    assert exact == brute.rivals_from_forests(n, sieve) == brute.many_rivals_from_forests(n, sieve)
    assert len(exact) == RIVALS[str(n)]


@pytest.mark.parametrize("sieve", [brute.strong_sieve(13), brute.weak_sieve(13, 11, 2)])
def test_sorting_finds_the_differences_of_the_definition(sieve):
    assert brute.low_differences(13, sieve, 6) == brute.differences(13, sieve)


def test_expansions_match_the_reference_up_to_their_signs():
    for line in (REFERENCE / "expansions.jsonl").read_text().splitlines():
        case = json.loads(line)
        graph = nx.empty_graph(1)
        graph.add_edges_from(case["edges"])
        depth = nx.shortest_path_length(graph, 0)
        tree = tuple(depth[v] for v in nx.dfs_preorder_nodes(graph, 0))
        assert brute.expansion(tree) == {tuple(parts): abs(a) for parts, a in case["terms"]}
