"""Symmetric functions in the power-sum basis, written out."""

from collections.abc import Callable
from itertools import groupby

Partition = tuple[int, ...]
Terms = dict[Partition, int]
"""The nonzero coefficient of each p_λ. The parts of λ descend."""


def format_text(terms: Terms) -> str:
    """For example `p1^3 - 2 p2 p1 + p3`."""
    return _sum(terms, " ", lambda parts: _powers(parts, "p{}", "^{}"))


def format_latex(terms: Terms) -> str:
    """For example `p_{1}^{3} - 2 p_{2} p_{1} + p_{3}`."""
    return _sum(terms, " ", lambda parts: _powers(parts, "p_{{{}}}", "^{{{}}}"))


def format_sage(terms: Terms) -> str:
    """For example `p[1, 1, 1] - 2*p[2, 1] + p[3]`, as SageMath prints and reads it."""
    return _sum(terms, "*", lambda parts: f"p{list(parts)}")


def _powers(parts: Partition, base: str, exponent: str) -> str:
    counts = ((part, len(list(run))) for part, run in groupby(parts))
    return " ".join(base.format(p) + (exponent.format(e) if e > 1 else "") for p, e in counts)


def _sum(terms: Terms, times: str, monomial: Callable[[Partition], str]) -> str:
    pieces = []
    for parts, coefficient in sorted(terms.items()):
        factors = [str(abs(coefficient))] if abs(coefficient) != 1 or not parts else []
        if parts:
            factors.append(monomial(parts))
        pieces.append(("- " if coefficient < 0 else "+ ") + times.join(factors))
    text = " ".join(pieces) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]
