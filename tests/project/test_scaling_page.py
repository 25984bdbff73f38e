"""The memory that docs/scaling.md projects for `produce` is what the program asks for."""

import re

from commands import ROOT, run


def test_the_projected_memory_is_the_programs_own(tmp_path):
    page = (ROOT / "docs" / "scaling.md").read_text(encoding="utf-8")
    rows = [line.split(" | ") for line in re.findall(r"^\| (4\d \|.*)", page, re.MULTILINE)]
    assert rows
    for row in rows:
        result = run("produce", "--up-to", row[0], "--memory", "1M", "--out", tmp_path)
        assert f"needs {row[4]} GiB" in result.stderr
