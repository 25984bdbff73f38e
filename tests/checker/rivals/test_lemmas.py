"""Each lemma of docs/rivals.md, against exact polynomials."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, product
from math import prod

import pytest

import brute_rivals as brute
from brute_rivals import children, exact_series, expansion
from treecsf_check.rivals import Search, levels


def weight(polynomial, w):
    return Counter({parts: a for parts, a in polynomial.items() if sum(parts) == w})


def vertices(forest):
    return sum(map(len, Counter(forest).elements()))


def fringe(forest, j):
    parts = (Counter([tree]) if len(tree) <= j else fringe(children(tree), j) for tree in forest)
    return sum(parts, Counter())


def difference(a, b, j):
    return fringe(a, j) - fringe(b, j), fringe(b, j) - fringe(a, j)


def add(tree, own, other):
    wanted = Counter(children(tree))
    return own - wanted + Counter([tree]), other + (wanted - own)


def rival_forests(n):
    if n % 2 == 0:
        return brute.within(brute.rival_forests(n, brute.strong_sieve(n)))
    pairs = sorted(brute.many_rivals_from_forests(n, brute.strong_sieve(n)))
    return [(children(a), children(b)) for a, b in pairs]


@cache
def steps():
    """For some rivals and each level j: h, j, the parent, the difference and its new pendants."""
    found = []
    for n in (12, 13, 17):
        for (a, b), j in product(rival_forests(n), range(1, n // 2 + 1)):
            new = difference(a, b, j)
            added = [[tree for tree in side.elements() if len(tree) == j] for side in new]
            if any(new):
                found.append((n // 2, j, difference(a, b, j - 1), new, added))
    return found


@pytest.mark.parametrize("n", range(1, 9))
def test_the_recursion_gives_the_sum_over_edge_subsets(n):
    for tree in [tree for tree in brute.rooted_trees(n) if len(tree) == n]:
        parent = {v: max(u for u in range(v) if tree[u] < tree[v]) for v in range(1, n)}
        terms = Counter()
        for subset in (s for size in range(n) for s in combinations(parent, size)):
            top = list(range(n))
            for v in subset:
                top[v] = top[parent[v]]
            terms[tuple(sorted(Counter(top).values(), reverse=True))] += 1
        assert expansion(tree) == terms


@pytest.mark.parametrize("n", range(1, 12))
def test_lemma_1_the_upper_half_is_the_series_of_the_forest(n):
    for forest in brute.tree_forests(n):
        function, series = expansion(brute.levels(forest, n)), exact_series(forest)
        sizes = Counter(len(pendant) for tree in forest for pendant in brute.pendants(tree))
        for w in range(n // 2 + 1):
            derivative = {p[1:]: a * p.count(n - w) for p, a in function.items() if p[0] == n - w}
            assert (
                derivative
                == weight(series, w)
                == weight(exact_series(fringe(forest, w).elements()), w)
            )
            assert series[(w,)] == sizes[w]


def test_lemma_2_pendants_are_added_in_any_order_and_no_side_shrinks():
    draw = random.Random(1)
    for _, _, (p, q), new, (lefts, rights) in steps():
        assert len(lefts) == len(rights)
        order = [(tree, 0) for tree in lefts] + [(tree, 1) for tree in rights]
        for tree, side in draw.sample(order, len(order)):
            before = vertices(p), vertices(q)
            p, q = add(tree, q, p)[::-1] if side else add(tree, p, q)
            assert vertices(p) >= before[0] and vertices(q) >= before[1]
        assert (p, q) == new
    assert max(len(lefts) for *_, (lefts, _) in steps()) > 1


def test_lemma_3_the_pendants_close_the_gap_which_vanishes_at_y():
    gaps = 0
    for _, j, old, _, added in steps():
        sides = [weight(exact_series(side.elements()), j) for side in old]
        closed = [
            sum(map(expansion, trees), side) for side, trees in zip(sides, added, strict=True)
        ]
        assert closed[0] == closed[1]
        for y in (2, 1000):
            assert len({sum(a * y ** len(p) for p, a in side.items()) for side in sides}) == 1
        gaps += sides[0] != sides[1]
    assert gaps


def test_lemma_4_the_cheaper_tree_of_a_rerooting_takes_half_the_room():
    trees = [tree for tree in brute.rooted_trees(6) if len(tree) == 6]
    pairs = [(a, b) for a in trees for b in trees if a != b and expansion(a) == expansion(b)]
    parents = {
        tuple(frozenset(side.items()) for side in old) for _, j, old, *_ in steps() if j == 6
    }
    for p, q in ([Counter(dict(side)) for side in parent] for parent in parents):
        for a, b in pairs:
            below = Counter(children(a)), Counter(children(b))
            outsides = below[0] - p, below[1] - q
            used = vertices(add(b, *add(a, p, q)[::-1])[0]) - vertices(q)
            assert used == sum(map(vertices, outsides)) - vertices(outsides[0] & outsides[1]) + 1
            assert 2 * min(map(vertices, outsides)) - vertices(below[0] & below[1]) < used
    assert len(parents) > 5


def test_lemma_5_unmatched_children_fit_beside_the_pendants():
    for h, j, (p, _), _, (lefts, rights) in steps():
        offered = p + Counter(child for tree in rights for child in children(tree))
        for tree in lefts:
            assert vertices(Counter(children(tree)) - offered) <= 2 * h - len(lefts) * j


@pytest.mark.parametrize("q", [11, 2**62 - 57])
def test_classes_and_rises_are_those_of_the_exact_series(q):
    """The rise d of f = sigma/rho has d sigma rho = t (sigma' rho - rho' sigma)."""
    h, c = 7, [q - 1 - i * i % 5 for i in range(7)]
    search = Search(2 * h, (q, c), 2, (3, (1, 1)), 1)

    def at_c(polynomial):
        terms = [weight(polynomial, w).items() for w in range(h + 1)]
        return [sum(a * prod(c[i - 1] for i in parts) for parts, a in part) for part in terms]

    assert sorted(levels(tree.children) for tree in search.trees) == sorted(brute.rooted_trees(h))
    for tree in search.trees:
        form = levels(tree.children)
        sigma, rho = exact_series([form]), exact_series(children(form))
        s, r, both = at_c(sigma), at_c(rho), at_c(brute.times(sigma, rho))
        assert tree.u == s[tree.size] % q
        d = [0] * tree.size + [tree.size * tree.u, *search.at_c.rise(tree)]
        for w in range(h + 1):
            terms = (d[i] * both[w - i] - (2 * i - w) * s[i] * r[w - i] for i in range(w + 1))
            assert sum(terms) % q == 0
