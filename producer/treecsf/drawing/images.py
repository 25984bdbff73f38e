"""Pictures of trees as PNG, SVG or PDF. Import this module after `load_matplotlib`."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib import font_manager
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Circle, FancyBboxPatch, Patch
from matplotlib.textpath import text_to_path

from treecsf.drawing.branches import Branch
from treecsf.drawing.layout import BOX_HEIGHT, FONT_SIZE, INKS, Picture, Vertex, lay_out
from treecsf.support.figures import own_settings, save_figure

_FONT = "DejaVu Sans"  # comes with matplotlib
_DPI = 300
_MAX_PIXELS = 40_000_000


def write_image(
    roots: Sequence[Branch],
    names: Sequence[Sequence[str]] | None,
    path: Path,
    force: bool,
    note: Callable[[str], None],
) -> None:
    """Draw the trees into `path`. `note` hears of characters that no font has."""
    with own_settings():
        families, missing = _fonts({c for each in names or () for name in each for c in name})
    if names and missing and path.suffix.lower() != ".svg":  # whose viewer has fonts of its own
        note(f"no installed font has {''.join(sorted(missing)):.20}: code points are shown instead")
        spelled = {ord(c): f"[U+{ord(c):04X}]" for c in missing}
        names = [[name.translate(spelled) for name in each] for each in names]
    with own_settings(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        font = FontProperties(family=[*families, "sans-serif"], size=FONT_SIZE)
        measure = text_to_path.get_text_width_height_descent
        picture = lay_out(roots, names, lambda name: measure(name, font, ismath=False)[0])
        width, height = picture.width / 72, picture.height / 72
        dpi = min(_DPI, (_MAX_PIXELS / (width * height)) ** 0.5)
        figure = Figure(figsize=(width, height))
        _draw(figure, picture, font)
        save_figure(figure, path, dpi=dpi, force=force)


def _fonts(characters: set[str]) -> tuple[list[str], set[str]]:
    """The families that between them have these characters, and the characters that none has."""
    installed = {
        entry.name
        for entry in font_manager.fontManager.ttflist
        if (entry.style, entry.weight) == ("normal", 400) and "Last Resort" not in entry.name
    }
    families: list[str] = []
    for family in [_FONT, *sorted(installed)]:
        if not characters:
            break
        font = font_manager.get_font(font_manager.findfont(FontProperties(family=[family])))
        found = {c for c in characters if font.get_char_index(ord(c))}
        if found or not families:
            families.append(family)
            characters = characters - found
    return families, characters


def _draw(figure: Figure, picture: Picture, font: FontProperties) -> None:
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, picture.width), ylim=(picture.height, 0))
    axes.set_axis_off()
    children = [v for v in picture.vertices if v.edge]
    axes.add_collection(
        LineCollection(
            [v.edge for v in children if v.edge],
            colors=[f"#{INKS[v.ink]}" for v in children],
            linewidths=[v.line_width for v in children],
            capstyle="round",
            zorder=1,
        )
    )
    patches = [_patch(v) for v in picture.vertices]
    axes.add_collection(PatchCollection(patches, match_original=True, zorder=2))
    for v in picture.vertices:
        if v.name is not None:
            baseline = v.y + 0.33 * FONT_SIZE
            axes.text(v.x, baseline, v.name, fontproperties=font, ha="center", parse_math=False)


def _patch(v: Vertex) -> Patch:
    ink = f"#{INKS[v.ink]}"
    if v.name is None:
        return Circle((v.x, v.y), v.width / 2, color=ink, linewidth=v.line_width)
    return FancyBboxPatch(
        (v.x - v.width / 2, v.y - BOX_HEIGHT / 2),
        v.width,
        BOX_HEIGHT,
        boxstyle="round,pad=0,rounding_size=3",
        facecolor="white",
        edgecolor=ink,
        linewidth=v.line_width,
    )
