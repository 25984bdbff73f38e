"""A table with a column of graph6 or sparse6 codes, one tree a row. Other columns are not read.

    table = [header] row...

The column is the one that the header calls graph6, g6, sparse6 or s6, or else the only one that
holds a code in the first row.
"""

import re
from itertools import chain, islice

from treecsf.errors import InputError
from treecsf.formats.lines import Line
from treecsf.formats.source import MAX_TITLES, BadLine, Declined, Refused, Source, Trees, fault
from treecsf.formats.syntax.cells import delimiter_of, split
from treecsf.formats.syntax.codes import Decoder, could_be_name, is_code, is_tree_code, kind
from treecsf.formats.syntax.words import is_prose, is_weight

Cells = list[str]

_MAX_COLUMNS = 10_000
_COLUMN_NAME = re.compile(r"(?i)(?:graph|sparse|g|s)6(?:[ _]?(?:code|string))?")


def read(source: Source) -> Trees:
    lines = source.lines()
    head = list(islice(lines, MAX_TITLES + 1))
    above, delimiter, cells, columns = _start(head, source)
    first = head[len(above)]
    header = above[-1] if above and len(above[-1]) == len(cells) else []
    named = any(map(_is_named, header))
    if len(columns) > 1 and not above and not any(could_be_name(cells[i]) for i in columns):
        source.claimed = True
        raise Refused(first.number, "the row has several codes; call one column graph6 in a header")
    beside = any(cell for i, cell in enumerate(cells) if i not in columns)
    topmost = all(len(row) != len(cells) for row in above[:-1])
    source.require(
        len(columns) == 1 and (named or (beside and topmost)), first, "a row with a code"
    )
    column = columns[0]
    source.claimed = named or not source.guessed or not could_be_name(cells[column])
    if header and not named and (is_code(header[column]) or is_weight(header[-1] or "x")):
        raise BadLine(head[len(above) - 1].number, "this row is no header, and holds no tree")
    for title in head[: len(above) - named]:
        source.skip(title)
    decoder = Decoder(None if source.guessed else source.format)
    source.format = kind(cells[column] or "?")
    for line in chain(head[len(above) :], lines):
        cells = split(line, delimiter)
        if len(cells) <= column or not cells[column]:
            raise BadLine(line.number, f"the row has no code in column {column + 1}")
        try:
            yield line.number, decoder.tree(cells[column])
        except InputError as error:
            raise fault(line.number, error) from None


def _start(head: list[Line], source: Source) -> tuple[list[Cells], str | None, Cells, list[int]]:
    """The rows above the first that holds a code; and its delimiter, cells and columns of codes."""
    above: list[Cells] = []
    header: Cells = []
    delimiter = None
    for line in head:
        is_row = not line.text.startswith(">>") and line.text.count(",") < _MAX_COLUMNS
        source.require(is_row, line, "the row of a table")
        if not (delimiter and any(map(_is_named, header))):
            delimiter = delimiter_of([line.text])
        cells = split(line, delimiter)
        columns = _columns(cells, header, source.guessed)
        if columns or not (is_prose(line.text.lstrip(",;\t")) or any(map(_is_named, cells))):
            return above, delimiter, cells, columns
        above.append(header := cells)
    source.claimed = len(header) > 1 and any(_is_named(x) and len(x) > 2 for x in header)
    raise Declined(head[-1].number, "no tree follows the header")


def _is_named(cell: str) -> bool:
    return _COLUMN_NAME.fullmatch(cell) is not None


def _columns(cells: list[str], above: list[str], guessed: bool) -> list[int]:
    """The columns that may hold the codes, if this is the first row."""
    named = [i for i, cell in enumerate(above) if _is_named(cell) and len(cells) == len(above) > 1]
    if named and (len(above[named[0]]) > 2 or is_code(cells[named[0]])):  # g6 may be a vertex
        return named[:1]
    beside_numbers = sum(not is_weight(cell) for cell in cells) == 1

    def counts(cell: str) -> bool:
        if could_be_name(cell):
            return (beside_numbers or (cell == cells[0] and not guessed)) and is_tree_code(cell)
        return is_code(cell) if beside_numbers else is_tree_code(cell)

    return [i for i, cell in enumerate(cells) if counts(cell)]
