"""One tree as a table of edges under a line of counts.

    file = n [m] newline row...

There are n vertices and m edges. Two counts look like an edge, so they are guessed only above
vertices that count from 0 or from 1, or that are not numbers.
"""

from treecsf.formats.names import InputFormat
from treecsf.formats.source import BadLine, Declined, Source, Trees
from treecsf.formats.syntax.edges import declared_tree, is_numbering
from treecsf.formats.syntax.headers import end_columns
from treecsf.formats.syntax.rows import row_of
from treecsf.formats.syntax.tables import plain_edges, read_rows
from treecsf.formats.syntax.words import is_integer


def read(source: Source) -> Trees:
    first, lines = source.start()
    next(lines)
    counts = row_of(first) if first.text.strip()[0] in '"0123456789' else []
    named = not source.guessed and source.format is InputFormat.COUNTED
    like_a_tree = len(counts) == 2 and counts[1] in (counts[0] - 1, 2 * counts[0] - 2)
    fits = len(counts) == 1 or (len(counts) == 2 and (named or (source.guessed and like_a_tree)))
    source.require(fits, first, "a line of counts")
    rows = read_rows(lines)
    source.require(rows or named, first, "followed by edges")
    if rows and end_columns(rows[0].cells) == (0, 1) and len(rows) == counts[0]:
        del rows[0]
    try:
        edges = plain_edges(rows)
    except BadLine as error:
        raise (error if named else Declined(error.number, error)) from None
    if len(counts) == 1:
        source.claimed = True
    elif not named:
        source.question = f"{first.text.strip()!r} may be a header or an edge"
        names = {name for _, u, v in edges for name in (u, v)}
        plain = is_numbering(names) or not any(map(is_integer, names))
        source.require(plain and len(edges) == counts[1], first, "the counts of these edges")
    m = counts[1] if len(counts) == 2 else None
    yield first.number, declared_tree(edges, first.number, counts[0], m)
