"""Edge lists in brackets, as Python, Sage and JSON print them. Nothing is evaluated.

`ast` would refuse names without quotes, and needs gigabytes for a million edges.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from treecsf.formats.edges import Edge, tree_of
from treecsf.formats.lines import BadLine, Line, Skip, after_titles
from treecsf.trees.graphs import Tree

MAX_DEPTH = 20

_PREFIX = r"\s*(?:sage:\s*|>>>\s*)?(?:\w+\s*=\s*)?"
_START = re.compile(_PREFIX + r"(?:[\w.]+\(\s*)?[\[({]")
_TOKEN = re.compile(
    r"""(?P<open>(?:[\w.]+)?\(|[\[{])|(?P<close>[\])}])|(?P<gap>[,;\s]+)"""
    r"""|"(?P<double>(?:[^"\\]|\\.)*)"|'(?P<single>(?:[^'\\]|\\.)*)'"""
    r"""|(?P<word>[^\[\](){},;\s"'][^\[\](){},;\s"]*)|(?P<stray>.)"""
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class _Group(NamedTuple):
    line: int
    opener: str
    members: list["_Group | str"]


def starts_list(text: str) -> bool:
    """Whether a line opens a bracket, perhaps after `name =` or `Graph(`."""
    return _START.match(text) is not None


def read_literals(lines: Iterator[Line], skip: Skip) -> Iterator[tuple[int, Tree]]:
    """Each outermost list of edges is a tree. Pairs with no list around them form one tree."""
    loose: list[Edge] = []
    listed = False
    for group in _groups(after_titles(lines, lambda text: not starts_list(text), skip)):
        if group.members and isinstance(group.members[0], str):
            loose.append(_edge(group, group.line))
        elif not group.members and group.opener != "[":
            raise BadLine(group.line, "the brackets are empty; the tree with no edge is []")
        else:
            listed = True
            if not loose:
                edges = [_edge(member, group.line) for member in group.members]
                yield group.line, tree_of(edges) if edges else Tree((0,), (0,))
        if listed and loose:
            raise BadLine(group.line, "lists of edges are mixed with edges outside any list")
    if loose:
        yield loose[0].line, tree_of(loose)


def _groups(lines: Iterator[Line]) -> Iterator[_Group]:
    stack: list[_Group] = []
    for number, text, _ in lines:
        prefix = None if stack else re.match(_PREFIX, text)
        for token in _TOKEN.finditer(text, prefix.end() if prefix else 0):
            kind = token.lastgroup or "stray"
            if kind == "open":
                stack.append(_Group(number, token[0], []))
                if len(stack) > MAX_DEPTH:
                    raise BadLine(number, f"brackets are nested more than {MAX_DEPTH} deep")
            elif kind == "close" and stack and token[0] == _CLOSERS[stack[-1].opener[-1]]:
                closed = _unwrapped(stack.pop())
                if stack:
                    stack[-1].members.append(closed)
                elif isinstance(closed, _Group):
                    yield closed
                else:
                    raise BadLine(number, f"{closed!r:.40} is not a list of edges")
            elif stack and kind in ("word", "single", "double"):
                stack[-1].members.append(token[kind])
            elif kind != "gap":
                raise BadLine(number, f"{token[0]!r:.40} is out of place in a list of edges")
    if stack:
        raise BadLine(stack[-1].line, "the list is cut short: a bracket is never closed")


def _unwrapped(group: _Group) -> _Group | str:
    """The argument of a call such as `Graph(...)` or `np.int64(...)`."""
    return group.members[0] if len(group.opener) > 1 and len(group.members) == 1 else group


def _edge(item: _Group | str, line: int) -> Edge:
    if isinstance(item, str):
        raise BadLine(line, f"{item!r:.40} is not an edge, which is a pair in brackets")
    if any(isinstance(member, str) and member.endswith(":") for member in item.members):
        raise BadLine(item.line, "this is a dictionary; give a list of edges")
    if len(item.members) not in (2, 3):
        raise BadLine(item.line, f"an edge has two ends, not {len(item.members)}")
    if item.opener == "[" and all(isinstance(member, _Group) for member in item.members):
        raise BadLine(item.line, "this is a list of lists of edges; put each on a line of its own")
    return Edge(item.line, _name(item.members[0]), _name(item.members[1]))


def _name(item: _Group | str) -> str:
    if isinstance(item, str):
        return item
    return f"({', '.join(map(_name, item.members))})"
