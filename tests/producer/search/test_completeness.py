"""The search against brute force: the exact pairs, and all that a certificate says of them."""

import json
from collections import Counter, defaultdict
from functools import cache

import pytest

import brute_rivals as brute
import treecsf
from commands import REFERENCE
from treecsf.errors import ResourceError
from treecsf.functions.rounds import Round
from treecsf.search import descent
from treecsf.search.descent import Descent, Tables
from treecsf.search.listing import Listing
from treecsf.search.method import Search
from treecsf.search.openings import equal_sums, exchanges
from treecsf.search.openings import shards as openings
from treecsf.search.steps.differences import MOST_SUBFORESTS, MOST_TREES
from treecsf.search.tables.rooted import RootedTrees
from treecsf.separation.parameters import MAX_N, Schedule, Sieve
from treecsf.separation.plan import Plan
from treecsf.support.memory import Budget
from treecsf.trees.levels import count_rooted

KNOWN = json.loads((REFERENCE / "rivals.json").read_text())
MEMORY = 2**30
# (q, distinct values, seed). With q = 7 or 11 and one value, little but the sizes is compared.
WEAK = [(11, None, 1), (11, 1, 2), (13, 2, 3), (17, None, 4), (101, 1, 5), (2**62 - 57, 2, 6)]


def summaries(n, sieve, first_round, shards):
    plan = Plan((Round(*first_round),), "", None, 3, widen=False)
    worker = Search(n, Sieve(*sieve), shards, plan).prepare(Budget(1, MEMORY, 10**8))
    found = [worker.summarise(index)[0] for index in range(shards)]
    return [(s.rivals, s.checksum, [(a.levels, b.levels) for a, b in s.ties]) for s in found]


def pairs_by_order(n, sieve, shards=3):
    """All that one search up to n finds, sorted: a round of zeros leaves every pair tied."""
    found = defaultdict(list)
    for _, _, ties in summaries(n, sieve, (3, (0, 0)), shards):
        for pair in ties:
            found[len(pair[0])].append(pair)
    return [sorted(found[order]) for order in range(1, n + 1)]


def differences(n, sieve, shards):
    tables = Tables(Sieve(*sieve), shards)
    search = Descent(tables, MEMORY)
    return tables.rooted, (batch for i in range(shards) for batch in search.differences(i))


@cache
def true_rivals(n):
    if n <= 13:
        return sorted(brute.rivals_from_expansions(n))
    return sorted(brute.many_rivals_from_forests(n, brute.strong_sieve(n)))


@pytest.mark.parametrize("n", range(1, 22))
def test_every_search_finds_each_pair_once(n):
    expected = [true_rivals(order) for order in range(1, n + 1)]
    assert pairs_by_order(n, Schedule().sieve(n)) == expected


@pytest.mark.parametrize("n", [*range(1, 14), 18, 19])
def test_the_library_lists_the_true_rivals(n):
    assert sorted((a.levels, b.levels) for a, b in treecsf.rivals(n)) == true_rivals(n)


@pytest.mark.parametrize("n", [12, 13])
def test_a_listing_drops_what_only_the_sieve_lets_through(n):
    sieve = Sieve(*brute.weak_sieve(n, 11, 1))
    listing = Listing(n, sieve, Schedule().sieve(n), 2, MEMORY)
    assert len(brute.rivals_from_forests(n, sieve)) > len(true_rivals(n)) == listing.count()
    assert sorted(listing.pairs()) == true_rivals(n)


@pytest.mark.parametrize("n", range(1, 16))
@pytest.mark.parametrize(("q", "distinct", "seed"), WEAK)
def test_weak_sieves_give_the_shards_of_the_format(n, q, distinct, seed):
    sieve, shards = brute.weak_sieve(n, q, distinct, seed), 1 + (n + seed) % 7
    first_round = (5, (2, 3)) if seed % 2 else (13, (3, 7, 11))
    expected = brute.shard_summaries(n, sieve, first_round, shards)
    assert summaries(n, sieve, first_round, shards) == expected


@pytest.mark.parametrize("n", range(6, 14))
@pytest.mark.parametrize(("c", "y"), [(0, 0), (0, 3), (6, 0)])
def test_sieves_of_zeros(n, c, y):
    sieve = 7, (c,) * (n // 2), y
    expected = [sorted(brute.rivals_from_forests(order, sieve)) for order in range(1, n + 1)]
    assert pairs_by_order(n, sieve) == expected


@pytest.mark.parametrize(("q", "distinct", "seed"), [*WEAK, (2**61 - 1, None, 7)])
def test_the_differences_are_those_of_brute_force(q, distinct, seed):
    sieve = brute.weak_sieve(12, q, distinct, seed)
    rooted, batches = differences(12, sieve, 4)
    found = Counter()
    for j, rows in batches:
        for row in rows:
            entries = zip(row["tree"][: row["length"]], row["count"], strict=False)
            signed = Counter({rooted.levels(tree): int(count) for tree, count in entries})
            found[j, frozenset(tuple(sorted(side.elements())) for side in (+signed, -signed))] += 1
    assert found == Counter(brute.differences(12, sieve))


def test_shards_above_the_small_pairs():
    n, sieve, first_round = 23, brute.strong_sieve(23), (3, (0, 0))
    for index, (_, _, ties) in enumerate(summaries(n, sieve, first_round, 13)):
        sample = [pair for pair in ties[::20] if len(pair[0]) == n]
        shards = {brute.shard_of(*map(brute.children, pair), n, sieve, 13) for pair in sample}
        assert shards == {index}


def test_the_reference_counts():
    shards = summaries(27, Schedule().sieve(27), Schedule().round(0, 3), 31)
    totals = map(sum, zip(*(rivals for rivals, _, _ in shards), strict=True))
    assert {str(n): total for n, total in enumerate(totals, 1)} == KNOWN["rivals"]
    sizes = defaultdict(Counter)
    for j, rows in differences(23, Schedule().sieve(23), 2)[1]:
        sizes[str(j)].update(map(str, rows["size"].tolist()))
    assert sizes == KNOWN["differences"]


@pytest.mark.parametrize("sieve", [brute.strong_sieve(23), brute.weak_sieve(17, 19, 2)])
def test_tiny_batches_and_chunks_change_nothing(sieve, monkeypatch):
    arguments = 2 * len(sieve[1]) + 1, sieve, Schedule().round(0, 3), 3
    expected = summaries(*arguments)
    monkeypatch.setattr(descent, "BATCH", 2)
    monkeypatch.setattr(descent, "SUMS", 1)
    monkeypatch.setattr(equal_sums, "_LEAST_CHUNK", 1)
    monkeypatch.setattr(equal_sums, "_SUMS_PER_PREFIX", 1)
    monkeypatch.setattr(exchanges, "_GAPS_AT_ONCE", 1)
    monkeypatch.setattr(openings, "_CLASSES_AT_ONCE", 2)
    assert summaries(*arguments) == expected


def rows_in_order(search):
    return [
        (j, row["size"], *(row[name][: row["length"]].tobytes() for name in ("tree", "count")))
        for j, rows in search.differences(0)
        for row in rows
    ]


@pytest.mark.parametrize("most", [1, 16])
@pytest.mark.parametrize("sieve", [brute.strong_sieve(23), brute.weak_sieve(17, 19, 2)])
def test_a_join_in_pieces_gives_the_same_differences(sieve, most, monkeypatch):
    arguments = 2 * len(sieve[1]) + 1, sieve, (5, (2, 3)), 3
    tables, certified = Tables(Sieve(*sieve), 1), summaries(*arguments)
    monkeypatch.setattr(descent, "SUMS", 1)
    whole, in_pieces = Descent(tables, MEMORY), Descent(tables, MEMORY)
    expected = rows_in_order(whole)
    monkeypatch.setattr(descent, "MOST_SUMS", most)
    found = rows_in_order(in_pieces)
    assert sorted(found) == sorted(expected)
    assert found != expected or len(in_pieces._sums) < len(whole._sums)  # pieces were used
    assert rows_in_order(whole) == found  # a longer array does not change the order
    assert summaries(*arguments) == certified


def test_sums_that_pieces_cannot_part_grow_only_within_the_memory(monkeypatch):
    monkeypatch.setattr(descent, "SUMS", 1)
    monkeypatch.setattr(descent, "MOST_SUMS", 1)
    with pytest.raises(ResourceError, match="more results than memory holds"):
        list(Descent(Tables(Sieve(7, (0,) * 6, 0), 1), 300).differences(0))


@pytest.mark.parametrize("sieve", [brute.strong_sieve(27), brute.weak_sieve(21, 211, 3)])
def test_exchanges_lose_nothing_that_all_sums_find(sieve, monkeypatch):
    arguments = 2 * len(sieve[1]) + 1, sieve, Schedule().round(0, 3), 5
    expected = summaries(*arguments)
    monkeypatch.setattr(openings, "MOST_SLACK", -1)
    assert summaries(*arguments) == expected


def test_exchanges_of_a_forest_for_itself_are_not_listed():
    """Their gaps are all 0, and the pairs of those would exhaust the memory from N = 31."""
    rooted, listed = RootedTrees(Schedule().sieve(23)), []

    def recording_map(function, items):
        listed.extend(map(function, items))
        return listed

    exchanges.exchanges(rooted, 10, recording_map)
    assert len(listed) > 5
    assert sum(map(len, listed)) < len(rooted.classes(10))


def test_arrays_grow_only_within_the_memory(monkeypatch):
    monkeypatch.setattr(descent, "BATCH", 2)
    with pytest.raises(ResourceError, match="more results than memory holds"):
        list(Descent(Tables(Schedule().sieve(16), 1), 1000).differences(0))


def test_the_fixed_arrays_suffice_at_the_largest_n():
    sizes = [size for size, count in enumerate(count_rooted(7)) for _ in range(count)]
    assert sum(sizes[: MOST_TREES + 1]) > 2 * MAX_N
    most = [1] * (MAX_N + 1)  # sub-multisets of a forest with at most so many vertices
    for size in sizes:
        most = [
            max(most[room - copies * size] * (copies + 1) for copies in range(room // size + 1))
            for room in range(MAX_N + 1)
        ]
    assert most[-1] <= MOST_SUBFORESTS
