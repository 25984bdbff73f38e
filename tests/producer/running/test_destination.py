import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock

from treecsf.running import destination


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
