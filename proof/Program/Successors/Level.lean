import Program.Basics.Index
import Program.Basics.Multiset
import Program.Differences.Peers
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
  classes : Index Peer
  /-- The same classes, by the place of each tree. -/
  peers : Array (Array Peer)
  /-- By place, the overlap of each tree. -/
  overlaps : Array Nat
  /-- For the fingerprint of a forest, the trees that have it among their children. Those with
  the greatest overlap come first. -/
  offers : Index Tree

/-- The most vertices in children that `a` shares with any one other tree of its class. -/
def overlap (T : Table) (peers : Array Peer) (a : Tree) : Nat :=
  let children := T.children a
  let marks := marks children
  peers.foldl (init := 0) fun most b =>
    if b.tree ≠ a ∧ b.mayFit (size a - 2 - most) marks then
      max most (size a - 1 - excess (T.children b.tree) children)
    else most

def Level.of (T : Table) (W : Weights) (limit j : Nat) : Level :=
  let trees := (T.trees j).toArray
  let classes := Index.of (trees.map (Peer.of T)) ([W.u.at ·.tree])
  let peers := trees.map fun a => classes.find (W.u.at a)
  let overlaps := trees.map fun a => overlap T (peers.getD (place a) #[]) a
  let byOverlap := (List.range (j + 1)).reverse.toArray.flatMap fun most =>
    trees.filter fun a => overlaps.getD (place a) 0 = most
  let offers := Index.of byOverlap fun a =>
    gatherParts (T.children a) 0 j (j + 1) fun key _ => [key]
  { table := T, weights := W, j, limit, classes, peers, overlaps, offers }

namespace Level

@[inline] def u (L : Level) (t : Tree) : Word := L.weights.u.at t

@[inline] def overlap (L : Level) (t : Tree) : Nat := L.overlaps.getD (place t) 0

/-- Step 5: `f` of each cost below `room`, and of some trees. Each tree of the level comes with the
cost that it has on this side, and perhaps with higher ones too. -/
@[inline] def candidates (L : Level) (side : Forest) (room : Nat)
    (f : (cost : Nat) → Array Tree → List α) : List α :=
  gatherParts side 0 (L.j - 1) room fun key cost => f cost (L.offers.find key)

/-- The same for the trees that have the side's tree `anchor` among their children. -/
@[inline] def anchored (L : Level) (side : Forest) (anchor : Tree) (room : Nat)
    (f : (cost : Nat) → Array Tree → List α) : List α :=
  gatherParts (side.erase anchor) (.scramble anchor) (L.j - 1 - size anchor) room
    fun key cost => f cost (L.offers.find key)

end Treecsf.Level
