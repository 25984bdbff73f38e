"""Level sequences and parent arrays: one row of numbers a tree."""

import re
from collections.abc import Callable, Iterator

from treecsf.errors import InputError
from treecsf.formats.lines import BadLine, Line, Skip, after_titles, is_prose, plain_number
from treecsf.trees.graphs import Tree, from_pairs, require_size

_PUNCTUATION = str.maketrans(dict.fromkeys("\"'[]()", " "))
_FOREIGN = re.compile(r"[^-0-9,;\s]|[0-9]{19}")
_GAP = re.compile(r"[,;]\s*[,;]")


def read_arrays(
    lines: Iterator[Line], skip: Skip, build: Callable[[list[int]], Tree]
) -> Iterator[tuple[int, Tree]]:
    """One tree a line. Any start of a row is a row, so only its end can show that it was cut."""
    previous = margin = 0
    for number, text, ended in after_titles(lines, _is_title, skip):
        if text.strip() == ";":
            continue
        try:
            row = numbers(text)
            require_size(len(row))
            if not ended and len(row) < previous:
                raise InputError(
                    f"the line seems cut short: it has {len(row):,} numbers after a line with "
                    f"{previous:,}, and no newline; if it is whole, end it with one"
                )
            empty_cells = len(text) - len(text.lstrip(",;\t"))
            if previous and empty_cells != margin:
                raise InputError("the row starts in another column than the one before it")
            previous, margin = len(row), empty_cells
            yield number, build(row)
        except InputError as error:
            raise BadLine(number, error) from None
    if not previous:
        raise BadLine(1, "there is no row of numbers")


def _is_title(text: str) -> bool:
    """A row that is mostly numbers is a damaged tree, whatever it starts with."""
    cells = re.split(r"[\s,;]+", text.strip(",; \t"))
    return is_prose(text) and 2 * sum(cell.isdigit() for cell in cells) <= len(cells)


def numbers(text: str) -> list[int]:
    """The integers of a row, with or without brackets around it."""
    if text.count("[") + text.count("(") > 1:
        raise InputError("a row of numbers has no inner brackets")
    if text.count("[") + text.count("(") != text.count("]") + text.count(")"):
        raise InputError("the line is cut short: its bracket is not closed")
    text = text.translate(_PUNCTUATION).strip(",; \t")
    if _GAP.search(text):
        raise InputError("the row has an empty cell")
    cells = text.replace(",", " ").replace(";", " ").split()
    if not {text.count(","), text.count(";")} <= {0, len(cells) - 1}:
        raise InputError("the row mixes separators, or has a decimal comma")
    if _FOREIGN.search(text) or "-" in text:
        cells = [plain_number(cell) for cell in cells]
        for cell in cells:
            if not re.fullmatch(r"-?[0-9]{1,18}", cell):
                raise InputError(f"{cell!r:.40} is not a depth or a vertex number")
    return list(map(int, cells))


def from_levels(row: list[int]) -> Tree:
    """The tree with these depths in preorder, from 0 or from 1. Its vertices count from 0."""
    top = previous = row[0]
    if top not in (0, 1):
        raise InputError(f"a level sequence starts with 0 or 1, not {top}")
    for place, depth in enumerate(row[1:], 2):
        if not top < depth <= previous + 1:
            cause = "a second root makes a forest" if depth == top else f"it follows {previous}"
            raise InputError(f"number {place} of the level sequence cannot be {depth}: {cause}")
        previous = depth
    return Tree(tuple([depth - top for depth in row]), tuple(range(len(row))))


def from_parents(row: list[int]) -> Tree:
    """The tree with these parents. Vertices count from 1 if the root's is 0, from 0 if it is -1."""
    no_parent = -1 if -1 in row else 0
    names = range(no_parent + 1, no_parent + 1 + len(row))
    if no_parent not in row:
        raise InputError("the parent array has no root, marked 0, so it has a cycle or a loop")
    pairs = []
    for child, parent in enumerate(row):
        if parent in names:
            pairs.append((parent - names.start, child))
        elif parent != no_parent:
            raise InputError(
                f"the parent {parent} is not one of the vertices {names[0]} to {names[-1]}"
            )
    return from_pairs(names, pairs, row.index(no_parent))
