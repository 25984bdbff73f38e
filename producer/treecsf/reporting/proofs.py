"""What the records of `make prove` in an archive say. Nothing here checks a proof."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from treecsf.trees.levels import count_trees

_MOST_VERTICES = 511


@dataclass(frozen=True, order=True)
class Proof:
    n: int
    core_seconds: float

    @property
    def trees(self) -> int:
        """With at most n vertices."""
        return sum(map(count_trees, range(1, self.n + 1)))


def read_proofs(paths: Sequence[Path], note: Callable[[str], None]) -> list[Proof]:
    """The records in `proofs/` of these folders, by n. `note` hears of files that are none."""
    proofs = set()
    for file in (file for path in paths for file in sorted(path.glob("proofs/*.json"))):
        if proof := _read(file):
            proofs.add(proof)
        else:
            note(f"{file} is left out: it is not the record of a finished proof")
    return sorted(proofs)


def _read(file: Path) -> Proof | None:
    try:
        record = json.loads(file.read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    match record:
        case {"verdict": "PROVED", "n": int(n), "cpu_seconds": int(seconds) | float(seconds)}:
            return Proof(n, seconds) if 0 < n <= _MOST_VERTICES and 0 < seconds < 1e15 else None
    return None
