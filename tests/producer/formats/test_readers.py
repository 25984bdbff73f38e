"""Every input format, as programs write it and as people save it."""

import contextlib
import gzip
import io
import json
import re

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treecsf
from producer.library_support import SAMPLES, edge_set, graph_of, level_sequences
from treecsf.formats import lines
from treecsf.formats.reading import Listener, read_stream
from treecsf.formats.writing import Format, format_tree
from treecsf.trees.levels import canonical, edges

PLAIN = "0 1\n1 2\n1 3\n"
STAR = edge_set(["01", "12", "13"])


def read(data, format_=None):
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return [tree for _, tree in read_stream(stream, "file", format_, Listener(lambda note: None))]


@pytest.mark.parametrize(
    ("name", "format_"),
    [
        ("n9.s6", None),
        ("n9.s6", "sparse6"),
        ("n9.log.s6", None),
        ("n9.incremental.s6", None),
        ("n9.g6", "graph6"),
        ("n9.header.g6", None),
        ("n9.levels", "levels"),
        ("n9.parents", "parents"),
        ("n9.parents", None),
    ],
)
def test_gentreeg_output_in_every_form(name, format_):
    expected = [edge_set(graph.edges) for graph in nx.read_sparse6(SAMPLES / "n9.s6")]
    trees = treecsf.read_trees(SAMPLES / name, format_)
    base = 1 if name.endswith("parents") else 0
    assert [edge_set((u - base, v - base) for u, v in t.edges) for t in trees] == expected


def test_incremental_sparse6_through_every_kind_of_padding():
    found = [canonical(t.levels) for t in treecsf.read_trees(SAMPLES / "n1-8.incremental.s6")]
    expected = [canonical(t.levels) for n in range(1, 9) for t in treecsf.all_trees(n)]
    assert sorted(found) == sorted(expected)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 8, 15, 16, 17, 28, 32, 33, 60, 62, 63, 64, 130])
def test_codecs_agree_with_networkx(n):
    for seed in range(4):
        graph = nx.random_labeled_tree(n, seed=seed)
        for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
            for header in (True, False):
                (tree,) = read(encode(graph, header=header))
                assert edge_set(tree.edges) == edge_set(graph.edges)
        decoders = {Format.GRAPH6: nx.from_graph6_bytes, Format.SPARSE6: nx.from_sparse6_bytes}
        for format_, decode in decoders.items():
            decoded = decode(format_tree(tree.levels, format_).encode())
            assert (len(decoded), edge_set(decoded.edges)) == (n, edge_set(edges(tree.levels)))


def test_sparse6_with_the_longest_form_of_size():
    levels = (0,) + (1,) * 258_047
    text = format_tree(levels, Format.SPARSE6)
    assert text.startswith(":~~???~??")
    assert treecsf.as_tree(text).levels == levels


@given(level_sequences(40), st.sampled_from(Format))
def test_what_is_written_is_read_back(levels, format_):
    assert treecsf.as_tree(format_tree(levels, format_), format_).levels == levels


@given(level_sequences(12).filter(lambda levels: len(levels) > 2), st.booleans())
def test_networkx_edge_lists(levels, data):
    graph = nx.relabel_nodes(graph_of(levels), "n{}".format)
    nx.set_edge_attributes(graph, "#a, b", "colour")
    (tree,) = read("\n".join(nx.generate_edgelist(graph, data=data)))
    assert edge_set(tree.edges) == edge_set(graph.edges)


SAVED_AS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: f"# Bäume\n{text}".encode("cp850"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "blank lines": lambda text: "\n" + text.replace("\n", "  \n\n"),
    "comments": lambda text: "% one\n// two\n" + text.replace("\n", " # it's three\n"),
    "title": lambda text: f"Some small trees of 2024\n\n{text}",
    "title with codes": lambda text: f"Drawn by Bo @ home\n{text}",
    "log": lambda text: f">A gentreeg n=4\n{text}>Z 2 trees generated\n",
    "fence": lambda text: f"```text\n{text}```\n",
    "no last newline": str.rstrip,
}


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
@pytest.mark.parametrize(
    ("text", "format_"),
    [
        (":Cdf\n:Ccf\n", None),
        ("Ck\nCs\n", None),
        ("0 1 2 1\n0 1 1 1\n", "levels"),
        ("0,1,2,1,4\n0,1,1,1,4\n", None),
        (PLAIN, None),
        ("a,b\nb,c\n", None),
        ("a\tb\nb\tc\n", None),
        ("[(0, 1),\n (1, 2)]\n", None),
    ],
)
def test_ways_of_saving_change_nothing(text, format_, save):
    assert read(save(text), format_) == read(text, format_)


@pytest.mark.parametrize(
    "text",
    [
        "0,1\n1,2\n1,3\n",
        "0;1;\n1;2;\n;;\n1;3;\n",
        "0\t1\n1 2\n1\t3\n",
        '"0","1"\n"1", "2"\n"1","3"\n',
        "'0' '1'\n'1' '2'\n'1' '3'\n",
        "0 1 2.5\n1 2 1e-3\n1 3 -4\n",
        "0 1 1\n1 2 1\n1 3 1\n",
        "0 1 2,5\n1 2 1,5\n1 3 0,5\n",
        "sep=;\n0;1;2,5\n1;2;1,5\n1;3;0,5\n",
        "0 1 {}\n1 2 {'weight': 3}\n1 3 {}\n",
        "0.0e+00 1.0e+00\n1.0 2.0\n1 3\n",
        "0 -- 1\n1 -- 2\n1 -- 3\n",
        "0-1\n1-2\n1-3\n",
        "4\n" + PLAIN,
        "Title\n" + PLAIN,
        "u v\n" + PLAIN,
        "Knoten Nachbar\n" + PLAIN,
        "Tree 1\n0,1\n1,2\n1,3\n",
        "My tree\nSource,Target,Type\n0,1,Undirected\n1,2,Undirected\n1,3,Undirected\n",
        ",source,target\n0,0,1\n1,1,2\n2,1,3\n",
        "\tfrom\tto\n0\t0\t1\n1\t1\t2\n2\t1\t3\n",
        "weight,node_from,node_to\n7,0,1\n8,1,2\n9,1,3\n",
        "a,b,weight\n0,1,7\n1,2,8\n1,3,9\n",
        "[(0, 1, None), (1, 2, None), (1, 3, None)]",
        "sage: G = Graph([(0,1),(1,2),(1,3)])",
        "EdgeDataView([(0, 1, {}), (1, 2, {'weight': 2}), (1, 3, {})])",
        "[(np.int64(0), np.int64(1)), ('1', \"2\"), (1, 3),]",
        "[\n[\n0,\n1\n],\n[1, 2], [1, 3]]",
        "{{0,1},{1,2},{1,3}}",
        "(0, 1)\n(1, 2)\n(1, 3)\n",
    ],
)
def test_spellings_of_one_edge_list(text):
    (tree,) = read(text)
    assert edge_set(tree.edges) == STAR


@pytest.mark.parametrize("text", ["0-1,1-2,1-3", "0 1, 1 2, 1 3", "0,1; 1,2; 1,3", "0,1 1,2 1,3"])
def test_edges_typed_on_one_line(text):
    assert edge_set(treecsf.as_tree(text).edges) == STAR


@pytest.mark.parametrize(
    ("data", "names"),
    [
        ('"Lee, Ann",New York\nNew York,C#\n', {"Lee, Ann", "New York", "C#"}),
        ("Zoë;Zoé\nZoé;Émile\n".encode("cp1252"), {"Zoë", "Zoé", "Émile"}),
        ("v1 v2\nv2 v3\n", {"v1", "v2", "v3"}),
        ("a a'\na' a''\n", {"a", "a'", "a''"}),
        ("node1,node2\na,b\nb,c\n", {"a", "b", "c"}),
        ("vertex neighbour\na b\nb c\n", {"a", "b", "c"}),
        ("from,to\nsource,target\ntarget,x\n", {"source", "target", "x"}),
        ("[((0,0),(0,1)), ((0,1),x)]", {"(0, 0)", "(0, 1)", "x"}),
    ],
)
def test_any_names(data, names):
    assert set(read(data)[0].names) == names


@pytest.mark.parametrize(
    ("data", "format_", "line", "cause"),
    [
        ("# c\n0 1\n\n1 2\n2 0\n", None, 5, "closes a cycle"),
        ("0 1\n1 1\n", None, 2, "is a loop"),
        ("0 1\n1 2\n1 0\n", None, 3, "is repeated"),
        ("0 1\n1 2\n3 4\n", None, 3, "forest of 2"),
        ("a b\nc d\nd e\n", None, 2, "forest of 2"),
        ("Some trees, from 2024\na,b\n", None, 2, "if line 1 is a title"),
        ("0 1\n2 3\n3 4\n", None, 2, "forest of 2"),
        ("0 1\n1 2\n2", None, 3, "cut short"),
        ("0 1 5\n1 2 5\n2 3", None, 3, "cut short"),
        ('a,b\nb,"c\n', None, 2, "cut short"),
        ("0 1\n1,2\n2,3\n", None, 1, "lacks an end"),
        ("0 1 x\n1 2 y\n", None, 1, "perhaps a weight"),
        ("source,target\n", None, 1, "no edge follows"),
        ("source,target\nsource,a\n", None, 1, "a header or an edge"),
        ("Tree 1\n" + PLAIN, None, 1, "a header or an edge"),
        ("4 3\n" + PLAIN, None, 1, "--from counted or --from edges"),
        (PLAIN + "Total 3\n", None, 4, "a vertex or a footer"),
        ("id,p,q\n0,1,2\n1,1,3\n", None, 1, "which columns"),
        ("from to\n1 1 2\n2 1 3\n", None, 2, "more cells than the header"),
        ("#N/A,1\n1,2\n", None, 1, "spreadsheet error"),
        ("[(0, 1),\n(1, 2),\n(2, 0)]", None, 3, "closes a cycle"),
        ("[(0, 1), (1, 2)", None, 1, "cut short"),
        ("[(0, 1), (1,)]", None, 1, "two ends"),
        ("[(0, 1), (1, 2]]", None, 1, "out of place"),
        ("{0: 1, 2: 1}", None, 1, "a list of neighbours"),
        ("[[(0,1),(1,2)],\n[(0,1),(2,3)]]", None, 2, "forest"),
        ("[]", "graph6", 1, "no vertices"),
        ("(" * 10_000, None, 1, "nested"),
        ("0 1 2 2 1\n", None, 1, "--from levels"),
        ("0 1 2\n", None, 1, "--from levels"),
        ("0 1 1 3\n0 1 2 1\n0 1 1 1\n", None, 1, "--from levels"),
        ("0 1 3\n", "levels", 1, "cannot be 3"),
        ("0 1 0\n", "levels", 1, "forest"),
        ("0 1 2 1\n0 1 1", "levels", 2, "cut short"),
        ("0,1,,1\n", "levels", 1, "empty cell"),
        ("0,1,2,1\n,1,2,2\n", "levels", 2, "another column"),
        ("NaN,1,2,1\n0,1,1,1\n", "levels", 1, "'NaN' is not a depth"),
        ("0 1 0\n", "parents", 1, "forest"),
        ("0 2\n", "parents", 1, "is a loop"),
        ("0 3 4 2\n", "parents", 1, "closes a cycle"),
        ("0 1 9\n", "parents", 1, "not one of the vertices"),
        ("2 3 1\n", "parents", 1, "no root"),
        ("Bw\n", None, 1, "closes a cycle"),
        ("Esa?\nEsa\n", None, 2, "cut short"),
        ("Esa\nEsa?\n", None, 1, "cut short"),
        ("Esa??\n", None, 1, "too long"),
        ("Bp\n", None, 1, "pads with zeros"),
        ("E!_G\nEsa?\n", None, 1, "'!' at column 2"),
        (":Da\x7fb\n", None, 1, "column 4"),
        ("?\n", None, 1, "no vertices"),
        (":DaXb\n:DaX\n", None, 2, "cut short"),
        (":DaXb~~\n", None, 1, "damaged"),
        (":~?\n", None, 1, "cut short"),
        (":~~HSB}O?\n", None, 1, "the limit is 2,097,152"),
        (";kCV\n", None, 1, "needs a graph before it"),
        ("&DI?AO?\n", None, 1, "digraph6"),
        (":Bc\n", "graph6", 1, "not graph6"),
        (">>graph6<<\n", None, 1, "no tree follows"),
        (">E gentreeg: n must be in the range 1..128\n", None, 1, "nauty reports"),
        (b"\x89PNG\0\0", None, 1, "binary"),
        (b"PK\x03\x04", None, 1, "spreadsheet"),
        (gzip.compress(b":Bc\n")[:-9], None, 1, "gzip data is damaged"),
        (":Bc".encode("utf-16")[:-1], None, 1, "UTF-16"),
    ],
    ids=lambda value: ascii(value)[:30] if not isinstance(value, bytes) else "bytes",
)
def test_faults_name_file_line_and_cause(data, format_, line, cause):
    with pytest.raises(treecsf.InputError, match=f"^file, line {line}: .*{re.escape(cause)}"):
        read(data, format_)


@pytest.mark.parametrize("data", ["", "\n \n", "# only a comment\n", b"\xef\xbb\xbf"])
def test_empty_file(data):
    with pytest.raises(treecsf.InputError, match="file is empty"):
        read(data)


def test_overlong_line_is_refused(monkeypatch):
    monkeypatch.setattr(lines, "MAX_LINE", 5)
    with pytest.raises(treecsf.InputError, match="line 2: the line is longer"):
        read(":Bc\n:DaXb\n")


PIECES = [*"012 ,;\t\n\n\"'#()[]{}:-?~ABcn", "u", "v", "0 1\n", ":Bc\n", "Tree ", ">>graph6<<"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from([None, None, *Format]))
def test_any_text_gives_trees_or_an_input_error(pieces, format_):
    with contextlib.suppress(treecsf.InputError):
        trees = read("".join(pieces), format_)
        assert trees
        assert all(nx.is_tree(graph_of(t.levels)) and len(set(t.names)) == t.n for t in trees)


@pytest.mark.parametrize("write", [repr, json.dumps])
def test_quoted_names_lose_the_escapes_of_their_writer(write):
    names = ["\\alpha", 'it\'s "so"', "\\upsilon"]
    text = write([[names[0], names[1]], [names[1], names[2]]])
    assert set(treecsf.as_tree(text).names) == set(names)
    assert read(r"[('\alpha', 'b')]")[0].names == ("\\alpha", "b")
