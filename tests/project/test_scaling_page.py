"""The memory that docs/scaling.md projects is what the programs ask for."""

import re
import subprocess
import sys

from commands import ROOT, run

PAGE = (ROOT / "docs" / "scaling.md").read_text(encoding="utf-8")


def rows(heading):
    section = PAGE.partition(f"### {heading}\n")[2].partition("\n#")[0]
    found = [line.split(" | ") for line in re.findall(r"^\| (4\d \|.*) \|$", section, re.MULTILINE)]
    assert found
    return found


def test_the_projected_memory_is_the_producers_own(tmp_path):
    for row in rows("Certificates"):
        result = run("produce", "--up-to", row[0], "--memory", "1M", "--out", tmp_path)
        assert f"needs {row[4]} GiB" in result.stderr


def test_the_projected_memory_is_the_drivers_own():
    for n, _, gigabytes in rows("The theorem"):
        code = f"from tools.prove.machine import part_bytes; print(round(part_bytes({n}) / 1e9))"
        assert int(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT)) == int(
            gigabytes
        )
