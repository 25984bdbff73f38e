"""Lean for the tests that need it. They are skipped without it, except under .ci/prove."""

import os
import sys

import pytest

from commands import ROOT

sys.path.append(str(ROOT))  # for `tools.prove`


@pytest.fixture(scope="session")
def project():
    from tools.prove.processes import process_group
    from tools.prove.project import Project
    from tools.prove.toolchain import find_toolchain

    toolchain = find_toolchain(ROOT / "proof")
    if not toolchain:
        (pytest.fail if "NEED_LEAN" in os.environ else pytest.skip)("`make prove` installs Lean")
    with process_group() as group:
        yield Project(ROOT / "proof", toolchain, group, jobs=2)


@pytest.fixture
def driver(project, tmp_path):
    from proof.driving import Driver

    return Driver(ROOT, tmp_path / "work", project.toolchain.bin)
