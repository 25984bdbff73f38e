import Program.Search.EqualSums

/-! Step 11 at the top levels, where there are too many sums of two classes to list.

There the two trees of either side leave little slack, so both sides have nearly the same children.
The children are then `X + a` and `Y + b'` against `X + b` and `Y + a'`, where `a` and `a'` differ
only in trees within the slack, and so do `b` and `b'`. Of the two ways to match the trees, one
makes `a` and `a'` small. So it is enough to compare the gaps `u(X + a) - u(X + b)` for small `a`
and `b`, and only among those that agree in their larger trees. -/
namespace Treecsf

/-- A forest `a`, and for each forest `X` that completes it to the children of a tree, its class. -/
structure Column where
  forest : Forest
  classes : Array Word

namespace Level

/-- The vertices that two trees a side leave for smaller ones. -/
def slack (L : Level) : Nat := L.limit - 2 * L.j

/-- The most vertices of `a`, under the better matching. -/
def mostExchanged (L : Level) : Nat := (2 * (L.j - 1) + 3 * L.slack) / 4

/-- The column of the children of `base`. -/
def column (L : Level) (base : Tree) : Column :=
  ⟨L.table.children base, L.table.row (L.j + 1 - size base) fun t => L.u (L.table.merge base t)⟩

/-- The columns of the small forests, in groups that agree in their trees above the slack. -/
def columns (L : Level) : List (Array Column) :=
  let bases := (List.range' 2 (min L.mostExchanged (L.j - 1))).flatMap L.table.trees
  let key (c : Column) := fingerprint (c.forest.filter (L.slack < size ·))
  (Index.of (bases.toArray.map L.column) ([key ·])).values

/-- The relations that come from an `a` of one group and a `b` of another, or of the same. -/
def exchanged (as bs : Array Column) : List Relation :=
  let rows := as.gather fun a => bs.gather fun b =>
    given (a.classes.size = b.classes.size ∧ excess a.forest b.forest = vertices b.forest)
      [Row.mk (a.classes, b.classes) (Array.zipWith (· - ·) a.classes b.classes)]
  (repeats rows).gather fun cells => cells.gather fun x => given (x.key ≠ 0) <|
    cells.gather fun y =>
      let (a, b) := x.label
      let (a', b') := y.label
      (Relation.of [a.getD x.place 0, b'.getD y.place 0] [b.getD x.place 0, a'.getD y.place 0]).map
        (·.oriented)

/-- Some relations with two classes a side, among them all that have a rooting that fits. -/
def exchanges (L : Level) : List Relation :=
  let groups := L.columns.toArray
  let fromGroup (i : Nat) := distinct <| (groups.extract i).gather fun bs =>
    distinct (exchanged (groups.getD i #[]) bs)
  distinct ((inParallel fromGroup (List.range groups.size)).gather id)

end Treecsf.Level
