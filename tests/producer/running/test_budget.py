import sys

import psutil
import pytest

from treecsf.running.budget import available_memory, plan_memory
from treecsf.separation.parameters import Schedule
from treecsf.sweep.method import new_sweep


@pytest.mark.parametrize(
    ("membership", "file"),
    [
        ("0::/a/b", "a/memory.max"),
        ("0::/", "memory.max"),
        ("5:cpu:/\n4:memory:/a/b", "memory/a/b/memory.limit_in_bytes"),
    ],
)
def test_container_limit_bounds_the_default(tmp_path, membership, file):
    (tmp_path / "cgroup").write_text(membership + "\n")
    (tmp_path / "a/b").mkdir(parents=True)
    (tmp_path / "a/b/memory.max").write_text("max\n")
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / file).write_text("10000000\n")
    assert available_memory(tmp_path / "cgroup", tmp_path) == 9_000_000


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has the file")
@pytest.mark.filterwarnings("ignore:.*memory stats couldn't be determined")
@pytest.mark.parametrize("line", ["", "MemAvailable: 0 kB\n"])
def test_free_and_cached_memory_count_where_the_kernel_gives_no_sum(line, tmp_path, monkeypatch):
    (tmp_path / "meminfo").write_text(f"MemTotal: 90 kB\nMemFree: 30 kB\n{line}Cached: 20 kB\n")
    monkeypatch.setattr(psutil, "PROCFS_PATH", str(tmp_path))
    assert available_memory(tmp_path / "no cgroup") == 45 * 1024


def test_less_memory_means_fewer_workers():
    sweep = new_sweep(29, Schedule(), None, None, None)
    assert plan_memory(sweep, 16, 2**34).workers == 16
    assert 1 < plan_memory(sweep, 16, 2**30).workers < 16
