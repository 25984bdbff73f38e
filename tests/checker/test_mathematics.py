"""The definitions against outside data, and the plain sweep against networkx."""

import json
import math
from collections import defaultdict
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import pytest

from checker import certificate_builder as build
from checker.certificate_builder import WIDE
from commands import REFERENCE
from treecsf_check.minimal import Round, residue, shard_of, tree_count
from treecsf_check.reading.model import ShardKey
from treecsf_check.verdict import PlainSweep


def expansion(graph):
    """Stanley's sum over edge subsets, as a map from partitions to coefficients."""
    terms = defaultdict(int)
    for size in range(len(graph)):
        for edges in combinations(graph.edges, size):
            parts = nx.utils.UnionFind(graph)
            for edge in edges:
                parts.union(*edge)
            terms[tuple(sorted(map(len, parts.to_sets()), reverse=True))] += (-1) ** size
    return terms


def test_tree_counts_match_the_reference():
    counts = json.loads((REFERENCE / "tree_counts.json").read_text())
    assert {str(n): tree_count(n) for n in range(1, 37)} == counts


@pytest.mark.parametrize("k", [1, 2, 3, 5, 9])
def test_residues_match_the_sum_over_edge_subsets_from_every_root(k):
    q = 2**64 - 59
    c = tuple(pow(7, 100 + i * i, q) for i in range(k))
    for graph in [graph for n in range(1, 8) for graph in build.trees(n)]:
        terms = expansion(graph).items()
        total = sum(a * math.prod(c[i - 1] for i in parts) for parts, a in terms if parts[0] <= k)
        assert {residue(build.levels_of(graph, root), Round(q, c)) for root in graph} == {total % q}


@pytest.mark.parametrize("n", range(2, 9))
def test_the_truncation_determines_the_degree_sums_as_the_proof_says(n):
    for graph in build.trees(n):
        terms, m = expansion(graph), n - 1
        paths = terms[(3, *[1] * (n - 3))]
        a, b = -terms[(3, 2, *[1] * (n - 5))], -terms[(2, 2, 2, *[1] * (n - 6))]
        assert terms[(2, 2, *[1] * (n - 4))] == math.comb(m, 2) - paths
        first, second = (m - 2) * paths - a, b - math.comb(m, 3) + (m - 2) * paths
        stars, long_paths = 2 * second - first, 2 * first - 3 * second
        sums = 2 * paths + 2 * m, 6 * stars + 6 * paths + 2 * m, long_paths + 2 * paths + m
        assert build.degree_sums(graph) == sums
        key = ShardKey((1, 1000, 1000000), 10**9)
        assert shard_of(build.levels_of(graph), key) == build.shard(graph, *key)


@pytest.mark.parametrize("n", range(1, 11))
@pytest.mark.parametrize("c", [WIDE[1], WIDE[1][:2]])
def test_the_plain_sweep_gives_each_of_networkx_s_trees_in_its_shard(n, c):
    q, key = WIDE[0], ((3, 5, 11), 13)
    sweep = PlainSweep(SimpleNamespace(n=n, rounds=[Round(q, c)], shard_key=key))
    ours = [(shard, x) for shard in range(13) for batch in sweep.residues(shard) for x in batch]
    theirs = [(build.shard(g, *key), build.residue(g, q, c)) for g in build.trees(n)]
    assert sorted(ours) == sorted(theirs)
