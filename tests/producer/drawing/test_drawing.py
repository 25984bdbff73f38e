"""`csf draw`: what is coloured, where the vertices go, and the files."""

import re
import sys
from itertools import combinations, combinations_with_replacement, pairwise
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import pytest
from hypothesis import given
from matplotlib.image import imread

import treecsf
from commands import run
from producer.library_support import csf, edge_set, graph_of, level_sequences
from treecsf import InputError
from treecsf.drawing.branches import hang, hang_pair
from treecsf.drawing.images import write_image
from treecsf.drawing.layout import BOX_HEIGHT, INKS, lay_out
from treecsf.drawing.tikz import write_tikz
from treecsf.trees.levels import canonical, edges, rooted_at

SUFFIXES = ["png", "svg", "pdf", "tex"]
NO_FONT_HAS = "\U000e01ef"
NAMES = ["$x_1$", "$", r"\frac{", "50% & #1", "<b>", "~^", "Москва", "β", "東京", "é", "", " a  b"]
STAR = hang((0, *[1] * (len(NAMES) - 1)))


def levels_of(graph):
    return treecsf.as_tree(graph).levels


def uncoloured(root):
    """In drawing order, the number of uncoloured children: this determines an ordered tree."""
    return [sum(not c.differs for c in v.children) for v in root.walk() if not v.differs]


def coloured(root):
    return {v.vertex for v in root.walk() if v.differs}


def assert_is_the_tree_from_a_centroid(root, levels):
    drawn = edge_set((v.vertex, child.vertex) for v in root.walk() for child in v.children)
    assert drawn == edge_set(edges(levels))
    assert root.vertex in nx.barycenter(graph_of(levels))


def assert_is_a_fair_comparison(a, b):
    roots = hang_pair(a, b)
    assert uncoloured(roots[0]) == uncoloured(roots[1])
    assert any(map(coloured, roots)) == (canonical(a) != canonical(b))
    for root, levels in zip(roots, (a, b), strict=True):
        assert_is_the_tree_from_a_centroid(root, levels)
        assert all(child.differs for v in root.walk() if v.differs for child in v.children)


def test_all_small_pairs_are_coloured_exactly_if_not_isomorphic():
    trees = [tree.levels for n in range(1, 9) for tree in treecsf.all_trees(n)]
    for a, b in combinations_with_replacement(trees, 2):
        assert_is_a_fair_comparison(a, rooted_at(b, len(b) - 1))


@given(level_sequences(40), level_sequences(40))
def test_what_is_not_coloured_is_the_same_tree(a, b):
    assert_is_a_fair_comparison(a, b)
    assert_is_a_fair_comparison(a, rooted_at(a, len(a) // 2))


def test_a_moved_leaf_is_all_that_is_coloured():
    tree = nx.random_labeled_tree(200, seed=1)
    a, b = (levels_of([*tree.edges, (at, "leaf")]) for at in (5, 150))
    assert [len(coloured(root)) for root in hang_pair(a, b)] == [1, 1]


def assert_is_tidy(picture):
    lines = {}
    for v in picture.vertices:
        lines.setdefault(v.y, []).append(v)
        assert v.width / 2 < v.x < picture.width - v.width / 2
        assert 0 < v.y < picture.height
    for line in lines.values():
        line.sort(key=lambda v: v.x)
        assert all(u.x + u.width / 2 < v.x - v.width / 2 for u, v in pairwise(line))
    assert all(b - a > BOX_HEIGHT / 3 for a, b in pairwise(sorted(lines)))
    fans = {}
    for top, bottom in (v.edge for v in picture.vertices if v.edge):
        fans.setdefault(top, []).append(bottom[0])
    assert all((min(xs) + max(xs)) / 2 == pytest.approx(x) for (x, _), xs in fans.items())

    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    for (p, q), (r, s) in combinations([v.edge for v in picture.vertices if v.edge], 2):
        assert side(p, q, r) * side(p, q, s) >= 0 or side(r, s, p) * side(r, s, q) >= 0


@pytest.mark.parametrize(
    "graphs",
    [
        [nx.empty_graph(1)],
        [nx.path_graph(150)],
        [nx.star_graph(80)],
        [nx.random_labeled_tree(200, seed=1)],
        [nx.random_labeled_tree(60, seed=seed) for seed in (1, 2)],
        list(nx.nonisomorphic_trees(8)),
    ],
    ids=["vertex", "path", "star", "random", "pair", "rows"],
)
def test_nothing_crosses_or_overlaps(graphs):
    trees = list(map(levels_of, graphs))
    roots = hang_pair(*trees) if len(trees) == 2 else list(map(hang, trees))
    names = [["x" * (v * v % 11) for v in range(len(levels))] for levels in trees]
    for picture in (lay_out(roots, None, len), lay_out(roots, names, lambda s: 5 * len(s))):
        assert len(picture.vertices) == sum(map(len, trees))
        assert_is_tidy(picture)


@given(level_sequences(30))
def test_isomorphic_trees_give_one_picture(levels):
    assert_is_the_tree_from_a_centroid(hang(levels), levels)
    other = rooted_at(levels, len(levels) - 1)
    assert lay_out([hang(levels)], None, len) == lay_out([hang(other)], None, len)


def test_each_name_is_at_its_vertex(tmp_path):
    csf("draw", "a b, b c, c d, d e, e f, f g, d h", "--names", "--out", tmp_path / "t.tex")
    nodes = re.findall(r"at \((.*),(.*)\) .*\{(\w)\}\};", (tmp_path / "t.tex").read_text())
    by_line = sorted(nodes, key=lambda node: (float(node[1]), float(node[0])))
    assert "".join(name for *_, name in by_line) in ("dcehbfag", "dechfbga")


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF"), ("tikz", b"%")]
)
def test_the_same_call_gives_the_same_file(suffix, start, tmp_path):
    a, b = tmp_path / f"a.{suffix}", tmp_path / f"b.{suffix}"
    call = "draw", ":DaXb", ":DaWn", "--names", "--out"
    assert "with 1 and 1 of their vertices coloured" in run("csf", *call, a).stdout
    with matplotlib.rc_context({"text.usetex": True, "figure.facecolor": "red"}):
        csf(*call, b)
    assert a.read_bytes() == b.read_bytes()
    assert a.read_bytes().startswith(start)
    assert sorted(tmp_path.iterdir()) == [a, b]


@pytest.mark.parametrize(
    ("trees", "inks"),
    [([":DaXb", ":DaWn"], INKS), ([":DaXb"] * 2, INKS[:1]), ([":DaXb", ":DaWn", ":@"], INKS[:1])],
)
def test_only_two_different_trees_get_colour(trees, inks, tmp_path):
    for suffix in ("png", "tex"):
        csf("draw", *trees, "--out", tmp_path / f"t.{suffix}")
    pixels = (imread(tmp_path / "t.png")[..., :3] * 255).round().astype("uint8").reshape(-1, 3)
    assert {bytes(pixel).hex().upper() for pixel in pixels} & set(INKS) == set(inks)
    assert tuple(re.findall(r"\{HTML\}\{(\w+)", (tmp_path / "t.tex").read_text())) == inks


def test_names_are_text_in_svg(tmp_path):
    write_image([STAR], [NAMES], tmp_path / "t.svg", False, pytest.fail)
    texts = ElementTree.parse(tmp_path / "t.svg").iterfind(".//{*}text")
    assert sorted(element.text for element in texts) == sorted(filter(None, NAMES))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_a_character_with_no_font_is_spelled_out(suffix, tmp_path):
    notes, files = [], [tmp_path / f"{stem}.{suffix}" for stem in "ab"]
    for name, path in zip([NO_FONT_HAS, "[U+E01EF]"], files, strict=True):
        write_image([STAR], [[name, *NAMES[1:]]], path, False, notes.append)
    assert files[0].read_bytes() == files[1].read_bytes()
    assert NO_FONT_HAS in notes[0]
    assert b"/Type3" not in files[0].read_bytes()


def test_names_are_text_in_tikz(tmp_path):
    notes = []
    write_tikz([STAR], [NAMES], tmp_path / "t.tex", False, notes.append)
    texts = re.findall(r"\\csfname\{[\d.]+\}\{(.*)\}\};", (tmp_path / "t.tex").read_text("utf-8"))
    token = r"\\symbol\{(\d+)\}\\kern0pt\{\}|\\csfchar\{\w+\}\{\w+\}\{(.)\}|\\( )|(\$\\beta\$)"
    assert all(re.fullmatch("[A-Za-z0-9]*", re.sub(token, "", text)) for text in texts)

    def character(match):
        return chr(int(match[1])) if match[1] else match[2] or match[3] or "β"

    assert sorted(re.sub(token, character, text) for text in texts) == sorted(NAMES)
    assert "東" in notes[0]


def test_control_characters_are_spelled_out(tmp_path):
    csf("draw", "[('a\u200eb', 'c')]", "--names", "--out", tmp_path / "t.svg")
    assert r">a\u200eb<" in (tmp_path / "t.svg").read_text()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_other_content_is_replaced_only_by_force(suffix, tmp_path):
    path = tmp_path / f"paper.{suffix}"
    path.write_text("mine")
    with pytest.raises(InputError, match="--force replaces it"):
        csf("draw", ":@", "--out", path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]
    assert csf("draw", ":@", "--out", path, "--force").stdout.endswith(": 1 tree\n")
    assert path.read_bytes() != b"mine"


@pytest.mark.parametrize(
    ("tree", "out", "cause"),
    [
        (":DaXb", "t.jpg", "must end in .png"),
        (":DaXb", "no/t.png", "in a folder that exists"),
        (":DaXb", ".", "must name a file"),
        ("[(0, 1), (1, 2), (2, 0)]", "t.png", "closes a cycle"),
        (str(list(nx.path_graph(2001).edges)), "t.svg", "at most 2,000 vertices"),
        (str(list(nx.star_graph(1000).edges)), "t.tex", "leave out the names"),
    ],
    ids=range(6),
)
def test_refusals_leave_no_file(tree, out, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        csf("draw", "-", "--names", "--out", tmp_path / out, stdin=tree + "\n")
    assert not list(tmp_path.iterdir())


def test_the_deepest_trees_are_drawn(tmp_path):
    paths = "".join(f"{list(nx.path_graph(n).edges)}\n" for n in (999, 1001))
    assert "0 and 2" in csf("draw", "-", "--out", tmp_path / "t.tex", stdin=paths).stdout


def test_only_tikz_does_without_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="needs matplotlib"):
        csf("draw", ":DaXb", "--out", tmp_path / "t.png")
    csf("draw", ":DaXb", "--out", tmp_path / "t.tex")
    assert (tmp_path / "t.tex").read_text().count("circle") == 5
