"""Check shards in this process, or in forked workers that share its tables."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Generator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import cast

from ..reading.model import CannotCheck, Shard
from ..verdict import Job, Passed, check_shard


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os._exit(1)


def serve(pipe: Connection, job: Job, shards: list[Shard]) -> None:
    threading.Thread(target=die_with_parent, daemon=True).start()
    with suppress(OSError, EOFError):  # the parent has gone
        while True:
            shard = shards[pipe.recv()]
            try:
                pipe.send(check_shard(job, shard))
            except Exception as error:  # the parent raises it
                pipe.send(error)


def run_locally(job: Job, shards: list[Shard], jobs: int) -> Generator[Passed]:
    """Yield each shard as it passes, and raise the first failure. No worker outlives this."""
    if jobs == 1:
        yield from (check_shard(job, shard) for shard in shards)
        return
    context, waiting = multiprocessing.get_context("fork"), list(range(len(shards)))[::-1]
    workers, busy = [], []
    try:
        # Workers inherit the blocked signal, which leaves Ctrl-C to this process alone.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            for _ in range(jobs):
                ours, theirs = context.Pipe()
                worker = context.Process(target=serve, args=(theirs, job, shards), daemon=True)
                worker.start()
                workers.append(worker)
                theirs.close()
                ours.send(waiting.pop())
                busy.append(ours)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        while busy:
            pipe = cast(Connection, wait(busy)[0])
            result = pipe.recv()
            if isinstance(result, Exception):
                raise result
            yield result
            busy.remove(pipe)
            if waiting:
                pipe.send(waiting.pop())
                busy.append(pipe)
    except (EOFError, ConnectionError):
        raise CannotCheck("a worker died; if memory ran out, try a lower --memory") from None
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
