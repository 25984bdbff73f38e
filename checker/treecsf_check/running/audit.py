"""Audit one file: read it, choose shards, have them checked, and reach the verdict."""

import os
import random
import re
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from ..reading.model import Certificate, Rejected, Shard, require
from ..reading.reader import Reader
from ..verdict import Job, Passed, Stopwatch, release_memory, sweep_for
from .cluster import Cluster
from .memory import PROCESS, available, plan
from .options import Options
from .progress import Progress
from .receipts import Receipts
from .workers import cores, run_locally


@dataclass
class Audit:
    path: Path
    options: Options
    cluster: Cluster | None = None
    certificate: Certificate | None = None
    verdict: str = "REJECTED"
    cause: str = ""
    from_receipts: list[Passed] = field(default_factory=list)
    checked: list[Passed] = field(default_factory=list)
    watch: Stopwatch = field(default_factory=Stopwatch)
    jobs: int = 0

    def run(self) -> None:
        """Set the verdict, or raise if the check cannot be carried out."""
        budget = self.options.memory or available()
        try:
            with self.path.open("rb") as file:
                name_foreign_file(file.peek(64))
                self.certificate = Reader(file, max(budget, PROCESS)).certificate()
            self.watch.lap("read")
            self.require_expected_claim(self.certificate)
            self.check_shards(self.certificate, budget)
        except Rejected as error:
            self.cause = str(error)
        else:
            complete = self.covered() == set(range(len(self.certificate.shards)))
            self.verdict = "VERIFIED" if complete else "PARTIAL"
        finally:
            release_memory()

    def covered(self) -> set[int]:
        return {passed.number for passed in self.from_receipts + self.checked}

    def require_expected_claim(self, certificate: Certificate) -> None:
        n = certificate.header.n or -1  # listed-trees has no n
        named = re.fullmatch(r"n([0-9]+)\.cert", self.path.name, re.IGNORECASE)
        require(not named or int(named[1]) == n, "it does not hold the claim that its name says")
        require(self.options.n in (None, n), f"it is not the claim for n = {self.options.n}")

    def check_shards(self, certificate: Certificate, budget: int) -> None:
        options, receipts = self.options, None
        if options.receipts:
            receipts = Receipts(options.receipts, certificate, options.plain)
            self.from_receipts = receipts.load()
        (part, parts), covered = options.part, self.covered()
        shards = [shard for shard in certificate.shards[part::parts] if shard.number not in covered]
        if options.sample:
            shards = random.SystemRandom().sample(shards, min(options.sample, len(shards)))
        if not shards:
            return
        shards.sort(key=lambda shard: -shard.trees)  # so that the workers finish together
        progress = Progress(self.path.name, sum(shard.trees for shard in shards), options.quiet)
        with closing(progress), closing(self.start(certificate, shards, budget)) as results:
            progress.begin()
            for passed in results:
                self.checked.append(passed)
                if receipts:
                    receipts.save(passed)
                progress.advance(certificate.shards[passed.number].trees)

    def start(
        self, certificate: Certificate, shards: list[Shard], budget: int
    ) -> Generator[Passed]:
        header, plain = certificate.header, self.options.plain
        if cluster := self.cluster:
            self.jobs, threads = sum(cluster.threads), max(cluster.threads)
            budget = self.options.memory or cluster.memory or budget
            _, capacity = plan(certificate, plain, range(threads, threads + 1), budget)
            return cluster.run(Job(header, plain, capacity), shards)
        most = min(self.options.jobs or cores(), len(shards)) if hasattr(os, "fork") else 1
        self.jobs, capacity = plan(certificate, plain, range(1, most + 1), budget)
        if header.kind == "all-trees":
            sweep_for(header, plain)  # before the fork, so that all workers share the tables
            self.watch.lap("tables")
        return run_locally(Job(header, plain, capacity), shards, self.jobs)


def name_foreign_file(start: bytes) -> None:
    """Give a plain cause for the files that are often mistaken for a certificate."""
    require(start, "the file is empty")
    require(not start.startswith(b"\x1f\x8b"), "this is a gzip file; decompress it first")
    is_pointer = start.startswith(b"version https://git-lfs")
    require(not is_pointer, "this is a Git LFS pointer; fetch the file with `git lfs pull`")
    is_map = start[0] >> 4 == 8 or start[0] in b"\xde\xdf"
    require(is_map, "this is not a treecsf certificate: it does not start with a msgpack map")
