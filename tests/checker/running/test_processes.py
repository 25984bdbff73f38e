"""Real workers and real signals, locally and on a Dask cluster on the loopback interface."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest

from checker import certificate_builder as build
from checker.certificate_builder import audit, check, write
from commands import REFERENCE
from treecsf_check.reading.model import CannotCheck
from treecsf_check.running import cluster as _cluster
from treecsf_check.running.audit import Audit
from treecsf_check.running.options import Options

N15 = REFERENCE / "n15.cert"

# Makes a worker pass two shards, then say so and stay in the third, so a signal lands midway.
STALL = """
import itertools, os, time
from treecsf_check import verdict as _shard
real, calls = _shard.check_shard, itertools.count()
def check_shard(job, shard):
    if next(calls) == 2:
        os.write(1, b"%d\\n" % os.getpid())
        time.sleep(600)
    return real(job, shard)
_shard.check_shard = check_shard
"""
COMMAND = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background test run ignores it
from treecsf_check.__main__ import main
main()
"""
DASK_NODE = """
import asyncio, sys, distributed
async def serve():
    local = dict(host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0")
    if sys.argv[1:]:
        node = distributed.Worker(sys.argv[1], nthreads=1, memory_limit="2GiB", **local)
    else:
        node = distributed.Scheduler(port=0, **local)
    async with node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(serve())
"""


@pytest.fixture
def spawn(tmp_path):
    """Start Python code in a process group of its own, which ends with the test."""
    started = []

    def start(code, *arguments, stderr=subprocess.PIPE):
        process = subprocess.Popen(
            [sys.executable, "-c", code, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
            start_new_session=True,
            env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
        )
        watchdog = threading.Timer(90, process.kill)  # turns a hang into a failure
        watchdog.start()
        started.append((process, watchdog))
        return process

    yield start
    for process, watchdog in started:
        watchdog.cancel()
        with suppress(ProcessLookupError), process:
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def midway(spawn, tmp_path):
    """An audit with two workers, each in the middle of its third shard."""
    process = spawn(STALL + COMMAND, N15, "--jobs=2", "--receipts", tmp_path / "receipts")
    return process, [psutil.Process(int(process.stdout.readline())) for _ in range(2)]


def all_end(processes):
    def running(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    for _ in range(6000):
        if not any(map(running, processes)):
            return True
        time.sleep(0.01)
    return False


@pytest.mark.parametrize(
    ("send", "number", "code"),
    [
        (os.killpg, signal.SIGINT, 130),
        (os.kill, signal.SIGTERM, -15),
        (os.kill, signal.SIGKILL, -9),
    ],
)
def test_a_stopped_audit_leaves_no_worker_and_resumes(midway, tmp_path, send, number, code):
    process, workers = midway
    send(process.pid, number)
    out, errors = process.communicate(timeout=60)
    assert (process.returncode, out, errors.strip()) == (code, "", "")
    assert all_end(workers)
    resumed = audit(N15, receipts=tmp_path / "receipts")
    assert (resumed.verdict, len(resumed.from_receipts)) == ("VERIFIED", 4)


@pytest.mark.parametrize("victim", [0, 1])
def test_a_dead_worker_is_an_error(midway, victim):
    process, workers = midway
    sorted(workers, key=lambda worker: worker.pid)[victim].kill()
    out, errors = process.communicate(timeout=60)
    assert (process.returncode, out) == (2, "")
    assert "a worker died" in errors and "Traceback" not in errors
    assert all_end(workers)


def test_a_cluster_survives_one_lost_worker_but_not_the_loss_of_all(spawn, tmp_path, monkeypatch):
    scheduler = spawn(DASK_NODE, stderr=subprocess.DEVNULL)
    address = scheduler.stdout.readline().strip()
    victim = spawn(STALL + DASK_NODE, address, stderr=subprocess.DEVNULL)
    assert victim.stdout.readline().startswith("tcp://127.0.0.1:")

    forged = build.all_trees(9)
    forged[2]["checksum"] += 1
    listed = write(tmp_path / "listed.cert", build.listed_trees(build.trees(7)))
    files = N15, write(tmp_path / "n9.cert", forged), listed
    process = spawn(COMMAND, *files, "--scheduler", address, "--json")
    assert int(victim.stdout.readline()) == victim.pid
    survivor = spawn(DASK_NODE, address, stderr=subprocess.DEVNULL)
    assert survivor.stdout.readline().startswith("tcp://127.0.0.1:")
    victim.kill()
    out, errors = process.communicate(timeout=120)
    records = [json.loads(line) for line in out.splitlines()]
    assert (process.returncode, errors) == (1, "")
    assert [r["verdict"] for r in records] == ["VERIFIED", "REJECTED", "VERIFIED"]
    assert records[0]["shards_checked"] == 11
    assert records[1]["statement"] == "shard 1 has a wrong checksum"

    cluster = _cluster.Cluster(address)
    with cluster.client:
        assert (cluster.threads, cluster.memory) == ([1], 3 * 2**29)
        monkeypatch.setattr(_cluster, "PATIENCE", 0)
        survivor.kill()
        survivor.wait()
        with pytest.raises(CannotCheck, match="lost all its workers"):
            Audit(N15, Options(quiet=True), cluster).run()


def test_a_bad_scheduler_address_is_an_error():
    result = check(N15, "--scheduler", "nonsense://127.0.0.1:1")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("error: the cluster failed") and result.stderr.count("\n") == 1


def test_without_dask_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CannotCheck, match="pip install distributed"):
        _cluster.Cluster("tcp://127.0.0.1:1")
