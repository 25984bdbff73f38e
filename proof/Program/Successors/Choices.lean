import Program.Successors.Prices

/-! Step 8: the sums of all choices of classes whose costs fit. -/
namespace Treecsf

/-- A multiset of classes of one level, each given by its `u`. -/
abbrev Classes := List Word

/-- The classes that make the sum `key` from `start`, given all but the last. -/
def spell (start : Word) (chosen : Classes) (key : Word) : Classes :=
  (key - (start + total id chosen)) :: chosen

/-- Sums of classes. The label of each has all its classes but the last. -/
structure Choices where
  sums : Array Word
  labels : Array Classes
  aligned : sums.size = labels.size

namespace Choices

@[inline] def empty (room : Nat) : Choices :=
  ⟨.emptyWithCapacity room, .emptyWithCapacity room, rfl⟩

/-- Add each class from place `i` on, as the last to those `chosen`, whose sum is `sum`. -/
def finish (classes : Array Word) (i : Nat) (chosen : Classes) (sum : Word) (sums : Array Word)
    (labels : Array Classes) (aligned : sums.size = labels.size) : Choices :=
  if h : i < classes.size then
    finish classes (i + 1) chosen sum (sums.push (sum + classes[i])) (labels.push chosen) (by simpa)
  else ⟨sums, labels, aligned⟩

/-- Add each way to choose `k + 1` more classes for at most `spare`, from prices in order of cost,
starting at place `i` of the first. -/
def add (found : Choices) (chosen : Classes) (sum : Word) (spare : Nat) :
    (k : Nat) → List Price → (i : Nat) → Choices
  | _, [], _ => found
  | 0, p :: rest, i =>
    if spare < p.cost then found else
      let found := finish p.classes i chosen sum found.sums found.labels found.aligned
      found.add chosen sum spare 0 rest 0
  | k + 1, p :: rest, i =>
    if spare < (k + 2) * p.cost then found
    else if h : i < p.classes.size then
      let u := p.classes[i]
      let found := found.add (u :: chosen) (sum + u) (spare - p.cost) k (p :: rest) i
      found.add chosen sum spare (k + 1) (p :: rest) (i + 1)
    else found.add chosen sum spare (k + 1) rest 0
termination_by k prices i => (k, prices.length, (prices.head?.elim 0 (·.classes.size)) - i)
decreasing_by all_goals simp [Prod.lex_def] <;> omega

end Treecsf.Choices
