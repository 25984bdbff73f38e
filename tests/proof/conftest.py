"""Lean for the tests that need it. They are skipped without it, except under .ci/prove."""

import os
import shutil
import sys

import pytest

from commands import ROOT

sys.path.append(str(ROOT))  # for `tools.prove`


@pytest.fixture(scope="session")
def project():
    """The copy that `make prove` builds."""
    from tools.prove import toolchain
    from tools.prove.errors import NotProved
    from tools.prove.files import read_files
    from tools.prove.processes import process_group
    from tools.prove.project import Project
    from tools.prove.sources import SOURCES

    proof, work = ROOT / "proof", ROOT / "build" / "prove"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(toolchain, "INSTALLERS", ())
        try:
            found = toolchain.get_toolchain(proof, work, None, 0)
        except NotProved:
            (pytest.fail if "NEED_LEAN" in os.environ else pytest.skip)(
                "`make prove` installs Lean"
            )
    with process_group() as group:
        project = Project(read_files(proof, SOURCES), work, found, group, threads=2)
        with project.frozen():
            project.build("Program:shared", "Treecsf.Soundness", jobs=2)
        yield project


@pytest.fixture
def driver(project, tmp_path):
    from proof.driving import Driver

    driver = Driver(ROOT, tmp_path / "work", project.toolchain.bin)
    driver.lend_build(project)
    yield driver
    shutil.rmtree(driver.work, ignore_errors=True)
