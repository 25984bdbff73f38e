"""A part counts only when it is complete and from the same sources, and is never done twice."""

import json
import re
import signal
from contextlib import suppress
from dataclasses import replace

import psutil
import pytest
from tools.prove.files import lock

from commands import REFERENCE, wait_until
from proof.driving import append, finish


def parts_run(output):
    return sorted(map(int, re.findall(r"part (\d+) took", output)))


def worker(process, part):
    """Wait until the driver runs this part."""
    found = []

    def started():
        with suppress(psutil.Error):
            children = psutil.Process(process.pid).children()
            found.extend(c for c in children if f"Part{part}.lean" in c.cmdline())
        return found

    wait_until(started, process)
    return found[0]


def wait_for_end(child):
    with suppress(psutil.NoSuchProcess):
        while child.status() != psutil.STATUS_ZOMBIE:
            with suppress(psutil.TimeoutExpired):
                child.wait(0.05)


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_workers_die_with_the_driver_and_the_run_resumes(driver, sent, code):
    options = "--n 27 --parts 2 --workers 1"
    process = driver.start(options)
    child = worker(process, 1)
    process.send_signal(sent)
    assert parts_run(finish(process, code)) == [0]
    wait_for_end(child)
    assert [file.name for file in driver.files("*.olean")] == ["Part0.olean"]
    assert parts_run(driver.run(options)) == [1]
    known = json.loads((REFERENCE / "rivals.json").read_text())["rivals"]
    assert driver.record("n27")["rivals"] == known


def test_a_worker_that_the_system_kills_is_a_lack_of_memory_and_costs_no_other_part(driver):
    process = driver.start("--n 27 --parts 2 --workers 2")
    worker(process, 1).kill()
    output = finish(process, code=5)
    assert "part 1 was killed or ran out of memory" in output
    assert [file.name for file in driver.files("*.json")] == ["Part0.json"]


def test_some_parts_are_run_alone_and_a_part_that_another_driver_holds_is_left_to_it(driver):
    assert parts_run(driver.run("--n 12 --parts 3 --only 2", code=3)) == [2]
    (folder,) = {file.parent for file in driver.files("Part2.json")}
    with lock(folder / "Part0.lock", wait=False):
        process = driver.start("--n 12 --parts 3 --workers 1")
        wait_until((folder / "Part1.json").exists, process)
        assert not (folder / "Part0.lean").exists()
    assert parts_run(finish(process)) == [0, 1]


def test_a_run_resumes_with_its_own_number_of_parts_unless_another_is_named(driver):
    driver.run("--n 12 --parts 3 --only 0,2", code=3)
    assert parts_run(driver.run("--n 12")) == [1]
    assert parts_run(driver.run("--n 12 --parts 2")) == [0, 1]


def test_hidden_files_are_not_sources(project, tmp_path):
    (tmp_path / "Program").mkdir()
    for name in ("Search.lean", "._Search.lean", ".#Search.lean"):
        (tmp_path / "Program" / name).touch()
    assert replace(project, folder=tmp_path).sources() == [tmp_path / "Program" / "Search.lean"]


def test_two_drivers_share_the_parts(driver):
    processes = [driver.start("--n 20 --parts 4 --workers 1") for _ in range(2)]
    assert parts_run("".join(map(finish, processes))) == [0, 1, 2, 3]


def test_a_damaged_or_misplaced_part_is_run_again(driver):
    driver.run("--n 12 --parts 4 --only 0-3", code=3)
    receipts, compiled = driver.files("*.json"), driver.files("*.olean")
    receipts[0].write_bytes(receipts[0].read_bytes()[:-9])
    compiled[1].write_bytes(compiled[1].read_bytes()[:-9])
    for files in (receipts, compiled):
        files[2].write_bytes(files[3].read_bytes())
    assert parts_run(driver.run("--n 12 --parts 4")) == [0, 1, 2]


def test_parts_outlast_a_change_of_the_proofs_but_not_of_the_program(driver):
    proof = driver.move_to_copy()
    driver.run("--n 12 --parts 1 --only 0", code=3)
    append(proof / "Treecsf" / "Theorem.lean", "\n-- A change.\n")
    assert parts_run(driver.run("--n 12 --parts 1")) == []
    (old,) = driver.files("Part0.json")
    with lock(old.parents[1] / "n11-parts2" / "Part0.lock", wait=False):
        process = driver.start("--n 11 --parts 2")
        wait_until(lambda: driver.files("Part1.json"), process)
        append(proof / "Program" / "Report.lean", "\n-- A change.\n")
    assert "the program changed" in finish(process, code=6)
    assert parts_run(driver.run("--n 12 --parts 1 --only 0", code=3)) == [0]
    # Nor does it help to move the old part to where the new one belongs.
    (new,) = set(driver.files("Part0.json")) - {old, old.parents[1] / "n11-parts2" / old.name}
    for name in ("Part0.json", "Part0.olean"):
        old.with_name(name).replace(new.with_name(name))
    assert parts_run(driver.run("--n 12 --parts 1 --only 0", code=3)) == [0]
