"""A real Dask scheduler and two worker processes, on loopback."""

import json
import os
import signal
import socket

import pytest
from distributed import Client, LocalCluster

from commands import ROOT, run, start, wait_until


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "memory_limit": "2GiB"}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_killed_worker_costs_only_its_shard_and_the_bytes_are_the_same(client, tmp_path):
    pids = list(client.run(os.getpid).values())
    address = client.scheduler.address
    process = start("produce", "--n", 26, "--out", tmp_path, "--scheduler", address)
    wait_until(lambda: any(j.stat().st_size > 500 for j in tmp_path.glob("*/*.journal")), process)
    os.kill(pids[0], signal.SIGKILL)
    assert not (tmp_path / "n26.cert").exists()
    process.communicate()
    assert process.returncode == 0
    assert (tmp_path / "n26.cert").read_bytes() == (ROOT / "certs/n26.cert").read_bytes()
    finished = client.run_on_scheduler(
        lambda dask_scheduler: sum(
            (t.start, t.finish) == ("processing", "memory") for t in dask_scheduler.transition_log
        )
    )
    assert 61 <= finished <= 61 + 3  # a result that was not yet fetched dies with its worker


def test_failures_come_back_from_the_workers(client, tmp_path):
    options = ("--out", tmp_path, "--scheduler", client.scheduler.address, "--json")
    tie = run("produce", "--n", 8, "--k", 2, *options)
    assert (tie.returncode, len(json.loads(tie.stdout)["exact_ties"])) == (1, 1)
    cramped = run("produce", "--n", 20, "--memory", "1M", *options)
    assert cramped.returncode == 2
    assert "n = 20 needs" in cramped.stderr


def test_an_absent_scheduler_is_named(tmp_path):
    with socket.socket() as held:  # bound, but not listening
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        impatient = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "0.2s"}
        result = run("produce", "--n", 20, "--out", tmp_path, "--scheduler", address, env=impatient)
    assert result.returncode == 2
    assert f"cannot reach a Dask scheduler at {address}" in result.stderr
