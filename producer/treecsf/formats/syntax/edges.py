"""From edges that know their line to a tree."""

import re
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import NamedTuple

from treecsf.formats.names import InputFormat
from treecsf.formats.source import BadLine, Refused, Source
from treecsf.formats.syntax.codes import could_be_name, is_tree_code
from treecsf.formats.syntax.words import MISSING, Quoted, is_integer
from treecsf.trees.graphs import NotATree, Tree, composed, from_edges

ROOT_MARKS = MISSING | {"-1", "-", "."}
THREE_NUMBERS = "three numbers may be an edge with a weight, or a Prüfer code (--from prufer)"


class Edge(NamedTuple):
    line: int
    u: str
    v: str


class Neighbours(NamedTuple):
    line: int
    vertex: str
    others: list[str]


def tree_of(edges: Sequence[Edge], line: int, vertices: Iterable[Hashable] = ()) -> Tree:
    """The tree that starts on `line`. A fault is reported on the line of an edge that shows it."""
    try:
        return from_edges(((u, v) for _, u, v in edges), vertices)
    except NotATree as error:
        raise Refused(line if error.edge is None else edges[error.edge].line, error) from None


def tree_of_lists(rows: Sequence[Neighbours]) -> Tree:
    """The tree of adjacency lists, one for each vertex."""
    listed = {composed(row.vertex): row for row in rows}
    for row in rows:
        if listed[composed(row.vertex)] is not row:
            raise BadLine(row.line, f"the vertex {row.vertex!r:.40} has two rows")
        for other in row.others:
            if composed(other) not in listed:
                raise BadLine(
                    row.line, f"the vertex {other!r:.40} has no row; is the input cut short?"
                )
    edges = [Edge(line, vertex, other) for line, vertex, others in rows for other in others]
    return tree_of(edges, rows[0].line, [row.vertex for row in listed.values()])


def numbered(tree: Tree) -> Tree:
    """The tree with integers for names."""
    return Tree(tree.levels, tuple([int(str(name)) for name in tree.names]))


def is_numbering(names: Collection[Hashable]) -> bool:
    """Whether the names are the numbers from 0 on, or from 1 on."""
    base = int("0" not in names)
    return set(names) == set(map(str, range(base, base + len(names))))


def declared_tree(edges: Sequence[Edge], line: int, n: int, m: int | None) -> Tree:
    """The tree under a line that declares n vertices, and perhaps m edges."""
    names = {composed(name) for _, u, v in edges for name in (u, v)}
    doubled = len(edges) == 2 * (n - 1) and m == n - 1
    if (len(names) or 1) != n or not (m in (None, len(edges)) or doubled):
        declared = f"{n:,} vertices" + ("" if m is None else f" and {m:,} edges")
        raise Refused(
            line,
            f"this line declares {declared}, but {len(edges):,} edges on {len(names):,} vertices "
            "follow; is the input cut short?",
        )
    return tree_of(edges, line, () if edges else ["1"])


def tree_of_parents(rows: Sequence[Edge], marks: Collection[str]) -> Tree:
    """The tree with one row (vertex, parent) for each vertex. The root has a mark, or itself."""
    listed: set[Hashable] = set()
    for line, child, _ in rows:
        if composed(child) in listed or not child:
            cause = f"{child!r:.40} has two rows" if child else "the row has no vertex"
            raise Refused(line, f"{cause}; a table of parents has one row for each vertex")
        listed.add(composed(child))
    roots: list[Edge] = []
    edges: list[Edge] = []
    for row in rows:
        known = composed(row.v) in listed
        if not known and row.v not in marks:
            raise Refused(row.line, f"the parent {row.v!r:.40} has no row; is the table cut short?")
        (edges if known and row.u != row.v else roots).append(row)
    if len(roots) > 1:
        raise Refused(roots[1].line, f"{roots[1].u!r:.40} is a second root, which makes a forest")
    return tree_of(edges, rows[0].line, [root.u for root in roots])


def tree_of_pairs(edges: Sequence[Edge], source: Source, headed: bool = False) -> Tree:
    """The tree of pairs that are edges, or else vertices with their parents.

    None marks a root, as does any missing value among numbers. So may -1, or a missing value among
    other names; but those could be vertices, and a header or the format must then say so.
    """
    if source.format is InputFormat.PARENT_TABLE and not source.guessed:
        parents_first = not _are_vertices(edges) and _are_vertices(_swapped(edges))
        return tree_of_parents(_swapped(edges) if parents_first else edges, ROOT_MARKS | {"0"})
    line = edges[0].line
    marked = next((edge for edge in edges if not ROOT_MARKS.isdisjoint(edge)), None)
    if marked is None:
        return tree_of(edges, line)
    mark, rows = (marked.v, edges) if marked.v in ROOT_MARKS else (marked.u, _swapped(edges))
    children = [child for _, child, _ in rows]
    if not _are_vertices(rows) or any(child.startswith("-") for child in children):
        return tree_of(edges, line)
    if mark in ("None", "null") or (mark in MISSING and all(map(is_integer, children))):
        if len(rows) == 1 and rows is not edges:
            raise Refused(line, f"if this is a parent array, write -1 or 0 for {mark}")
        source.format = InputFormat.PARENT_TABLE if source.guessed else source.format
        return tree_of_parents(rows, MISSING)
    if source.guessed and not headed and rows is edges:
        question = f"is {mark} a vertex, or the mark of a root?"
        raise Refused(marked.line, f"{question} Give --from edges or --from parent-table")
    if source.guessed:
        note_vertex(mark, marked.line, source)
    return tree_of(edges, line)


def note_vertex(name: str, line: int, source: Source) -> None:
    """Tell the user that what may be meant as a mark is not read as one."""
    hint = "if it marks the root, give --from parent-table"
    source.notes.append((line, f"{name} is read as a vertex; {hint}"))


def _swapped(edges: Sequence[Edge]) -> list[Edge]:
    return [Edge(line, v, u) for line, u, v in edges]


def _are_vertices(rows: Sequence[Edge]) -> bool:
    """Whether the first column could list the vertices: it has no repeat and no mark."""
    return len({u for _, u, _ in rows} - ROOT_MARKS) == len(rows)


def require_one_edge(line: int, u: str, v: str) -> None:
    """Refuse a lone edge whose ends may be two edges, as in `ann-bob bob-cy`, or two trees."""
    ends = [re.split("[- ]", name) for name in (u, v) if not isinstance(name, Quoted)]
    if [len(parts) for parts in ends] == [2, 2] and set(ends[0]) & set(ends[1]) - {""}:
        raise Refused(
            line, f"are {u!r:.40} and {v!r:.40} names or edges? Quote names; write edges as a--b"
        )
    if all(is_tree_code(name) and not could_be_name(name) for name in (u, v)):
        raise Refused(line, f"{u!r:.40} and {v!r:.40} are codes of trees; give each its own line")
