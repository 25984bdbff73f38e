"""What a certificate says, as plain data."""

from collections.abc import Sequence
from typing import NamedTuple

from ..minimal import Round

Levels = Sequence[int]  # the depth of each vertex of a rooted tree, in preorder


class CannotCheck(Exception):
    """The check could not be carried out, which says nothing about the certificate."""


class ShardKey(NamedTuple):
    weights: tuple[int, ...]
    modulus: int


class Header(NamedTuple):
    kind: str
    trees: int
    truncation: int
    rounds: tuple[Round, ...]
    seed: str
    n: int = 0  # these two belong to all-trees only
    shard_key: ShardKey = ShardKey((0, 0, 0), 1)


class Entry(NamedTuple):
    levels: Levels
    residues: tuple[int, ...]


class Shard(NamedTuple):
    """One job: a shard of all-trees, or a slice of the entries of listed-trees."""

    number: int
    trees: int
    entries: list[Entry]  # for all-trees, those of all the ties
    checksum: int = 0
    repeats: Sequence[int] = ()  # ascending; the first residue of a tie of j trees, j - 1 times
    listing: bytes | None = None  # the SHA-256 of the `residues` bin, if there is one


class Certificate(NamedTuple):
    header: Header
    shards: list[Shard]
    sha256: str  # of the whole file
    footprint: int  # an estimate of the bytes of memory that this object takes
