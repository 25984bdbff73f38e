"""The parts of a certificate (schema/format.md)."""

from dataclasses import dataclass

from treecsf.functions.rounds import Round
from treecsf.separation.parameters import ShardKey
from treecsf.separation.refinement import Entry

FORMAT = "treecsf-certificate"
VERSION = 1
ALL_TREES = "all-trees"
LISTED_TREES = "listed-trees"


@dataclass(frozen=True)
class Header:
    """A claim and its parameters. Only an all-trees claim has `n` and `shard_key`."""

    trees: int
    rounds: tuple[Round, ...]
    seed: str
    n: int | None = None
    shard_key: ShardKey | None = None

    @property
    def kind(self) -> str:
        return LISTED_TREES if self.n is None else ALL_TREES

    @property
    def truncation(self) -> int:
        return max(len(round_.c) for round_ in self.rounds)


@dataclass(frozen=True)
class Shard:
    """What a certificate says of one shard, apart from its list of residues."""

    index: int
    trees: int
    checksum: int
    ties: list[list[Entry]]


def residue_width(q: int) -> int:
    """The bytes that one listed residue takes."""
    return (q.bit_length() + 7) // 8
