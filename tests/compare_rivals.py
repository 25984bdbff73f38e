"""Hold both programs' exact sets of rivals against brute force over all forests.

    python tests/compare_rivals.py 27

The tests do this up to 21. For 27 it takes some ten minutes, and 8 GB.
"""

import sys

import brute_rivals as brute
import treecsf
from treecsf_check.rivals import Search

if __name__ == "__main__":
    largest = int(sys.argv[1])
    q, c, y = sieve = brute.strong_sieve(largest)
    _, _, ties = Search(largest, (q, c), y, (3, (0, 0)), 1).summary(0)  # every pair ties
    for n in range(1, largest + 1):
        expected = sorted(brute.many_rivals_from_forests(n, sieve))
        checker = [tuple(tie) for tie in ties if len(tie[0]) == n]
        producer = sorted((a.levels, b.levels) for a, b in treecsf.rivals(n))
        if not expected == checker == producer:
            sys.exit(f"n = {n}: the sets differ, with {len(expected), len(checker), len(producer)}")
        print(f"n = {n}: the same {len(expected):,} pairs", flush=True)
