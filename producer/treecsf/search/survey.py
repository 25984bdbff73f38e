"""The search that lists pairs on n vertices, and writes no certificate."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from treecsf.errors import InputError
from treecsf.functions.cuts import SHORT_WIDTH
from treecsf.functions.notation import plural
from treecsf.search.memory import estimate_listing
from treecsf.search.method import LEAST_SEARCHED, Search, new_search
from treecsf.separation.parameters import Schedule
from treecsf.support.memory import Budget, Needs

if TYPE_CHECKING:
    from treecsf.search.listing import Pair, Pairs

# By the number of cuts. Past these, the classes are too large to index, and the pairs to list.
LARGEST_N = {1: 21, 2: 27}


@dataclass(frozen=True)
class Survey(Search):
    """For the rivals, or with `cuts` for the collisions."""

    cuts: int | None

    @property
    def label(self) -> str:
        return f"n = {self.n}" + (f", {plural(self.cuts, 'cut')}" if self.cuts else "")

    def memory_needed(self) -> Needs:
        return estimate_listing(self.n, self.cuts)

    def listing(self, budget: Budget) -> "Pairs | _NoPairs":
        """Build the tables."""
        if self.n < LEAST_SEARCHED:
            return _NoPairs([0] * self.n)
        from treecsf.search.listing import Collisions, Listing  # Numba loads only now

        schedule, rest = Schedule(), (self.shards, budget.worker_bytes, budget.workers)
        if self.cuts is None:
            return Listing(self.n, self.sieve, schedule.sieve(self.n, "second"), *rest)
        return Collisions(self.n, self.cuts, self.sieve, schedule.round(0, SHORT_WIDTH), *rest)


@dataclass(frozen=True)
class _NoPairs:
    sieved: list[int]

    def pairs(
        self, progress: object = None, smaller: bool = False, first: int = 0
    ) -> Iterator["Pair"]:
        return iter(())

    def count(self, progress: object = None) -> int:
        return 0


def new_survey(n: int, cuts: int | None) -> Survey:
    """The survey with the default sieve and shards."""
    if cuts is not None and n > LARGEST_N.get(cuts, n):
        raise InputError(
            f"with {plural(cuts, 'cut')}, n must be at most {LARGEST_N[cuts]}: "
            "the pairs are too many to list"
        )
    search = new_search(n, Schedule(), None)
    return Survey(n, search.sieve, search.shards, search.plan, cuts)
