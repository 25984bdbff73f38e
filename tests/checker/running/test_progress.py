"""The time left, on a clock of our own."""

import pytest

from checker import certificate_builder as build
from checker.certificate_builder import audit, write
from treecsf_check.running import progress


@pytest.mark.parametrize("workers", [1, 2, 64])
def test_the_first_estimate_is_true_although_the_start_is_slow(workers, monkeypatch, capsys):
    """Each worker takes 100 s to start, and 60 s for each of its ten shards."""
    now = 0
    monkeypatch.setattr(progress, "monotonic", lambda: now)
    monkeypatch.setattr(progress, "LOG_INTERVAL", 0)
    display = progress.Progress("file", 10 * workers, "shards", quiet=False)
    display.begin(workers)
    for result in range(3 * workers):
        now = 160 + result // workers * 60
        display.advance(1)
    *early, last = capsys.readouterr().err.splitlines()
    assert len(early) == 3 * workers - 1 and not any("left" in line for line in early)
    assert last == f"checking file:  30%, {workers / 60:.2f} shards/s, 0:07:00 left"


def test_the_first_shards_of_a_search_come_from_all_over(tmp_path):
    result = audit(write(tmp_path / "upto7.cert", build.up_to(7, shards=200)))
    order = [passed.number for passed in result.checked]
    assert (result.verdict, sorted(order)) == ("VERIFIED", list(range(200)))
    assert {number // 50 for number in order[:20]} == {0, 1, 2, 3}
