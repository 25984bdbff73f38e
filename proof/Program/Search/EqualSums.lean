import Program.Successors.Relations

/-! Step 11: the relations that can open a difference, from all sums of classes. -/
namespace Treecsf

/-- Each choice of `k` items with repeats, latest first. -/
def choices : (k : Nat) → (chosen items : List α) → List (List α)
  | 0, chosen, _ => [chosen]
  | _, _, [] => []
  | k + 1, chosen, x :: rest =>
    (choices k (x :: chosen) (x :: rest)).reverseAux (choices (k + 1) chosen rest)

/-- Of a relation and its mirror image, the one whose left side has the least class. -/
def Relation.oriented (r : Relation) : Relation :=
  if (r.1.headD 0).val ≤ (r.2.headD 0).val then r else r.swap

/-- The sums of some classes of one level, in `2 ^ bits` pieces: by their lowest bits. -/
structure Sums where
  bits : Nat
  /-- Each choice of all classes but one, and its sum. -/
  heads : List (Classes × Word)
  /-- The classes by their lowest bits. -/
  byPiece : Array (Array Word)

@[inline] def Word.low (pieces : Nat) (a : Word) : Nat := a.val % pieces

/-- The sums of `k + 1` classes. A piece takes about a dozen classes for each head. -/
def Sums.of (classes : List Word) (k : Nat) : Sums :=
  let bits := min 32 (classes.length / 16).log2
  let heads := choices k [] (classes.mergeSort (·.val ≤ ·.val))
  ⟨bits, heads.map fun head => (head, total id head),
    Array.ofFn (n := 2 ^ bits) fun i => (classes.filter (·.low (2 ^ bits) = i.val)).toArray⟩

/-- The relations whose sum lies in the piece. The last class of a sum is its greatest. -/
def Sums.equal (S : Sums) (piece : Nat) : List Relation :=
  let pieces := 2 ^ S.bits
  let rows := S.heads.gather fun (head, sum) =>
    let least := (head.headD 0).val
    let lasts := S.byPiece.getD ((Word.ofBits piece.toUInt64 - sum).low pieces) #[]
    given (!lasts.isEmpty) [Row.mk head (lasts.foldl (init := .emptyWithCapacity lasts.size)
      fun keys u => if least ≤ u.val then keys.push (sum + u) else keys)]
  distinct <| (repeats rows).gather fun cells => cells.gather fun a => cells.gather fun b =>
    (Relation.of (spell 0 a.label a.key) (spell 0 b.label b.key)).map (·.oriented)

end Treecsf
