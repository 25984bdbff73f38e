"""The records in Lean, and the archived runs against the search and what the pages claim."""

import json
import re
import shutil
import subprocess
import sys
from itertools import groupby

import networkx as nx
import pytest

import treecsf
from commands import ROOT
from platforms import needs_shell

CERTS = ROOT / "certs"
RECORDS = {path.stem: json.loads(path.read_bytes()) for path in CERTS.glob("proofs/*.json")}
LEAN = ROOT / "proof" / "Records"
SMALL = "N27Cuts5"  # which .ci/prove builds
SIEVE_CUTS = 6  # the most that the Lean program's sieve sees
COMMITTED = sorted(path.stem for path in LEAN.glob("*.lean"))


def form(file):
    """Its lines without their numbers. Those that repeat for each part count once."""
    lines = re.sub(r"\d+", "#", file.read_text(encoding="utf-8")).splitlines()
    return [line for line, _ in groupby(lines)]


@pytest.mark.parametrize("name", sorted(set(COMMITTED) - {SMALL}))
def test_a_large_record_differs_from_the_small_one_only_in_its_numbers(name):
    assert form(LEAN / f"{name}.lean") == form(LEAN / f"{SMALL}.lean")
    for file in (LEAN / name).iterdir():
        model = "Part0.lean" if file.stem == "Part0" else "Part1.lean"
        assert form(file) == form(LEAN / SMALL / model)


@needs_shell
def test_the_committed_records_are_what_the_driver_writes(tmp_path):
    def contents(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.lean")}

    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    for name in COMMITTED:
        numbers = [*re.findall(r"\d+", name), str(len(list((LEAN / name).iterdir())))]
        command = [sys.executable, "-m", "tools.prove.records", *numbers]
        subprocess.run(command, cwd=tmp_path, check=True)
    assert {SMALL, "N41Cuts6", "N43Cuts7"} <= set(COMMITTED)
    assert contents(tmp_path / "proof" / "Records") == contents(LEAN)


@pytest.mark.parametrize("name", sorted(RECORDS))
def test_a_record_has_its_theorem_and_no_axiom_but_leans_and_its_parts(name):
    record = RECORDS[name]
    n, cuts = record["n"], record["cuts"]
    claims = [f"CutsDistinguish {cuts} {n}"] * bool(cuts) + [f"Distinguishes {n}"]
    assert (record["verdict"], name) == ("PROVED", f"n{n}-cuts{cuts}" if cuts else f"n{n}")
    assert record["theorem"].partition(" : ")[2] == " ∧ ".join(claims)
    answers = [f"Treecsf.part{p['part']}._native.native_decide.ax_1_1" for p in record["parts"]]
    assert sorted(record["axioms"]) == sorted(
        ["propext", "Classical.choice", "Quot.sound", *answers]
    )
    if record.get("target", "").startswith("Records."):
        assert record["target"] == f"Records.N{n}Cuts{cuts}"
        assert f"N{n}Cuts{cuts}" in COMMITTED


@pytest.mark.parametrize("name", sorted(RECORDS))
def test_the_python_search_has_the_same_rivals_and_no_pair_against_the_theorem(name):
    record = RECORDS[name]
    n, cuts = record["n"], record["cuts"]
    other = f"cuts{min(cuts, SIEVE_CUTS)}-upto{n}.json" if cuts else f"audits/upto{n}.json"
    python = json.loads((CERTS / other).read_bytes())
    assert record["rivals"] == python["rivals"]
    for pair in python.get("pairs", []):
        a, b = (nx.from_sparse6_bytes(tree.encode()) for tree in pair)
        assert treecsf.expand(a, cuts=cuts) != treecsf.expand(b, cuts=cuts)


@pytest.mark.parametrize("page", ["README.md", "tools/archive_readme.md", "CITATION.cff"])
def test_the_pages_claim_the_largest_theorem(page):
    text = " ".join((ROOT / page).read_text(encoding="utf-8").split())
    claimed = int(re.search(r"at most (\d+) vertices", text)[1])
    assert claimed == max(record["n"] for record in RECORDS.values())
