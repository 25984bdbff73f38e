"""The rows of an archive as Markdown, LaTeX or CSV.

Certificates from one seed share their rounds, so the tables for print name each round once, in a
last table, after one for each method. CSV repeats them, to keep each row complete.
"""

import csv
import io
from collections.abc import Callable, Sequence

from treecsf.reporting.archive import Row

Table = list[list[str]]

_ALIGNMENT = "rrrlrrlrll"
_CSV_COLUMNS = "n trees truncation primes tuples shards ties tied_after_round bytes sha256 audit"


def markdown(rows: Sequence[Row]) -> str:
    """Pipe tables, with the whole of each hash."""
    results, rounds = _tables(rows, str, lambda sha256: f"`{sha256}`")
    return "\n".join([*(_pipes(table, _ALIGNMENT) for table in results), _pipes(rounds, "lrl")])


def latex(rows: Sequence[Row]) -> str:
    """Tabulars that need no package. Hashes are cut to 12 digits, to fit the page."""
    results, rounds = _tables(rows, lambda s: f"${s}$", lambda sha256: rf"\texttt{{{sha256[:12]}}}")
    wrapping = r"lrp{0.7\linewidth}"  # a tuple may be longer than a line
    parts = [*(_tabular(table, _ALIGNMENT) for table in results), _tabular(rounds, wrapping)]
    tabulars = "\n\\medskip\n".join(parts)
    settings = "\\scriptsize\\setlength{\\tabcolsep}{2pt}\\renewcommand{\\arraystretch}{1.2}"
    return f"\\begin{{center}}{settings}\n{tabulars}\\end{{center}}\n"


def comma_separated(rows: Sequence[Row]) -> str:
    """One table of plain numbers. Within a cell, semicolons part the rounds.

    A row of the search has no truncation. If there is one, a last column counts its rivals.
    """
    searched = any(row.rivals is not None for row in rows)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_CSV_COLUMNS.split() + ["rivals"] * searched)
    for row in rows:
        primes = ";".join(str(round_.q) for round_ in row.rounds)
        tuples = ";".join(" ".join(map(str, round_.c)) for round_ in row.rounds)
        claim = [row.n, row.trees, row.truncation]
        ties = [row.shards, row.ties, ";".join(map(str, row.tied_after))]
        file = [row.size, row.sha256, row.audit]
        writer.writerow([*claim, primes, tuples, *ties, *file] + [row.rivals] * searched)
    return text.getvalue()


TABLES: dict[str, Callable[[Sequence[Row]], str]] = {
    "markdown": markdown,
    "latex": latex,
    "csv": comma_separated,
}


def _tables(
    rows: Sequence[Row], symbol: Callable[[str], str], digest: Callable[[str], str]
) -> tuple[list[Table], Table]:
    """A table for each method that has rows, and the table of the rounds."""
    distinct = dict.fromkeys(round_ for row in rows for round_ in row.rounds)
    labels = {round_: f"R{number}" for number, round_ in enumerate(distinct, 1)}
    columns = ["rounds", "shards", "ties", "still tied", "bytes", "SHA-256", "audit"]
    sweeps = [[symbol("n"), "trees", symbol("k"), *columns]]
    searches = [[f"{symbol('n')} up to", "trees", "rivals", *columns]]
    for row in rows:
        (sweeps if row.rivals is None else searches).append(
            [
                str(row.n),
                f"{row.trees:,}",
                str(row.truncation) if row.rivals is None else f"{row.rivals:,}",
                ", ".join(labels[round_] for round_ in row.rounds),
                f"{row.shards:,}",
                f"{row.ties:,}",
                " / ".join(f"{count:,}" for count in row.tied_after),
                f"{row.size:,}",
                digest(row.sha256),
                row.audit,
            ]
        )
    rounds = [["round", symbol("q"), symbol("C")]]
    rounds += [[label, str(q), f"({', '.join(map(str, c))})"] for (q, c), label in labels.items()]
    return [table for table in (sweeps, searches) if len(table) > 1], rounds


def _pipes(table: Table, alignment: str) -> str:
    rule = ["---:" if side == "r" else "---" for side in alignment]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (table[0], rule, *table[1:]))


def _tabular(table: Table, alignment: str) -> str:
    head, *body = (" & ".join(cells) + r" \\" for cells in table)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])
