"""graph6 and sparse6, one code a line, as nauty writes them.

    line = [">>graph6<<" | ">>sparse6<<"] code

The codes may be mixed, unless the format is named.
"""

import re

from treecsf.formats.source import BadLine, Source, Trees
from treecsf.formats.syntax.codes import COMPACT, HEADER, Decoder, could_be_name, is_tree_code, kind
from treecsf.formats.syntax.words import is_prose

_COLUMN_NAME = re.compile(r"(?i)trees?|graphs?|(?:graph|sparse|g|s)6")
_START = re.compile(r"[:&][^\s,;]*|;\S*|[?-~][^\s,;]*|")


def read(source: Source) -> Trees:
    first, lines = source.start(_is_title)
    decoder = Decoder(None if source.guessed else source.format)
    if source.guessed:
        code = _code(first.text)
        compact = COMPACT.match(code) is not None
        source.require(compact or _START.fullmatch(code), first, "a code")
        marked = compact or code[:1] in ":"
        source.claimed = marked or (not could_be_name(code) and is_tree_code(code))
    source.bare_codes, found = True, False
    for number, text, _ in lines:
        if code := _code(text):
            if not found:
                source.format, found = kind(code), True
            yield number, decoder.tree(code)
    if not found:
        raise BadLine(first.number, "no tree follows the header")


def _code(text: str) -> str:
    """The line without a header, and without what a spreadsheet puts around a cell."""
    if "?" <= text[-1] <= "~" and (text[0] == ":" or "?" <= text[0] <= "~"):
        return text
    text = text.strip()
    text = text[:1] + text[1:].rstrip(",; \t")
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
        text = text[1:-1]
    return HEADER.sub("", text) if text.startswith(">") else text


def _is_title(text: str) -> bool:
    """A lone word may be a damaged code, so only the name of a column passes for a title."""
    text = _code(text)
    words = is_prose(text) and " " in text and re.search(r"[^\W\d_]{3}", text)
    return bool(words or _COLUMN_NAME.fullmatch(text))
