"""The digest of the source covers every file, and describes the code that runs."""

import py_compile
import shutil
import subprocess
import sys

import pytest

from commands import ROOT
from treecsf_check import SOURCE_SHA256


@pytest.fixture
def package(tmp_path):
    return shutil.copytree(ROOT / "checker/treecsf_check", tmp_path / "treecsf_check")


def printed(package, code="print(treecsf_check.SOURCE_SHA256)"):
    command = [sys.executable, "-c", f"import treecsf_check; {code}"]
    return subprocess.check_output(command, cwd=package.parent, text=True).strip()


def test_neither_place_nor_line_endings_matter(package):
    for path in package.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert printed(package) == SOURCE_SHA256


def test_every_file_matters(package):
    digests = [SOURCE_SHA256]
    for name in ("__init__.py", "source.py", "minimal.py", "packed/lanes.py", "running/new.py"):
        with (package / name).open("a") as file:
            file.write("# changed\n")
        digests.append(printed(package))
    assert len(set(digests)) == 6


def test_neither_a_later_change_nor_a_stale_pyc_is_loaded(package):
    module = package / "extra.py"
    module.write_text("print('stale')")
    py_compile.compile(module, invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    module.write_text("print('digested')")
    change = f"open({str(module)!r}, 'w').close()"
    assert printed(package, f"{change}; import treecsf_check.extra") == "digested"
