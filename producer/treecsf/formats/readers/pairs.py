"""Edges as pairs, one tree a line, as in the published lists of trees.

    line = name " " name, then the same again after two spaces or a tab

It is guessed if the vertices count from 0 or from 1. If it is named, any spaces will do.
"""

import re
from itertools import chain, islice

from treecsf.formats.names import InputFormat
from treecsf.formats.source import BadLine, Refused, Source, Trees
from treecsf.formats.syntax.edges import Edge, is_numbering, tree_of
from treecsf.formats.syntax.words import is_name, is_title

_START = re.compile(r"\s*[0-9]+ [0-9]+(?: {2,}|\t)[0-9]+ [0-9]+(?!\S)")
_PAIRS = re.compile(r"\s*[0-9]+ [0-9]+(?:(?: {2,}|\t)[0-9]+ [0-9]+)*\s*")


def read(source: Source) -> Trees:
    named = not source.guessed and source.format is InputFormat.PAIRS
    first, lines = source.start(lambda text: is_title(text) and "  " not in text)
    if not named:
        head = list(islice(lines, 2))
        lines = chain(head, lines)
        marked = head[-1] if first.text.split() in (["0", "1"], ["1", "2"]) else first
        source.require(_START.match(marked.text), first, "pairs with two spaces between them")
        source.claimed = True
    for number, text, _ in lines:
        names = text.split()
        if len(names) % 2 or not (all(map(is_name, names)) if named else _PAIRS.fullmatch(text)):
            raise BadLine(number, "the line is not pairs of vertices; is it cut short?")
        edges = [Edge(number, u, v) for u, v in zip(names[::2], names[1::2], strict=True)]
        tree = tree_of(edges, number)
        if not (named or is_numbering(tree.names)):
            raise Refused(
                number,
                "the vertices do not count from 0 or 1, so the line may be only a part of a tree; "
                "if it is whole, give --from pairs",
            )
        yield number, tree
