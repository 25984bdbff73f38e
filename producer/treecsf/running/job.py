"""A job: everything that decides the bytes of one all-trees certificate."""

from dataclasses import dataclass
from typing import NamedTuple

import gmpy2

from treecsf.certificates.model import Header
from treecsf.certificates.reading import Certificate
from treecsf.errors import InputError
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import DEFAULT_TRUNCATION, MAX_PRIME_BITS, Schedule, ShardKey
from treecsf.separation.refinement import Entry, ExactTie, Refiner
from treecsf.trees.levels import count_trees

LARGEST_LISTED_BY_DEFAULT = 18


class Sweep(NamedTuple):
    """What a worker needs to know. A tie that is exact at `fatal_width` ends the job at once."""

    n: int
    round: Round
    shard_key: ShardKey
    fatal_width: int | None


@dataclass(frozen=True)
class Job:
    """The `rounds` are given; further ones come from `schedule`, as `Refiner` describes."""

    n: int
    shard_key: ShardKey
    rounds: tuple[Round, ...]
    seed: str
    schedule: Schedule | None
    width: int
    widen: bool
    listed: bool

    @property
    def trees(self) -> int:
        return count_trees(self.n)

    @property
    def sweep(self) -> Sweep:
        return Sweep(self.n, self.rounds[0], self.shard_key, None if self.widen else self.width)

    def refine(self, ties: list[list[Entry]]) -> tuple[Header, list[ExactTie]]:
        """Separate the ties in place. Return the header, and the ties that made the tuples grow."""
        refiner = Refiner(self.schedule, self.width, self.widen, list(self.rounds))
        refiner.separate(ties)
        for tie in ties:
            tie.sort(key=lambda entry: entry.residues)
        rounds = refiner.rounds
        if self.schedule and all(len(round_.c) < self.width for round_ in rounds):
            # The truncation claimed is the length of the longest tuple, used or not.
            rounds.append(self.schedule.round(1, self.width))
        header = Header(self.trees, tuple(rounds), self.seed, self.n, self.shard_key)
        return header, refiner.exact_ties


def new_job(
    n: int, schedule: Schedule, k: int | None, shards: int | None, listed: bool | None
) -> Job:
    """The job for these options, with None for each default."""
    width = k or DEFAULT_TRUNCATION
    return Job(
        n=n,
        shard_key=schedule.shard_key(shards or default_shards(n), width),
        rounds=(schedule.round(0, min(width, 3)),),
        seed=schedule.seed,
        schedule=schedule,
        width=width,
        widen=k is None,
        listed=n <= LARGEST_LISTED_BY_DEFAULT if listed is None else listed,
    )


def replay_job(certificate: Certificate, listed: bool | None) -> Job:
    """The job that writes this certificate again."""
    header = certificate.header
    if header.n is None or header.shard_key is None:
        raise InputError("only an all-trees certificate can be replayed; this one lists its trees")
    q, c = header.rounds[0]
    if not (2 < q < 2**MAX_PRIME_BITS and len(c) in (2, 3)):
        raise InputError("the first round to replay needs an odd q below 2^50, and 2 or 3 values")
    if not all(gmpy2.is_prime(round_.q) for round_ in header.rounds):
        raise InputError("a round to replay has a modulus that is not prime")
    if header.truncation == 2 and any(header.shard_key.weights[1:]):
        raise InputError("the shard key to replay is not determined by the 2-truncation")
    return Job(
        n=header.n,
        shard_key=header.shard_key,
        rounds=header.rounds,
        seed=Schedule(header.seed).seed,
        schedule=None,
        width=header.truncation,
        widen=False,
        listed=bool(certificate.listings) if listed is None else listed,
    )


def default_shards(n: int) -> int:
    """More shards need less memory, but shorten the rows that make both programs fast.

    Past n = 32 the count is doubled once more, so that two shards still fit in 24 GiB.
    """
    if n <= LARGEST_LISTED_BY_DEFAULT:
        return 1
    return int(gmpy2.prev_prime(1 << (n - 14) // 2 + (n > 32)))
