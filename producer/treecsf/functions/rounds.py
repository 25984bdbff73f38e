"""The point at which a function is evaluated."""

from typing import NamedTuple


class Round(NamedTuple):
    """A modulus `q`, and the values `c` that replace p_1, p_2, ..."""

    q: int
    c: tuple[int, ...]
