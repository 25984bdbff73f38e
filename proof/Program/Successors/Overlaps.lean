import Program.Basics.Index
import Program.Basics.Multiset
import Program.Differences.Peers

/-! Step 2: the overlap of each tree, class by class. -/
namespace Treecsf

/-- The most vertices that a forest shares with any one other among the `forests`. -/
def overlap (forests : Array Forest) (F : Forest) : Nat :=
  forests.foldl (init := 0) fun most G =>
    let atMost := G.foldl (fun n t => if holds t F then n + size t else n) 0
    if most < atMost ∧ G ≠ F then max most (vertices G - excess G F) else most

/-- Enter the overlap of each tree of a class at its place. -/
def Table.noteOverlaps (T : Table) (overlaps : ByteArray) (peers : Array Peer) : ByteArray :=
  let forests := peers.map (T.children ·.tree)
  peers.foldl (init := overlaps) fun overlaps a =>
    overlaps.set! (place a.tree) (overlap forests (T.children a.tree)).toUInt8

/-- By place, the overlap of each tree with `j` vertices. -/
def Table.overlaps (T : Table) (j : Nat) (classes : Index Peer) : ByteArray :=
  classes.values.foldl T.noteOverlaps ⟨.replicate (T.count j) 255⟩

end Treecsf
