"""Lean's definitions count what `csf` counts, and the search can answer false."""

import json

import networkx as nx

from commands import run
from proof.driving import ask_lean


def evaluate(project, folder, lines):
    head = ["import Treecsf.CutsStatement", "import Program.Search", "open Treecsf"]
    return list(map(json.loads, ask_lean(project, folder, [*head, *lines])))


def partitions(n, most):
    if n == 0:
        return [[]]
    return [[a, *rest] for a in range(1, min(n, most) + 1) for rest in partitions(n - a, a)]


def trees_to(most):
    return [nx.empty_graph(1), *(t for n in range(2, most + 1) for t in nx.nonisomorphic_trees(n))]


def in_lean(tree):
    bits = sum(1 << 7 * u + v for u, v in tree.to_directed().edges)
    return f"(fun u v : Fin {len(tree)} => Nat.testBit {bits} (7 * u.val + v.val))"


def expansions(trees, *options):
    text = b"".join(nx.to_graph6_bytes(tree, header=False) for tree in trees).decode()
    result = run("csf", "expand", "-", "--from", "graph6", "--format", "json", *options, input=text)
    lines = map(json.loads, result.stdout.splitlines())
    return [{tuple(parts): value for parts, value in line["terms"]} for line in lines]


def test_coefficient_is_the_monomial_expansion_on_every_tree_to_six_vertices(project, tmp_path):
    trees = trees_to(6)
    lines = [f"#eval {partitions(len(t), 6)}.map (coefficient {in_lean(t)})" for t in trees]
    expected = [
        [terms.get(tuple(parts), 0) for parts in partitions(len(tree), 6)]
        for tree, terms in zip(trees, expansions(trees, "--basis", "m"), strict=True)
    ]
    assert len(trees) == 14
    assert evaluate(project, tmp_path, lines) == expected


def test_cut_count_is_the_terms_with_few_cuts_on_every_tree_to_six_vertices(project, tmp_path):
    trees, cuts = trees_to(6), 3
    lines, expected = [], []
    for tree, terms in zip(trees, expansions(trees, "--cuts", cuts), strict=True):
        sizes = partitions(len(tree), 6)
        for k in range(cuts + 1):
            lines.append(f"#eval {sizes}.map (cutCount {in_lean(tree)} {k})")
            expected.append([abs(terms.get(tuple(s), 0)) * (len(s) == k + 1) for s in sizes])
    assert len(trees) == 14
    assert evaluate(project, tmp_path, lines) == expected


def test_rounds_that_cannot_separate_make_the_search_answer_false(project, tmp_path):
    """The first rivals have 7 vertices. Either round alone separates them."""
    blind = "{ Rounds.standard 7 with a := ⟨0, 0, 0⟩, later := [] }"
    searches = {
        f"6 63 1 0 {blind}": True,
        f"7 63 1 0 {blind}": False,
        "7 63 1 0 { Rounds.standard 7 with later := [] }": True,
        "7 63 1 0 { Rounds.standard 7 with a := ⟨0, 0, 0⟩ }": True,
    }
    lines = [f"#eval search {arguments}" for arguments in searches]
    assert evaluate(project, tmp_path, lines) == list(searches.values())


def test_a_table_with_a_tree_too_few_or_too_many_or_misplaced_fails_its_test(project, tmp_path):
    def changed(field, change):
        return f"{{ Table.upTo 6 with {field} := (Table.upTo 6).{field}.modify 6 {change} }}"

    tables = {
        "(Table.upTo 6)": True,
        "(Table.upTo 5)": False,
        changed("firsts", "(·.pop)"): False,
        changed("firsts", "(·.push leaf)"): False,
        changed("firsts", "(·.reverse)"): False,
        changed("starts", "(·.map (·.map (· + 1)))"): False,
    }
    lines = [f"#eval Table.reaches {table} 6" for table in tables]
    assert evaluate(project, tmp_path, lines) == list(tables.values())
