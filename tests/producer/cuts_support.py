"""The terms with few cuts by their definition, and what is known of them."""

import json
from collections import Counter, defaultdict
from itertools import combinations
from math import prod

import treecsf
from commands import REFERENCE
from treecsf.trees.enumeration import free_trees
from treecsf.trees.levels import canonical, edges

KNOWN = json.loads((REFERENCE / "cuts.json").read_text())
COUNTS = [
    (int(cuts), int(n), count)
    for cuts, by_n in KNOWN["pairs_by_cuts_and_n"].items()
    for n, count in by_n.items()
]
PUBLISHED = [(pair["equal_to_cuts"], *map(tuple, pair["levels"])) for pair in KNOWN["pairs"]]


def form(tree):
    """The same for all trees that are isomorphic, whatever object gives them."""
    return canonical(treecsf.as_tree(tree).levels)


def terms_by_definition(levels, cuts):
    """Delete each set of at most so many edges. The sign counts the edges that remain."""
    n, all_edges, terms = len(levels), edges(levels), Counter()
    for size in range(min(cuts, n - 1) + 1):
        for deleted in combinations(range(1, n), size):
            top = list(range(n))
            for parent, child in all_edges:
                if child not in deleted:
                    top[child] = top[parent]
            terms[tuple(sorted(Counter(top).values(), reverse=True))] += (-1) ** (n - 1 - size)
    return dict(terms)


def value_of(terms, q, c):
    return sum(count * prod(c[part - 1] for part in parts) for parts, count in terms.items()) % q


def pairs_with_one(key, n):
    """All pairs of trees on n vertices that have the same key, sorted."""
    groups = defaultdict(list)
    for levels in free_trees(n):
        groups[key(levels)].append(levels)
    tied = (sorted(map(canonical, group)) for group in groups.values() if len(group) > 1)
    return sorted(pair for group in tied for pair in combinations(group, 2))
