"""A job from start to finish: sweep the shards, refine the ties, write the certificate."""

import time
from collections import defaultdict, deque
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from treecsf.certificates.model import Header, Shard, Writer, residue_width
from treecsf.errors import TreecsfError
from treecsf.running import cluster, destination
from treecsf.running.budget import (
    Budget,
    available_memory,
    plan_memory,
    require_room_for_ties,
    room_for_ties,
)
from treecsf.running.job import Job
from treecsf.running.journal import Journal
from treecsf.separation.refinement import ExactTie, Inseparable, tied_after_each_round
from treecsf.support.files import atomic_write

if TYPE_CHECKING:
    from treecsf.sweep.sweeper import Sweeper


class Observer(Protocol):
    """Hears how a run is going."""

    def note(self, text: str) -> None: ...
    def start(self, task: str, trees: int, done: int) -> None: ...
    def advance(self, trees: int) -> None: ...


@dataclass(frozen=True)
class Settings:
    """Where and with what a job runs. None of it changes the certificate."""

    folder: Path
    jobs: int
    memory: int | None = None
    scheduler: str | None = None
    force: bool = False

    def budget(self, job: Job) -> Budget:
        return plan_memory(
            job.sweep, self.jobs, available_memory() if self.memory is None else self.memory
        )


@dataclass(frozen=True)
class Outcome:
    """What a finished job wrote, and what it met on the way."""

    header: Header
    path: Path
    size: int
    sha256: str
    tied: list[int]
    exact_ties: list[ExactTie]
    shards: int
    shards_resumed: int
    seconds: float
    stages: dict[str, float]


def preflight(jobs: Sequence[Job], settings: Settings) -> None:
    """Raise now whatever can be foreseen to stop one of the jobs."""
    destination.require_space(settings.folder, jobs)
    for job in reversed(jobs):
        if job.listed or not settings.scheduler:
            settings.budget(job)
        path = destination.certificate_path(settings.folder, job)
        destination.require_replaceable(path, job, settings.force)


def produce(job: Job, settings: Settings, observer: Observer) -> Outcome:
    """Write the job's certificate, resuming from its journal if there is one."""
    path = destination.certificate_path(settings.folder, job)
    with destination.claim(path, observer.note) as work:
        destination.require_replaceable(path, job, settings.force)  # another run may have won
        journal = Journal(work, job.sweep)
        run = _Run(job, settings, observer)
        try:
            outcome = run.complete(journal, path)
        except Inseparable:
            journal.path.unlink(missing_ok=True)
            raise
        finally:
            run.threads.shutdown(cancel_futures=True)
        journal.path.unlink(missing_ok=True)
    return outcome


class _Run:
    def __init__(self, job: Job, settings: Settings, observer: Observer) -> None:
        self._job, self._settings, self._observer = job, settings, observer
        self._stages: dict[str, float] = defaultdict(float)
        self.threads = ThreadPoolExecutor(settings.jobs)

    def complete(self, journal: Journal, path: Path) -> Outcome:
        job, began = self._job, time.perf_counter()
        found, damaged = journal.recover()
        resumed = len(found)
        if damaged:
            self._observer.note(f"{journal.path} has a torn or foreign part, which is dropped")
        if resumed:
            self._observer.note(f"n = {job.n}: resuming after {resumed} finished shards")
        self._sweep(found, journal)
        shards = [found[index] for index in sorted(found)]
        if (trees := sum(shard.trees for shard in shards)) != job.trees:
            raise TreecsfError(f"internal fault: swept {trees} trees, but there are {job.trees}")
        destination.require_listable(job, max(shard.trees for shard in shards))
        ties = [tie for shard in shards for tie in shard.ties]
        header, exact_ties = job.refine(ties)
        with atomic_write(path, force=self._settings.force, scratch=journal.path.parent) as stream:
            sha256 = self._write(Writer(stream), header, shards)
            size = stream.tell()
        tied = tied_after_each_round([entry for tie in ties for entry in tie], len(header.rounds))
        seconds = time.perf_counter() - began
        return Outcome(
            header,
            path,
            size,
            sha256,
            tied,
            exact_ties,
            len(shards),
            resumed,
            seconds,
            self._stages,
        )

    def _sweep(self, found: dict[int, Shard], journal: Journal) -> None:
        job = self._job
        missing = [index for index in range(job.shard_key.modulus) if index not in found]
        if not missing:
            return
        self._observer.start(f"n = {job.n}", job.trees, sum(s.trees for s in found.values()))
        if address := self._settings.scheduler:
            summaries = cluster.summaries(job.sweep, missing, address, self._settings.memory)
            room = room_for_ties(available_memory())  # --memory is for the workers
        else:
            summaries, room = self._local_summaries(missing), self._budget.tied_trees
        tied = sum(map(_tied_trees, found.values()))
        with closing(summaries):
            for shard, stages in summaries:
                journal.append(shard)
                found[shard.index] = shard
                for stage, seconds in stages.items():
                    self._stages[stage] += seconds
                self._observer.advance(shard.trees)
                tied += _tied_trees(shard)
                require_room_for_ties(tied, room)

    def _local_summaries(self, indices: list[int]) -> Generator[tuple[Shard, dict[str, float]]]:
        # Only a few shards are queued ahead, so that unrecorded work and its memory stay small.
        sweeper, ahead = self._sweeper, 4 * self._budget.workers
        queue = deque(self.threads.submit(sweeper.summarise, i) for i in indices[:ahead])
        for position in range(len(indices)):
            shard, stages = queue.popleft().result()
            if position + ahead < len(indices):
                queue.append(self.threads.submit(sweeper.summarise, indices[position + ahead]))
            yield shard, stages

    def _write(self, writer: Writer, header: Header, shards: list[Shard]) -> str:
        job = self._job
        writer.header(header)
        if job.listed:
            self._observer.start(f"n = {job.n}, listing residues", job.trees, 0)
        for shard in shards:
            if job.listed:
                size = shard.trees * residue_width(job.rounds[0].q)
                writer.shard(shard, self._sweeper.listing(shard.index, self.threads), size)
                self._observer.advance(shard.trees)
            else:
                writer.shard(shard, None)
        return writer.trailer()

    @cached_property
    def _budget(self) -> Budget:
        return self._settings.budget(self._job)

    @cached_property
    def _sweeper(self) -> "Sweeper":
        from treecsf.sweep.sweeper import Sweeper  # Numba loads only when there is work for it

        began = time.perf_counter()
        # In the main thread, Ctrl-C could be swallowed by one of the compiler's callbacks.
        sweeper = self.threads.submit(Sweeper, self._job.sweep, self._budget).result()
        self._stages["tables"] = time.perf_counter() - began
        return sweeper


def _tied_trees(shard: Shard) -> int:
    return sum(map(len, shard.ties))
