"""A search with one bound off by one, or one case dropped, disagrees with brute force.

Each mutant must give a wrong answer, not an error: the faults to fear are the silent ones.
"""

import json
import sys
from collections import Counter
from functools import cache
from pathlib import Path
from types import ModuleType

import pytest

import brute_rivals as brute
from commands import REFERENCE
from treecsf_check import rivals

SOURCE = Path(rivals.__file__).read_text()
KNOWN = json.loads((REFERENCE / "rivals.json").read_text())
FIRST, SHARDS = (7, (3, 5, 6)), 5
CASES = [
    (11, (7, (0,) * 5, 0)),
    (12, (7, (6,) * 6, 6)),
    (13, brute.weak_sieve(13, 11, None)),
    (13, brute.weak_sieve(13, 17, 2, 2)),
    (14, brute.weak_sieve(14, 13, None)),
]

MUTANTS = [
    # the tables
    ("sorted(found[u], key=levels) if j <= SMALL", "j <= SMALL", "False"),
    ("{u: [] for u in sorted(found)}", "sorted(found)", "found"),
    ("max(a.overlap, common), max(b.overlap, common)", "common)", "common - 1)"),
    ("max(a.overlap, common), max(b.overlap, common)", "max(b.overlap, common)", "b.overlap"),
    # one step
    ("bottom * b.prime * a.below, room - 1", "room - 1", "room - 2"),
    ("if a.size < self.h:", "self.h", "self.h - 1"),
    ("enumerate(z, j)", "j", "j + 1"),
    ("if s + last.size < self.h", "self.h", "self.h - 1"),
    ("if j - room <= s < j]", "<= s", "< s"),
    ("if j - room <= s < j]", "s < j", "s < j - 1"),
    ("for cost, part in sorted(costs)", "sorted(costs)", "costs"),
    ('key=attrgetter("overlap"), reverse=True', "True", "False"),
    # rerootings
    ("2 * cost - tree.overlap >= room", ">= room", ">= room - 1"),
    ("2 * cost - tree.overlap >= room", " - tree.overlap", ""),
    ("(left, top, bottom), (right, bottom, top):", ", (right, bottom, top)", ","),
    ("side[-1].size == j:", "== j", ">= j - 1"),
    ("if other % a.prime:", "other % a.prime", "True"),
    ("other * outside, j - room + size[outside]", "other * outside", "other"),
    (">= least and b is not a", ">=", ">"),
    (">= least and b is not a", "least", "least - 1"),
    ("and own % b.prime", "own % b.prime", "True"),
    ("self.rerootings(d, j) if d.room else ()", "d.room", "d.room > 1"),
    ("a.prime >= low_a", ">=", ">"),
    ("b.prime >= low_b", ">=", ">"),
    # relations
    ("self.candidates(side, j, room - k + 1)", " + 1", ""),
    ("[(0, (), 0, room - k)]", "- k", "- k - 1"),
    ("cost * missing > spare", ">", ">="),
    ("cost * missing > spare", "missing", "(missing + 1)"),
    ("(*classes, u), i, spare - cost", " i,", " i + 1,"),
    ("range(1 if gap else 2,", "1 if gap", "2 if gap"),
    ("range(1 if gap else 2,", "else 2", "else 3"),
    ("min(d.room, 2 * self.h // j) + 1", "d.room", "d.room - 1"),
    ("min(d.room, 2 * self.h // j) + 1", "// j", "// j - 1"),
    ("lefts[(gap + total) % q]", "gap + total", "total - gap"),
    ("j - 1 - (2 * self.h - len(us) * j)", "j - 1 -", "j -"),
    ("offered = own * prod(", "own * ", ""),
    ("d.right_product, d.room - k)]", "- k", "- k - 1"),
    ("gcd(a.below, own)] <= room", "<=", "<"),
    ("for e in self.closure(rooted, j))", "self.closure(rooted, j)", "[rooted]"),
    ("if j > self.h or", ">", ">="),
    ("f_mod_2exp(d.gaps, LANE) % self.q:", "f_mod_2exp(d.gaps, LANE) % self.q", "False"),
    ("[] if gap else self.closure(d, j)", "self.closure(d, j)", "[d]"),
    ("[] if gap else self.closure(d, j)", "(d, j)", "(d, j)[1:]"),
    # openings
    ("sums + [s - self.q for s in sums]", "s - self.q", "s + self.q"),
    ("us.searchsorted(end - sums), heads[:, -1])", "-1])", "-1] + 1)"),
    ("self.equal_sums(j, k, low, high)", "high", "max(low, high - 1)"),
    ("self.small_pairs[shard::m]", "shard::m", "shard::m][1:"),
    ("shard and j > SMALL]", "SMALL", "SMALL + 1"),
    ("for k in range(2, 2 * self.h // j + 1)", " + 1", ""),
    ("for k in range(2, 2 * self.h // j + 1)", "(2,", "(3,"),
    ("for first in range(1, self.h + 1)", " + 1", ""),
    # rivals, and their separation
    ("if spare >= 0 and 2 * j < self.n", ">=", ">"),
    ("if spare >= 0 and 2 * j < self.n", "self.n", "self.n - 1"),
    ("self.shared(spare, 1, min(spare, j))", "spare, j)", "spare, j - 1)"),
    ("if spare > 0 and left[-1].size < j", "> 0", "> 1"),
    ("if spare > 0 and left[-1].size < j", "< j", "< j - 1"),
    ("self.shared(spare - 1, 1, min(spare, j) - 1)", "j) - 1", "j - 1) - 1"),
    ("if spare >= 0 and len(left) * j", ">=", ">"),
    ("if spare >= 0 and len(left) * j", ">=", "=="),
    ("max(levels(children), levels((*half.children, other)))", "max", "min"),
    ("[-value for value in first[1]]", "-value", "value"),
    ("(a * x + b * y + c * z)", " + c * z", ""),
]


def load(source, monkeypatch):
    module = ModuleType("mutant")
    monkeypatch.setitem(sys.modules, "mutant", module)
    exec(source, vars(module))
    return module.Search


@cache
def expected(n, sieve):
    summaries = brute.shard_summaries(n, sieve, FIRST, SHARDS)
    return [(counts, checksum, list(map(list, ties))) for counts, checksum, ties in summaries]


def overlaps_are_true(search):
    def common(a, b):
        return sum(tree.size for tree in (Counter(a.children) & Counter(b.children)).elements())

    return all(
        a.overlap == max((common(a, b) for b in a.peers if b is not a), default=0)
        for a in search.trees[:500]
    )


def agrees(search_class):
    def search(n, sieve):
        return search_class(n, sieve[:2], sieve[2], FIRST, SHARDS)

    for n, sieve in CASES:
        summaries = map(search(n, sieve).summary, range(SHARDS))
        if any(a != b for a, b in zip(summaries, expected(n, sieve), strict=True)):
            return False
    found = search(22, brute.strong_sieve(22))
    sizes = Counter((j, 22 - d.room) for s in range(SHARDS) for j, d in found.differences(s))
    table = KNOWN["differences"]
    if sizes != {(int(j), int(size)): table[j][size] for j in table for size in table[j]}:
        return False
    if not overlaps_are_true(found):
        return False
    counts = Counter()
    for n, _, _, shared in (each for shard in range(SHARDS) for each in found.rivals(shard)):
        counts[str(n)] += len(shared)
    return all(counts[str(n)] == KNOWN["rivals"][str(n)] for n in range(1, 23))


def test_the_original_agrees(monkeypatch):
    assert agrees(load(SOURCE, monkeypatch))


@pytest.mark.parametrize(("place", "old", "new"), MUTANTS)
def test_a_mutant_disagrees(place, old, new, monkeypatch):
    assert SOURCE.count(place) == 1 and old in place
    assert not agrees(load(SOURCE.replace(place, place.replace(old, new)), monkeypatch))
