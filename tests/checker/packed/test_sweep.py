"""The lanes against plain integers, and the packed sweep against the plain one."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from checker.certificate_builder import LARGEST_Q, WIDE
from treecsf_check.minimal import Round, tree_count
from treecsf_check.packed import lanes
from treecsf_check.packed.sweep import PackedSweep
from treecsf_check.reading.model import CannotCheck, Header, ShardKey
from treecsf_check.verdict import PlainSweep

PRIMES = [3, 5, 251, 2**31 - 1, 2**32 + 15, 2**49 + 69, LARGEST_Q]


@pytest.mark.parametrize("q", PRIMES)
@given(data=st.data())
def test_lanes_match_integer_arithmetic(q, data):
    number = st.sampled_from([0, 1, q // 2, q - 1]) | st.integers(0, q - 1)
    vectors = st.lists(st.tuples(number, number, number), min_size=1, max_size=5)
    scalars, table = data.draw(vectors), data.draw(vectors)
    used = [data.draw(st.integers(0, len(table))) for _ in scalars]
    columns = [lanes.as_columns(np.array(table), q)] * len(scalars)
    rows = lanes.dot_rows(np.array(scalars), columns, np.array(used), len(table), q)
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
    result = lanes.transform([u, (0, 0, 0), u], np.array(table), q)
    assert result.T.tolist() == [targets, [0] * len(targets), targets]


def test_words_that_move_are_never_read():
    long = lanes.as_columns(np.ones((50_000, 3), np.int64), 5)
    lanes.repeated.cache_clear()
    rows = lanes.dot_rows(np.ones((1, 3), np.int64), [long], np.array([1]), 1, 5)
    with pytest.raises(CannotCheck, match="in place"):
        next(rows)


def assert_sweeps_agree(n, q, c, weights, modulus):
    header = Header("all-trees", 0, 3, (Round(q, c),), "", n, ShardKey(weights, modulus))
    packed, plain = (
        [sorted(x for batch in sweep.residues(s) for x in batch.tolist()) for s in range(modulus)]
        for sweep in (PackedSweep(header), PlainSweep(header))
    )
    assert packed == plain
    assert sum(map(len, packed)) == tree_count(n)


@pytest.mark.parametrize("n", range(2, 15))
def test_the_packed_sweep_matches_the_plain_one(n):
    assert_sweeps_agree(n, *WIDE, (3, 5, 11), 13)


@pytest.mark.parametrize("own", [0, 1, 99])
@pytest.mark.parametrize("n", [11, 12])
def test_any_grouping_into_blocks_gives_the_same_trees(monkeypatch, n, own):
    monkeypatch.setattr("treecsf_check.packed.sweep.own_blocks", lambda n, size: own)
    assert_sweeps_agree(n, *WIDE, (3, 5, 6), 7)


@given(data=st.data(), n=st.integers(2, 11), q=st.sampled_from(PRIMES), m=st.integers(1, 12))
def test_the_sweeps_agree_at_extreme_parameters(data, n, q, m):
    number, weight = st.sampled_from([0, 1, q - 1]) | st.integers(0, q - 1), st.integers(0, m - 1)
    c = data.draw(st.tuples(number, number) | st.tuples(number, number, number))
    assert_sweeps_agree(n, q, c, data.draw(st.tuples(weight, weight, weight)), m)
