"""The archive claims only what a complete check has passed, and it can be published."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
from string import digits

import pytest

import treecsf_check
from commands import REFERENCE, ROOT, records, run
from treecsf.certificates.reading import read_certificate

CERTS = ROOT / "certs"
FILES = sorted(CERTS.glob("*.cert"), key=lambda p: (p.stem.rstrip(digits), len(p.stem), p.stem))
SWEEPS = [path for path in FILES if path.stem.rstrip(digits) == "n"]
SEARCHES = [path for path in FILES if path.stem.rstrip(digits) == "upto"]


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_certificate_opens_and_has_the_record_of_a_complete_audit(path):
    text = (CERTS / "audits" / f"{path.stem}.json").read_text()
    record, header = json.loads(text), read_certificate(path).header
    assert (record["verdict"], record["sha256"]) == ("VERIFIED", sha256(path))
    assert (record["file"], record["n"], record["trees"]) == (path.name, header.n, header.trees)
    assert record["truncation"] == (None if path in SEARCHES else header.truncation)
    assert record["shards_checked"] + record["shards_from_receipts"] == record["shards"]
    if path in SWEEPS:
        assert (path.stem, record["shards"]) == (f"n{header.n}", header.shard_key.modulus)
        assert header.truncation == 3 or header.n > 32
    if path in SEARCHES:
        assert (path.stem, record["shards"]) == (f"upto{header.n}", header.shards)
        assert path.stat().st_size < 1_000_000
    assert {"checker", "python", "gmpy2", "gmp"} <= record["versions"].keys()
    assert "/" not in text
    assert path.stat().st_size < (100_000 if header.n == 29 else 10_000_000)


def test_sums_and_records_cover_exactly_the_certificates():
    assert (CERTS / "SHA256SUMS").read_text() == "".join(f"{sha256(p)}  {p.name}\n" for p in FILES)
    assert {path.stem for path in CERTS.glob("audits/*")} == {path.stem for path in FILES}


@pytest.mark.parametrize("page", ["README.md", "tools/archive_readme.md"])
def test_the_readmes_claim_what_is_archived(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    searched, swept = map(int, re.findall(r"\| (\d+) \|.*certs/.*\.cert", text))
    assert SEARCHES[-1].name == f"upto{searched}.cert"
    assert [path.name for path in SWEEPS] == [f"n{n}.cert" for n in range(1, swept + 1)]


@pytest.mark.parametrize("path", SEARCHES, ids=lambda path: path.name)
def test_the_searches_agree_with_each_other_and_the_reference_and_leave_no_tie(path):
    def rivals(path):
        return json.loads((CERTS / "audits" / f"{path.stem}.json").read_text())["rivals"]

    known, shards = json.loads((REFERENCE / "rivals.json").read_text()), records(path)[1:-1]
    assert known["rivals"].items() <= rivals(path).items() <= rivals(SEARCHES[-1]).items()
    totals = [sum(counts) for counts in zip(*(shard["rivals"] for shard in shards), strict=True)]
    assert totals == list(rivals(path).values())
    assert not any(shard["ties"] for shard in shards)


def test_every_digest_of_code_has_its_release_and_commit():
    records = [json.loads(path.read_bytes()) for path in CERTS.rglob("*.json")]
    digests = {(record[key], key) for record in records for key in record if "_sha256" in key}
    row = r"^\| `([0-9a-f]{64})` \| `(\w+)` \| [^|]+ \| \d+\.\d+\.\d+ \| `[0-9a-f]{40}` \|$"
    assert digests
    assert set(re.findall(row, (CERTS / "README.md").read_text(encoding="utf-8"), re.M)) == digests


def test_the_readme_shows_the_verdict_of_the_archived_check():
    record = json.loads((CERTS / "audits" / "n29.json").read_bytes())
    line = f"\nVERIFIED certs/n29.cert: {record['statement']}\n"
    assert line in (ROOT / "README.md").read_text(encoding="utf-8")


def test_a_checkout_with_autocrlf_has_the_same_bytes(tmp_path):
    names = [".ci/prove", "Makefile", "certs/SHA256SUMS", "certs/n9.cert", "proof/lakefile.toml"]
    names += ["certs/pairs33.s6", "docs/record.png", "proof/Treecsf.lean", "proof/lean-toolchain"]
    for name in (".gitattributes", *names):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(ROOT / name, tmp_path / name)
    env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for step in ("init", "add .", "checkout-index --all --prefix=out/"):
        git = ["git", "-c", "core.autocrlf=true", *step.split()]
        subprocess.run(git, cwd=tmp_path, env=env, check=True)
    assert [name for name in names if sha256(tmp_path / "out" / name) != sha256(ROOT / name)] == []


def test_the_citation_and_both_programs_have_one_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    assert treecsf_check.__version__ == version
    for name in ("produce", "csf", "check"):
        result = run(name, "--version")
        assert (result.returncode, result.stdout) == (0, f"treecsf {version}\n")


def test_this_release_verifies_the_small_certificates():
    result = run("check", *SWEEPS[:22], CERTS / "pairs33.cert")
    assert result.returncode == 0
    assert result.stdout.count("VERIFIED") == 23


def test_the_tarball_is_deterministic_and_stands_alone(tmp_path):
    copy = tmp_path / "copy"  # with other dates on its files
    ignore = shutil.ignore_patterns(".lake", ".lean*", "__pycache__")
    for folder in ("certs", "checker", "docs", "producer", "proof", "schema", "tools"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=ignore, copy_function=shutil.copyfile)
    for name in ("CITATION.cff", "constraints.txt", "pyproject.toml"):
        shutil.copyfile(ROOT / name, copy / name)
    (copy / "proof" / ".lean").mkdir()  # as after `make prove`
    (copy / "certs" / "._n1.cert").touch()
    tarballs = [tmp_path / "a.tar.gz", tmp_path / "b.tar.gz"]
    for root, tarball in zip((ROOT, copy), tarballs, strict=True):
        subprocess.run([sys.executable, root / "tools/archive.py", tarball], check=True)
    assert sha256(tarballs[0]) == sha256(tarballs[1])
    with tarfile.open(tarballs[0]) as archive:
        archive.extractall(tmp_path, filter="data")
    unpacked = tmp_path / "treecsf-archive"
    assert len(list(unpacked.glob("certs/*.cert"))) == len(FILES)
    assert (unpacked / "certs/pairs33.s6").read_bytes() == (CERTS / "pairs33.s6").read_bytes()
    for path in ROOT.glob("proof/Records/**/*.lean"):
        assert (unpacked / path.relative_to(ROOT)).read_bytes() == path.read_bytes()
    for page in unpacked.rglob("*.md"):
        for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)
        assert not re.search(r"(`|^    )make\b", page.read_text(), re.M), page.name
        for script in re.findall(r"python3? (tools/\S+)", page.read_text()):
            assert (unpacked / script).exists(), (page.name, script)
    commands = tomllib.loads((unpacked / "pyproject.toml").read_text())["project"]["scripts"]
    assert commands.keys() == {"check", "csf", "produce"}
    for module in (target.partition(":")[0].replace(".", "/") for target in commands.values()):
        assert any(unpacked.glob(f"*/{module}.py"))
    output = subprocess.check_output(
        [sys.executable, "-m", "treecsf_check", "../certs/n20.cert"], cwd=unpacked / "checker"
    )
    assert output.startswith(b"VERIFIED")
