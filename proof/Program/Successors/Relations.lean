import Program.Basics.Join
import Program.Basics.Repeats
import Program.Differences.Difference
import Program.Successors.Choices

/-! Step 8: the classes that can close a gap. -/
namespace Treecsf

/-- The classes of the left side and of the right. -/
abbrev Relation := Classes × Classes

/-- The relation, in a form that does not depend on the order; none if a class is on both sides. -/
def Relation.of (us vs : Classes) : List Relation :=
  given (us.all (!vs.contains ·)) [(sortBy (·.val) us, sortBy (·.val) vs)]

namespace Level

/-- The sums of `k + 1` classes that one side can afford. The smaller trees of a side end up with
at most `limit - (k + 1) j` vertices, so a tree that has more is an anchor: it must become a child
of one tree, the lead. -/
def affordable (L : @& Level) (side : Forest) (start : Word) (k spare : Nat) : Choices :=
  let anchor := side.foldl (fun most t => if size most < size t then t else most) 0
  if size anchor ≤ L.limit - (k + 1) * L.j then
    (Choices.empty 8).add [] start spare k (L.pricesOn side spare (0 < k)) 0
  else
    match k, L.pricesWith side anchor spare (0 < k) with
    | _, [] => ⟨#[], #[], rfl⟩
    | 0, leads => (Choices.empty 8).add [] start spare 0 leads 0
    | k + 1, first :: leads =>
      let others := L.pricesOn (remove anchor side) (spare - first.cost) (0 < k)
      (first :: leads).foldl (init := .empty 8) fun found lead =>
        lead.classes.foldl (init := found) fun found u =>
          found.add [u] (start + u) (spare - lead.cost) k others 0

/-- The relations with `k + 1` classes a side that close the gap, and that both sides can afford. -/
def relations (L : @& Level) (d : Difference) (gap : Word) (k : Nat) : List Relation :=
  let left := L.affordable d.left gap k (d.room - (k + 1))
  given (!left.sums.isEmpty) <|
    let right := L.affordable d.right 0 k (d.room - (k + 1))
    given (!right.sums.isEmpty) <| distinct <| gatherEqual left.sums right.sums fun a b =>
      let sum := left.sums.getD a 0
      Relation.of (spell gap (left.labels.getD a []) sum) (spell 0 (right.labels.getD b []) sum)

end Treecsf.Level
