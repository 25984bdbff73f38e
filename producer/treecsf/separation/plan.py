"""The rounds of one certificate: those that are given, and where further ones come from."""

from dataclasses import dataclass

import gmpy2

from treecsf.errors import InputError
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import MAX_PRIME_BITS, Schedule
from treecsf.separation.refinement import Entry, ExactTie, Refiner


@dataclass(frozen=True)
class Plan:
    """The `rounds` are given; further ones come from `schedule`, as `Refiner` describes."""

    rounds: tuple[Round, ...]
    seed: str
    schedule: Schedule | None
    width: int
    widen: bool

    @classmethod
    def replaying(cls, rounds: tuple[Round, ...], seed: str) -> "Plan":
        """The plan that uses the rounds of a certificate, and no others."""
        q, c = rounds[0]
        if not (2 < q < 2**MAX_PRIME_BITS and len(c) in (2, 3)):
            raise InputError(
                "the first round to replay needs an odd q below 2^50, and 2 or 3 values"
            )
        if not all(gmpy2.is_prime(round_.q) for round_ in rounds):
            raise InputError("a round to replay has a modulus that is not prime")
        width = max(len(round_.c) for round_ in rounds)
        return cls(rounds, Schedule(seed).seed, None, width, widen=False)

    def refine(self, ties: list[list[Entry]]) -> tuple[tuple[Round, ...], list[ExactTie]]:
        """Separate the ties in place. Return all rounds, and the ties that made the tuples grow."""
        refiner = Refiner(self.schedule, self.width, self.widen, list(self.rounds))
        refiner.separate(ties)
        for tie in ties:
            tie.sort(key=lambda entry: entry.residues)
        rounds = refiner.rounds
        if self.schedule and all(len(round_.c) < self.width for round_ in rounds):
            # The truncation claimed is the length of the longest tuple, used or not.
            rounds.append(self.schedule.round(1, self.width))
        return tuple(rounds), refiner.exact_ties
