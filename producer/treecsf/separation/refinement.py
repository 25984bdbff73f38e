"""Refinement: further rounds split groups of trees until each tree stands alone.

This is the procedure in the last section of Heil and Ji's paper, with one addition: when a round
splits nothing, exact polynomials decide whether any round could.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from treecsf.errors import InputError, TreecsfError
from treecsf.functions.cuts import cut_residue, cut_terms
from treecsf.functions.evaluation import residue
from treecsf.functions.expansion import truncation
from treecsf.functions.notation import Terms
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import MAX_ROUNDS, Schedule
from treecsf.trees.levels import Levels

Item = TypeVar("Item")


class Entry(NamedTuple):
    """A tree, and its residues in the first rounds."""

    levels: Levels
    residues: list[int]


class ExactTie(NamedTuple):
    """Trees whose `k`-truncations are all equal to `terms`."""

    trees: list[Levels]
    k: int
    terms: dict[tuple[int, ...], int]


class Inseparable(TreecsfError):
    """No round that is allowed can separate the trees of `ties`."""

    def __init__(self, ties: list[ExactTie]) -> None:
        super().__init__(ties)  # so that it can be pickled, and come back from a cluster
        self.ties = ties

    def __str__(self) -> str:
        return f"some trees have exactly the same {self.ties[0].k}-truncation"


@dataclass
class Refiner:
    """Appends residues to entries, and rounds to `rounds`, until the entries are separated.

    Rounds already in `rounds` are used first, in order. New ones come from `schedule` and have
    `width` values. If `widen` is set, a tie that is exact at that width goes on `exact_ties` and
    the width grows; otherwise it raises `Inseparable`. With `cuts`, residues and terms are those of
    `functions/cuts.py`.
    """

    schedule: Schedule | None
    width: int
    widen: bool
    rounds: list[Round] = field(default_factory=list)
    exact_ties: list[ExactTie] = field(default_factory=list)
    cuts: int | None = None

    def separate(self, groups: Iterable[list[Entry]]) -> None:
        """Separate the entries of each group. All must start with equally many residues."""
        tied = [group for group in groups if len(group) > 1]
        candidate = len(self.rounds)
        while tied:
            used = len(tied[0][0].residues)
            if used < len(self.rounds):
                self._append_residues(tied, self.rounds[used])
                tied = _still_tied(tied)
                continue
            if self.schedule is None or used == MAX_ROUNDS:
                self._settle(tied)
                raise InputError(f"the {used} rounds available leave some trees tied")
            round_ = self.schedule.round(candidate, self.width)
            candidate += 1
            self._append_residues(tied, round_)
            if any(e.residues[-1] != group[0].residues[-1] for group in tied for e in group):
                self.rounds.append(round_)
                tied = _still_tied(tied)
            else:
                for group in tied:
                    for entry in group:
                        entry.residues.pop()
                self._settle(tied)

    def _settle(self, tied: list[list[Entry]]) -> None:
        """Return only if a round of the current width, which may grow, can split some group."""
        while (ties := self._all_exact(tied)) is not None:
            if not self.widen or all(len(tie.trees[0]) <= self.width for tie in ties):
                raise Inseparable(ties)
            self.exact_ties += ties
            self.width += 1

    def _append_residues(self, tied: list[list[Entry]], round_: Round) -> None:
        for group in tied:
            for levels, residues in group:
                residues.append(
                    residue(levels, round_)
                    if self.cuts is None
                    else cut_residue(levels, round_, self.cuts)
                )

    def _all_exact(self, tied: list[list[Entry]]) -> list[ExactTie] | None:
        """The groups as exact ties, or None if one of them holds trees with different terms."""
        ties = []
        for group in tied:
            terms = self._terms(group[0].levels)
            if any(self._terms(other.levels) != terms for other in group[1:]):
                return None
            ties.append(ExactTie(sorted(entry.levels for entry in group), self.width, terms))
        return ties

    def _terms(self, levels: Levels) -> Terms:
        return truncation(levels, self.width) if self.cuts is None else cut_terms(levels, self.cuts)


def tied_after_each_round(entries: Sequence[Entry], rounds: int) -> list[int]:
    """How many of these separated entries are still tied after round 1, round 2, ..."""
    return [sum(len(entry.residues) > r for entry in entries) for r in range(1, rounds + 1)]


def repeats(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    """The classes of two or more items with the same key."""
    classes: dict[Hashable, list[Item]] = defaultdict(list)
    for item in items:
        classes[key(item)].append(item)
    return [members for members in classes.values() if len(members) > 1]


def _still_tied(tied: list[list[Entry]]) -> list[list[Entry]]:
    return [part for group in tied for part in repeats(group, lambda entry: entry.residues[-1])]
