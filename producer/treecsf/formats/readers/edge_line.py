"""One tree with all its edges on one line, as one types it.

    line = edge, then more after spaces, commas or semicolons
    edge = name dash name | name arrow name
    line = name name, then more after a comma or a semicolon | name,name name,name ...

In a file, a line of two parts may be the row of a table, so there the names must be short.
"""

import re

from treecsf.formats.source import Source, Trees
from treecsf.formats.syntax.edges import Edge, tree_of
from treecsf.formats.syntax.words import ARROW, DASH, is_name, is_title

_LINK = re.compile(rf"\s*(?:{ARROW})\s*|\s+{DASH}\s+")
_LINKED = re.compile(rf"(\w+)(?:{DASH}|\0)(\w+)")


def read(source: Source) -> Trees:
    first, lines = source.start(lambda text: is_title(text) and not _pairs(text))
    next(lines)
    pairs = [] if next(lines, None) else _pairs(first.text)
    names = [name for pair in pairs for name in pair]
    short = all(map(str.isdigit, names)) or all(len(x) == 1 and x.isalpha() for x in names)
    plain = short or (source.typed and not source.notes) or _LINK.search(first.text)
    source.require(len(pairs) > (1 if plain else 2), first, "several edges on one line")
    source.claimed = True
    yield first.number, tree_of([Edge(first.number, u, v) for u, v in pairs], first.number)


def _pairs(text: str) -> list[tuple[str, str]]:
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
