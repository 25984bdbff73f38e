"""Rows of integers.

row = integers parted by spaces, or all by commas, or all by semicolons; perhaps in brackets
"""

import re
from collections.abc import Callable, Iterator

from treecsf.errors import InputError
from treecsf.formats.lines import Line
from treecsf.formats.source import Trees, fault
from treecsf.formats.syntax.words import is_integer, plain_number
from treecsf.trees.graphs import Tree, require_size

_PUNCTUATION = str.maketrans(dict.fromkeys("\"'[](){}", " "))
_FOREIGN = re.compile(r"[^0-9,;\s]|[0-9]{19}")
_GAP = re.compile(r"[,;]\s*[,;]")


def integers(text: str) -> list[int]:
    """The integers of a row."""
    opened = sum(map(text.count, "[({"))
    if opened > 1:
        raise InputError("a row of numbers has no inner brackets")
    if opened != sum(map(text.count, "])}")):
        raise InputError("the line is cut short: its bracket is not closed")
    text = text.translate(_PUNCTUATION).strip(",; \t")
    if _GAP.search(text):
        raise InputError("the row has an empty cell")
    cells = text.replace(",", " ").replace(";", " ").split()
    if not {text.count(","), text.count(";")} <= {0, len(cells) - 1}:
        raise InputError("the row mixes separators, or has a decimal comma")
    if _FOREIGN.search(text):
        cells = [plain_number(cell) for cell in cells]
        for cell in cells:
            if not is_integer(cell):
                raise InputError(f"{cell!r:.40} is not a depth or a vertex number")
    return list(map(int, cells))


def row_of(line: Line) -> list[int]:
    """The integers of a line, or none if it is no row."""
    try:
        return integers(line.text)
    except InputError:
        return []


def tree_a_row(lines: Iterator[Line], build: Callable[[list[int]], Tree]) -> Trees:
    """One tree a line. Any start of a row may be a row, so only its end shows that it was cut."""
    previous = margin = 0
    for line in lines:
        number, text, _ = line
        if previous and text.strip() == ";":
            continue
        try:
            row = integers(text)
            if len(row) < previous and not line.ended:
                raise InputError(
                    f"the line seems cut short: it has {len(row):,} numbers after a line with "
                    f"{previous:,}, and no newline; if it is whole, end it with one"
                )
            empty_cells = len(text) - len(text.lstrip(",;\t"))
            if previous and empty_cells != margin:
                raise InputError("the row starts in another column than the one before it")
            previous, margin = len(row), empty_cells
            require_size(len(row) or 1)
            yield number, build(row)
        except InputError as error:
            raise fault(number, error) from None
