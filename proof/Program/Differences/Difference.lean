import Program.Basics.Multiset
import Program.Differences.Peers

/-! Step 3: a difference, and what happens to it when a tree is added to each side. -/
namespace Treecsf

/-- Two forests with no tree in common, and how many more vertices each may get. -/
structure Difference where
  left : Forest
  right : Forest
  room : Nat

namespace Difference

@[inline] def swap (d : Difference) : Difference := ⟨d.right, d.left, d.room⟩

/-- Take a tree from the left. If that side lacks it, it turns up on the right, and takes room. -/
@[inline] def take (d : Difference) (t : Tree) : Difference :=
  if holds t d.left then { d with left := remove t d.left }
  else { d with right := t :: d.right, room := d.room - size t }

/-- Take the children of `t` from the left, and then exchange the sides. -/
def pay (T : Table) (d : Difference) (t : Tree) : Difference := (T.foldChildren t take d).swap

/-- Put in two trees that are paid for. Their roots take one more vertex of the room. -/
@[inline] def put (d : Difference) (a b : Tree) : Difference :=
  ⟨a :: d.left, b :: d.right, d.room - 1⟩

/-- Add `a` to the left and `b` to the right. -/
def add (T : Table) (d : Difference) (a b : Tree) : Difference := ((d.pay T a).pay T b).put a b

/-- `f` of `b` and `d.add T a b`, for each `b` among the peers that fits and is not on the left too.
Here `half` is `d.pay T a`. -/
@[inline] def partners (T : Table) (half : Difference) (a : Tree) (peers : Array Peer)
    (f : Tree → Difference → List α) : List α :=
  let marks := marks half.left
  let most := half.room - 1
  peers.gather fun peer =>
    let b := peer.tree
    given (peer.mayFit most marks ∧ b ≠ a ∧ !holds b half.right ∧
        T.absent b (holds · half.left) ≤ most) <|
      let paid := half.pay T b
      given (0 < paid.room) (f b (paid.put a b))

end Treecsf.Difference
