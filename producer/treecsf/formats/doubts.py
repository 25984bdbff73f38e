"""Other readings of a text that was read as edges.

Almost any short text is a list of edges, so each test here tries to explain it in another way. A
reading that is as good stops the guess; one that is only possible gets a note.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, pairwise

from treecsf.errors import InputError
from treecsf.formats.lines import Line
from treecsf.formats.names import InputFormat as F
from treecsf.formats.source import Source
from treecsf.formats.syntax.codes import could_be_name, is_code, is_tree_code, kind
from treecsf.formats.syntax.edges import ROOT_MARKS, Edge, is_numbering, note_vertex
from treecsf.formats.syntax.headers import end_columns
from treecsf.formats.syntax.words import MISSING, is_integer, is_weight
from treecsf.trees.graphs import Tree, from_edges
from treecsf.trees.levels import canonical

_PLAIN = re.compile(r"[-+]?\w[\w.'#]*")
_COMPOUND = re.compile(
    r"^[(\[{]|^\W+$|\w\s*(?:[,;|]|\.\.)\s*\w"
    r"|(?<![\w.])(?:([^\W\d]*)\d+[^\w.]+\1\d+|[^\W\d][^\w.']+[^\W\d])\b"
)
_LGL = re.compile(r"# -?(\w+)\n-?(\w+)(?: [-+.\de]+)?")
SMALL = {"-1", *"01234"}  # what three numbers may be, in a Prüfer code or a parent array


def examine(edges: Sequence[Edge], source: Source, keys: Sequence[str] = ()) -> None:
    """Test the names in the edges of a tree, and the keys of the dict that may have given them."""
    if edges:
        _codes(edges, source)
        _compounds(edges, source)
        _marks(edges, source)
        _labels_first(edges, source)
        _fields(keys, edges, source)


def transposed(rows: Sequence[Sequence[str]]) -> list[tuple[str, str]]:
    """The edges of a row of sources and a row of targets."""
    if len(rows) != 2 or len(rows[0]) != len(rows[1]) or not rows[0]:
        raise InputError("sources and targets are two rows of one length")
    return list(zip(rows[0], rows[1], strict=True))


def _tree(edges: Iterable[tuple[str, str]]) -> Tree | None:
    try:
        return from_edges(edges)
    except InputError:
        return None


def _codes(edges: Sequence[Edge], source: Source) -> None:
    """One end of every edge is a code, unless they are all one name, such as `Bo`."""
    fits = is_tree_code if len(edges) > 1 else is_code
    for i in (i for i in (1, 2) if all(fits(str(edge[i])) for edge in edges)):
        column = {str(edge[i]) for edge in edges}
        code = min(column, key=lambda name: (could_be_name(name), name))
        wordlike, trees = could_be_name(code), all(map(is_tree_code, column))
        cause = f"{code!r:.40} may be a name, or the code of a graph"
        if not wordlike or (trees and all(is_tree_code(str(edge[3 - i])) for edge in edges)):
            source.question(edges[0].line, cause, kind(code))
        elif trees and (len(column) == len(edges) or is_weight(edges[0].u)):
            source.note(edges[0].line, f"{cause} (--from {kind(code)})", "codes")


def _compounds(edges: Sequence[Edge], source: Source) -> None:
    """Names have parts, as `1-2-3` has. They are surely names if two meet, and one comes back."""
    uses = Counter(x for _, u, v in edges for x in (u, v) if not x.isalnum())
    odd = _odd_names(uses, alone=len(edges) == 1)
    meet = bool(odd) and any(u in odd and v in odd for _, u, v in edges)
    if odd and not (meet and any(uses[x] > 1 and re.search(r"\w", x) for x in odd)):
        name, chains = next(iter(odd)), _chains(odd)
        cause = f"{name!r:.40} may be one name, or several vertices"
        source.note(edges[0].line, f"{cause}; it is read as a name", "compound")
        whole = chains and {x for edge in edges for x in edge[1:]} <= {*odd, *chains.names}
        if (whole and (meet or _COMPOUND.search(name))) or (name[:1] in "([{" and not meet):
            source.question(edges[0].line, f"{cause}. Write each edge as a--b, or keep the names")


def _odd_names(names: Collection[str], alone: bool) -> dict[str, None]:
    """Those that look compound. So is any with parts, in an edge alone or if the parts link up."""
    parted = [x for x in names if not _PLAIN.fullmatch(x)]
    tree = _chains(parted) if len(parted) > 1 else None
    linked = tree and max(Counter(chain(*tree.edges)).values()) < tree.n - 1  # not by one word
    return dict.fromkeys(chain(parted if alone or linked else (), filter(_COMPOUND.search, names)))


def _chains(names: Iterable[str]) -> Tree | None:
    """The tree in which each name is a path, as `a-b-c` would be."""
    return _tree(chain.from_iterable(pairwise(re.findall(r"\w+", name)) for name in names))


def _marks(edges: Sequence[Edge], source: Source) -> None:
    """A missing value, or the only negative number, may stand where there is no vertex."""
    found = {x: line for line, *ends in edges for x in ends if x in MISSING or x[0] == "-"}
    for name in found if len(found) == 1 else MISSING & found.keys():
        note_vertex(name, found[name], source)


def _labels_first(edges: Sequence[Edge], source: Source) -> None:
    """A row for each vertex and its label stands above the edges, and apart, as in TGF."""
    n = (len(edges) + 1) // 2
    if n < 2 or len(edges) % 2 == 0:
        return
    gap = edges[n].line - edges[n - 1].line > edges[1].line - edges[0].line > 0
    worded = all(u.isdigit() and not v.isdigit() for _, u, v in edges[:n])
    if (gap or worded) and {e.u for e in edges[:n]} == {x for e in edges[n:] for x in e[1:]}:
        cause = f"the first {n:,} rows may be edges, or label the vertices, as in TGF"
        source.question(edges[0].line, f"{cause}. Delete them, or keep them as edges")


def _fields(keys: Sequence[str], edges: Sequence[Edge], source: Source) -> None:
    """The keys are words, and nobody's neighbour, as the names of a record's fields are."""
    others = {edge.v for edge in edges} if keys else set()
    columns = end_columns(keys[:10]) or all(map(is_weight, others))
    if others.isdisjoint(keys) and any(key[:1].isalpha() and (columns or key[1:]) for key in keys):
        cause = f"keys such as {keys[0]!r:.40} may be vertices, or the names of fields"
        source.note(edges[0].line, f"{cause}; they are read as vertices", "keys")
        if columns:
            source.question(edges[0].line, f"{cause}. Give a list of edges, or keep the keys")


def examine_triples(rows: Sequence[Sequence[str]], tree: Tree, line: int, source: Source) -> None:
    """Test rows of two names and a weight or label, with no header to say which is which."""
    cells = set(chain(*rows)) if len(rows) < 6 else {""}
    if len(rows) == 1 == tree.n - 1 and all(map(is_integer, cells)):
        source.question(line, "three numbers may be an edge with a weight, or a code", F.PRUFER)
    if len(rows) == 2 and tree.n == 3 and _tree(transposed(rows)):
        cause = "the two rows may be two edges with weights, or the sources and targets of three"
        source.question(line, cause, F.ENDS)
    for i in (0, 1):
        column = [row[i] for row in rows]
        counts = i == 0 and column in ([str(k + j) for k in range(len(rows))] for j in (0, 1))
        pairs = ((row[1 - i], row[2]) for row in rows if row[2] not in ROOT_MARKS)
        other = (counts or len(set(column)) == 1) and _tree(pairs)
        likely = other and is_numbering(other.names) >= is_numbering(tree.names)
        if other and likely and canonical(other.levels) != canonical(tree.levels):
            cause = f"the third column may hold weights, or vertices, with none in column {i + 1}"
            source.note(line, f"{cause}; it is read as weights", "triples")
            if not is_weight(column[0]) and all(is_integer(str(x)) for x in other.names):
                source.question(line, f"{cause}. Delete that column, or keep the weights")
    if cells <= SMALL or cells <= set("12345"):
        cause = "the rows are read as edges with weights, not as Prüfer codes or parent arrays"
        source.note(line, cause, "triples")


def examine_comment(above: str, first: Line, source: Source) -> None:
    """Test whether the comment above the first line is a vertex, like the one below it."""
    found = len(first.text) < 100 and _LGL.fullmatch(above + first.text)
    plain = source.format in (F.EDGES, F.COUNTED, F.ADJACENCY, F.MATRIX, F.SHOWG)
    if found and plain and found[1].isdigit() == found[2].isdigit():
        source.note(first.number - 1, f"{found[1]!r} is read as a comment, not as a vertex of LGL")
