"""Newick, with any number of trees. Every node is a vertex, the root and unnamed ones too.

    tree = node ";"
    node = ["(" node "," ... ")"] [label] [":" number]

Comments stand in square brackets. Within a tree, # starts none: it is a label, or marks a branch.
A vertex whose label is missing or repeated is named by its place in preorder, as #0, #1, ...
"""

import re
from collections import Counter
from collections.abc import Iterator

from treecsf.formats.source import BadLine, Refused, Source, Trees
from treecsf.formats.syntax.words import ARROW, is_prose, is_weight
from treecsf.trees.graphs import MAX_LISTED_VERTICES, Tree, composed, require_room

_START = re.compile(r"\s*(?:\[&[^\]]*\]\s*)*\(")
_TOKEN = re.compile(r"""\[[^\]]*\]|'(?:[^']|'')*'|"[^"]*"|[^\s(),:;\[\]'"]+|\S""")
_NO_LABEL = re.compile(rf"""[\[\]'"]$|[^'"]*(?:[{{}}]|{ARROW})""")
_HYBRID = re.compile(r"#(?:H|R|LGT)[0-9]+$|^#[0-9]+$")
# What may come next: "(" opens a node, "x" is a label, and "1" is the number after ":".
_FOLLOWS = {"(": "(x:,);", ")": "x:,);", "x": ":,);", ":": "1", "1": ",);"}


def read(source: Source) -> Trees:
    levels, labels, path = [0], [""], [0]
    state, start = "(", 0
    for number, token in _tokens(source):
        if token[0] == "#" and state in "x1":
            source.pass_over(number, token, "the mark of a branch")
            labels[path[-1]] += token if token[1:2].isalpha() and _HYBRID.match(token) else ""
            continue
        start = start or number
        kind = token if token in "(),:;" else "1" if state == ":" and is_weight(token) else "x"
        misplaced = kind in ",)" and len(path) == 1
        if kind not in _FOLLOWS[state] or misplaced or (kind == "x" and _NO_LABEL.match(token)):
            raise BadLine(number, f"{token!r:.40} is out of place in Newick")
        if kind in ",)":
            path.pop()
        if kind in "(,":
            levels.append(len(path))
            path.append(len(labels))
            labels.append("")
            if len(levels) > MAX_LISTED_VERTICES:
                require_room(_tree(levels, labels, start, source).n)  # unless these are edges
        elif kind == "x":
            labels[path[-1]] = token[1:-1].replace("''", "'") if token[0] in "'\"" else token
        elif kind == ";":
            if len(path) > 1:
                raise BadLine(number, "a bracket is never closed")
            tree = _tree(levels, labels, start, source)
            source.claimed |= max(levels) > 1  # `(a,b);` alone could be an edge
            yield start, tree
            levels, labels, start = [0], [""], 0
        state = "(" if kind in ",;" else kind
    if start:
        raise BadLine(start, "the tree is cut short: Newick ends with a semicolon")


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    first, lines = source.start(lambda text: is_prose(text) and not text.endswith(";"), blanks=True)
    source.require(_START.match(first.text) or not source.guessed, first, "Newick")
    source.verbatim = True
    last = ""
    for number, text, raw in lines:
        for found in _TOKEN.finditer(raw.rstrip("\x1a") if text or last not in ("", ";") else ""):
            token = found[0]
            if last == ";" and token[0] == "#" and raw[found.start() - 1].isspace():
                source.note(number, f"{raw[found.start() : -1]!r:.60} is passed over", "comment")
                break
            if token[0] != "[" or len(token) == 1:
                yield number, (last := token)
            elif token[1] != "&":
                source.pass_over(number, token[1:-1], "a comment")
    if not last:
        raise BadLine(first.number, "there are only comments")


def _tree(levels: list[int], labels: list[str], line: int, source: Source) -> Tree:
    leaves = [x for x, a, b in zip(labels, levels, [*levels[1:], 0], strict=True) if x and b <= a]
    tags = Counter(found[0] for x in labels if "#" in x and (found := _HYBRID.search(x)))
    if tag := next((t for t in tags if tags[t] > 1 and any(x.endswith(t) for x in leaves)), ""):
        source.claimed = True
        raise Refused(line, f"{tag} joins two branches: this extended Newick is a network")
    if source.guessed and len(set(leaves)) < len(leaves):
        raise BadLine(line, "two leaves have one label, as in a list of edges")
    if len(levels) == 1:
        source.note(line, f"'{labels[0]:.40};' is read as a tree with one vertex", "vertex")
    uses = Counter(map(composed, labels))
    names = [x if x and uses[composed(x)] == 1 else f"#{i}" for i, x in enumerate(labels)]
    if len(set(names)) < len(names):  # a label such as #1 gives way
        names = [f"#{i}" if x[0] == "#" else x for i, x in enumerate(names)]
    return Tree(tuple(levels), tuple(names))
