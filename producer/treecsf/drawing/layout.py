"""Where the vertices of a picture go, in points, with y growing downwards.

The layout is the tidy one of Reingold and Tilford: a vertex lies on the line of its depth, midway
above its outer children, and branches are pushed together until their outlines meet. Every line
keeps the order of the one above, so no edges cross.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from treecsf.drawing.branches import Branch
from treecsf.errors import InputError

MAX_VERTICES = 2000
MAX_SIDE = 14_000  # points; a PDF page ends at 14,400, and TeX's lengths at 16,383

FONT_SIZE = 8
BOX_HEIGHT = 12
BOX_PADDING = 2.5
INKS = ("333333", "D55E00", "0072B2")
"""Plain, and what only the first or the second tree has. Colour-blind readers tell them apart."""

_STEP = 16  # between neighbouring dots, unless the picture then outgrows a page
_LEAST_STEP = 5
_PAGE = 340, 520
_LEAST_SLOPE = 0.3  # keeps an edge clear of the dots beside its end
_TREES_IN_A_ROW = 8
_MARGIN = 4

Point = tuple[float, float]
_Outline = list[tuple[float, float]]
"""How far a branch reaches to the left and to the right, depth by depth."""


@dataclass(frozen=True)
class Vertex:
    """A dot, or a box with a name, and the edge from its parent. Both have the vertex's ink."""

    x: float
    y: float
    width: float
    name: str | None
    ink: int
    edge: tuple[Point, Point] | None
    line_width: float


@dataclass(frozen=True)
class Picture:
    width: float
    height: float
    vertices: list[Vertex]


def lay_out(
    roots: Sequence[Branch],
    names: Sequence[Sequence[str]] | None,
    measure: Callable[[str], float],
) -> Picture:
    """The trees side by side. `names` go by tree and vertex, and `measure` gives a name's width."""
    if names is not None:
        widths = [
            [max(BOX_HEIGHT, measure(name) + 2 * BOX_PADDING) for name in each] for each in names
        ]
        picture = _arrange(roots, widths, names, _STEP)
    else:
        picture = _with_dots(roots, _STEP)
        shrink = min(_PAGE[0] / picture.width, _PAGE[1] / picture.height)
        if shrink < 1:
            picture = _with_dots(roots, max(_LEAST_STEP, _STEP * shrink))
    if (side := max(picture.width, picture.height)) > MAX_SIDE:
        raise InputError(
            f"the picture would measure {side:,.0f} points, and the limit is {MAX_SIDE:,}; "
            f"draw fewer trees{'' if names is None else ', or leave out the names'}"
        )
    return picture


def _with_dots(roots: Sequence[Branch], step: float) -> Picture:
    return _arrange(roots, [[0.34 * step] * len(root.shape) for root in roots], None, step)


def _arrange(
    roots: Sequence[Branch],
    widths: Sequence[Sequence[float]],
    names: Sequence[Sequence[str]] | None,
    step: float,
) -> Picture:
    gap, box = (0.66 * step, 0) if names is None else (0.3 * step, BOX_HEIGHT)
    half_height = (box or widths[0][0]) / 2
    vertices = []
    right = bottom = 0.0
    top = _MARGIN + half_height
    for start in range(0, len(roots), _TREES_IN_A_ROW):
        row = range(start, min(start + _TREES_IN_A_ROW, len(roots)))
        xs: dict[Branch, float] = {}
        left = float(_MARGIN)
        for i in row:
            xs |= _abscissas(roots[i], widths[i], gap, left)
            reach = max(xs[v] + widths[i][v.vertex] / 2 for v in roots[i].walk())
            right, left = max(right, reach), reach + 2 * step
        ys = _ordinates([roots[i] for i in row], xs, top, box, 0.7 * step if box else step)
        for i in row:
            parent = {child: v for v in roots[i].walk() for child in v.children}
            for v in roots[i].walk():
                u = parent.get(v)
                edge = ((xs[u], ys[u] + box / 2), (xs[v], ys[v] - box / 2)) if u else None
                name = None if names is None else names[i][v.vertex]
                ink, weight = (i + 1, 0.11) if v.differs else (0, 0.045)
                place = xs[v], ys[v], widths[i][v.vertex]
                vertices.append(Vertex(*place, name, ink, edge, weight * step))
        bottom = max(ys.values()) + half_height
        top = bottom + 2 * step + half_height
    return Picture(right + _MARGIN, bottom + _MARGIN, vertices)


def _abscissas(
    root: Branch, widths: Sequence[float], gap: float, left: float
) -> dict[Branch, float]:
    outlines: dict[Branch, _Outline] = {}
    offsets: dict[Branch, float] = {}  # from the parent
    for branch in reversed(list(root.walk())):
        below = [outlines.pop(child) for child in branch.children]
        # Packed from one side only, small branches would huddle there.
        mirrored = [[(-high, -low) for low, high in outline] for outline in reversed(below)]
        both = zip(_pack(below, gap), reversed(_pack(mirrored, gap)), strict=True)
        joined: _Outline = []
        for child, outline, (a, b) in zip(branch.children, below, both, strict=True):
            offsets[child] = (a - b) / 2
            _join(joined, outline, offsets[child])
        half = widths[branch.vertex] / 2
        outlines[branch] = [(-half, half), *joined]
    xs = {root: left - min(low for low, _ in outlines[root])}
    for branch in root.walk():
        xs |= {child: xs[branch] + offsets[child] for child in branch.children}
    return xs


def _pack(outlines: list[_Outline], gap: float) -> list[float]:
    """Put each outline as far left as those before it allow, and centre the row on 0."""
    joined: _Outline = []
    places = []
    for outline in outlines:
        needed = (high + gap - low for (_, high), (low, _) in zip(joined, outline, strict=False))
        places.append(max(needed, default=0.0))
        _join(joined, outline, places[-1])
    return [place - places[-1] / 2 for place in places]


def _join(joined: _Outline, outline: _Outline, place: float) -> None:
    for depth, (low, high) in enumerate(outline):
        if depth < len(joined):
            joined[depth] = joined[depth][0], high + place
        else:
            joined.append((low + place, high + place))


def _ordinates(
    roots: list[Branch], xs: dict[Branch, float], top: float, box: float, step: float
) -> dict[Branch, float]:
    """A row of trees shares its lines. They lie further apart where edges spread wide."""
    layers, drops = [roots], []
    while spans := [abs(xs[u] - xs[v]) for u in layers[-1] for v in u.children]:
        drops.append(box + max(step, _LEAST_SLOPE * max(spans)))
        layers.append([v for u in layers[-1] for v in u.children])
    lines = accumulate(drops, initial=top)
    return {v: y for layer, y in zip(layers, lines, strict=True) for v in layer}
