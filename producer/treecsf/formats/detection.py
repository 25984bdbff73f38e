"""Finding the format of an input by asking every reader.

A reader that sees the mark of its format claims the input, and has the last word. Otherwise the
readers that accept the input must agree. Of a long stream they are shown only the first trees.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, tee
from typing import NamedTuple

from treecsf.formats.lines import Line, LineError
from treecsf.formats.names import InputFormat as F
from treecsf.formats.readers import (
    adjacency,
    adjlist,
    code_table,
    counted,
    dimacs,
    dot,
    edge_line,
    edge_list,
    edge_table,
    gml,
    graphml,
    levels,
    matrix,
    nauty,
    newick,
    node_link,
    pairs,
    pajek,
    parent_table,
    parents,
    prufer,
    showg,
)
from treecsf.formats.source import BadLine, Declined, Refused, Source, Trees
from treecsf.trees.graphs import Tree

SAMPLE_TREES = 50


class Reader(NamedTuple):
    """A reader of `format`, which is also asked if the format named is `also`."""

    read: Callable[[Source], Trees]
    format: F
    also: F | None = None


# Readers that hold the whole input come last, so that a stream never reaches them.
READERS = (
    Reader(graphml.read, F.GRAPHML),
    Reader(gml.read, F.GML),
    Reader(dot.read, F.DOT),
    Reader(pajek.read, F.PAJEK),
    Reader(node_link.read, F.NODE_LINK),
    Reader(dimacs.read, F.DIMACS, F.EDGES),
    Reader(showg.read, F.SHOWG),
    Reader(code_table.read, F.GRAPH6, F.SPARSE6),
    Reader(nauty.read, F.GRAPH6, F.SPARSE6),
    Reader(pairs.read, F.PAIRS, F.EDGES),
    Reader(adjacency.read, F.ADJACENCY),
    Reader(matrix.read, F.MATRIX),
    Reader(prufer.read, F.PRUFER, F.PRUFER1),
    Reader(levels.read, F.LEVELS),
    Reader(parents.read, F.PARENTS),
    Reader(newick.read, F.NEWICK),
    Reader(edge_list.read, F.EDGES, F.PARENT_TABLE),
    Reader(edge_line.read, F.EDGES),
    Reader(parent_table.read, F.PARENT_TABLE, F.EDGES),
    Reader(counted.read, F.COUNTED, F.EDGES),
    Reader(adjlist.read, F.ADJACENCY),
    Reader(edge_table.read, F.EDGES),
)


@dataclass
class _Answer:
    """What one reader makes of the start of the input."""

    source: Source
    rest: Trees
    sample: list[tuple[int, Tree]] = field(default_factory=list)
    error: BadLine | None = None

    def __post_init__(self) -> None:
        try:
            self.sample.extend(islice(self.rest, SAMPLE_TREES))
        except BadLine as error:
            self.error = error.with_traceback(None)

    def trees(self) -> Trees:
        yield from self.sample
        if self.error:
            raise self.error
        yield from self.rest


def detect(
    first: Line, lines: Iterator[Line], format_: F | None, typed: bool
) -> tuple[Source, Trees]:
    """The trees of the input whose first content is `first`, and what their reader says."""
    answers = []
    for reader in READERS:
        if format_ and format_ not in (reader.format, reader.also):
            continue
        lines, copy = tee(lines)
        source = Source(copy, format_ or reader.format, format_ is None, typed)
        answer = _Answer(source, reader.read(source))
        if source.claimed:
            return source, answer.trees()
        answers.append(answer)
        if len(answer.sample) == SAMPLE_TREES and not source.doubt:
            break
    accepted = [answer for answer in answers if not answer.error]
    if not accepted:
        raise _rejection(first, answers, format_ is None)
    _require_agreement(accepted)
    return accepted[-1].source, chain(accepted[-1].sample, accepted[-1].rest)


def _require_agreement(accepted: list[_Answer]) -> None:
    *others, chosen = accepted
    sources = [answer.source for answer in accepted]
    doubt = next((source.doubt for source in sources if source.doubt), "")
    if doubt or any(_graphs(other) != _graphs(chosen) for other in others):
        question = next((source.question for source in sources if source.question), "")
        cause = doubt or question or "the text is a different tree in each of several formats"
        options = " or ".join(dict.fromkeys(f"--from {source.format}" for source in sources))
        raise LineError(chosen.sample[0][0], f"{cause}; give the format: {options}")


def _graphs(answer: _Answer) -> list[set[frozenset[Hashable]]]:
    return [{frozenset(map(str, edge)) for edge in tree.edges} for _, tree in answer.sample]


def _rejection(first: Line, answers: list[_Answer], guessed: bool) -> LineError:
    """The objection of the readers that understood the most."""
    errors = [(answer.source.format, answer.error) for answer in answers if answer.error]
    best = max(_reach(error) for _, error in errors)
    furthest = {name: error for name, error in errors if _reach(error) == best}
    error = list(furthest.values())[-1]
    if isinstance(error, Refused) or not guessed:
        return error
    if isinstance(error, Declined):
        return LineError(
            first.number,
            f"{first.text.strip()!r:.60} starts no format that is guessed; "
            f"give --from with one of {', '.join(F)}",
        )
    causes = "; ".join(f"with --from {name}, {cause}" for name, cause in furthest.items())
    return LineError(error.number, f"no format fits: {causes}")


def _reach(error: BadLine) -> tuple[bool, bool, int]:
    return not isinstance(error, Declined), isinstance(error, Refused), error.number
