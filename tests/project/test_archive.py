"""The archive claims only what a complete check has passed, and it can be published."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import tarfile
from string import digits

import pytest

from commands import ROOT, run
from treecsf.certificates.reading import read_certificate

CERTS = ROOT / "certs"
FILES = sorted(CERTS.glob("*.cert"), key=lambda p: (p.stem.rstrip(digits), len(p.stem), p.stem))
SWEEPS = [path for path in FILES if path.stem.rstrip(digits) == "n"]


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_certificate_opens_and_has_the_record_of_a_complete_audit(path):
    text = (CERTS / "audits" / f"{path.stem}.json").read_text()
    record, header = json.loads(text), read_certificate(path).header
    assert (record["verdict"], record["sha256"]) == ("VERIFIED", sha256(path))
    assert (record["file"], record["trees"]) == (path.name, header.trees)
    assert (record["n"], record["truncation"]) == (header.n, header.truncation)
    assert record["shards_checked"] + record["shards_from_receipts"] == record["shards"]
    if path in SWEEPS:
        assert (path.stem, record["shards"]) == (f"n{header.n}", header.shard_key.modulus)
        assert header.truncation == 3 or header.n > 32
    assert {"checker", "python", "gmpy2", "gmp"} <= record["versions"].keys()
    assert "/" not in text
    assert path.stat().st_size < (100_000 if header.n == 29 else 10_000_000)


def test_sums_and_records_cover_exactly_the_certificates():
    assert (CERTS / "SHA256SUMS").read_text() == "".join(f"{sha256(p)}  {p.name}\n" for p in FILES)
    assert {path.stem for path in CERTS.glob("audits/*")} == {path.stem for path in FILES}


def test_the_readme_claims_the_unbroken_range_that_is_archived():
    claimed = int(re.search(r"at most (\d+) vertices", (ROOT / "README.md").read_text())[1])
    assert [path.name for path in SWEEPS] == [f"n{n}.cert" for n in range(1, claimed + 1)]


def test_this_release_verifies_the_small_certificates():
    result = run("check", *SWEEPS[:22], CERTS / "pairs33.cert")
    assert result.returncode == 0
    assert result.stdout.count("VERIFIED") == 23


def test_the_tarball_is_deterministic_and_stands_alone(tmp_path):
    copy = tmp_path / "copy"  # with other dates on its files
    for folder in ("certs", "checker", "docs", "schema", "tools"):
        shutil.copytree(ROOT / folder, copy / folder, copy_function=shutil.copyfile)
    tarballs = [tmp_path / "a.tar.gz", tmp_path / "b.tar.gz"]
    for root, tarball in zip((ROOT, copy), tarballs, strict=True):
        subprocess.run([sys.executable, root / "tools/archive.py", tarball], check=True)
    assert sha256(tarballs[0]) == sha256(tarballs[1])
    with tarfile.open(tarballs[0]) as archive:
        archive.extractall(tmp_path, filter="data")
    unpacked = tmp_path / "treecsf-archive"
    assert len(list(unpacked.glob("certs/*.cert"))) == len(FILES)
    assert (unpacked / "certs/pairs33.s6").read_bytes() == (CERTS / "pairs33.s6").read_bytes()
    for page in unpacked.rglob("*.md"):
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)
    output = subprocess.check_output(
        [sys.executable, "-m", "treecsf_check", "../certs/n20.cert"], cwd=unpacked / "checker"
    )
    assert output.startswith(b"VERIFIED")
