"""Saving a matplotlib figure: whole or not at all, and with the same bytes each time."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from treecsf.errors import InputError
from treecsf.support.files import atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The dates that each format would record.
_METADATA: dict[str, dict[str, None]] = {
    ".png": {},
    ".pdf": {"CreationDate": None},
    ".svg": {"Date": None},
}
SUFFIXES = tuple(_METADATA)


def require_matplotlib(purpose: str) -> None:
    """Say how to install the extra, if it is missing."""
    try:
        import_module("matplotlib")
    except ImportError:
        raise InputError(f'{purpose} needs matplotlib: pip install ".[plot]"') from None


def save_figure(figure: Figure, path: Path, *, dpi: float, force: bool) -> None:
    """Write the figure in the format that the suffix of `path` names, one of `SUFFIXES`."""
    from matplotlib import rc_context

    suffix = path.suffix.lower()
    with rc_context({"svg.hashsalt": "treecsf"}), atomic_write(path, force=force) as stream:
        figure.savefig(stream, format=suffix[1:], dpi=dpi, metadata=_METADATA[suffix])
