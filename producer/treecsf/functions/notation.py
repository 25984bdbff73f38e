"""How symmetric functions, rounds and counts are written out."""

from collections.abc import Callable
from itertools import groupby

from treecsf.functions.rounds import Round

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


def format_json(terms: Terms) -> str:
    """For example `[[[1,1,1],1], [[2,1],-2], [[3],1]]`."""
    pairs = (f"[[{','.join(map(str, parts))}],{value}]" for parts, value in sorted(terms.items()))
    return f"[{', '.join(pairs)}]"


def format_round(round_: Round) -> str:
    """The prime and the tuple, in the form that `csf eval` takes them."""
    return f"q = {round_.q}, C = {','.join(map(str, round_.c))}"


def function_name(k: int | None) -> str:
    """What is being compared: a truncation, or with no k the whole function."""
    return "chromatic symmetric function" if k is None else f"{k}-truncation"


def plural(count: int, noun: str) -> str:
    """For example `1 tree` or `1,301 trees`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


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
