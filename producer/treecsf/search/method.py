"""The search as a method (see `running/method.py`): all that decides the bytes of `uptoN.cert`."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import gmpy2

from treecsf.certificates.model import SearchHeader, SearchShard
from treecsf.certificates.writing import Writer
from treecsf.errors import InputError
from treecsf.functions.rounds import Round
from treecsf.search.memory import estimate
from treecsf.separation.parameters import DEFAULT_TRUNCATION, Schedule, Sieve
from treecsf.separation.plan import Plan
from treecsf.support.memory import Budget, Needs

if TYPE_CHECKING:
    from treecsf.search.searcher import Searcher

LARGEST_IN_ONE_SHARD = 19
# Rivals have different pendants of one size, at most n/2. Below 3 a size has one rooted tree.
LEAST_SEARCHED = 6


@dataclass(frozen=True)
class Search:
    """A search for the rivals with up to n vertices. Its shards weigh about the same."""

    n: int
    sieve: Sieve
    shards: int
    plan: Plan

    summary_type = SearchShard
    listed = False
    unit = None

    @property
    def label(self) -> str:
        return f"n up to {self.n}"

    @property
    def file_name(self) -> str:
        return f"upto{self.n}.cert"

    @property
    def identity(self) -> tuple[object, ...]:
        return "up-to", self.n, self.plan.rounds[0], self.sieve, self.shards

    @property
    def total_weight(self) -> int:
        return self.shards

    def weight(self, shard: SearchShard) -> int:
        return 1

    def memory_needed(self) -> Needs:
        return estimate(self.n, self.plan.rounds[0].q)

    def disk_needed(self) -> int:
        ties = 2 * self.memory_needed().tied_trees * (self.n + 32)
        return ties + (160 + 10 * self.n) * self.shards + 2**14

    def prepare(self, budget: Budget) -> "Searcher | _NoRivals":
        if self.n < LEAST_SEARCHED:
            return _NoRivals(self.n)
        from treecsf.search.searcher import Searcher  # Numba loads only when there is work for it

        return Searcher(self.n, self.sieve, self.shards, self.plan.rounds[0], budget)

    def confirm(self, shards: Sequence[SearchShard]) -> None:
        """No count can confirm a search. Only the checker's own search does."""

    def header(self, rounds: tuple[Round, ...]) -> SearchHeader:
        return SearchHeader(self.n, self.sieve, self.shards, rounds, self.plan.seed)

    def write(
        self, writer: Writer, shard: SearchShard, worker: Callable[[], object], threads: Executor
    ) -> None:
        writer.search_shard(shard)


@dataclass(frozen=True)
class _NoRivals:
    n: int

    def summarise(self, index: int) -> tuple[SearchShard, dict[str, float]]:
        return SearchShard(index, [0] * self.n, 0, []), {}


def new_search(n: int, schedule: Schedule, shards: int | None) -> Search:
    """The search for these options, with None for the default."""
    first = schedule.round(0, DEFAULT_TRUNCATION)
    plan = Plan((first,), schedule.seed, schedule, DEFAULT_TRUNCATION, widen=True)
    return Search(n, schedule.sieve(n), shards or default_shards(n), plan)


def replay_search(header: SearchHeader) -> Search:
    """The search that writes the certificate with this header again."""
    if header.sieve.q <= header.n // 2 or not gmpy2.is_prime(header.sieve.q):
        raise InputError(f"the sieve to replay needs a prime above {header.n // 2}")
    return Search(header.n, header.sieve, header.shards, Plan.replaying(header.rounds, header.seed))


def default_shards(n: int) -> int:
    """Shards cost little here: there are enough to keep a cluster busy."""
    return 1 if n <= LARGEST_IN_ONE_SHARD else int(gmpy2.prev_prime(1 << n // 2 - 8))
