import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from typer.testing import CliRunner

from commands import ROOT
from treecsf.cli.produce import app
from treecsf.errors import InputError
from treecsf.running import destination
from treecsf.separation.parameters import Schedule
from treecsf.sweep.method import new_sweep


@pytest.mark.parametrize(("platform", "attempts"), [("win32", 0), ("linux", 1)])
def test_a_held_lock_that_cannot_be_removed_is_released(platform, attempts, tmp_path, monkeypatch):
    refused = []

    def refuse(path, **_):
        refused.append(path)
        raise PermissionError("the file is in use")

    with monkeypatch.context() as patch:
        patch.setattr(destination, "sys", SimpleNamespace(platform=platform))
        patch.setattr(Path, "unlink", refuse)
        with destination.claim(tmp_path / "n5.cert", print):
            pass
    assert len(refused) == attempts
    with FileLock(tmp_path / "n5.cert.lock", blocking=False) as lock:
        assert lock.is_locked


def test_no_two_claims_overlap(tmp_path):
    inside = threading.Lock()

    def take_turn(_):
        with destination.claim(tmp_path / "n5.cert", print):
            alone = inside.acquire(blocking=False)
            time.sleep(0.002)
            inside.release()
        return alone

    with ThreadPoolExecutor(8) as threads:
        assert all(threads.map(take_turn, range(100)))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("source", ["--n 9..10", "--replay n10.cert"])
def test_an_existing_certificate_is_opened_once(source, tmp_path, monkeypatch):
    shutil.copy(ROOT / "certs/n10.cert", tmp_path)
    opened = []

    def spy(original):
        def open_(file, *arguments, **options):
            opened.append(str(file))
            return original(file, *arguments, **options)

        return open_

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Path, "open", spy(Path.open))
    monkeypatch.setattr("builtins.open", spy(open))
    assert CliRunner().invoke(app, [*source.split(), "--out", "."]).exit_code == 0
    assert opened.count("n10.cert") == 1


def test_a_certificate_that_has_changed_is_read_again(tmp_path):
    shutil.copy(ROOT / "certs/n10.cert", tmp_path)
    folder = destination.Destination(tmp_path, force=False)
    sweep = new_sweep(10, Schedule(), None, None, None)
    assert f"{folder.examine(sweep)}  n10.cert" in (ROOT / "certs/SHA256SUMS").read_text()
    shutil.copy(ROOT / "certs/n9.cert", tmp_path / "n10.cert")
    with pytest.raises(InputError, match="other parameters"):
        folder.examine(sweep)
