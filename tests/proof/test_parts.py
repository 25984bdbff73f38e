"""A part counts only when Lake has finished it, and is never dropped or done twice."""

import json
import os
import signal

import pytest

from proof.driving import finish, halt_at, parts_run, wait_for_end


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_lean_dies_with_the_driver_and_the_run_resumes_with_its_notes(driver, sent, code):
    process = driver.start("--n 23 --parts 2 --workers 3")
    child = halt_at(process, 1)
    assert "--threads=3" in child.cmdline()
    process.send_signal(sent)
    assert parts_run(finish(process, code)) == [0]
    wait_for_end(child)
    (note,) = driver.files("notes/*/*.json")
    measured = json.loads(note.read_bytes())
    assert parts_run(driver.run("--n 23 --parts 2 --workers 1")) == [1]
    assert driver.record("n23")["parts"][0] == {"part": 0} | measured


def test_a_part_that_the_system_kills_is_a_lack_of_memory_and_costs_no_other(driver):
    process = driver.start("--n 23 --parts 2")
    halt_at(process, 1).kill()
    assert "was killed, or ran out of memory" in finish(process, code=5)
    assert parts_run(driver.run("--n 23 --parts 2 --only 0", code=3)) == []


def test_a_run_resumes_with_its_own_number_of_parts_unless_another_is_named(driver):
    assert parts_run(driver.run("--n 12 --parts 3 --only 1-2", code=3)) == [1, 2]
    assert parts_run(driver.run("--n 12")) == [0]
    assert driver.record("n12")["target"] == "Runs.N12Parts3"
    assert parts_run(driver.run("--n 12 --parts 2")) == [0, 1]


def test_two_drivers_run_no_part_twice(driver):
    processes = [driver.start("--n 12 --parts 3") for _ in range(2)]
    assert parts_run("".join(map(finish, processes))) == [0, 1, 2]


def test_a_part_without_its_note_or_its_trace_is_run_again(driver):
    driver.run("--n 12 --parts 3 --only 0-2", code=3)
    os.truncate(driver.files("notes/*/0.json")[0], 9)
    driver.files("Part1.trace")[0].unlink()
    before = driver.files("Part0.olean")[0].stat().st_mtime_ns
    assert parts_run(driver.run("--n 12 --parts 3")) == [0, 1]
    assert driver.files("Part0.olean")[0].stat().st_mtime_ns != before


def test_a_part_that_was_cut_short_proves_nothing_and_the_hint_mends_it(driver):
    driver.run("--n 12 --parts 1 --only 0", code=3)
    (compiled,) = driver.files("Part0.olean")
    os.truncate(compiled, 4096)
    assert "is damaged, as by a full disk, delete it" in driver.run("--n 12", code=6)
    compiled.unlink()
    assert parts_run(driver.run("--n 12")) == [0]
