"""The formats that a library parses whole.

GraphML  "<?xml" ... | "<!--" ... | "<graphml" ...            any number of graphs, by networkx
GML      (key value)... "graph" "[" ... "]"                   one graph, by networkx
DOT      ["strict"] ("graph" | "digraph") [id] "{" ... "}"    any number of graphs, by pydot

The names are the ids, or in GML the labels.
"""

import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import accumulate, chain, islice, product
from typing import Any

from treecsf.errors import InputError
from treecsf.formats.lines import LineError
from treecsf.formats.names import InputFormat as F
from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.words import is_title
from treecsf.trees.graphs import Tree, from_edges, renamed

MAX_BYTES = {F.GRAPHML: 2**25, F.GML: 2**25, F.DOT: 2**18}
_MAX_BRACES = 6  # each level doubles pydot's time
_DOT = r'\s*(?:strict\s+)?(?:di)?graph\b\s*(?:\w+|"[^"]*")?\s*'
_MARKS = {
    F.GRAPHML: re.compile(r"\A\s*<(?:\?xml|!--|graphml)"),
    F.GML: re.compile(r'(?m)\ACreator "[^"]* [^"]*"$|^\s*graph\s*\[\s*(?:[A-Za-z]\w*\s|\Z)'),
    F.DOT: re.compile(rf"(?is)\A(?:\s*/\*.*?\*/)*+{_DOT}\{{"),
}
_KEYWORD = re.compile(rf"(?i){_DOT}(?:[{{\[]|$)|Creator |Version ")
_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_INFINITE = re.compile(r'(?i)("[^"]*"|label\s+\w+)|(?<=\s)[-+]?(?:inf\w*|nan)(?=\s*]|\s+[a-z])')
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_HTML, _WORD = r"<(?:[^<>]|<[^<>]*>)*+>", rf"{_QUOTED}|-?[\w.]++"
_PIECE = re.compile(
    rf'(?s)--|{_HTML}|(?://|(?<=\n)#)[^\n]*|/\*.*?\*/|(?P<style>\[(?:{_QUOTED}|{_HTML}|[^]["])*+])'
    rf"|(?P<key>\w++(?=\s*=))|(?P<ids>(?:{_WORD})(?:\s*,\s*(?:{_WORD}))*+)"
)
_ID = re.compile(r'(?s)"((?:[^"\\]|\\.)*)"|(<.*>|[^:]*)')


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not _KEYWORD.match(text), True)
    head = list(islice(lines, 50))
    start = "\n".join(line.text[:1000] for line in head if line.text)
    found = [name for name, mark in _MARKS.items() if mark.search(start)]
    source.require(found and (source.guessed or source.format in found), first, source.format)
    what = source.format = found[-1] if source.guessed else source.format
    source.claimed, source.verbatim, data = True, what is not F.GML, bytearray()
    for number, text, raw in chain(head, lines):
        data += (raw if source.verbatim and raw[:3] != "```" else text + "\n").encode()
        if len(data) > MAX_BYTES[what]:
            raise LineError(number, f"{what} is parsed whole, up to {MAX_BYTES[what]:,} bytes")
    source.line = first.number
    try:
        trees = list({F.GRAPHML: _graphml, F.GML: _gml, F.DOT: _dot}[what](data.decode()))
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # the parsers raise errors of many kinds
        if isinstance(error, SystemError) or str(error).startswith("out of memory"):
            raise MemoryError from None
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"the {what} is damaged or cut short: {cause:.200}") from None
    yield from ((first.number, tree) for tree in trees)


def _graphml(text: str) -> Iterator[Tree]:
    from xml.etree import ElementTree

    from networkx.readwrite.graphml import GraphMLReader

    reader = GraphMLReader(force_multigraph=True)  # first, as it loads numpy, which needs memory
    root = ElementTree.fromstring(text.strip())
    for element in root.iter():
        element.tag = element.tag if "}" in element.tag else _NAMESPACE + element.tag
    elements = root.findall(_NAMESPACE + "graph")
    if not elements or len(elements) < len(list(root.iter(_NAMESPACE + "graph"))):
        raise InputError("this XML holds no graph of GraphML, or one that is nested in another")
    graphs = reader(string=ElementTree.tostring(root))
    for element, graph in zip(elements, graphs, strict=True):
        yield from_edges(graph.edges(), graph, len(element.findall(_NAMESPACE + "node")))


def _gml(text: str) -> Iterator[Tree]:
    import networkx as nx

    graph = nx.parse_gml(_INFINITE.sub(lambda found: found[1] or "0", text), label="id")
    yield renamed(from_edges(graph.edges(), graph), dict(graph.nodes(data="label")))


def _dot(text: str) -> Iterator[Tree]:
    if max(accumulate(1 if c == "{" else -1 for c in re.findall("[{}]", text))) > _MAX_BRACES:
        raise InputError(f"braces are nested more than {_MAX_BRACES} deep")
    with warnings.catch_warnings(action="ignore"):
        from pydot.dot_parser import graphparser
    for graph in graphparser.parse_string(_PIECE.sub(_for_pydot, text), parse_all=True):
        edges: list[tuple[str, str]] = []
        vertices = list(_walk(graph.obj_dict, edges))
        merged = {frozenset(edge): edge for edge in edges}.values()
        yield from_edges(merged if graph.obj_dict["strict"] else edges, vertices)


def _for_pydot(piece: re.Match[str]) -> str:
    """pydot fails on some attributes, on `name=`, on negative ids, and on ids in a list."""
    if piece["style"]:
        return re.sub(".", " ", piece[0])  # errors keep their line and column
    if not piece["ids"]:
        return f"_{piece[0]}" if piece["key"] else piece[0]
    ids = [f'"{x}"' if x[0] == "-" else x for x in re.findall(f"(?s){_WORD}", piece[0])]
    return f"{{{' '.join(ids)}}}" if ids[1:] else ids[0]


def _walk(part: str | Mapping[str, Any], edges: list[tuple[str, str]]) -> Iterator[str]:
    """The vertices of DOT's id or subgraph, without ports. Its edges are added to `edges`."""
    if isinstance(part, str):
        if found := _ID.match(part):
            yield found[2] or (found[1] or "").replace('\\"', '"')
        return
    groups = chain(*(part[key].values() for key in ("nodes", "edges", "subgraphs")))
    for each in sorted(chain(*groups), key=lambda statement: statement["sequence"]):
        if each["type"] == "edge":
            tails, heads = (dict.fromkeys(_walk(end, edges)) for end in each["points"])
            edges += product(tails, heads)
            yield from tails | heads
        elif each["type"] != "node" or each["name"].lower() not in ("graph", "node", "edge"):
            yield from _walk(each["name"] if each["type"] == "node" else each, edges)
