"""The names of the formats that trees are read from, as `--from` takes them."""

from enum import StrEnum


class InputFormat(StrEnum):
    GRAPH6 = "graph6"
    SPARSE6 = "sparse6"
    LEVELS = "levels"
    PARENTS = "parents"
    EDGES = "edges"
