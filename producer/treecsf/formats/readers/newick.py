"""Newick, with any number of trees. Every node is a vertex, the root and unnamed ones too.

    tree = node ";"
    node = ["(" node "," ... ")"] [label] [":" number]

Comments stand in square brackets. A vertex whose label is missing or repeated is named by its
place in preorder, as #0, #1, ...
"""

import re
from collections import Counter
from collections.abc import Iterator

from treecsf.errors import InputError
from treecsf.formats.source import BadLine, Declined, Refused, Source, Trees, fault
from treecsf.formats.syntax.words import ARROW, is_prose, is_weight
from treecsf.trees.graphs import Tree, composed, require_size

_START = re.compile(r"\s*(?:\[&[^\]]*\]\s*)*\(")
_TOKEN = re.compile(r"""\[[^\]]*\]|'(?:[^']|'')*'|"[^"]*"|[^\s(),:;\[\]'"]+|\S""")
_NO_LABEL = re.compile(rf"""[\[\]'"]$|[^'"]*(?:[{{}}]|{ARROW})""")
# What may come next: "(" opens a node, "x" is a label, and "1" is the number after ":".
_FOLLOWS = {"(": "(x:,);", ")": "x:,);", "x": ":,);", ":": "1", "1": ",);"}


def read(source: Source) -> Trees:
    failure = Declined if source.guessed else BadLine  # until a whole tree is read
    levels, labels, path = [0], [""], [0]
    state, start = "(", 0
    for number, token in _tokens(source):
        start = start or number
        kind = token if token in "(),:;" else "1" if state == ":" and is_weight(token) else "x"
        misplaced = kind in ",)" and len(path) == 1
        if kind not in _FOLLOWS[state] or misplaced or (kind == "x" and _NO_LABEL.match(token)):
            raise failure(number, f"{token!r:.40} is out of place in Newick")
        if kind in ",)":
            path.pop()
        if kind in "(,":
            levels.append(len(path))
            path.append(len(labels))
            labels.append("")
        elif kind == "x":
            labels[path[-1]] = token[1:-1].replace("''", "'") if token[0] in "'\"" else token
        elif kind == ";":
            if len(path) > 1:
                raise failure(number, "a bracket is never closed")
            tree = _tree(levels, labels, start, source)
            source.claimed |= max(levels) > 1  # `(a,b);` alone could be an edge
            yield start, tree
            levels, labels, start, failure = [0], [""], 0, BadLine
        state = "(" if kind in ",;" else kind
    if start:
        raise failure(start, "the tree is cut short: Newick ends with a semicolon")


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    first, lines = source.start(lambda text: is_prose(text) and not text.endswith(";"), blanks=True)
    source.require(_START.match(first.text) or not source.guessed, first, "Newick")
    comments = True
    for number, text, raw in lines:
        # A line of commas alone is an empty row in other formats, but here it parts nodes.
        text = text or ("" if raw.strip(", \t\n") else raw)
        for token in _TOKEN.findall(text):
            if token[0] != "[" or len(token) == 1:
                comments = False
                yield number, token
    if comments:
        raise BadLine(first.number, "there are only comments")


def _tree(levels: list[int], labels: list[str], line: int, source: Source) -> Tree:
    try:
        require_size(len(levels))
    except InputError as error:
        raise fault(line, error) from None
    uses = Counter(map(composed, labels))
    leaves = [x for x, a, b in zip(labels, levels, [*levels[1:], 0], strict=True) if x and b <= a]
    if source.guessed and len(set(leaves)) < len(leaves):
        raise BadLine(line, "two leaves have one label, as in a list of edges")
    names = [x if x and uses[composed(x)] == 1 else f"#{i}" for i, x in enumerate(labels)]
    if len(set(names)) < len(names):
        raise Refused(line, "a label such as #1 is also the name of a vertex without a label")
    return Tree(tuple(levels), tuple(names))
