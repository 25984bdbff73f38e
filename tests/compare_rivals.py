"""Hold both programs' exact sets of rivals against brute force over all forests.

    python tests/compare_rivals.py 27

The tests do this up to 21. For 27 it takes some ten minutes, and 8 GB.

    python tests/compare_rivals.py 33 --differences

holds their numbers of differences against each other, by level and size, in the archive's sieve.
The tests do this for 25. It takes about as long as `check` does on one core.
"""

import argparse
import sys

import brute_rivals as brute
import treecsf
from treecsf.separation.parameters import Schedule
from treecsf_check.rivals import Search
from two_searches import checker_counts, producer_counts


def compare_differences(n):
    sieve = Schedule().sieve(n)
    checker, producer = checker_counts(n, sieve), producer_counts(n, sieve)
    if unequal := (checker - producer) + (producer - checker):
        sys.exit(f"the numbers differ, by these at each (level, size): {dict(unequal)}")
    for level in sorted({j for j, _ in checker}):
        count = sum(count for (j, _), count in checker.items() if j == level)
        print(f"level {level}: both find {count:,} differences")


def compare_rivals(largest):
    q, c, y = sieve = brute.strong_sieve(largest)
    _, _, ties = Search(largest, (q, c), y, (3, (0, 0)), 1).summary(0)  # every pair ties
    for n in range(1, largest + 1):
        expected = sorted(brute.many_rivals_from_forests(n, sieve))
        checker = [tuple(tie) for tie in ties if len(tie[0]) == n]
        producer = sorted((a.levels, b.levels) for a, b in treecsf.rivals(n))
        if not expected == checker == producer:
            sys.exit(f"n = {n}: the sets differ, with {len(expected), len(checker), len(producer)}")
        print(f"n = {n}: the same {len(expected):,} pairs", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("n", type=int)
    parser.add_argument("--differences", action="store_true")
    arguments = parser.parse_args()
    (compare_differences if arguments.differences else compare_rivals)(arguments.n)
