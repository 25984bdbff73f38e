"""Trees from Python objects. Other libraries' classes are known by name, and never imported."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, Protocol, TypeAlias

from treecsf.errors import InputError
from treecsf.formats.syntax.documents import renamed
from treecsf.formats.syntax.headers import end_columns, names_a_weight, parent_columns
from treecsf.formats.syntax.words import MISSING
from treecsf.trees.graphs import NotATree, Tree, from_edges

Ends = tuple[Hashable, Hashable]


class _Igraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _Rustworkx(Protocol):
    def edge_list(self) -> Any: ...


IndexedGraph: TypeAlias = _Igraph | _Rustworkx


def from_object(graph: Any) -> Tree:
    """The tree of a graph, a dict of lists, a frame of edges, or an iterable of edges."""
    classes = {(cls.__module__.split(".")[0], cls.__name__) for cls in type(graph).__mro__}
    if ("igraph", "Graph") in classes:
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        tree = from_edges(graph.get_edgelist(), range(graph.vcount()))
        return renamed(tree, dict(enumerate(names)))
    if classes & {("rustworkx", "PyGraph"), ("rustworkx", "PyDiGraph")}:
        return from_edges(graph.edge_list(), graph.node_indices())
    if ("pandas", "DataFrame") in classes:
        return _from_frame(graph)
    if isinstance(getattr(graph, "nodes", None), Iterable) and callable(getattr(graph, "edges", 0)):
        return from_edges(graph.edges(), graph.nodes)
    if isinstance(graph, Mapping) and not isinstance(graph, Set):  # networkx's edges are both
        return _from_lists(graph)
    if isinstance(graph, list | tuple) and not graph:
        return Tree((0,), (0,))
    if not isinstance(graph, Iterable) or hasattr(graph, "columns") or hasattr(graph, "edges"):
        raise _unknown(graph)
    try:
        items = iter(graph)
    except TypeError:
        raise _unknown(graph) from None
    return _from_pairs([_ends(item, graph) for item in items])


def _type_name(value: object) -> str:
    return f"{type(value).__module__}.{type(value).__qualname__}".removeprefix("builtins.")


def _unknown(graph: object) -> InputError:
    return InputError(
        "a tree is text, a list of edges, a dict of lists, a pandas frame of edges, or a graph "
        f"of networkx, igraph or rustworkx, not a {_type_name(graph)}"
    )


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _is_name(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _from_lists(lists: Mapping[Hashable, Any]) -> Tree:
    edges = []
    for vertex, others in lists.items():
        neighbours = list(others) if _is_collection(others) else None
        if neighbours is None or not all(_is_name(v) and v is not None for v in neighbours):
            raise InputError(
                f"a {_type_name(lists)} gives each vertex a list of neighbours, not {others!r:.40}"
            )
        edges += [(vertex, other) for other in neighbours]
    return _from_pairs(edges) if None in lists else from_edges(edges, lists)


def _ends(edge: Any, graph: object) -> Ends:
    ends = tuple(edge) if _is_collection(edge) and not isinstance(edge, dict) else ()
    labelled = len(ends) == 3 and not isinstance(edge, set | frozenset)
    if not (len(ends) == 2 or labelled) or not all(map(_is_name, ends[:2])):
        raise InputError(
            f"{edge!r:.60} in the {_type_name(graph)} is not an edge; give a level sequence or "
            "parent array as text, with its format"
        )
    return ends[0], ends[1]


def _from_pairs(pairs: Sequence[Ends]) -> Tree:
    """The tree with these edges. None, or NaN, is no vertex but the parent of the root."""
    edges: list[Ends] = []
    roots = []
    for u, v in pairs:
        present = [end for end in (u, v) if end is not None and not _is_nan(end)]
        if len(present) == 2:
            edges.append((u, v))
        else:
            roots.append(present)
    if len(roots) > 1 or [] in roots:
        raise NotATree("only one pair, that of the root, may lack an end")
    return from_edges(edges, roots[0] if roots else ())


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and value != value


def _from_frame(frame: Any) -> Tree:
    header = [str(name) for name in frame.columns]
    cells = frame.astype(object).where(frame.notna(), None)
    columns = [cells.iloc[:, i].tolist() for i in range(len(header))]
    ends, parents = end_columns(header), parent_columns(header)
    if parents:
        above = columns[parents[1]]
        below = min((columns[i] for i in parents[0]), key=lambda names: len({*above} - {*names}))
        marks = ({-1, "-1"} | MISSING) - {*below}
        if above.count(0) == 1 and 0 not in below and "child" not in map(str.lower, header):
            raise InputError(
                "is the parent 0 a vertex, or the mark of a root? Mark a root with -1 or None; "
                "call the columns of edges parent and child"
            )
        rows = zip(below, above, strict=True)
        return _from_pairs([(u, None if v in marks or u == v else v) for u, v in rows])
    weighted = len(header) == 3 and (names_a_weight(header[2]) or header == ["0", "1", "2"])
    if not (ends or len(header) == 2 or weighted):
        raise InputError(
            f"which columns of the {_type_name(frame)} hold the ends of an edge? "
            "Name them source and target"
        )
    pairs = list(zip(*(columns[i] for i in ends or (0, 1)), strict=True))
    return _from_pairs([_ends(pair, frame) for pair in pairs]) if pairs else Tree((0,), (0,))
