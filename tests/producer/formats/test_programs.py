"""A file that another program wrote gives the right trees, an error, or a note."""

import io
import json
import random
import re
import shutil
from functools import cache, partial

import networkx as nx
import pytest

import treecsf
from producer.formats.programs import NAUTY, by_nauty, programs
from treecsf.formats.reading import Listener, read_stream
from treecsf.trees.levels import canonical

PROGRAMS = programs()
TREES = [tree for n in range(2, 8) for tree in treecsf.all_trees(n)]
LABELS = [range(7), range(1, 8), "abcdefg", ["Ann", "Bo", "Cy", "Dee", "Eve", "Flo", "Gus"]]

# These must be read rightly and in silence: all of a file's trees, or else a tree that is alone.
ALL = re.compile(
    r"networkx write_(graph6|sparse6)|igraph dot|pandas sized codes.*'header': True}"
    r"|(repr|dumps) (edges|edges as lists|edges with data|dict of lists|dict of dicts|node-link)"
    r"|(repr|dumps) (edges with data|dict of lists|dict of dicts|node-link), listed"
    r"|repr edges, listed|nauty (listg( .*-[aey])?|copyg -(s|i|gh))"
)
ALONE = re.compile(
    r"networkx (write_(adjlist|edgelist|gml|graphml.*|pajek)|no data)"
    r"|igraph (adjacency|dimacs|gml|graphmlz?|ncol|ncol, 0.5|pajek)"
    r"|pandas (edges|weights|parents|igraph) {'index': False, 'header': True}"
)
TABLES = re.compile(r"edgelist|no data|ncol|pandas.*'header': False")


def labelled(tree, labels, chance):
    names = chance.sample(labels[: tree.n], tree.n)
    graph = nx.empty_graph(labels[: tree.n])
    graph.add_edges_from((names[u], names[v]) for u, v in chance.sample(tree.edges, tree.n - 1))
    return graph


@cache
def contents():
    """Each tree alone under each labelling; then two to four trees, most often small ones."""
    chance = random.Random(20)
    alone = [[nx.Graph(tree.edges)] for tree in TREES]
    alone += [[labelled(tree, labels, chance)] for labels in LABELS for tree in TREES]
    return alone + [
        [labelled(chance.choice(TREES[:among]), labels, chance) for _ in range(count)]
        for count in (2, 3, 4)
        for labels in LABELS
        for among in (2, 4, len(TREES))
    ]


@cache
def shape(graph):
    return canonical(treecsf.as_tree(graph).levels)


@cache
def read(data):
    """The shapes of the trees, or None after an error; and the notes."""
    notes = []
    try:
        trees = read_stream(io.BytesIO(data), "file", None, Listener(notes.append))
        return [canonical(tree.levels) for _, tree in trees], notes
    except treecsf.InputError:
        return None, notes


def is_the_file_of(found, name, graphs, data):
    """Whether the file is also, to the byte, the usual edge list or graph6 of the tree found."""
    if TABLES.search(name) and graphs[1:]:
        union = nx.compose_all(graphs)
        return nx.is_tree(union) and found == [shape(union)]
    if re.match(r"\w+ (prufer|parents from 1)", name):
        pairs = json.loads(data)
        return all(len(pair) == 2 for pair in pairs) and found == [shape(nx.Graph(pairs))]
    return name == "igraph lgl" and data.endswith(b"\nBo\n") and data.count(b"\n") == 2


def check(name, write, files):
    for graphs in files:
        data, right = write(graphs), list(map(shape, graphs))
        found, notes = read(data)
        wordlike = any(len(graph) == 2 and "Bo" in graph for graph in graphs)  # Bo is a code too
        if (ALL.fullmatch(name) or (ALONE.fullmatch(name) and not graphs[1:])) and not wordlike:
            assert (found, notes) == (right, []), data
        assert found in (right, None) or notes or is_the_file_of(found, name, graphs, data), data


@pytest.mark.parametrize("name", PROGRAMS)
def test_python_programs(name):
    check(name, PROGRAMS[name], contents())


@pytest.mark.skipif(not shutil.which("nauty-listg"), reason="nauty is not installed")
@pytest.mark.parametrize("command", NAUTY)
def test_nauty(command):
    files = contents()[: 2 * len(TREES)] + contents()[-36::3]
    check(f"nauty {command}", partial(by_nauty, command), files)
