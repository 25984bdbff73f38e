"""The sweep as a method (see `running/method.py`): all that decides the bytes of `nN.cert`."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import gmpy2

from treecsf.certificates.model import Header, Shard, residue_width
from treecsf.certificates.reading import Certificate
from treecsf.certificates.writing import Writer
from treecsf.errors import InputError, TreecsfError
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import DEFAULT_TRUNCATION, MAX_RESIDUE_BYTES, Schedule, ShardKey
from treecsf.separation.plan import Plan
from treecsf.support.memory import Budget, Needs
from treecsf.sweep.memory import estimate
from treecsf.trees.levels import count_trees

if TYPE_CHECKING:
    from treecsf.sweep.sweeper import Sweeper

LARGEST_LISTED_BY_DEFAULT = 18


@dataclass(frozen=True)
class Sweep:
    """A visit to every tree on n vertices. A shard weighs as much as it has trees."""

    n: int
    shard_key: ShardKey
    plan: Plan
    listed: bool

    summary_type = Shard
    unit = "trees"

    @property
    def label(self) -> str:
        return f"n = {self.n}"

    @property
    def file_name(self) -> str:
        return f"n{self.n}.cert"

    @property
    def identity(self) -> tuple[object, ...]:
        return self.n, self.plan.rounds[0], self.shard_key

    @property
    def shards(self) -> int:
        return self.shard_key.modulus

    @property
    def total_weight(self) -> int:
        return count_trees(self.n)

    def weight(self, shard: Shard) -> int:
        return shard.trees

    def memory_needed(self) -> Needs:
        return estimate(self.n, self.shards, self.plan.rounds[0].q)

    def disk_needed(self) -> int:
        ties = 2 * self.memory_needed().tied_trees * (self.n + 32)
        return self._listing_bytes(count_trees(self.n)) + ties + 160 * self.shards + 2**14

    def prepare(self, budget: Budget) -> "Sweeper":
        from treecsf.sweep.sweeper import Sweeper  # Numba loads only when there is work for it

        fatal_width = None if self.plan.widen else self.plan.width
        return Sweeper(self.n, self.plan.rounds[0], self.shard_key, budget, fatal_width)

    def confirm(self, shards: Sequence[Shard]) -> None:
        trees, swept = count_trees(self.n), sum(shard.trees for shard in shards)
        if shards and swept != trees:
            raise TreecsfError(f"internal fault: swept {swept} trees, but there are {trees}")
        fullest = max((shard.trees for shard in shards), default=trees // self.shards)
        if self._listing_bytes(fullest) > MAX_RESIDUE_BYTES:
            raise InputError(f"a shard of {fullest:,} trees is too large to list; raise --shards")

    def header(self, rounds: tuple[Round, ...]) -> Header:
        return Header(count_trees(self.n), rounds, self.plan.seed, self.n, self.shard_key)

    def write(
        self, writer: Writer, shard: Shard, worker: Callable[[], "Sweeper"], threads: Executor
    ) -> None:
        residues = worker().listing(shard.index, threads) if self.listed else None
        writer.shard(shard, residues, self._listing_bytes(shard.trees))

    def _listing_bytes(self, trees: int) -> int:
        return trees * residue_width(self.plan.rounds[0].q) if self.listed else 0


def new_sweep(
    n: int, schedule: Schedule, k: int | None, shards: int | None, listed: bool | None
) -> Sweep:
    """The sweep for these options, with None for each default."""
    width = k or DEFAULT_TRUNCATION
    first = schedule.round(0, min(width, 3))
    return Sweep(
        n=n,
        shard_key=schedule.shard_key(shards or default_shards(n), width),
        plan=Plan((first,), schedule.seed, schedule, width, widen=k is None),
        listed=n <= LARGEST_LISTED_BY_DEFAULT if listed is None else listed,
    )


def replay_sweep(certificate: Certificate, listed: bool | None) -> Sweep:
    """The sweep that writes this certificate again."""
    header = certificate.header
    if header.n is None or header.shard_key is None:
        raise InputError("only an all-trees certificate can be replayed; this one lists its trees")
    plan = Plan.replaying(header.rounds, header.seed)
    if header.truncation == 2 and any(header.shard_key.weights[1:]):
        raise InputError("the shard key to replay is not determined by the 2-truncation")
    listed = bool(certificate.listings) if listed is None else listed
    return Sweep(header.n, header.shard_key, plan, listed)


def default_shards(n: int) -> int:
    """More shards need less memory, but shorten the rows that make both programs fast.

    Past n = 32 the count is doubled once more, so that two shards still fit in 24 GiB.
    """
    if n <= LARGEST_LISTED_BY_DEFAULT:
        return 1
    return int(gmpy2.prev_prime(1 << (n - 14) // 2 + (n > 32)))
