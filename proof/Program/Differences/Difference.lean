import Program.Basics.Multiset
import Program.Differences.Peers

/-! Step 3: a difference, and what happens to it when a tree is added to each side. -/
namespace Treecsf

/-- Two forests with no tree in common, and how many more vertices each may get. -/
structure Difference where
  left : Forest
  right : Forest
  room : Nat
  deriving DecidableEq, Hashable

namespace Difference

@[inline] def swap (d : Difference) : Difference := ⟨d.right, d.left, d.room⟩

/-- Equal differences get equal lists. -/
def sorted (d : Difference) : Difference := ⟨d.left.mergeSort, d.right.mergeSort, d.room⟩

/-- Add `a` to the left and `b` to the right. The children that a side lacks, the tree's outside,
turn up on the other. -/
def add (T : Table) (d : Difference) (a b : Tree) : Difference :=
  let outsideA := minus (T.children a) d.left
  let offered := outsideA.onto d.right
  let outsideB := minus (T.children b) offered
  let used := vertices outsideA + vertices outsideB + 1
  ⟨a :: outsideB.onto (minus d.left (T.children a)), b :: minus offered (T.children b),
    d.room - used⟩

/-- The trees `b` that can be added with `a`: both fit, and none ends up on both sides. -/
def partners (T : Table) (d : Difference) (a : Tree) (peers : Array Peer) : List Tree :=
  given (copies a d.right = 0) <|
    let outside := minus (T.children a) d.left
    let room := d.room - vertices outside
    let offered := outside.onto d.right
    let marks := marks offered
    peers.gather fun peer =>
      let b := peer.tree
      given (peer.mayFit (room - 1) marks ∧ b ≠ a ∧ excessBelow (T.children b) offered room ∧
        copies b d.left = 0) [b]

end Treecsf.Difference
