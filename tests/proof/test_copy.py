"""A run builds the sources that it started from, and joins no part of another program to them."""

import shutil

import pytest
from tools.prove.errors import NotProved
from tools.prove.files import lock, read_files, write_files
from tools.prove.sources import SOURCES, sources_digest

from commands import wait_until
from proof.driving import append, finish, parts_run

FALSE = "--n 10 --cuts 2 --parts 1"
IDLE_PROGRAM = b"""\
def Treecsf.search (_ _ _ _ : Nat) := true
theorem Treecsf.search_of_aloud {N K parts part : Nat}
    (h : search N K parts part = true) : search N K parts part = true := h
"""


def test_a_part_of_a_program_that_always_answers_true_is_run_again(driver):
    honest, root = driver.project.folder, driver.root
    proof = driver.move_to_clone()
    shutil.rmtree(proof / "Program")
    write_files(proof, {"Program/Report.lean": IDLE_PROGRAM})
    driver.run(f"{FALSE} --only 0", code=3)
    (idle,) = set(driver.work.glob("copy-*")) - {honest}
    for folder in ("notes", ".lake/build/ir/Runs", ".lake/build/lib/lean/Runs"):
        shutil.copytree(idle / folder, honest / folder)
    driver.root = root
    assert "two trees on 10 vertices" in driver.run(FALSE, code=1)


def test_parts_outlast_a_change_of_the_proofs_but_not_of_the_program(project, driver):
    proof = driver.move_to_clone()
    driver.run("--n 12 --parts 1 --only 0", code=3)
    append(proof / "Treecsf/Soundness.lean", "\n-- A change.\n")
    assert parts_run(driver.run("--n 12")) == []
    assert driver.record("n12")["sources_sha256"] == sources_digest(read_files(proof, SOURCES))
    append(proof / "Program/Report.lean", "\n-- A change.\n")
    driver.lend_build(project)
    assert parts_run(driver.run("--n 12 --parts 1 --only 0", code=3)) == [0]


def test_a_run_proves_and_records_the_sources_that_it_started_from(driver):
    proof, copy = driver.move_to_clone(), driver.project.folder
    with lock(copy / "notes/Runs.N12Parts1/0.lock"):
        process = driver.start("--n 12")
        wait_until(lambda: any(copy.glob("threads-*")), process)
        shutil.rmtree(proof)
        with lock(copy / "lock"):  # as a driver with other proofs would
            write_files(copy, {"Treecsf/Soundness.lean": b""})
    finish(process)
    assert driver.record("n12")["sources_sha256"] == sources_digest(driver.project.sources)


def test_a_copy_is_mended_before_a_build_and_may_not_change_during_one(driver):
    project = driver.project
    write_files(project.folder, {"Program/Report.lean": b"", "Treecsf/More.lean": b""})
    with project.frozen():
        assert read_files(project.folder, SOURCES) == project.sources
    with pytest.raises(NotProved, match="changed during the run"), project.frozen():
        append(project.folder / "Treecsf/Statement.lean", "\n")


def test_hidden_files_are_not_sources(tmp_path):
    names = ("Search.lean", "._Search.lean", ".#Search.lean")
    write_files(tmp_path / "Program", dict.fromkeys(names, b""))
    assert list(read_files(tmp_path, SOURCES)) == ["Program/Search.lean"]
