"""The parts of one search on disk. Each is a Lean file, its compiled form and a receipt."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypedDict

from .claim import Claim
from .errors import Exit, NotProved
from .files import digest, write_atomically
from .processes import Child, Outcome
from .project import Project, failure


class Receipt(TypedDict):
    part: int
    key: str
    olean: str
    rivals: list[int]
    seconds: float
    cpu_seconds: float
    peak_bytes: int


class Parts:
    def __init__(self, project: Project, work: Path, claim: Claim) -> None:
        self.project = project
        self.work = work
        self.claim = claim
        self.program_digest = project.program_digest()
        self.sources = f"{self.program_digest}\n{project.toolchain.version}\n"
        home = work / digest(self.sources.encode())[:16]
        self.program = home / "program"
        self.folder = home / f"{claim.name}-parts{claim.parts}"

    def file(self, part: int, suffix: str) -> Path:
        return self.folder / f"Part{part}{suffix}"

    def key(self, part: int) -> str:
        return digest((self.sources + self.claim.part_text(part)).encode())

    def receipt(self, part: int) -> Receipt | None:
        """None unless the part is complete, undamaged, and from these very sources."""
        try:
            receipt: Receipt = json.loads(self.file(part, ".json").read_bytes())
            expected = self.key(part), digest(self.file(part, ".olean").read_bytes())
            whole = receipt.keys() == Receipt.__required_keys__
            return receipt if whole and (receipt["key"], receipt["olean"]) == expected else None
        except (FileNotFoundError, ValueError, AttributeError):
            return None

    def missing(self, wanted: Iterable[int]) -> list[int]:
        return [part for part in wanted if self.receipt(part) is None]

    def share_left(self) -> float:
        return len(self.missing(range(self.claim.parts))) / self.claim.parts

    def start(self, part: int) -> Child:
        """The caller holds the part's lock."""
        self.file(part, ".json").unlink(missing_ok=True)
        write_atomically(self.file(part, ".lean"), self.claim.part_text(part))
        load = [f"--load-dynlib={library}" for library in self.program.glob("*Program.*")]
        output = f"--o={self.file(part, '.olean').name}"
        return self.project.lean(self.file(part, ".lean"), [self.program], *load, output)

    def finish(self, part: int, outcome: Outcome) -> None:
        """Write the receipt, or raise what went wrong."""
        lines = [line for line in outcome.output.splitlines() if line.startswith('{"part"')]
        report = json.loads(lines[0]) if lines else None
        if report and report["tie"]:
            raise tie(self.claim, report["tie"])
        if outcome.status or not report:
            raise failure(f"part {part}", outcome)
        receipt = Receipt(
            part=part,
            key=self.key(part),
            olean=digest(self.file(part, ".olean").read_bytes()),
            rivals=report["rivals"],
            seconds=outcome.seconds,
            cpu_seconds=outcome.cpu_seconds,
            peak_bytes=outcome.peak_bytes,
        )
        write_atomically(self.file(part, ".json"), json.dumps(receipt) + "\n")


def furthest_begun(parts: Parts) -> Parts:
    """Of this search and its other divisions into parts, the one with the least left to do."""
    prefix = f"{parts.claim.name}-parts"
    suffixes = (path.name.removeprefix(prefix) for path in parts.folder.parent.glob(f"{prefix}*"))
    claims = (replace(parts.claim, parts=int(s)) for s in suffixes if re.fullmatch(r"[1-9]\d*", s))
    others = (Parts(parts.project, parts.work, claim) for claim in claims)
    return min([parts, *others], key=Parts.share_left)


def tie(claim: Claim, trees: list[list[int]]) -> NotProved:
    pair = " ".join(f"'{' '.join(map(str, levels))}'" for levels in trees)
    option = "" if claim.cuts is None else f"--cuts {claim.cuts} "
    return NotProved(
        Exit.TIE,
        f"no round separates two trees on {len(trees[0])} vertices. "
        f"To compare them exactly:\n  csf distinguish --from levels {option}{pair}",
    )
