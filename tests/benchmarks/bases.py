"""Time `treecsf.expand` in each basis, beside SageMath if its passagemath wheels are installed."""

import time
from importlib.util import find_spec

import networkx as nx

import treecsf

TREE = ":Sc@abbakJk_H_BGIek_ClM"  # on 20 vertices
PATHS = 30, 40
SAGE_BASES = "p", "m", "e", "h", "s"


def timed(function, *arguments, **options):
    began = time.process_time()
    result = function(*arguments, **options)
    return time.process_time() - began, result


def sage_seconds():
    """By basis, the time for the power sums and their conversion. The terms must equal ours."""
    from passagemath_combinat import SymmetricFunctions
    from passagemath_graphs import Graph
    from passagemath_modules import QQ

    first, power_sums = timed(Graph(TREE).chromatic_symmetric_function, QQ)
    seconds = {}
    for basis in SAGE_BASES:
        conversion, function = timed(getattr(SymmetricFunctions(QQ), basis)(), power_sums)
        assert {tuple(parts): c for parts, c in function} == treecsf.expand(TREE, basis=basis)
        seconds[basis] = f"{first + conversion:.1f}"
    return seconds


def compare():
    treecsf.expand(":@")  # loads its modules
    ours = {
        basis: [
            timed(treecsf.expand, tree, basis=basis)[0]
            for tree in (TREE, *map(nx.path_graph, PATHS))
        ]
        for basis in (*SAGE_BASES, "star")
    }
    sage = sage_seconds() if find_spec("passagemath_graphs") else {}
    paths = " | ".join(f"a path, n = {n}" for n in PATHS)
    print(f"\n| basis | SageMath | `treecsf.expand` | {paths} |\n" + "| --- " * 5 + "|")
    for basis, (small, *large) in ours.items():
        rest = " | ".join(f"{seconds:.2f}" for seconds in large)
        print(f"| {basis} | {sage.get(basis, '')} | {small:.3f} | {rest} |", flush=True)
