"""A committed record, built by Lake alone and by the driver. .ci/prove builds the small one."""

import os
import re
import signal
import subprocess

import pytest

from proof.driving import append, copy_build, halt_at, parts_run, wait_for_end

THEOREM = "Treecsf.cutsDistinguish_4_21 : CutsDistinguish 4 21 ∧ Distinguishes 21"


@pytest.fixture
def proof(driver):
    """Of a clone that has a record in three parts."""
    proof = driver.move_to_clone()
    driver.write_record("21 4 3")
    return proof


def test_lake_runs_one_part_at_a_time_and_resumes_after_a_kill(project, driver, proof):
    def start():
        return subprocess.Popen(
            ["lake", "build", "Records.N21Cuts4"],
            cwd=proof,
            env=driver.env,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            process_group=0,
        )

    def built(process):
        output = process.communicate()[0]
        return re.findall(r"Built Records\.N21Cuts4\.Part(\d)", output), output

    copy_build(project, proof)
    process = start()
    child = halt_at(process, 1)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    wait_for_end(child)
    parts, output = built(process := start())
    assert (process.returncode, parts) == (0, ["1", "2"])
    assert output.splitlines()[-2].endswith(THEOREM)
    assert output.splitlines()[-3].endswith("Treecsf.part2._native.native_decide.ax_1_1]")

    # Another axiom fails the build, and an edit of the proofs voids no part.
    soundness = proof / "Treecsf/Soundness.lean"
    soundness.write_text(re.sub(r"\bsound_cuts\b", "honest", soundness.read_text()))
    append(
        soundness,
        "axiom Treecsf.sound_cuts {N K parts : Nat} (hp : 0 < parts)\n"
        "  (h : ∀ part < parts, search N K parts part = true) : CutsDistinguish K N",
    )
    parts, output = built(process := start())
    assert (process.returncode, parts) == (1, [])
    assert "+  Treecsf.sound_cuts" in output


def test_the_driver_builds_the_committed_files_unless_parts_are_named(driver, proof):
    output = driver.run("--n 21 --cuts 4")
    assert output.endswith(f"PROVED {THEOREM}\n")
    record = driver.record("n21-cuts4")
    assert (record["target"], parts_run(output)) == ("Records.N21Cuts4", [0, 1, 2])
    for file in proof.glob("Records/N21Cuts4*/*.lean"):
        assert (driver.project.folder / file.relative_to(proof)).read_bytes() == file.read_bytes()

    driver.files("notes/*/0.json")[0].unlink()
    assert parts_run(driver.run("--n 21 --cuts 4")) == [0]
    assert driver.record("n21-cuts4")["rivals"] == record["rivals"]
    assert "Runs.N21Cuts4Parts3" in driver.run("--n 21 --cuts 4 --parts 3 --only 2", code=3)


def test_the_driver_refuses_a_record_that_was_edited_until_it_is_written_again(driver, proof):
    (proof / "Records/N21Cuts4/Part1.lean").unlink()
    assert "Records.N21Cuts4 were edited" in driver.run("--n 21 --cuts 4", code=6)
    driver.write_record("21 4 1")
    assert parts_run(driver.run("--n 21 --cuts 4")) == [0]
