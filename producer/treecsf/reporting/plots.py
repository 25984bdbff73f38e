"""Trees and audit time against n, for both methods and for Lean, and the ties of the sweep."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from treecsf.errors import InputError
from treecsf.reporting.archive import Row
from treecsf.reporting.proofs import Proof
from treecsf.support.figures import SUFFIXES, load_matplotlib, own_settings, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

EARLIER_RECORDS = {23: "Tan; Smith et al.", 25: "Russell", 29: "Heil and Ji"}


def write_plots(rows: Sequence[Row], proofs: Sequence[Proof], path: Path) -> None:
    """Draw the figure into `path`, in the format that its suffix names."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"--plot {path} must end in .png, .pdf or .svg")
    load_matplotlib("--plot")
    with own_settings():
        save_figure(draw(rows, proofs), path, dpi=130, force=True)


def draw(rows: Sequence[Row], proofs: Sequence[Proof] = ()) -> Figure:
    """Three panels, each with a logarithmic scale."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(12, 4), layout="constrained")
    trees, times, ties = figure.subplots(1, 3)
    _trees(trees, rows, proofs)
    _times(times, rows, proofs)
    _ties(ties, [row for row in rows if row.rivals is None] or rows)
    for axes in (trees, times, ties):
        axes.set_xlabel("vertices, $n$")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(axis="y", color="0.92")
        axes.spines[["top", "right"]].set_visible(False)
    times.set_xlim(trees.get_xlim())
    return figure


def _trees(axes: Axes, rows: Sequence[Row], proofs: Sequence[Proof]) -> None:
    _by_method(axes, rows, proofs, lambda row: row.trees)
    axes.set(title="Trees distinguished", ylabel="trees")
    _mark_records(axes, named=True)


def _times(axes: Axes, rows: Sequence[Row], proofs: Sequence[Proof]) -> None:
    axes.set(title="Time of a complete audit", ylabel="core-seconds")
    timed = [row for row in rows if row.core_seconds]
    if timed or proofs:
        _by_method(axes, timed, proofs, lambda row: row.core_seconds)
        _mark_records(axes, named=False)
    else:
        _say(axes, "no matching audit records")


def _by_method(
    axes: Axes, rows: Sequence[Row], proofs: Sequence[Proof], value: Callable[[Row | Proof], Any]
) -> None:
    """A line for each method that has rows. With the sweep alone, it needs no legend."""
    sweeps = {row.n: value(row) for row in rows if row.rivals is None}
    searches = {row.n: value(row) for row in rows if row.rivals is not None}
    if sweeps:
        axes.semilogy([*sweeps], [*sweeps.values()], "o-", markersize=4, label="sweep, at $n$")
    if searches:
        label = "search, up to $n$"
        axes.semilogy([*searches], [*searches.values()], "s-C2", markersize=5, label=label)
    if proofs:
        ns, values = [proof.n for proof in proofs], [value(proof) for proof in proofs]
        axes.semilogy(ns, values, "*-C3", markersize=9, label="Lean, up to $n$")
    if searches or proofs:
        axes.legend(frameon=False, loc="upper left")


def _ties(axes: Axes, rows: Sequence[Row]) -> None:
    """Only the n at which a tie is at all likely; the last few, if there are none."""
    shown = [row for row in rows if row.tied_pairs or row.expected_pairs >= 0.01] or rows[-5:]
    ns = [row.n for row in shown]
    axes.plot(ns, [row.expected_pairs for row in shown], "x-", color="C1", label="chance predicts")
    axes.plot(ns, [row.tied_pairs for row in shown], "o", fillstyle="none", label="found")
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.set_ylim(-0.15, 2 * max(1, *(max(row.tied_pairs, row.expected_pairs) for row in shown)))
    axes.set(title="Ties in the first round", ylabel="pairs of trees")
    axes.legend(frameon=False)


def _mark_records(axes: Axes, *, named: bool) -> None:
    for n, authors in EARLIER_RECORDS.items():
        axes.axvline(n, color="0.6", linestyle=":", zorder=0)
        axes.annotate(
            f"{n}: {authors}" if named else str(n),
            (n - 0.15, 0.02),
            xycoords=axes.get_xaxis_transform(),
            rotation=90,
            horizontalalignment="right",
            verticalalignment="bottom",
            fontsize=8,
            color="0.3",
        )


def _say(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, transform=axes.transAxes, horizontalalignment="center")
    axes.set_yticks([])
