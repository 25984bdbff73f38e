"""The functions that `import treecsf` offers. They validate, convert and call the mathematics."""

import operator
import os
from collections.abc import Generator, Hashable, Iterable, Iterator
from functools import partial
from inspect import GEN_CREATED, getgeneratorstate
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast

from treecsf.errors import InputError
from treecsf.formats.names import InputFormat
from treecsf.formats.objects import from_object
from treecsf.formats.reading import Listener, read_text
from treecsf.functions.bases import MAX_DEGREE, from_power_sums
from treecsf.functions.cuts import cut_terms
from treecsf.functions.evaluation import residue, residue_sequence
from treecsf.functions.expansion import truncated_sequence, truncation
from treecsf.functions.notation import Basis, Terms
from treecsf.functions.rounds import Round
from treecsf.separation.comparison import Comparison, compare_by_cuts, compare_levels
from treecsf.separation.lists import Question, Separation
from treecsf.separation.parameters import (
    DEFAULT_ACCURACY,
    DEFAULT_SEED,
    DEFAULT_TRUNCATION,
    MAX_ACCURACY,
    MAX_CUTS,
    MAX_N,
    MAX_TRUNCATION,
    Schedule,
)
from treecsf.streams.collection import Collection
from treecsf.streams.pieces import Batch, Work
from treecsf.streams.reading import read_in_bulk
from treecsf.trees.enumeration import free_trees
from treecsf.trees.graphs import Tree, levels_from
from treecsf.trees.levels import count_trees as otter_count

if TYPE_CHECKING:
    from treecsf.search.survey import Survey
    from treecsf.support.memory import Budget


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _Rustworkx(Protocol):
    def edge_list(self) -> Any: ...


TreeLike: TypeAlias = Tree | str | bytes | Iterable[Any] | _Igraph | _Rustworkx
"""A `Tree`, text in one of the input formats, a graph, a dict of lists, or edges."""

MAX_ENUMERATED = 1000
MAX_EVALUATION_STEPS = 2**30


def as_tree(tree: TreeLike, format: str | None = None) -> Tree:
    """Read one tree. Text is never taken for a file name; `format` is as for `csf --from`."""
    if isinstance(tree, str | bytes):
        found = [each for _, each in read_text(tree, "the text", _format(format))]
        if len(found) > 1:
            raise InputError(f"the text holds {len(found)} trees, not one")
        return found[0]
    if format is not None:
        raise InputError("a format applies to text only")
    return tree if isinstance(tree, Tree) else from_object(tree)


def read_trees(path: str | os.PathLike[str], format: str | None = None) -> Iterator[Tree]:
    """The trees of a file, as they are read."""
    return _TreeFile(path, format)


class _TreeFile(Generator[Tree, None, None]):
    """A generator of a file's trees. Before its first step, it can be made to give batches too."""

    def __init__(self, path: str | os.PathLike[str], format: str | None) -> None:
        self.batched_by = partial(_read_file, path, format)
        self._trees = cast(Generator[Tree, None, None], self.batched_by(None))

    @property
    def unread(self) -> bool:
        return getgeneratorstate(self._trees) == GEN_CREATED

    def __next__(self) -> Tree:
        return next(self._trees)

    def send(self, value: None) -> Tree:
        return self._trees.send(value)

    def throw(self, *error: Any) -> Tree:
        return self._trees.throw(*error)


def _read_file(
    path: str | os.PathLike[str], format: str | None, work: Work[Any] | None
) -> Iterator[Tree | Batch[Any]]:
    with Path(path).open("rb") as stream:
        for _, item in read_in_bulk(stream, os.fspath(path), _format(format), Listener(), work):
            yield item


def all_trees(n: int) -> Iterator[Tree]:
    """One tree of each isomorphism class, on the vertices 0 to n - 1."""
    names = tuple(range(_integer("n", n, 1, MAX_ENUMERATED)))
    return (Tree(levels, names) for levels in free_trees(len(names)))


def count_trees(n: int) -> int:
    """The number of trees on n vertices, up to isomorphism."""
    return otter_count(_integer("n", n, 1, MAX_ENUMERATED))


def rivals(
    n: int, *, jobs: int | None = None, memory: int | None = None
) -> Iterator[tuple[Tree, Tree]]:
    """Each pair of trees on n vertices whose functions agree wherever a part is at least n/2.

    The search takes `jobs` threads and `memory` bytes; by default, all that there are.
    """
    return _pairs(*plan_survey(n, None, jobs, memory))


def collisions(
    n: int, cuts: int, *, jobs: int | None = None, memory: int | None = None
) -> Iterator[tuple[Tree, Tree]]:
    """Each pair of trees on n vertices with exactly the same terms of at most `cuts` + 1 parts.

    `jobs` and `memory` are as for `rivals`.
    """
    return _pairs(*plan_survey(n, _integer("cuts", cuts, 1, MAX_CUTS), jobs, memory))


def plan_survey(
    n: int, cuts: int | None, jobs: int | None, memory: int | None
) -> "tuple[Survey, Budget]":
    """The search behind `rivals` or `collisions`, unless it does not fit. For the commands too."""
    from treecsf.running.budget import available_memory, plan_memory
    from treecsf.search.survey import new_survey
    from treecsf.support.threads import cores

    cuts = None if cuts is None else _integer("cuts", cuts, 1, MAX_CUTS)
    survey = new_survey(_integer("n", n, 1, MAX_N), cuts)
    jobs = cores() if jobs is None else _integer("jobs", jobs, 1)
    memory = available_memory() if memory is None else _integer("memory", memory, 0)
    return survey, plan_memory(survey, jobs, memory)


def expand(
    tree: TreeLike, *, k: int | None = None, basis: str = "p", cuts: int | None = None
) -> Terms:
    """The coefficient of each p_λ in the chromatic symmetric function, or in its k-truncation.

    With `cuts`, only the terms with at most `cuts` + 1 parts. The whole function is also offered
    in the bases "m", "e", "h", "s" and "star".
    """
    target, cuts = _basis(basis), _cuts(cuts, k)
    if target is not Basis.P and (k is not None or cuts is not None):
        name = "cuts" if k is None else "k"
        raise InputError(f"{name} belongs to the basis p, and has no meaning in the basis {target}")
    levels = as_tree(tree).levels
    if cuts is not None:
        return cut_terms(levels, cuts)
    if target is not Basis.P and len(levels) > MAX_DEGREE:
        raise InputError(
            f"the tree has {len(levels):,} vertices; "
            f"in the basis {target} the limit is {MAX_DEGREE}"
        )
    return from_power_sums(truncation(levels, _k(k) or len(levels)), target)


def expand_sequence(
    tree: TreeLike, *, root: Hashable | None = None, k: int | None = None
) -> list[Terms]:
    """F_1, ..., F_n of the rooted tree: the sum of p_i F_i is its function.

    With k, the first k of them, truncated.
    """
    levels = levels_from(as_tree(tree), root)
    return truncated_sequence(levels, _k(k) or len(levels))


def evaluate(tree: TreeLike, q: int, c: Iterable[int]) -> int:
    """The function at p_1 = c[0], p_2 = c[1], ..., and 0 beyond, modulo any q >= 1."""
    levels = as_tree(tree).levels
    return residue(levels, _round(q, c, len(levels)))


def evaluate_sequence(
    tree: TreeLike, q: int, c: Iterable[int], *, root: Hashable | None = None
) -> list[int]:
    """The rooted sequence, evaluated: one residue for each value in c, and at most n."""
    levels = levels_from(as_tree(tree), root)
    return [int(value) for value in residue_sequence(levels, _round(q, c, len(levels)))]


def compare(
    a: TreeLike,
    b: TreeLike,
    *,
    k: int | None = None,
    accuracy: int = DEFAULT_ACCURACY,
    seed: str = DEFAULT_SEED,
    cuts: int | None = None,
) -> Comparison:
    """Look for a proof that two trees have different functions, or different k-truncations.

    With `cuts`, the question is about the terms with at most `cuts` + 1 parts.
    """
    first, second = as_tree(a).levels, as_tree(b).levels
    k, cuts = _k(k), _cuts(cuts, k)
    _require_steps(max(len(first), len(second)), k or DEFAULT_TRUNCATION)
    accuracy = _integer("the accuracy", accuracy, 1, MAX_ACCURACY)
    if cuts is not None:
        return compare_by_cuts(first, second, cuts, accuracy, Schedule(seed).seed)
    return compare_levels(first, second, k, accuracy, Schedule(seed).seed)


def distinguish(
    trees: Iterable[TreeLike],
    *,
    k: int | None = None,
    seed: str = DEFAULT_SEED,
    cuts: int | None = None,
) -> Separation:
    """Prove that the trees have pairwise different functions, or find the groups that do not.

    With k, the question is about k-truncations, and with `cuts` about the terms with at most
    `cuts` + 1 parts. With neither, tuples start at 3 values and grow.
    """
    if isinstance(trees, str | bytes):
        raise InputError("give a list of trees, not one text; read_trees reads a file")
    held = new_collection(k, seed, cuts)
    items: Iterable[Tree | Batch[Any]]
    if isinstance(trees, _TreeFile) and trees.unread:
        trees.close()
        items = trees.batched_by(held.work())
    else:
        items = map(as_tree, trees)
    for item in items:
        held.add(item)
    return separate(held)


def new_collection(k: int | None, seed: str, cuts: int | None) -> Collection:
    """The first step of `distinguish`. For the command too."""
    return Collection(Question(_k(k) or DEFAULT_TRUNCATION, k is None, seed, _cuts(cuts, k)))


def separate(held: Collection) -> Separation:
    """The last step of `distinguish`."""
    if not held.trees:
        raise InputError("there are no trees to distinguish")
    if held.question.cuts is None:
        _require_steps(held.largest, held.question.width)
    return held.separate()


def _pairs(survey: "Survey", budget: "Budget") -> Iterator[tuple[Tree, Tree]]:
    """Build the tables now, and search later. Only this loads Numba."""
    names = tuple(range(survey.n))
    return ((Tree(a, names), Tree(b, names)) for a, b in survey.listing(budget).pairs())


def _format(name: str | None) -> InputFormat | None:
    try:
        return None if name is None else InputFormat(name)
    except ValueError:
        raise InputError(f"the format {name!r} is not one of {', '.join(InputFormat)}") from None


def _basis(name: str) -> Basis:
    try:
        return Basis(name)
    except ValueError:
        raise InputError(f"the basis {name!r:.40} is not one of {', '.join(Basis)}") from None


def _k(k: int | None) -> int | None:
    return None if k is None else _integer("k", k, 1, MAX_TRUNCATION)


def _cuts(cuts: int | None, k: int | None) -> int | None:
    if cuts is not None and k is not None:
        raise InputError("k and cuts are two different truncations; give only one")
    return None if cuts is None else _integer("cuts", cuts, 0, MAX_CUTS)


def _round(q: int, c: Iterable[int], n: int) -> Round:
    values = tuple(_integer("each value of c", value) for value in c)
    if not values:
        raise InputError("c needs at least one value")
    _require_steps(n, len(values))
    return Round(_integer("q", q, 1), values)


def _require_steps(n: int, width: int) -> None:
    if n * min(n, width) > MAX_EVALUATION_STEPS:
        raise InputError(
            f"{n:,} vertices times a tuple of {width:,} values is past the limit of "
            f"{MAX_EVALUATION_STEPS:,}"
        )


def _integer(name: str, value: int, low: int | None = None, high: int | None = None) -> int:
    try:
        value = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {value!r:.40}") from None
    if low is not None and value < low:
        raise InputError(f"{name} must be at least {low}")
    if high is not None and value > high:
        raise InputError(f"{name} must be at most {high:,}")
    return value
