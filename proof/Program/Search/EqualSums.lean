import Program.Search.Pieces
import Program.Successors.Relations

/-! Step 11: the relations that can open a difference, from all sums of classes. -/
namespace Treecsf

/-- Of a relation and its mirror image, the one whose left side has the least class. -/
def Relation.oriented (r : Relation) : Relation :=
  if (r.1.headD 0).val ≤ (r.2.headD 0).val then r else r.swap

namespace Sums

/-- The census of the sums in the piece. -/
def census (S : Sums) (piece : Nat) : Census :=
  S.fold piece (fun t _ _ sum => t.meet sum)
    (.withRoomFor (multichoose S.classes.size (S.k + 1) / S.count))

/-- By their sums, the numbers of the choices in the piece whose sum was met twice. -/
def suspects (S : Sums) (piece : Nat) (t : Census) : Index Nat :=
  S.fold piece (start := ∅) fun index head last sum =>
    if t.twice sum then index.add sum (S.extend head last) else index

/-- The relations whose sum lies in the piece. -/
def equal (S : Sums) (piece : Nat) : List Relation :=
  distinct <| (S.suspects piece (S.census piece)).values.gather fun numbers =>
    numbers.gather fun a => numbers.gather fun b => given (a < b) <|
      (Relation.of (S.spell (S.k + 1) a) (S.spell (S.k + 1) b)).map (·.oriented)

end Treecsf.Sums
