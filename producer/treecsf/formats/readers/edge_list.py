"""Lists of edges in brackets, as Python, Sage, JSON and Mathematica print them; one tree a list.

    list = "[" edge... "]", or the same in other brackets | Graph[{name...}, list]
    edge = "(" name name [weight] ")", or the same in other brackets | name arrow name | 0-1
    name = word | quoted text | a tuple of names

A quoted label may stand for the weight. Edges with no list around them form one tree.
"""

from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.brackets import LINK, Group, groups, opens_list
from treecsf.formats.syntax.edges import (
    THREE_NUMBERS,
    Edge,
    require_one_edge,
    tree_of,
    tree_of_pairs,
)
from treecsf.formats.syntax.words import PLAIN_EDGE, Quoted, is_integer, is_prose, is_weight
from treecsf.trees.graphs import Tree


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_prose(text) and not opens_list(text))
    source.require(opens_list(first.text), first, "a list of edges")
    loose: list[Edge] = []
    listed = False
    for group in groups(lines):
        if _is_edge(group):
            loose.append(_edge(group))
            last = group
        else:
            listed = True
            if not loose:
                yield group.line, _tree(group, source)
        if listed and loose:
            raise BadLine(group.line, "lists of edges are mixed with edges outside any list")
    if len(loose) == 1:
        _require_one_edge(last, source)
    if loose:
        yield loose[0].line, tree_of_pairs(loose, source)


def _is_edge(group: Group) -> bool:
    first = group.members[0] if group.members else group
    if not isinstance(first, str) or any(member is LINK for member in group.members):
        return False
    return not all(map(_dashed, group.members))


def _require_one_edge(group: Group, source: Source) -> None:
    """A lone pair may be something else: two edges, a row of numbers, or Newick without its `;`."""
    u, v, *weight = group.members
    if isinstance(u, Group) or isinstance(v, Group) or (type(v) is str and ":" in v):
        raise BadLine(group.line, "this is no list of edges; Newick ends with a semicolon")
    require_one_edge(group.line, u, v)
    if source.guessed and weight and all(is_integer(str(each)) for each in group.members):
        source.doubt = THREE_NUMBERS


def _tree(group: Group, source: Source) -> Tree:
    match group:
        case Group(_, "Graph[", [Group(members=vertices), Group() as inner]):
            return tree_of(_edges(inner), group.line, [_name(v, group.line) for v in vertices])
    if group.members:
        return tree_of_pairs(_edges(group), source)
    if group.opener != "[" and (source.guessed or group.opener != "{"):
        raise BadLine(group.line, "the brackets are empty; the tree with no edge is []")
    return Tree((0,), (0,))


def _edges(group: Group) -> list[Edge]:
    line, _, members = group
    edges = []
    at = 0
    while at < len(members):
        member = members[at]
        if at + 2 < len(members) and members[at + 1] is LINK:
            edges.append(Edge(line, _name(member, line), _name(members[at + 2], line)))
            at += 2
        elif isinstance(member, Group):
            edges.append(_edge(member))
        elif ends := _dashed(member):
            edges.append(Edge(line, *ends))
        else:
            raise BadLine(line, f"{member!r:.40} is not an edge, which is a pair in brackets")
        at += 1
    return edges


def _dashed(member: Group | str) -> list[str]:
    found = type(member) is str and PLAIN_EDGE.fullmatch(member)
    return [name for name in found.groups() if name] if found else []


def _edge(group: Group) -> Edge:
    line, opener, members = group
    match members:
        case [str(u), str(v)] if opener != "{" and u is not LINK and v is not LINK:
            return Edge(line, str(u), str(v))
    if opener == "{" and members and _is_mapping(group):
        raise BadLine(line, "this is a dictionary; give a list of edges")
    if any(member is LINK for member in members):
        if opener != "(" or len(members) != 3:
            raise BadLine(line, "a list of edges holds only edges; give each a line of its own")
        members = members[::2]
    if len(members) not in (2, 3):
        raise BadLine(line, f"an edge has two ends, not {len(members)}")
    if opener == "[" and all(isinstance(member, Group) for member in members):
        raise BadLine(line, "this is a list of lists of edges; put each on a line of its own")
    if len(members) == 3 and not _is_weight(members[2]):
        raise BadLine(line, "after the two ends of an edge comes only a number or a mapping")
    return Edge(line, _name(members[0], line), _name(members[1], line))


def _is_mapping(group: Group) -> bool:
    colons = (type(m) is str and ":" in (m[0], m[-1]) for m in group.members)
    return group.opener == "{" and (not group.members or any(colons))


def _is_weight(member: Group | str) -> bool:
    if isinstance(member, Group):
        return _is_mapping(member) or member.opener == "Fraction("
    return isinstance(member, Quoted) or is_weight(member) or member.lower() in ("true", "false")


def _name(member: Group | str, line: int) -> str:
    if member is LINK or (isinstance(member, Group) and not member.members):
        raise BadLine(line, "an arrow or an empty bracket stands in the place of a vertex")
    if isinstance(member, str):
        return str(member)
    return f"({', '.join(_name(inner, line) for inner in member.members)})"
