"""How symmetric functions, rounds and counts are written out."""

from collections.abc import Callable
from enum import StrEnum
from itertools import groupby
from math import comb

from treecsf.functions.rounds import Round

Partition = tuple[int, ...]
Terms = dict[Partition, int]
"""The nonzero coefficient of each p_λ, or of each member of another basis. Parts descend."""

# Python, and so Sage, cannot compile a flat sum of about 3,000 terms.
_LONGEST_SAGE_SUM = 2500
_SAGE_GROUP = 500


class Basis(StrEnum):
    """Power-sum, monomial, elementary, complete homogeneous, Schur, and products of stars."""

    P = "p"
    M = "m"
    E = "e"
    H = "h"
    S = "s"
    STAR = "star"


def star(k: int) -> Terms:
    """What st_k stands for: the function of the star on k vertices, in power sums."""
    return {(r + 1, *[1] * (k - 1 - r)): (-1) ** r * comb(k - 1, r) for r in range(k)}


def format_text(terms: Terms, basis: Basis = Basis.P) -> str:
    """For example `p1^3 - 2 p2 p1 + p3`, or `6 m[1,1,1] + m[2,1]` where members are no products."""
    if basis in (Basis.M, Basis.S):
        return _sum(terms, " ", lambda parts: f"{basis}[{_commas(parts)}]")
    name = "st" if basis is Basis.STAR else basis
    return _sum(terms, " ", lambda parts: _powers(parts, name + "{}", "^{}"))


def format_latex(terms: Terms, basis: Basis = Basis.P) -> str:
    """For example `p_{1}^{3} - 2 p_{2} p_{1} + p_{3}`, or `6 m_{(1,1,1)} + m_{(2,1)}`."""
    if basis in (Basis.M, Basis.S):
        return _sum(terms, " ", lambda parts: f"{basis}_{{({_commas(parts)})}}")
    name = r"\mathrm{{st}}" if basis is Basis.STAR else basis
    return _sum(terms, " ", lambda parts: _powers(parts, name + "_{{{}}}", "^{{{}}}"))


def format_sage(terms: Terms, basis: Basis = Basis.P) -> str:
    """For example `p[1, 1, 1] - 2*p[2, 1] + p[3]`, as SageMath prints and reads it.

    Sage has no star basis, so there the expression brings the stars with it, in power sums.
    """
    if basis is not Basis.STAR:
        return _sage_sum(terms, lambda parts: f"{basis}{list(parts)}")
    total = _sage_sum(terms, lambda parts: _powers(parts, "st[{}]", "**{}").replace(" ", "*"))
    stars = ", ".join(f"{k}: {format_sage(star(k))}" for k in sorted(set().union(*terms)))
    return f"(lambda st: {total})({{{stars}}})"


def format_json(terms: Terms) -> str:
    """For example `[[[1,1,1],1], [[2,1],-2], [[3],1]]`."""
    pairs = (f"[[{_commas(parts)}],{value}]" for parts, value in sorted(terms.items()))
    return f"[{', '.join(pairs)}]"


def format_round(round_: Round) -> str:
    """The prime and the tuple, in the form that `csf eval` takes them."""
    return f"q = {round_.q}, C = {','.join(map(str, round_.c))}"


def function_name(k: int | None, cuts: int | None = None) -> str:
    """What is being compared: a truncation, or with neither number the whole function."""
    if cuts is not None:
        return f"terms with at most {plural(cuts, 'cut')}"
    return "chromatic symmetric function" if k is None else f"{k}-truncation"


def plural(count: int, noun: str) -> str:
    """For example `1 tree` or `1,301 trees`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _commas(parts: Partition) -> str:
    return ",".join(map(str, parts))


def _powers(parts: Partition, base: str, exponent: str) -> str:
    counts = ((part, len(list(run))) for part, run in groupby(parts))
    return " ".join(base.format(p) + (exponent.format(e) if e > 1 else "") for p, e in counts)


def _sage_sum(terms: Terms, monomial: Callable[[Partition], str]) -> str:
    if len(terms) <= _LONGEST_SAGE_SUM:
        return _sum(terms, "*", monomial)
    items = sorted(terms.items())
    groups = (dict(items[i : i + _SAGE_GROUP]) for i in range(0, len(items), _SAGE_GROUP))
    return " + ".join(f"({_sum(group, '*', monomial)})" for group in groups)


def _sum(terms: Terms, times: str, monomial: Callable[[Partition], str]) -> str:
    pieces = []
    for parts, coefficient in sorted(terms.items()):
        factors = [str(abs(coefficient))] if abs(coefficient) != 1 or not parts else []
        if parts:
            factors.append(monomial(parts))
        pieces.append(("- " if coefficient < 0 else "+ ") + times.join(factors))
    text = " ".join(pieces) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]
