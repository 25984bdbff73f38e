import Program.Differences.Difference
import Program.Successors.Level

/-! Steps 6 and 7: adding a tree to each side, both of one class. -/
namespace Treecsf.Level

/-- The rerootings that fit, with no class below `least`, in which the left tree costs at least
`margin` less than the right one. By Lemma 4, its cost is at most half of its overlap and the room.
The right tree's first child is on its side, or in the left tree's outside, or takes room.
Of the three tests that it is dearer, the last is exact, and the others are quick lower bounds. -/
def cheaperLeft (L : Level) (d : Difference) (least margin : Nat) : List Difference :=
  L.bases d.left (d.room - margin) fun base cost =>
    L.extensions base cost (2 * cost + margin + 1 - d.room) fun a =>
      given (!holds a d.right ∧ (least = 0 ∨ least ≤ (L.u a).val)) <|
        let peers := L.peers.getD (place a) #[]
        let most := max cost (d.room - 1 - cost)
        let right := marks d.right
        given (peers.any (fun b => b.mayFit most right && b.tree != a) ∧ L.follows d.left a) <|
          let half := d.pay L.table a
          given (half.room + cost = d.room) <| half.partners L.table a peers fun b e =>
            let dearer := e.room + cost + margin < half.room ||
              cost + margin ≤ L.table.absent b (holds · d.right) ||
              cost + margin ≤ excess (L.table.children b) d.right
            given (dearer ∧ L.follows d.right b) [e]

/-- Step 6: `d` with each rerooting that fits, and has no class below `least`. -/
def rerootings (L : Level) (d : Difference) (least : Nat) : List Difference :=
  (given (1 < d.room) (L.cheaperLeft d.swap least 1)).foldl (fun found e => e.swap :: found)
    (L.cheaperLeft d least 0)

/-- Step 7: add to `found` the difference `d` with any rerootings whose classes ascend from `least`,
and whose trees ascend within each class. Each takes some room, so that is `fuel` enough. -/
def closure (L : Level) (d : Difference) (least : Nat) (found : List Difference := []) :
    (fuel : Nat := d.room) → List Difference
  | 0 => d :: found
  | fuel + 1 =>
    (given (0 < d.room) (L.rerootings d least)).foldl (init := d :: found) fun found e =>
      L.closure e (L.u (e.left.headD 0)).val found fuel

end Treecsf.Level
