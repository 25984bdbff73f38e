"""Check shards on a Dask cluster. Each worker process builds the tables once."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from time import monotonic, sleep
from typing import Any

from ..reading.model import CannotCheck, Rejected, Shard
from ..verdict import Job, Passed, check_shard

PATIENCE = 60  # seconds to wait while the cluster has no worker


@contextmanager
def cluster_errors() -> Iterator[None]:
    try:
        yield
    except (Rejected, CannotCheck):
        raise
    except Exception as error:
        raise CannotCheck(f"the cluster failed: {type(error).__name__}: {error}") from None


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise CannotCheck("--scheduler needs Dask: pip install distributed") from None
        self.dask: Any = distributed
        with cluster_errors():
            self.dask.comm.resolve_address(address)  # a Client hangs on a malformed one
            self.client = self.dask.Client(address, timeout=10, set_as_default=False)
            self.client.wait_for_workers(1, timeout=PATIENCE)
            workers = self.client.run(lambda dask_worker: dask_worker.memory_manager.memory_limit)
            self.threads = list(self.client.nthreads().values())
        # Dask pauses a worker at 80% of its limit.
        self.memory = min((int(limit * 0.75) for limit in workers.values() if limit), default=None)

    def run(self, job: Job, shards: list[Shard]) -> Generator[Passed]:
        """Yield each shard as it passes. Dask gives a lost worker's shard to another."""
        with cluster_errors():
            futures = self.client.map(lambda shard: check_shard(job, shard), shards, pure=False)
            finished, staffed = self.dask.as_completed(futures, loop=self.client.loop), monotonic()
            try:
                while not finished.is_empty():
                    for future in finished.next_batch(block=False):
                        yield future.result()
                    if self.client.nthreads():
                        staffed = monotonic()
                    elif monotonic() - staffed > PATIENCE:
                        raise CannotCheck("the cluster has lost all its workers")
                    sleep(0.2)
            finally:
                for future in futures:
                    future.release()
