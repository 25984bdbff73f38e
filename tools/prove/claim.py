"""What is to be proved, and the Lean text that proves it."""

from dataclasses import dataclass

MAX_VERTICES = 511  # `search` answers false above this.
MAX_CUTS = 63  # The whole function is searched with this many.


@dataclass(frozen=True)
class Claim:
    n: int
    cuts: int | None
    parts: int

    @property
    def name(self) -> str:
        return f"n{self.n}" if self.cuts is None else f"n{self.n}-cuts{self.cuts}"

    def answer(self, part: int | str) -> str:
        """The proposition that this part of the search separates all its rivals."""
        return f"Treecsf.search {self.n} {self.cuts or MAX_CUTS} {self.parts} {part} = true"

    def part_text(self, part: int) -> str:
        return (
            "import Program.Report\n\n"
            "set_option maxHeartbeats 0 in\n"
            f"theorem Treecsf.part{part} : {self.answer(part)} :=\n"
            "  Treecsf.search_of_aloud (by native_decide)\n"
        )
