"""Files as other programs write them, whether or not treecsf reads their format.

Each entry of `programs()` takes a list of networkx graphs, and gives one file that holds them all.
"""

import io
import json
import subprocess
import tempfile
import warnings
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd

from producer.formats.writers import code, parent_rows, rooted


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph, ordering="sorted")


def with_weights(graph, weight):
    graph = graph.copy()
    for i, edge in enumerate(graph.edges):
        graph.edges[edge]["weight"] = weight(i)
    return graph


def as_igraph(graph):
    result = igraph.Graph.from_networkx(graph)
    result.vs["name"] = list(map(str, result.vs["_nx_name"]))
    del result.vs["_nx_name"]
    return result


def by_networkx(name, graph, **options):
    stream = io.StringIO() if name in ("write_latex", "write_network_text") else io.BytesIO()
    getattr(nx, name)(graph, stream, **options)
    text = stream.getvalue()
    return text.encode() if isinstance(text, str) else text


def by_igraph(format_, graph):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "graph")
        options = {"source": 0, "target": 1} if format_ == "dimacs" else {}
        as_igraph(graph).write(str(path), format_, **options)
        return path.read_bytes()


def by_nauty(command, graphs):
    codes = "".join(code(graph) + "\n" for graph in graphs).encode()
    call = f"nauty-{command}".split()
    return subprocess.run(call, input=codes, capture_output=True, check=True).stdout


def parent_array(graph, mark, base=0):
    rows = sorted(parent_rows(numbered(graph), None))
    return [mark(v) if above is None else above + base for v, above in rows]


def edges(graph):
    return list(graph.edges)


NETWORKX = [name for name in dir(nx) if name.startswith("write_") and "lxml" not in name]
IGRAPH = "adjacency dimacs dot edgelist gml graphml graphmlz leda lgl ncol pajek pickle".split()  # noqa: SIM905
NAUTY = [
    *(f"listg {quiet} -{x}" for x in "aAcdeHMWbGyst" for quiet in ("", "-q -o1")),
    *("listg", "copyg -s", "copyg -i", "copyg -z", "copyg -gh", "directg -To", "multig -T -m1"),
    "vcolg -T -m1",
]
WEIGHTS = {"1": lambda i: 1, "rising": lambda i: i + 1, "0.5": lambda i: 0.5}
VALUES = {
    "edges": edges,
    "edges as lists": lambda g: [list(edge) for edge in g.edges],
    "edges as tuple": lambda g: tuple(g.edges),
    "edges with data": lambda g: list(with_weights(g, WEIGHTS["1"]).edges(data=True)),
    "triples": lambda g: list(with_weights(g, WEIGHTS["rising"]).edges(data="weight")),
    "edge and weight": lambda g: [(edge, 1) for edge in g.edges],
    "sources and targets": lambda g: list(zip(*g.edges, strict=True)),
    "vertices and edges": lambda g: (list(g), edges(g)),
    "n and edges": lambda g: (len(g), edges(g)),
    "record": lambda g: {"edges": edges(g)},
    "dict of lists": nx.to_dict_of_lists,
    "dict of dicts": nx.to_dict_of_dicts,
    "dict of children": lambda g: nx.dfs_successors(g),
    "dict of parents": lambda g: nx.dfs_predecessors(g),
    "items": lambda g: list(nx.to_dict_of_lists(g).items()),
    "node-link": lambda g: nx.node_link_data(g, edges="edges"),
    "adjacency data": nx.adjacency_data,
    "cytoscape": nx.cytoscape_data,
    "tree data": lambda g: nx.tree_data(rooted(g), next(iter(g))),
    "nested tuple": lambda g: nx.to_nested_tuple(g, next(iter(g))),
    "prufer": lambda g: nx.to_prufer_sequence(numbered(g)),
    "parents": partial(parent_array, mark=lambda v: -1),
    "parents from 1": partial(parent_array, mark=lambda v: 0, base=1),
    "own parent": partial(parent_array, mark=lambda v: v),
    "own parent from 1": partial(parent_array, mark=lambda v: v + 1, base=1),
    "matrix": lambda g: nx.to_numpy_array(g, dtype=int).tolist(),
    "graph6": code,
    "sparse6": lambda g: nx.to_sparse6_bytes(g).decode(),
    "n and code": lambda g: (len(g), code(g)),
    "igraph lists": lambda g: as_igraph(g).get_adjlist(),
    "igraph dict of lists": lambda g: as_igraph(g).to_list_dict(),
    "igraph dict of dicts": lambda g: as_igraph(g).to_dict_dict(),
    "igraph records": lambda g: as_igraph(g).to_dict_list(),
    "frame as lists": lambda g: nx.to_pandas_edgelist(g).to_dict("list"),
    "frame as dicts": lambda g: nx.to_pandas_edgelist(g).to_dict(),
    "frame as records": lambda g: nx.to_pandas_edgelist(g).to_dict("records"),
}
FRAMES = {
    "edges": nx.to_pandas_edgelist,
    "weights": lambda g: nx.to_pandas_edgelist(with_weights(g, WEIGHTS["rising"])),
    "bare edges": lambda g: pd.DataFrame(edges(g)),
    "matrix": lambda g: nx.to_pandas_adjacency(g, dtype=int),
    "parents": lambda g: pd.DataFrame(parent_rows(g, None), columns=["node", "parent"]),
    "igraph": lambda g: as_igraph(g).get_edge_dataframe(),
}
FRAMES_OF_ALL = {
    "codes": lambda gs: pd.DataFrame([code(g) for g in gs]),
    "codes in a row": lambda gs: pd.DataFrame([[code(g) for g in gs]]),
    "named codes": lambda gs: pd.DataFrame({"name": "tree", "code": [code(g) for g in gs]}),
    "sized codes": lambda gs: pd.DataFrame([(len(g), code(g)) for g in gs], columns=["n", "g6"]),
    "edge lists": lambda gs: pd.DataFrame({"n": map(len, gs), "edges": map(edges, gs)}),
    "edges by tree": lambda gs: pd.DataFrame(
        [(i, *edge) for i, g in enumerate(gs) for edge in g.edges], columns=["tree", "u", "v"]
    ),
}


def programs():
    """By name. Those of nauty are apart, since it may be missing."""
    of_one, of_all = {}, {}
    for name in NETWORKX:
        of_one[f"networkx {name}"] = partial(by_networkx, name)
    of_one["networkx no data"] = partial(by_networkx, "write_edgelist", data=False)
    for format_ in IGRAPH:
        of_one[f"igraph {format_}"] = partial(by_igraph, format_)
    of_one["igraph summary"] = lambda g: f"{as_igraph(g)}\n".encode()
    for label, weight in WEIGHTS.items():
        for name in ("networkx write_weighted_edgelist", "igraph lgl", "igraph ncol"):
            write = of_one[name]
            of_one[f"{name}, {label}"] = lambda g, f=write, w=weight: f(with_weights(g, w))
    for name, value in VALUES.items():
        for dump in (repr, json.dumps):
            key = f"{dump.__name__} {name}"
            of_one[key] = lambda g, f=value, d=dump: f"{d(f(g))}\n".encode()
            of_all[f"{key}, listed"] = lambda gs, f=value, d=dump: d(list(map(f, gs))).encode()
        of_all[f"indented {name}"] = lambda gs, f=value: json.dumps(
            [*map(f, gs)], indent=1
        ).encode()
    for options in ({"index": i, "header": h} for i in (True, False) for h in (True, False)):
        for frames, writers in ((FRAMES, of_one), (FRAMES_OF_ALL, of_all)):
            for name, frame in frames.items():
                key = f"pandas {name} {options}"
                writers[key] = lambda g, f=frame, o=options: f(g).to_csv(**o).encode()
    return of_all | {k: lambda gs, f=f: b"".join(map(f, gs)) for k, f in of_one.items()}
