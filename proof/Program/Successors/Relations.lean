import Program.Basics.Repeats
import Program.Differences.Difference
import Program.Successors.Level

/-! Step 8: the classes that can close a gap. -/
namespace Treecsf

/-- A multiset of classes of one level, each given by its `u`. -/
abbrev Classes := List Word

/-- The classes of the left side and of the right. -/
abbrev Relation := Classes × Classes

/-- The relation, in a form that does not depend on the order; none if a class is on both sides. -/
def Relation.of (us vs : Classes) : List Relation :=
  given (us.all (!vs.contains ·)) [(us.mergeSort (·.val ≤ ·.val), vs.mergeSort (·.val ≤ ·.val))]

/-- A class, and the least that one of its trees costs. -/
structure Price where
  u : Word
  cost : Nat

/-- Each way to add `k + 1` classes to those `chosen`, from a list in order of cost, for at most
`spare`. A row has all classes but the last for its label, and the sums for its keys. -/
def sums (start : Word) : (k : Nat) → (chosen : Classes) → List Price → (spare : Nat) →
    List (Row Classes)
  | 0, chosen, prices, spare => [⟨chosen, keys (start + total id chosen) spare prices #[]⟩]
  | _, _, [], _ => []
  | k + 1, chosen, p :: rest, spare =>
    given ((k + 2) * p.cost ≤ spare) <|
      (sums start k (p.u :: chosen) (p :: rest) (spare - p.cost)).reverseAux
        (sums start (k + 1) chosen rest spare)
where
  keys (sum : Word) (spare : Nat) : List Price → Array Word → Array Word
    | [], found => found
    | p :: rest, found =>
      if p.cost ≤ spare then keys sum spare rest (found.push (sum + p.u)) else found

namespace Level

/-- The classes of some candidates, once each, in order of cost. -/
def prices (L : Level) (offers : List (Nat × Array Tree)) : List Price :=
  let (found, _) := (offers.mergeSort (·.1 ≤ ·.1)).foldl (init := ([], (∅ : Std.HashSet Word)))
    fun state (cost, trees) => trees.foldl (init := state) fun (found, seen) t =>
      if seen.contains (L.u t) then (found, seen) else (⟨L.u t, cost⟩ :: found, seen.insert (L.u t))
  found.reverse

/-- The classes that cost this side at most `spare`. -/
def pricesOn (L : Level) (side : Forest) (spare : Nat) : List Price :=
  L.prices (L.candidates side (spare + 1) fun cost trees => [(cost, trees)])

/-- The sums of `k + 1` classes that one side can afford. The smaller trees of a side end up with
at most `limit - (k + 1) j` vertices, so a tree that has more is an anchor: it must become a child
of one tree, the lead. -/
def affordable (L : Level) (side : Forest) (start : Word) (k spare : Nat) : List (Row Classes) :=
  let anchor := side.foldl (fun most t => if size most < size t then t else most) 0
  if size anchor ≤ L.limit - (k + 1) * L.j then sums start k [] (L.pricesOn side spare) spare else
    match k, L.prices (L.anchored side anchor (spare + 1) fun cost trees => [(cost, trees)]) with
    | _, [] => []
    | 0, leads => sums start 0 [] leads spare
    | k + 1, first :: leads =>
      let others := L.pricesOn (side.erase anchor) (spare - first.cost)
      (first :: leads).gather fun lead => sums start k [lead.u] others (spare - lead.cost)

/-- The classes of a cell of `sums`. -/
def _root_.Treecsf.spell (start : Word) (chosen : Classes) (key : Word) : Classes :=
  (key - (start + total id chosen)) :: chosen

/-- The relations with `k + 1` classes a side that close the gap, and that both sides can afford. -/
def relations (L : Level) (d : Difference) (gap : Word) (k : Nat) : List Relation :=
  let side (isLeft : Bool) (F : Forest) (start : Word) : List (Row (Bool × Classes)) :=
    (L.affordable F start k (d.room - (k + 1))).map fun row => ⟨(isLeft, row.label), row.keys⟩
  distinct <| (repeats (side true d.left gap ++ side false d.right 0)).gather fun cells =>
    cells.gather fun a => given a.label.1 <| cells.gather fun b => given (!b.label.1) <|
      Relation.of (spell gap a.label.2 a.key) (spell 0 b.label.2 b.key)

end Treecsf.Level
