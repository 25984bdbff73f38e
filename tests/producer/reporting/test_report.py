"""`csf report`: its tables, its reading of audit records and its plots."""

import csv
import hashlib
import json
import shutil
import subprocess
import sys
from math import comb

import pytest

from commands import ENVIRONMENT, REFERENCE
from producer.library_support import csf
from treecsf import InputError
from treecsf.certificates.reading import read_certificate
from treecsf.reporting.archive import read_archive
from treecsf.reporting.plots import draw
from treecsf.reporting.proofs import read_proofs


@pytest.fixture(scope="module")
def record():
    command = ["check", "--json", "--jobs", "1", REFERENCE / "n10.cert"]
    return json.loads(subprocess.check_output(command, env=ENVIRONMENT))


@pytest.fixture
def archive(tmp_path, record):
    for name in ("n2.cert", "n10.cert", "n15.cert"):
        shutil.copy(REFERENCE / name, tmp_path)
    (tmp_path / "audits").mkdir()
    (tmp_path / "audits" / "n10.json").write_text(json.dumps(record | {"core_seconds": 2.5}))
    return tmp_path


def table(archive):
    return list(csv.DictReader(csf("report", archive, "--format", "csv").stdout.splitlines()))


def test_csv_has_the_facts_in_order_of_n(archive):
    csf("distinguish", ":An", ":Bc", "--out", archive / "listed.cert")
    rows = table(archive)
    assert [row["n"] for row in rows] == ["2", "10", "15"]
    assert [row["audit"] for row in rows] == ["missing", "matches", "missing"]
    data = (archive / "n10.cert").read_bytes()
    assert rows[1] == {
        "n": "10",
        "trees": "106",
        "truncation": "3",
        "primes": "127;113",
        "tuples": "116 4 9;2 49 11",
        "shards": "3",
        "ties": "14",
        "tied_after_round": "30;0",
        "bytes": str(len(data)),
        "sha256": hashlib.sha256(data).hexdigest(),
        "audit": "matches",
    }


@pytest.mark.parametrize(
    "change",
    [
        {"verdict": "PARTIAL"},
        {"sha256": "0" * 64},
        {"n": 11},
        {"trees": 105},
        {"truncation": 2},
        {"kind": "listed-trees"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_record_of_anything_else_does_not_match(archive, record, change):
    (archive / "audits" / "n10.json").write_text(json.dumps(record | change))
    assert table(archive)[1]["audit"] == "differs"


@pytest.mark.parametrize("text", ["", "{", "[]"])
def test_damaged_record(archive, text):
    (archive / "audits" / "n10.json").write_text(text)
    assert table(archive)[1]["audit"] == "unreadable"


def test_markdown_names_each_round_once(archive):
    results, rounds = csf("report", archive).stdout.split("\n\n")
    assert "| 15 | 7,741 | 3 | R4, R5 | 11 | 8 | 16 / 0 | 24,420 |" in results
    assert "| R2 | 127 | (116, 4, 9) |" in rounds


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_compiles_and_fits_the_page(archive):
    body = csf("report", archive, "--format", "latex").stdout
    document = f"\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}\n"
    (archive / "table.tex").write_text(document)
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "table.tex"], cwd=archive)
    assert b"Output written" in log
    assert b"Overfull" not in log


def test_plots_show_the_data(archive):
    trees, times, ties = draw(read_archive([archive], print)).axes
    assert trees.lines[0].get_xydata().tolist() == [[2, 1], [10, 106], [15, 7741]]
    assert [line.get_xdata()[0] for line in trees.lines[1:]] == [23, 25, 29]
    assert times.lines[0].get_xydata().tolist() == [[10, 2.5]]
    shards = read_certificate(archive / "n10.cert").shards
    predicted, found = (line.get_ydata()[0] for line in ties.lines)
    assert predicted == pytest.approx(sum(comb(shard.trees, 2) for shard in shards) / 127)
    assert found == sum(comb(len(tie), 2) for shard in shards for tie in shard.ties)


def test_plots_show_finished_proofs_and_name_the_other_files(archive, tmp_path):
    good = {"verdict": "PROVED", "n": 7, "cpu_seconds": 1.5}
    bad = [good | {"verdict": "FAILED"}, good | {"n": 10**9}, good | {"cpu_seconds": None}, [good]]
    (tmp_path / "proofs").mkdir()
    for name, text in enumerate([*map(json.dumps, [good, *bad]), "{"]):
        (tmp_path / "proofs" / f"{name}.json").write_text(text)
    notes = []
    proofs = read_proofs([tmp_path, REFERENCE / "n1.cert"], notes.append)
    trees, times, _ = draw(read_archive([archive], print), proofs).axes
    assert trees.lines[1].get_xydata().tolist() == [[7, 1 + 1 + 1 + 2 + 3 + 6 + 11]]
    assert times.lines[1].get_xydata().tolist() == [[7, 1.5]]
    assert [note.split(".json")[0][-1] for note in notes] == list("12345")


def test_plot_without_audit_records(tmp_path):
    csf("report", REFERENCE / "n1.cert", "--plot", tmp_path / "plot.svg")
    assert "no matching audit records" in (tmp_path / "plot.svg").read_text()


def test_refusals(archive, monkeypatch):
    with pytest.raises(InputError, match="no all-trees certificate"):
        csf("report", archive / "audits")
    with pytest.raises(InputError, match="must end in"):
        csf("report", archive, "--plot", archive / "n2.cert")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="needs matplotlib"):
        csf("report", archive, "--plot", archive / "plot.png")
