"""Many trees: one round for all, then refinement of the ties that are not mere isomorphisms."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from treecsf.functions.cuts import SHORT_WIDTH, cut_residue, round_width, spread
from treecsf.functions.evaluation import NARROW_WIDTH, narrow_residue, residue
from treecsf.functions.expansion import ExpansionTooLarge
from treecsf.functions.rounds import Round
from treecsf.separation.parameters import Schedule
from treecsf.separation.refinement import Entry, Inseparable, Refiner, repeats
from treecsf.trees.levels import Levels, canonical


@dataclass(frozen=True)
class Separation:
    """The result for a list of trees. A group is a list of positions in it, counted from 0.

    `residues[i]` holds the residues of tree i in as many of the `rounds` as it took part in. Of
    an `isomorphic` group, only the first tree goes past round 1. The `k`-truncations in an `equal`
    group were computed exactly, while a `not_separated` group was too large for that. `widened`
    has the groups whose exact equality at a lower k, given with each, made the tuples longer.
    With `cuts`, all this is about the terms with at most so many cuts, and `k` limits no part.
    """

    k: int
    rounds: list[Round]
    residues: list[list[int]] = field(repr=False)
    isomorphic: list[list[int]]
    equal: list[list[int]]
    not_separated: list[list[int]]
    widened: list[tuple[int, list[int]]]
    cuts: int | None = None

    @property
    def separated(self) -> bool:
        """Whether all the trees were proved to have different functions."""
        return not (self.isomorphic or self.equal or self.not_separated)


def separate_levels(trees: Sequence[Levels], width: int, widen: bool, seed: str) -> Separation:
    """Separate the trees with tuples of `width` values, or with longer ones if `widen` allows."""
    schedule = Schedule(seed)
    first = schedule.round(0, width)
    evaluate = narrow_residue if width <= NARROW_WIDTH else residue
    residues = [[evaluate(levels, first)] for levels in trees]
    return _refine(trees, residues, Refiner(schedule, width, widen, [first]))


def separate_by_cuts(trees: Sequence[Levels], cuts: int, seed: str) -> Separation:
    """Separate the trees by their terms with at most so many cuts."""
    schedule, n = Schedule(seed), max(map(len, trees))
    first = schedule.round(0, SHORT_WIDTH)
    residues = [[cut_residue(levels, first, cuts)] for levels in trees]
    result = _refine(
        trees, residues, Refiner(schedule, round_width(cuts), False, [first], [], cuts)
    )
    return replace(result, k=n, rounds=[spread(round_, n) for round_ in result.rounds], cuts=cuts)


def _refine(trees: Sequence[Levels], residues: list[list[int]], refiner: Refiner) -> Separation:
    """Go on from each tree's residue in the first round."""

    def signature(position: int) -> tuple[int, ...]:
        return len(trees[position]), *residues[position]

    copies: dict[Levels, list[int]] = {}
    for tie in repeats(range(len(trees)), signature):
        for position in tie:
            copies.setdefault(canonical(trees[position]), []).append(position)
    # The entries share their lists with `residues`, which so receives the later rounds.
    entries = {group[0]: Entry(form, residues[group[0]]) for form, group in copies.items()}
    exact = True
    try:
        refiner.separate([entries[i] for i in tie] for tie in repeats(entries, signature))
    except (Inseparable, ExpansionTooLarge) as stop:
        exact = isinstance(stop, Inseparable)
    tied = repeats(entries, signature)
    return Separation(
        k=refiner.width,
        rounds=refiner.rounds,
        residues=residues,
        isomorphic=sorted(group for group in copies.values() if len(group) > 1),
        equal=tied if exact else [],
        not_separated=[] if exact else tied,
        widened=[(t.k, sorted(copies[form][0] for form in t.trees)) for t in refiner.exact_ties],
    )
