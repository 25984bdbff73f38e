"""What a release offered and wrote still works. Its folder here was written by that release."""

import json
import shutil
from pathlib import Path

import pytest

from commands import run
from project.surface import surface

HERE = Path(__file__).parent
FIRST = HERE / "release-1.0.0"
HASHES = {
    call: sha256
    for path in sorted(HERE.glob("release-*/hashes.txt"))
    for sha256, call in (line.split(" ", 1) for line in path.read_text().splitlines())
}


def produced(call, folder):
    return json.loads(run("produce", *call.split(), "--out", folder, "--json").stdout)


def test_no_option_key_or_name_is_lost():
    paths = HERE.glob("release-*/surface.txt")
    released = {line for path in paths for line in path.read_text().splitlines()}
    assert len(released) > 200
    assert released - surface() == set()


@pytest.mark.parametrize("call", HASHES)
def test_the_same_call_gives_the_same_bytes(call, tmp_path):
    assert produced(call, tmp_path)["sha256"] == HASHES[call]


def test_a_run_resumes_from_the_journal_of_the_first_release(tmp_path):
    call = "--n 16 --prime-bits 20 --shards 7 --residues ties"
    shutil.copytree(FIRST / "journal", tmp_path / "n16.cert.work")
    summary = produced(call, tmp_path)
    assert (summary["shards_resumed"], summary["sha256"]) == (5, HASHES[call])
