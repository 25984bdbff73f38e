"""Edge lists as tables, one edge a row: plain text, CSV and the like."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from treecsf.formats.edges import Edge, tree_of
from treecsf.formats.headers import Layout, Row, find_layout, is_weight, require_no_total
from treecsf.formats.lines import MAX_TITLES, BadLine, Line, Skip, plain_number
from treecsf.trees.graphs import MAX_LISTED_VERTICES, Tree

DASHED = re.compile(r"(\w+)(?:--?>?|\u2013)(\w+)")
_ATTRIBUTES = re.compile(r"""[\s,;]"?\{(?:\s*['"].*)?\}"?\s*$""")
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r""""[^"]*"(?!\S)|'[^']*'(?!\S)|\S+""")
_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+ +-?\d+,\d+")
_SPACED_NUMBERS = re.compile(r"[-0-9. ]+")
_ARROWS = ("-", "--", "->", "<->", "\u2013")


def read_table(lines: Iterator[Line], skip: Skip) -> Iterator[tuple[int, Tree]]:
    """The one tree that the rows make."""
    rows = _rows(lines)
    layout = find_layout(rows)
    body = rows[layout.preamble :]
    if not body:
        raise BadLine(rows[-1].line.number, "no edge follows the header")
    if layout.ends is None:
        _require_plain_rows(body)
    else:
        _require_aligned(rows[layout.preamble - 1], body)
    require_no_total(body)
    edges = [_edge(row, layout) for row in body]
    try:
        tree = tree_of(edges)
    except BadLine as error:
        if len(edges) > 1 and not any({*edges[0][1:]} & {u, v} for _, u, v in edges[1:]):
            hint = f"; if line {edges[0].line} is a title or a header, put # before it"
            raise BadLine(error.number, f"{error}{hint}") from None
        raise
    for row in rows[: layout.preamble - (layout.ends is not None)]:
        skip(row.line)
    yield edges[0].line, tree


def inline_edges(text: str) -> list[tuple[str, str]] | None:
    """The edges of `0-1 1-2` or of `a b, b c`, if the text has one of those forms."""
    dashed = [DASHED.fullmatch(word) for word in re.split(r"[\s,;]+", text.strip(",; \t"))]
    if all(dashed):
        return [(found[1], found[2]) for found in dashed if found]
    for outer, inner in ((";", r"[\s,]+"), (",", r"\s+"), (" ", ",")):
        pairs = [re.split(inner, part.strip()) for part in text.strip(",; \t").split(outer)]
        if len(pairs) > 1 and all(len(pair) == 2 and all(pair) for pair in pairs):
            return [(u, v) for u, v in pairs]
    return None


def _rows(lines: Iterator[Line]) -> list[Row]:
    limit = MAX_LISTED_VERTICES + MAX_TITLES
    kept = [line for line in islice(lines, limit + 1) if line.text.strip() != ";"]
    if not kept:
        raise BadLine(1, "there is no edge")
    if len(kept) > limit:
        raise BadLine(kept[-1].number, f"the limit is {MAX_LISTED_VERTICES:,} vertices")
    texts = [_ATTRIBUTES.sub("", line.text) if "{" in line.text else line.text for line in kept]
    delimiter = _delimiter(texts[-100:])
    rows = [Row(line, _cells(line, t, delimiter)) for line, t in zip(kept, texts, strict=True)]
    filled = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    if any(len(row.cells) > len(filled) for row in rows):
        return [Row(line, [cells[i] for i in filled if i < len(cells)]) for line, cells in rows]
    return rows


def _delimiter(sample: list[str]) -> str | None:
    """The mark that stands between two cells in at least half of the rows. None means spaces."""
    texts = [_QUOTED.sub("x", text).strip(",; \t") for text in sample]
    texts = [text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text for text in texts]
    marks = [mark for mark in "\t;," if 2 * sum(mark in text for text in texts) >= len(texts)]
    marks = marks or [mark for mark in "\t;," if mark in texts[-1]]
    return marks[0] if marks else None


def _cells(line: Line, text: str, delimiter: str | None) -> list[str]:
    if delimiter is None or (delimiter == "\t" and _SPACED_NUMBERS.fullmatch(text)):
        cells = _WORD.findall(text.strip(",; \t"))
        if len(cells) == 3 and cells[1] in _ARROWS:
            del cells[1]
        elif len(cells) == 1 and (found := DASHED.fullmatch(cells[0])):
            cells = list(found.groups())
    else:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise BadLine(line.number, error) from None
    if text.count('"') % 2:
        raise BadLine(line.number, "the line is cut short: a quote is not closed")
    return [plain_number(_unquoted(cell.strip().rstrip(",;"))) for cell in cells]


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'" else cell


def _require_plain_rows(body: Sequence[Row]) -> None:
    """With no header to go by, all rows are two names, or all are two names and a weight."""
    width = len(body[0].cells)
    for line, cells in body:
        if any(cells[3:]) or not all(map(is_weight, cells[2:])):
            raise BadLine(
                line.number,
                "a row is two names and perhaps a weight; for other columns, add a header "
                "that names source and target",
            )
        if min(len(cells), width) >= 2 and len(cells) != width:
            raise BadLine(
                line.number,
                f"the row has {len(cells)} cells and the first has {width}; is a line cut short?",
            )


def _require_aligned(header: Row, body: Sequence[Row]) -> None:
    """Rows longer than their header may end in a weight, but must not start with a row number."""
    extra = [row for row in body if any(row.cells[len(header.cells) :])]
    first = [row.cells[0] for row in body]
    numbered = any(first == [str(i + base) for i in range(len(body))] for base in (0, 1))
    for line, cells in extra:
        if numbered or len(cells) > 3 or not is_weight(cells[-1]):
            raise BadLine(line.number, "the row has more cells than the header; name every column")


def _edge(row: Row, layout: Layout) -> Edge:
    ends = [row.cells[i] for i in layout.ends or (0, 1) if i < len(row.cells) and row.cells[i]]
    if len(ends) < 2:
        raise BadLine(
            row.line.number,
            f"{row.line.text.strip()!r:.60} lacks an end of its edge; is the line cut short, "
            "or a title that needs a # before it?",
        )
    return Edge(row.line.number, *ends)
