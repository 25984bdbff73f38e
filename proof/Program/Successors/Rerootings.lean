import Program.Differences.Difference
import Program.Successors.Level

/-! Steps 6 and 7: adding a tree to each side, both of one class. -/
namespace Treecsf.Level

/-- The rerootings that fit, with no class below `least`, in which the left tree costs at least
`margin` less than the right one. By Lemma 4, its cost is at most half of its overlap and the room.
The right tree's first child is on its side, or in the left tree's outside, or takes room. -/
def cheaperLeft (L : Level) (d : Difference) (least margin : Nat) : List (Tree × Tree) :=
  let right := marks d.right
  L.candidates d.left (d.room - margin) fun cost trees =>
    let most := max cost (d.room - 1 - cost)
    trees.gatherWhile (2 * cost + margin < d.room + L.overlap ·) fun a =>
      given (least = 0 ∨ least ≤ (L.u a).val) <|
        let peers := L.peers.getD (place a) #[]
        given (peers.any (fun b => b.mayFit most right && b.tree != a) ∧
            excess (L.table.children a) d.left = cost) <|
          (d.partners L.table a peers).gather fun b =>
            given (cost + margin ≤ excess (L.table.children b) d.right) [(a, b)]

/-- Step 6: each rerooting that fits, with no class below `least`. -/
def rerootings (L : Level) (d : Difference) (least : Nat) : List (Tree × Tree) :=
  (L.cheaperLeft d.swap least 1).foldl (fun found (b, a) => (a, b) :: found)
    (L.cheaperLeft d least 0)

/-- The order of the trees of a level: by class, and then by name. -/
@[inline] def precedes (L : Level) (s t : Tree) : Bool :=
  (L.u s).val < (L.u t).val || L.u s = L.u t && s ≤ t

/-- Step 7: `d`, with any rerootings whose trees ascend from the `last` pair on either side. Each
takes some room, so that is `fuel` enough. -/
def closure (L : Level) (d : Difference) (last : Option (Tree × Tree)) :
    (fuel : Nat := d.room) → List Difference
  | 0 => [d]
  | fuel + 1 =>
    d :: given (0 < d.room) ((L.rerootings d (last.elim 0 (L.u ·.1 |>.val))).gather fun (a, b) =>
      given (last.all fun (a', b') => L.precedes a' a && L.precedes b' b) <|
        L.closure (d.add L.table a b) (a, b) fuel)

end Treecsf.Level
