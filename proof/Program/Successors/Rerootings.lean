import Program.Differences.Difference
import Program.Successors.Level

/-! Steps 6 and 7: adding a tree to each side, both of one class. -/
namespace Treecsf.Level

/-- The rerootings that fit, in which the left tree costs at least `margin` less than the right
one. By Lemma 4, its cost is at most half of its overlap and the room. -/
def cheaperLeft (L : Level) (d : Difference) (margin : Nat) : List (Tree × Tree) :=
  L.candidates d.left (d.room - margin) fun _ cost trees =>
    (trees.takeWhile (2 * cost + margin < d.room + L.overlap ·)).gather fun a =>
      given (copies a d.right = 0 ∧ excess (L.table.children a) d.left = cost) <|
        (d.partners L.table a (L.classes.find (L.u a))).gather fun b =>
          given (cost + margin ≤ excess (L.table.children b) d.right) [(a, b)]

/-- Step 6: each rerooting that fits. -/
def rerootings (L : Level) (d : Difference) : List (Tree × Tree) :=
  (L.cheaperLeft d.swap 1).foldl (fun found (b, a) => (a, b) :: found) (L.cheaperLeft d 0)

/-- The order of the trees of a level: by class, and then by name. -/
@[inline] def precedes (L : Level) (s t : Tree) : Bool :=
  (L.u s).val < (L.u t).val || L.u s = L.u t && s ≤ t

/-- Step 7: `d`, with any rerootings whose trees ascend from the `last` pair on either side. Each
takes some room, so that is `fuel` enough. -/
def closure (L : Level) (d : Difference) (last : Option (Tree × Tree)) :
    (fuel : Nat := d.room) → List Difference
  | 0 => [d]
  | fuel + 1 =>
    d :: given (0 < d.room) ((L.rerootings d).gather fun (a, b) =>
      given (last.all fun (a', b') => L.precedes a' a && L.precedes b' b) <|
        L.closure (d.add L.table a b) (a, b) fuel)

end Treecsf.Level
