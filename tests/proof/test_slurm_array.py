"""The array script for the proof in docs/scaling.md, run by bash at a small size."""

import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

from commands import ROOT
from proof.driving import parts_run

PAGE = (ROOT / "docs/scaling.md").read_text(encoding="utf-8")
(SCRIPT,) = (s for s in re.findall(r"#!/bin/bash\n.*?\n\n", PAGE, re.DOTALL) if "tools.prove" in s)


def test_the_tasks_leave_nothing_to_search_and_a_task_fails_on_a_tie(driver):
    def task(number, claim):
        script = re.sub(r"--n \d+ --cuts \d+ --parts \d+", f"{claim} --work {driver.work}", SCRIPT)
        environment = driver.env | {"SLURM_ARRAY_TASK_ID": str(number)}
        return subprocess.call(["bash", "-c", script], cwd=ROOT, env=environment)

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(task, (1, 0), ["--n 12 --parts 2"] * 2)) == [0, 0]
    assert parts_run(driver.run("--n 12 --parts 2")) == []
    assert task(0, "--n 16 --cuts 3 --parts 1") == 1
