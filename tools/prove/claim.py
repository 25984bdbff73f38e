"""What is to be proved, and the Lean files that prove it."""

from dataclasses import dataclass

MAX_VERTICES = 511  # The Lean program answers false above this.
MAX_CUTS = 63  # This many stand for the whole function.
MAX_PARTS = 256  # Twice as many exceed Lean's limit on recursion in `allParts`.

PART = """\
import {before}

set_option maxHeartbeats 0 in
theorem Treecsf.part{part} : Treecsf.{search} {part} = true :=
  Treecsf.search_of_aloud (by native_decide)
"""

THEOREM = """\
import Treecsf.Soundness
{imports}

/-! `lake build {claim.target}` runs the parts of the search, and joins their answers. -/
namespace Treecsf

theorem allParts : ∀ part < {claim.parts}, {claim.search} part = true
{cases}
  | _ + {claim.parts}, small => absurd small (Nat.not_lt.2 (Nat.le_add_left ..))

theorem {claim.theorem} : {claim.statement} :=
  {proof}

end Treecsf

-- The build fails unless the theorem rests on exactly these.
/-- info: {claim.axioms_report} -/
#guard_msgs (whitespace := lax) in
#print axioms Treecsf.{claim.theorem}

#print axioms Treecsf.{claim.theorem}
open Treecsf in #check {claim.theorem}
"""


def file_of(module: str) -> str:
    return f"{module.replace('.', '/')}.lean"


@dataclass(frozen=True)
class Claim:
    n: int
    cuts: int | None
    parts: int
    committed: bool = False  # to proof/Records/

    @property
    def target(self) -> str:
        name = f"N{self.n}Cuts{self.cuts}" if self.cuts else f"N{self.n}"
        return f"Records.{name}" if self.committed else f"Runs.{name}Parts{self.parts}"

    @property
    def theorem(self) -> str:
        return f"cutsDistinguish_{self.cuts}_{self.n}" if self.cuts else f"distinguishes_{self.n}"

    @property
    def statement(self) -> str:
        whole = f"Distinguishes {self.n}"
        return f"CutsDistinguish {self.cuts} {self.n} ∧ {whole}" if self.cuts else whole

    @property
    def search(self) -> str:
        return f"search {self.n} {self.cuts or MAX_CUTS} {self.parts}"

    @property
    def axioms(self) -> list[str]:
        """In Lean's order. What the compiled program answered is one axiom for each part."""
        answers = (f"Treecsf.part{part}._native.native_decide.ax_1_1" for part in range(self.parts))
        return ["propext", "Classical.choice", "Quot.sound", *sorted(answers)]

    @property
    def axioms_report(self) -> str:
        return f"'Treecsf.{self.theorem}' depends on axioms: [" + ",\n ".join(self.axioms) + "]"

    def module(self, part: int) -> str:
        return f"{self.target}.Part{part}"

    def files(self) -> dict[str, bytes]:
        """A committed part imports the one before it, so that Lake runs one at a time.

        The others import only the program, so that the tasks of a job array can take one each.
        """
        parts, texts = range(self.parts), {}
        for part in parts:
            before = self.module(part - 1) if part and self.committed else "Program.Report"
            texts[self.module(part)] = PART.format(before=before, search=self.search, part=part)
        by_cuts = "have proved := sound_cuts (by decide) allParts\n  ⟨proved, proved.distinguishes⟩"
        texts[self.target] = THEOREM.format(
            claim=self,
            imports="\n".join(f"import {self.module(part)}" for part in parts),
            cases="\n".join(f"  | {part}, _ => part{part}" for part in parts),
            proof=by_cuts if self.cuts else "sound (by decide) allParts",
        )
        return {file_of(module): text.encode() for module, text in texts.items()}
