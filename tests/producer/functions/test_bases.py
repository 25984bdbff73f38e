"""The bases m, e, h, s and star: against Sage, counted colourings, and by converting back."""

import json
import random
from collections import Counter
from functools import cache
from itertools import permutations, product
from math import comb, factorial, prod

import networkx as nx
import pytest
from flint import fmpz_mat, fmpz_poly

import treecsf
from commands import REFERENCE, run
from producer.library_support import csf, stanley_sum
from treecsf import InputError
from treecsf.functions.notation import format_sage

OTHERS = ["m", "e", "h", "s", "star"]
FROM_SAGE = [json.loads(line) for line in (REFERENCE / "bases.jsonl").read_text().splitlines()]


def members(basis, point, n):
    """The value of each member of the basis, from its definition, where the variables are given."""
    e = prod(fmpz_poly([1, x]) for x in point)
    h = prod(fmpz_poly([x**i for i in range(n + 1)]) for x in point)

    def schur(parts):  # Jacobi and Trudi
        rows = range(len(parts))
        return fmpz_mat([[h[parts[i] - i + j] for j in rows] for i in rows]).det()

    @cache
    def monomial(parts, used=0):
        if used == len(point):
            return int(not parts)
        total = monomial(parts, used + 1)
        for part in set(parts):
            at = parts.index(part)
            total += point[used] ** part * monomial(parts[:at] + parts[at + 1 :], used + 1)
        return total

    factor = {
        "p": lambda k: sum(x**k for x in point),
        "e": lambda k: e[k],
        "h": lambda k: h[k],
        "star": lambda k: sum(x * (sum(point) - x) ** (k - 1) for x in point),
    }.get(basis)
    return {"m": monomial, "s": schur}.get(basis, lambda parts: prod(map(factor, parts)))


def value(tree, basis, point):
    member = members(basis, point, len(tree))
    return sum(c * member(parts) for parts, c in treecsf.expand(tree, basis=basis).items())


def random_point(n):
    return random.Random(n).sample(range(2**30), n)


class SageBasis:
    """What `p` or `m` is to a Sage expression, with numbers for symmetric functions."""

    def __init__(self, member):
        self.member = member

    def __getitem__(self, parts):
        return self.member(parts if isinstance(parts, tuple) else (parts,))


@pytest.mark.parametrize("basis", "mehs")
@pytest.mark.parametrize("row", FROM_SAGE, ids=lambda row: row["sparse6"])
def test_agrees_with_sage(row, basis):
    assert treecsf.expand(row["sparse6"], basis=basis) == {tuple(p): c for p, c in row[basis]}


@pytest.mark.parametrize("tree", [t for n in range(2, 7) for t in nx.nonisomorphic_trees(n)])
def test_monomial_coefficients_count_colourings(tree):
    n = len(tree)
    edges, counts = list(tree.edges), Counter()
    for colours in product(range(n), repeat=n):
        if all(colours[u] != colours[v] for u, v in edges):
            uses = [colours.count(colour) for colour in range(n)]
            if uses == sorted(uses, reverse=True):
                counts[tuple(filter(None, uses))] += 1
    assert treecsf.expand(tree, basis="m") == counts


@pytest.mark.parametrize("basis", OTHERS)
def test_every_basis_gives_the_number_of_colourings(basis):
    tree = nx.random_labeled_tree(16, seed=1)
    for colours in (1, 2, 3, 7):
        assert value(tree, basis, [1] * colours) == colours * (colours - 1) ** 15


@pytest.mark.parametrize("basis", OTHERS)
@pytest.mark.parametrize(
    "tree",
    [nx.path_graph(18), nx.star_graph(17), nx.random_labeled_tree(20, seed=2)],
    ids=["path", "star", "random"],
)
def test_has_the_value_of_the_power_sums_in_n_variables(tree, basis):
    point = random_point(len(tree))
    assert value(tree, basis, point) == value(tree, "p", point)


def times(f, g):
    result = Counter()
    for (a, x), (b, y) in product(f.items(), g.items()):
        result[tuple(sorted(a + b, reverse=True))] += x * y
    return result


def partitions(n, largest):
    if n == 0:
        yield ()
    for first in range(1, min(n, largest) + 1):
        yield from ((first, *rest) for rest in partitions(n - first, first))


@cache
def in_power_sums(basis, parts):
    """A member of the basis, times the factorial of its degree."""
    n = sum(parts)
    if basis == "s":
        total = Counter()
        for order in permutations(range(len(parts))):
            sizes = [part - i + j for (i, part), j in zip(enumerate(parts), order, strict=True)]
            if min(sizes) >= 0:
                sign = (-1) ** sum(a > b for i, a in enumerate(order) for b in order[i:])
                total.update(times({(): sign}, in_power_sums("h", tuple(filter(None, sizes)))))
        return total
    if basis == "m":  # p_k m_rest is a multiple of this member, plus members with fewer parts
        if len(parts) == 1:
            return {parts: factorial(n)}
        k, rest = parts[0], parts[1:]
        total = times({(k,): factorial(n) // factorial(n - k)}, in_power_sums("m", rest))
        for i in map(rest.index, set(rest)):
            total.subtract(in_power_sums("m", (k + rest[i], *rest[:i], *rest[i + 1 :])))
        return {p: c // parts.count(k) for p, c in total.items()}
    if len(parts) > 1:
        both = times(in_power_sums(basis, parts[:1]), in_power_sums(basis, parts[1:]))
        return times({(): comb(n, parts[0])}, both)
    if basis == "star":
        return times({(): factorial(n)}, stanley_sum([0] + [1] * (n - 1)))
    return {
        p: (-1 if basis == "e" else 1) ** (n - len(p))
        * (factorial(n) // prod(k**m * factorial(m) for k, m in Counter(p).items()))
        for p in partitions(n, n)
    }


@pytest.mark.parametrize("basis", OTHERS)
def test_converts_back_to_power_sums(basis):
    for tree in (tree for n in range(1, 9) for tree in treecsf.all_trees(n)):
        total = Counter()
        for parts, c in treecsf.expand(tree, basis=basis).items():
            total.update(times({(): c}, in_power_sums(basis, parts)))
        expected = times({(): factorial(tree.n)}, stanley_sum(tree.levels))
        assert {parts: c for parts, c in total.items() if c} == expected


@pytest.mark.parametrize(
    ("basis", "text", "latex"),
    [
        (
            "m",
            "24 m[1,1,1,1] + 6 m[2,1,1] + 2 m[2,2]",
            "24 m_{(1,1,1,1)} + 6 m_{(2,1,1)} + 2 m_{(2,2)}",
        ),
        ("e", "2 e2^2 + 2 e3 e1 + 4 e4", "2 e_{2}^{2} + 2 e_{3} e_{1} + 4 e_{4}"),
        (
            "s",
            "8 s[1,1,1,1] + 4 s[2,1,1] + 2 s[2,2]",
            "8 s_{(1,1,1,1)} + 4 s_{(2,1,1)} + 2 s_{(2,2)}",
        ),
        (
            "star",
            "st2^2 - st3 st1 + st4",
            r"\mathrm{st}_{2}^{2} - \mathrm{st}_{3} \mathrm{st}_{1} + \mathrm{st}_{4}",
        ),
    ],
)
def test_text_and_latex(basis, text, latex):
    assert csf("expand", "0-1 1-2 2-3", "--basis", basis).stdout == text + "\n"
    assert csf("expand", "0-1 1-2 2-3", "--basis", basis, "--format=latex").stdout == latex + "\n"


@pytest.mark.parametrize("basis", OTHERS)
def test_json_and_sage_hold_the_function(basis):
    text = FROM_SAGE[-1]["sparse6"]
    tree, point = nx.from_sparse6_bytes(text.encode()), random_point(12)
    terms = [[list(parts), c] for parts, c in treecsf.expand(tree, basis=basis).items()]
    printed = csf("expand", text, "--basis", basis, "--format", "json").stdout
    assert json.loads(printed) == {"n": 12, "basis": basis, "terms": terms}
    name = "p" if basis == "star" else basis
    printed = csf("expand", text, "--basis", basis, "--format", "sage").stdout
    assert eval(printed, {}, {name: SageBasis(members(name, point, 12))}) == value(tree, "p", point)


def test_a_long_sum_for_sage_compiles():
    terms = treecsf.expand(nx.path_graph(30))
    p = SageBasis(lambda parts: 3 ** len(parts))
    assert eval(format_sage(terms), {"p": p}) == 3 * 2**29


@pytest.mark.parametrize("option", [["--k", "3"], ["--sequence"]], ids=str)
def test_truncations_and_sequences_belong_to_power_sums(option):
    result = run("csf", "expand", ":DaXb", "--basis", "e", *option)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{option[0]} belongs to --basis p" in result.stderr
    assert csf("expand", ":DaXb", "--basis", "p", *option).exit_code == 0


@pytest.mark.parametrize("basis", OTHERS)
def test_the_library_refuses(basis):
    with pytest.raises(InputError, match="k belongs to the basis p"):
        treecsf.expand(":DaXb", k=5, basis=basis)
    with pytest.raises(InputError, match=f"41 vertices; in the basis {basis} the limit is 40"):
        treecsf.expand(nx.path_graph(41), basis=basis)
    with pytest.raises(InputError, match="is not one of p, m, e, h, s, star"):
        treecsf.expand(":DaXb", basis=basis.upper())


def test_a_star_at_the_limit_is_one_term():
    assert treecsf.expand(nx.star_graph(39), basis="star") == {(40,): 1}
