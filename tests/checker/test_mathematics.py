"""The definitions against outside data, and each fast path against a plain one."""

import json
import math
import random
from collections import defaultdict
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker import certificate_builder as build
from checker.certificate_builder import LARGEST_Q, WIDE
from commands import REFERENCE
from treecsf_check import _plain
from treecsf_check._counting import tree_count
from treecsf_check._invariant import evaluator, shard_of
from treecsf_check.packed import lanes as _lanes
from treecsf_check.packed import sweep as _packed
from treecsf_check.reading.model import CannotCheck, Header, Round, ShardKey

PRIMES = [3, 5, 251, 2**31 - 1, 2**32 + 15, 2**49 + 69, LARGEST_Q]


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
    residue = evaluator(Round(q, c))
    for graph in [graph for n in range(1, 8) for graph in build.trees(n)]:
        terms = expansion(graph).items()
        total = sum(a * math.prod(c[i - 1] for i in parts) for parts, a in terms if parts[0] <= k)
        assert {residue(build.levels_of(graph, root)) for root in graph} == {total % q}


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
def test_the_plain_enumeration_is_networkx_s_up_to_isomorphism(n):
    def form(graph):
        return min(nx.to_nested_tuple(graph, v, canonical_form=True) for v in nx.center(graph))

    ours = [form(build.graph_of(levels)) for levels in _plain.all_trees(n)]
    assert sorted(ours) == sorted(map(form, build.trees(n)))


@pytest.mark.parametrize("q", PRIMES)
@given(data=st.data())
def test_lanes_match_integer_arithmetic(q, data):
    number = st.sampled_from([0, 1, q // 2, q - 1]) | st.integers(0, q - 1)
    vectors = st.lists(st.tuples(number, number, number), min_size=1, max_size=5)
    scalars, table = data.draw(vectors), data.draw(vectors)
    used = [data.draw(st.integers(0, len(table))) for _ in scalars]
    columns = [_lanes.as_columns(np.array(table), q)] * len(scalars)
    rows = _lanes.dot_rows(np.array(scalars), columns, np.array(used), len(table), q)
    expected = [
        sum(x * y for x, y in zip(u, b, strict=True)) % q
        for u, count in zip(scalars, used, strict=True)
        for b in table[:count]
    ]
    assert np.concatenate(list(rows)).tolist() == expected


@pytest.mark.parametrize("q", PRIMES)
def test_long_rows_whose_residues_lie_at_the_ends_of_the_range(q):
    """These are the values that a rounding error in either direction would spoil."""
    draw = random.Random(q).randrange
    u, targets = (draw(q), draw(q), q - 1), [0, q - 1, 1, 0] * 1500
    pairs = [(draw(q), draw(q)) for _ in targets]
    table = [
        (a, b, (u[0] * a + u[1] * b - t) % q) for (a, b), t in zip(pairs, targets, strict=True)
    ]
    result = _lanes.transform([u, (0, 0, 0), u], np.array(table), q)
    assert result.T.tolist() == [targets, [0] * len(targets), targets]


def test_words_that_move_are_never_read():
    long = _lanes.as_columns(np.ones((50_000, 3), np.int64), 5)
    _lanes.repeated.cache_clear()
    rows = _lanes.dot_rows(np.ones((1, 3), np.int64), [long], np.array([1]), 1, 5)
    with pytest.raises(CannotCheck, match="in place"):
        next(rows)


def assert_sweeps_agree(n, q, c, weights, modulus):
    header = Header("all-trees", 0, 3, (Round(q, c),), "", n, ShardKey(weights, modulus))
    packed, plain = (
        [sorted(x for batch in sweep.residues(s) for x in batch.tolist()) for s in range(modulus)]
        for sweep in (_packed.PackedSweep(header), _plain.PlainSweep(header))
    )
    assert packed == plain
    assert sum(map(len, packed)) == tree_count(n)


@pytest.mark.parametrize("n", range(2, 15))
def test_the_packed_sweep_matches_the_plain_one(n):
    assert_sweeps_agree(n, *WIDE, (3, 5, 11), 13)


@pytest.mark.parametrize("own", [0, 1, 99])
@pytest.mark.parametrize("n", [11, 12])
def test_any_grouping_into_blocks_gives_the_same_trees(monkeypatch, n, own):
    monkeypatch.setattr(_packed, "own_blocks", lambda n, size: own)
    assert_sweeps_agree(n, *WIDE, (3, 5, 6), 7)


@given(data=st.data(), n=st.integers(2, 11), q=st.sampled_from(PRIMES), m=st.integers(1, 12))
def test_the_sweeps_agree_at_extreme_parameters(data, n, q, m):
    number, weight = st.sampled_from([0, 1, q - 1]) | st.integers(0, q - 1), st.integers(0, m - 1)
    c = data.draw(st.tuples(number, number) | st.tuples(number, number, number))
    assert_sweeps_agree(n, q, c, data.draw(st.tuples(weight, weight, weight)), m)
