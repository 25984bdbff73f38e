import Program.Basics.Word

/-! Step 11: all sums of `k + 1` classes, in pieces that are gone through without allocating.

A choice of classes is one number, whose digits are their places. The class in the greatest place is
the last, and the others are the head. The piece of a sum is additive, so it and the last class tell
the piece of the head. Only the heads are stored, in one bucket for each piece. -/
namespace Treecsf

/-- How many choices of `k` there are among `n` items, with repeats. -/
def multichoose (n k : Nat) : Nat := k.fold (fun i _ count => count * (n + i) / (i + 1)) 1

/-- The classes of one level, and how their sums are cut into `2 ^ bits` pieces. -/
structure Pieces where
  classes : Array Word
  /-- A power of two that divides all classes, as those of level `j` are multiples of `j`. -/
  unit : Nat
  bits : Nat
  /-- `2 ^ bits`, which is slow to compute. -/
  count : Nat

/-- The numbers and the sums of the heads of one piece. The numbers ascend. -/
structure Bucket where
  numbers : Array Nat
  sums : Array Word

/-- Fold over the heads from place `i` on, while their numbers are below `stop`. -/
@[specialize] def Bucket.foldBelow (numbers : Array Nat) (sums : Array Word) (stop : Nat)
    (f : σ → Nat → Word → σ) (i : Nat) (state : σ) : σ :=
  if h : i < numbers.size ∧ i < sums.size then
    if numbers[i] < stop then foldBelow numbers sums stop f (i + 1) (f state numbers[i] sums[i])
    else state
  else state
termination_by numbers.size - i

namespace Pieces

/-- The piece of a sum: its lowest bits above the `unit`. -/
@[inline] def piece (P : Pieces) (sum : Word) : Nat := sum.val / P.unit % P.count

/-- As many pieces as leave about `2 ^ 18` sums of `k + 1` classes in each, and 8 heads in a bucket.
Any order of the classes is right; in this one, neighbours read the same bucket. -/
def of (classes : List Word) (k : Nat) : Pieces :=
  let n := classes.length
  let bits := min 17 (min (multichoose n (k + 1) / 2 ^ 18) (multichoose n k / 8)).log2
  let P : Pieces := ⟨#[], classes.foldr (·.val.gcd ·) (2 ^ 32), bits, 2 ^ bits⟩
  { P with classes := (classes.mergeSort (P.piece · ≤ P.piece ·)).toArray }

/-- The class in place `i`. -/
@[inline] def u (P : Pieces) (i : Nat) : Word := P.classes.getD i 0

/-- The number of a choice that is extended by the class in place `i`. -/
@[inline] def extend (P : Pieces) (number i : Nat) : Nat := number * P.classes.size + i

/-- The classes of the lowest `k` digits. -/
def spell (P : Pieces) : (k number : Nat) → List Word
  | 0, _ => []
  | k + 1, number => P.u (number % P.classes.size) :: P.spell k (number / P.classes.size)

/-- Put in its bucket each way to extend a choice by `k` places that descend from below `stop`. -/
def fill (P : Pieces) : (k stop number : Nat) → (sum : Word) → Array Bucket → Array Bucket
  | 0, _, number, sum, buckets =>
    buckets.modify (P.piece sum) fun b => ⟨b.numbers.push number, b.sums.push sum⟩
  | k + 1, stop, number, sum, buckets =>
    stop.fold (fun i _ => P.fill k (i + 1) (P.extend number i) (sum + P.u i)) buckets

/-- The heads with `k` classes, by piece. -/
def buckets (P : Pieces) (k : Nat) : Array Bucket :=
  let room := multichoose P.classes.size k / P.count * 5 / 4 + 8
  P.fill k P.classes.size 0 0 <|
    .replicate P.count ⟨.emptyWithCapacity room, .emptyWithCapacity room⟩

end Pieces

/-- The sums of `k + 1` classes of one level. -/
structure Sums extends Pieces where
  k : Nat
  heads : Array Bucket

/-- Store the heads. -/
def Sums.of (classes : List Word) (k : Nat) : Sums :=
  let P := Pieces.of classes k
  ⟨P, k, P.buckets k⟩

/-- Fold over the choices in the piece, and their sums. The highest digit of a head is its
greatest place, so the heads that go with a last class come first in their bucket. -/
@[inline] def Sums.fold (S : Sums) (piece : Nat) (f : σ → (head last : Nat) → Word → σ)
    (start : σ) : σ :=
  let highest := S.classes.size ^ (S.k - 1)
  S.classes.size.fold (init := start) fun last _ state =>
    let u := S.u last
    let i := (piece + S.count - S.piece u) % S.count
    if h : i < S.heads.size then
      Bucket.foldBelow S.heads[i].numbers S.heads[i].sums ((last + 1) * highest)
        (fun state head sum => f state head last (sum + u)) 0 state
    else state

end Treecsf
