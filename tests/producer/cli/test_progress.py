import pytest

from treecsf.cli import progress


@pytest.mark.parametrize(("unit", "speed"), [("trees", "100 M trees/s, "), (None, "")])
def test_a_log_gets_plain_lines(unit, speed, monkeypatch, capsys):
    clock = iter([0, 1, 20, 21])
    with monkeypatch.context() as patch:
        patch.setattr(progress, "monotonic", lambda: next(clock))
        display = progress.ProgressDisplay(quiet=False)
        display.start("n = 5", 8 * 10**9, 0, unit)
        for _ in range(3):
            display.advance(10**9)
    assert capsys.readouterr().err == f"n = 5: 25%, {speed}0:01:00 left\n"
