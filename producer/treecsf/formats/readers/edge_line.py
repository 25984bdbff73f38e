"""Trees with all their edges on one line, as one types them.

    line = edge, then more after spaces, commas or semicolons
    edge = name dash name | name arrow name
    line = name name, then more after a comma or a semicolon | name,name name,name ...

In a file, a line of two parts may be the row of a table, so there the names must be short. Several
lines may be parts of one tree, so in each of them the vertices must count from 0 or from 1.
"""

import re
from itertools import chain, islice

from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.brackets import opens_list
from treecsf.formats.syntax.edges import Edge, is_numbering, tree_of
from treecsf.formats.syntax.words import ARROW, DASH, is_name, is_title

_LINK = re.compile(rf"\s*(?:{ARROW})\s*|\s+{DASH}\s+")
_LINKED = re.compile(rf"(\w+)(?:{DASH}|\0)(\w+)")


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not _pairs(text))
    head = list(islice(lines, 2))
    if len(head) == 1:
        pairs = _pairs(first.text)
        names = [name for pair in pairs for name in pair]
        short = all(map(str.isdigit, names)) or all(len(x) == 1 and x.isalpha() for x in names)
        plain = short or (source.typed and not source.notes) or _LINK.search(first.text)
        fits = len(pairs) > (1 if plain else 2)
    else:
        fits = all(len(pairs := _pairs(x.text)) > 1 and _is_whole(pairs) for x in head)
    source.require(fits, first, "several edges on one line")
    source.claimed = True
    for number, text, _ in chain(head, lines):
        pairs = _pairs(text)
        if len(head) > 1 and not _is_whole(pairs):
            raise BadLine(number, "the line is not a tree whose vertices count from 0 or from 1")
        yield number, tree_of([Edge(number, u, v) for u, v in pairs], number)


def _is_whole(pairs: list[tuple[str, str]]) -> bool:
    names = {name for pair in pairs for name in pair}
    return len(names) == len(pairs) + 1 and is_numbering(names)


def _pairs(text: str) -> list[tuple[str, str]]:
    if opens_list(text):
        return []
    text = text.strip(",; \t")
    linked = [_LINKED.fullmatch(word) for word in re.split(r"[\s,;]+", _LINK.sub("\0", text))]
    if all(linked):
        return [(found[1], found[2]) for found in linked if found]
    for outer, inner in ((";", r"[\s,]+"), (",", r"\s+"), (" ", ",")):
        pairs = [re.split(inner, part.strip()) for part in text.split(outer)]
        if len(pairs) > 1 and all(len(pair) == 2 and all(map(_is_word, pair)) for pair in pairs):
            return [(u, v) for u, v in pairs]
    return []


def _is_word(text: str) -> bool:
    return bool(text) and is_name(text) and '"' not in text
