"""Writers of every input format: the real ones where they exist.

Each takes a networkx graph on the vertices 0 to n - 1, and gives its text.
"""

import io
import json
import tempfile
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd


def lines(rows):
    return "".join(f"{row}\n" for row in rows)


def rows_of(rows, separator=" "):
    return lines(separator.join(map(str, row)) for row in rows)


def by_networkx(write, **options):
    def writer(graph):
        stream = io.BytesIO()
        write(graph, stream, **options)
        return stream.getvalue().decode()

    return writer


def by_igraph(format_):
    def writer(graph):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "graph")
            igraph.Graph(len(graph), list(graph.edges)).write(str(path), format_)
            return path.read_text()

    return writer


def rooted(graph):
    return nx.bfs_tree(graph, next(iter(graph)))


def matrix(graph):
    return nx.to_numpy_array(graph, range(len(graph)))


def by_numpy(graph):
    stream = io.StringIO()
    np.savetxt(stream, matrix(graph))
    return stream.getvalue()


def parent_rows(graph, mark):
    tree = rooted(graph)
    return [(v, next(tree.predecessors(v), mark)) for v in graph]


def parent_frame(graph, mark=None):
    return pd.DataFrame(parent_rows(graph, mark), columns=["node", "parent"])


def from_one(graph):
    return [(u + 1, v + 1) for u, v in graph.edges]


def newick(graph, label):
    tree = rooted(graph)

    def node(v):
        inner = ",".join(map(node, tree[v]))
        return (f"({inner})" if tree[v] else "") + label(v, bool(tree[v]))

    return node(next(iter(graph))) + ";\n"


def weighted(graph):
    graph = graph.copy()
    nx.set_edge_attributes(graph, 0.5, "weight")
    return graph


def code(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


def counts(graph):
    return f"{len(graph)} {len(graph) - 1}\n"


# name: (--from, the fewest vertices that the format can hold, writer)
WRITERS = {
    "networkx graph6": ("graph6", 1, by_networkx(nx.write_graph6)),
    "networkx sparse6": ("sparse6", 1, by_networkx(nx.write_sparse6)),
    "networkx edgelist": ("edges", 2, by_networkx(nx.write_edgelist)),
    "networkx weights": (
        "edges",
        2,
        lambda g: by_networkx(nx.write_weighted_edgelist)(weighted(g)),
    ),
    "networkx both ways": ("edges", 2, lambda g: lines(nx.generate_edgelist(g.to_directed()))),
    "networkx adjlist": ("adjacency", 1, by_networkx(nx.write_adjlist)),
    "networkx adjlist both ways": (
        "adjacency",
        1,
        lambda g: lines(nx.generate_adjlist(g.to_directed())),
    ),
    "networkx graphml": ("graphml", 1, by_networkx(nx.write_graphml)),
    "networkx gml": ("gml", 1, by_networkx(nx.write_gml)),
    "networkx pajek": ("pajek", 1, by_networkx(nx.write_pajek)),
    "networkx node-link": (
        "node-link",
        1,
        lambda g: json.dumps(nx.node_link_data(g, edges="edges")),
    ),
    "networkx node-link indented": (
        "node-link",
        1,
        lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1),
    ),
    "networkx prufer": ("prufer", 2, lambda g: f"{nx.to_prufer_sequence(g)}\n"),
    "networkx prufer from 1": (
        "prufer1",
        3,
        lambda g: rows_of([[v + 1 for v in nx.to_prufer_sequence(g)]]),
    ),
    "networkx edges": ("edges", 1, lambda g: f"{g.edges}\n"),
    "numpy savetxt": ("matrix", 1, by_numpy),
    "numpy print": ("matrix", 1, lambda g: f"{matrix(g)}\n"),
    "json matrix": ("matrix", 1, lambda g: json.dumps(matrix(g).astype(int).tolist())),
    "pandas edges": ("edges", 2, lambda g: nx.to_pandas_edgelist(g).to_csv()),
    "pandas matrix": ("matrix", 1, lambda g: nx.to_pandas_adjacency(g).to_csv()),
    "pandas parents": ("parent-table", 1, lambda g: parent_frame(g).to_csv()),
    "pandas parents NA": (
        "parent-table",
        1,
        lambda g: parent_frame(g).to_csv(sep="\t", na_rep="NA", index=False),
    ),
    "pandas parents -1": ("parent-table", 1, lambda g: parent_frame(g, -1).to_csv(index=False)),
    "pandas graph6": ("graph6", 1, lambda g: pd.DataFrame({"n": [len(g)], "g6": code(g)}).to_csv()),
    "igraph edgelist": ("edges", 2, by_igraph("edgelist")),
    "igraph graphml": ("graphml", 1, by_igraph("graphml")),
    "igraph gml": ("gml", 1, by_igraph("gml")),
    "igraph pajek": ("pajek", 1, by_igraph("pajek")),
    "igraph matrix": ("matrix", 1, by_igraph("adjacency")),
    "pairs": ("pairs", 2, lambda g: "  ".join(f"{u} {v}" for u, v in g.edges) + "\n"),
    "house of graphs": (
        "adjacency",
        1,
        lambda g: rows_of([f"{v + 1}:", *(w + 1 for w in g[v])] for v in range(len(g))),
    ),
    "parents without header": ("parent-table", 1, lambda g: rows_of(parent_rows(g, -1))),
    "parents with None": ("parent-table", 1, lambda g: f"{parent_rows(g, None)}\n"),
    "count": ("counted", 1, lambda g: f"{len(g)}\n" + rows_of(from_one(g))),
    "counts": ("counted", 1, lambda g: counts(g) + rows_of(g.edges)),
    "counts from 1": ("counted", 1, lambda g: counts(g) + rows_of(from_one(g))),
    "pace": ("dimacs", 1, lambda g: "c a tree\np tw " + counts(g) + rows_of(from_one(g))),
    "mathematica": ("edges", 1, lambda g: "{" + ",".join(f"{u}<->{v}" for u, v in g.edges) + "}\n"),
    "mathematica input form": (
        "edges",
        1,
        lambda g: (
            "Graph[{%s}, {%s}]\n"  # noqa: UP031
            % (str(list(g))[1:-1], ",\n".join(f"UndirectedEdge[{u}, {v}]" for u, v in g.edges))
        ),
    ),
    "newick": ("newick", 1, lambda g: newick(g, lambda v, inner: f"v{v}:0.1")),
    "newick leaves": ("newick", 1, lambda g: newick(g, lambda v, inner: "" if inner else str(v))),
    "newick shape": ("newick", 1, lambda g: newick(g, lambda v, inner: "")),
}
