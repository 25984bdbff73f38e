import Program.Basics.Index
import Program.Basics.Lists
import Program.Basics.Multiset
import Program.Rivals.Weights

/-! Steps 2 and 5: the trees of one size, by class and by their children. -/
namespace Treecsf

/-- What the search needs to add trees with `j` vertices. -/
structure Level where
  table : Table
  weights : Weights
  j : Nat
  /-- The most vertices on a side of a difference. -/
  limit : Nat
  /-- For each `u`, its class. -/
  classes : Index Tree
  /-- By place, the overlap of each tree. -/
  overlaps : Array Nat
  /-- For the fingerprint of a forest, the trees that have it among their children. Those with
  the greatest overlap come first. -/
  offers : Index Tree

/-- The most vertices in children that `a` shares with any one other tree of its class. -/
def overlap (T : Table) (peers : Array Tree) (a : Tree) : Nat :=
  let children := T.children a
  peers.foldl (init := 0) fun most b =>
    if b = a then most else max most (size a - 1 - excess (T.children b) children)

def Level.of (T : Table) (W : Weights) (limit j : Nat) : Level :=
  let trees := (T.trees j).toArray
  let classes := Index.of trees ([W.u.at ·])
  let overlaps := trees.map fun a => overlap T (classes.find (W.u.at a)) a
  let byOverlap := (List.range (j + 1)).reverse.toArray.flatMap fun most =>
    trees.filter fun a => overlaps.getD (place a) 0 = most
  let offers := Index.of byOverlap fun a => (parts (T.children a) 0 j).map fingerprint
  { table := T, weights := W, j, limit, classes, overlaps, offers }

namespace Level

@[inline] def u (L : Level) (t : Tree) : Word := L.weights.u.at t

@[inline] def overlap (L : Level) (t : Tree) : Nat := L.overlaps.getD (place t) 0

/-- Step 5: `f` of each part of the side that leaves a cost below `room`, of that cost, and of the
trees that have the part among their children. -/
@[inline] def candidates (L : Level) (side : Forest) (room : Nat)
    (f : (part : Forest) → (cost : Nat) → Array Tree → List α) : List α :=
  (parts side (L.j - room) (L.j - 1)).gather fun part =>
    f part (L.j - 1 - vertices part) (L.offers.find (fingerprint part))

end Treecsf.Level
