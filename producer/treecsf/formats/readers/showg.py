"""The output of nauty's showg and listg: plain, or with -e, -a or -A.

    graph   = heading (list... | n m newline pair... | the n rows of a matrix)
    heading = "Graph" k "," "order" n "." | n, with -q | nothing, with -q -e
    list    = vertex ":" vertex... ";"

Lists and pairs may be wrapped over several lines.
"""

import re
from collections.abc import Iterator
from itertools import chain, islice, takewhile

from treecsf.formats.lines import Line
from treecsf.formats.readers.adjacency import neighbours, tree_of_lists
from treecsf.formats.readers.matrix import tree_of_matrix
from treecsf.formats.source import BadLine, Declined, Refused, Source, Trees
from treecsf.formats.syntax.edges import Edge, is_numbering, tree_of
from treecsf.formats.syntax.words import is_title
from treecsf.trees.graphs import Tree, require_room

_HEADING = re.compile(r"\s*Graph [0-9]+, order ([1-9][0-9]{0,8})\.\s*")
_COUNTS = re.compile(r"\s*([1-9][0-9]{0,8})(?: ([0-9]{1,18}))?\s*")
_NUMBERS = re.compile(r"(?:\s*[0-9]{1,18} :)?[0-9\s]*;?")


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not _HEADING.fullmatch(text))
    marked = source.claimed = bool(_HEADING.fullmatch(first.text))
    head = list(islice(lines, 2))
    fits = _COUNTS.fullmatch(first.text) and (len(head) == 2 or not source.guessed)
    source.require(marked or fits, first, "a heading of showg")
    lines = chain(head, lines)
    try:
        for heading in lines:
            yield heading.number, _graph(heading, lines)
    except BadLine as error:
        raise (error if marked or not source.guessed else Declined(error.number, error)) from None


def _graph(heading: Line, lines: Iterator[Line]) -> Tree:
    if not (found := _HEADING.fullmatch(heading.text) or _COUNTS.fullmatch(heading.text)):
        raise BadLine(heading.number, f"{heading.text!r:.60} is not a heading of showg")
    n, rest = int(found[1]), _body(heading, lines)
    require_room(n if found.re is _HEADING else 0)
    body = heading if found.lastindex == 2 else next(rest)
    counts = _COUNTS.fullmatch(body.text)
    if counts and counts[2] and int(counts[1]) == n:
        if int(counts[2]) != n - 1:
            raise Refused(body.number, f"{n:,} vertices and {counts[2]} edges make no tree")
        ends: list[str] = []
        while len(ends) < 2 * (n - 1):
            ends += (line := next(rest)).text.split()
            if len(ends) % 2:
                raise BadLine(line.number, "the line is not pairs of vertices; is it cut short?")
        edges = [Edge(body.number, u, v) for u, v in zip(ends[::2], ends[1::2], strict=True)]
        tree = tree_of(edges, body.number, ["0" if "0" in ends or not ends else "1"])
    elif ":" in body.text:
        rest, rows = chain([body], rest), []
        for _ in range(n):
            parts = [next(rest)]
            while ";" not in parts[-1].text:
                parts.append(next(rest))
            rows.append(neighbours(parts[0].number, " ".join(part.text for part in parts)))
        tree = tree_of_lists(rows)
    else:
        return tree_of_matrix([body, *islice(lines, n - 1 if len(body.text) >= n else 0)], range(n))
    if tree.n != n or not is_numbering(tree.names):
        raise Refused(heading.number, f"the vertices are not the {n:,} that this line declares")
    return Tree(tree.levels, tuple([int(str(name)) for name in tree.names]))


def _body(heading: Line, lines: Iterator[Line]) -> Iterator[Line]:
    """The lines of numbers under a heading. To ask for more is an error."""
    for count, line in enumerate(takewhile(lambda line: _NUMBERS.fullmatch(line.text), lines)):
        require_room(count)
        yield line
    raise BadLine(heading.number, "the graph has less than this line declares; is it cut short?")
