"""Pictures of trees as TikZ, which compiles whatever the names contain."""

import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path

from treecsf.drawing.branches import Branch
from treecsf.drawing.layout import (
    BOX_HEIGHT,
    BOX_PADDING,
    FONT_SIZE,
    INKS,
    Picture,
    Point,
    Vertex,
    lay_out,
)
from treecsf.support.files import atomic_write

SUFFIXES = (".tex", ".tikz")

_COLUMN = 0.532 * FONT_SIZE  # the width of a letter in TeX's typewriter font
_LAST_COMMON = "\u017f"  # the end of Latin Extended-A
_ENCODINGS = {"LATIN": "T1", "CYRILLIC": "T2A", "GREEK": "LGR"}

# Vertices are often named by Greek letters, which every TeX has among its mathematical symbols.
_GREEK = {
    unicodedata.lookup(
        f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name.replace('mbda', 'mda')}"
    ): name
    for name in (
        *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa"),
        *("lambda", "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi"),
        *("omega", "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega"),
    )
}

_NAME_MACROS = rf"""
% \csfname{{width}}{{text}} shrinks a name that is wider than its box.
\def\csfname#1#2{{\sbox0{{\fontsize{{{FONT_SIZE}}}{{{FONT_SIZE}}}\ttfamily#2}}%
  \ifdim\wd0>#1pt\resizebox{{#1pt}}{{!}}{{\usebox0}}\else\usebox0\fi}}
% \csfchar{{encoding}}{{code point}}{{character}} falls back on the code point.
\def\csfchar#1#2#3{{{{\def\shown{{[U+#2]}}%
  \ifdefined\Umathchar\iffontchar\font"#2 \def\shown{{#3}}\fi
  \else\ifcsname T@#1\endcsname\ifcsname u8:\detokenize{{#3}}\endcsname
    \def\shown{{\fontencoding{{#1}}\selectfont#3}}\fi\fi\fi\shown}}}}
""".strip()


def write_tikz(
    roots: Sequence[Branch],
    names: Sequence[Sequence[str]] | None,
    path: Path,
    force: bool,
    note: Callable[[str], None],
) -> None:
    """Write one `tikzpicture` to `path`. `note` hears of characters that need a font."""
    text = _source(lay_out(roots, names, _width))
    if rare := {c for each in names or () for name in each for c in name if _needs_font(c)}:
        note(
            f"if the document's fonts lack {''.join(sorted(rare)):.20}, code points are shown "
            "instead; use XeLaTeX or LuaLaTeX, with a \\setmonofont that has them"
        )
    with atomic_write(path, force=force) as stream:
        stream.write(text.encode())


def _source(picture: Picture) -> str:
    vertices = picture.vertices
    lines = [
        r"% Needs \usepackage{tikz}.",
        r"\begin{tikzpicture}[x=1pt, y=-1pt, line cap=round]",
    ]
    for ink, line_width in sorted({(v.ink, v.line_width) for v in vertices}):
        lines.append(rf"\definecolor{{ink{ink}}}{{HTML}}{{{INKS[ink]}}}")
        lines.append(rf"\tikzset{{pen{ink}/.style={{ink{ink}, line width={line_width:.2f}pt}}}}")
    if vertices[0].name is not None:
        lines.append(_NAME_MACROS)
    lines += [rf"\draw[pen{v.ink}] {' -- '.join(map(_point, v.edge))};" for v in vertices if v.edge]
    lines += map(_vertex, vertices)
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])


def _vertex(v: Vertex) -> str:
    if v.name is None:
        return rf"\filldraw[pen{v.ink}] {_point((v.x, v.y))} circle[radius={v.width / 2:.2f}];"
    corners = (_point((v.x + s * v.width / 2, v.y + s * BOX_HEIGHT / 2)) for s in (-1, 1))
    text = "".join(map(_character, unicodedata.normalize("NFC", v.name)))
    return (
        rf"\draw[pen{v.ink}, rounded corners=3pt] {' rectangle '.join(corners)}; "
        rf"\node[anchor=base, inner sep=0pt] at {_point((v.x, v.y + 0.3 * FONT_SIZE))} "
        rf"{{\csfname{{{v.width - BOX_PADDING:.2f}}}{{{text}}}}};"
    )


def _point(point: Point) -> str:
    return f"({point[0]:.2f},{point[1]:.2f})"


def _character(c: str) -> str:
    if c == " ":
        return "\\ "
    if c in _GREEK:
        return f"$\\{_GREEK[c]}$"
    if c.isascii():  # by number, no sign is a command, a shorthand of babel or half a ligature
        return c if c.isalnum() else rf"\symbol{{{ord(c)}}}\kern0pt{{}}"
    return rf"\csfchar{{{_ENCODINGS.get(_script(c), 'T1')}}}{{{ord(c):04X}}}{{{c}}}"


def _script(c: str) -> str:
    return unicodedata.name(c, "").partition(" ")[0]


def _needs_font(c: str) -> bool:
    return c > _LAST_COMMON and c not in _GREEK


def _width(name: str) -> float:
    """A character that may turn into its code point gets room for half of that."""
    return _COLUMN * sum(4 if _needs_font(c) else 1 for c in name)
