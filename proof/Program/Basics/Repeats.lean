import Program.Basics.Index

/-! Finding the equal keys among many, nearly all of which are unique. -/
namespace Treecsf

/-- A Bloom filter: a set of keys, and a few more. A key sets three bits of one word. -/
structure Filter where
  words : Array Nat

namespace Filter

def withRoomFor (keys : Nat) : Filter := ⟨Array.replicate (keys / 3 + 1) 0⟩

@[inline] def mixed (key : Word) : UInt64 :=
  (0x9e3779b97f4a7c15 : UInt64) * (key.bits ^^^ key.bits >>> 32)

@[inline] def slot (words : Nat) (key : Word) : Nat :=
  (((mixed key >>> 32) * words.toUInt64) >>> 32).toNat

@[inline] def bit (i : UInt64) : UInt64 := (1 : UInt64) <<< i

@[inline] def mask (key : Word) : Nat :=
  (Word.ofBits (bit (mixed key >>> 14) ||| bit (mixed key >>> 20) ||| bit (mixed key >>> 26))).val

/-- Word `i` has all these bits. -/
@[inline] def hasAt (f : Filter) (i bits : Nat) : Bool :=
  if h : i < f.words.size then f.words[i] &&& bits == bits else true

@[inline] def addAt (f : Filter) (i bits : Nat) : Filter :=
  if h : i < f.words.size then ⟨f.words.set i (f.words[i] ||| bits)⟩ else f

@[inline] def has (f : Filter) (key : Word) : Bool := f.hasAt (slot f.words.size key) (mask key)

@[inline] def add (f : Filter) (key : Word) : Filter := f.addAt (slot f.words.size key) (mask key)

end Filter

/-- Two filters: of the keys that were met once, and of those that were met twice. They share one
array, because a loop would allocate a pair in each round. -/
structure Census where
  filter : Filter

namespace Census

def withRoomFor (keys : Nat) : Census := ⟨.withRoomFor (keys + keys / 3 + 9)⟩

/-- The key's word for the first meeting, in the upper three quarters of the array. -/
@[inline] def first (words : Nat) (key : Word) : Nat :=
  ((((Filter.mixed key >>> 32) * 3 + 0x100000000) * words.toUInt64) >>> 34).toNat

/-- Its word for the second meeting, in the lowest quarter. -/
@[inline] def second (words : Nat) (key : Word) : Nat :=
  (((Filter.mixed key >>> 32) * words.toUInt64) >>> 34).toNat

/-- Second meetings are rare, so one bit is enough for them. -/
@[inline] def flag (key : Word) : Nat :=
  (Word.ofBits (Filter.bit (((Filter.mixed key &&& 0xffffffff) * 63) >>> 32))).val

@[inline] def once (t : Census) (key : Word) : Bool :=
  t.filter.hasAt (first t.filter.words.size key) (Filter.mask key)

@[inline] def twice (t : Census) (key : Word) : Bool :=
  t.filter.hasAt (second t.filter.words.size key) (flag key)

@[inline] def meet (t : Census) (key : Word) : Census :=
  if t.once key then ⟨t.filter.addAt (second t.filter.words.size key) (flag key)⟩
  else ⟨t.filter.addAt (first t.filter.words.size key) (Filter.mask key)⟩

/-- The places from `i` on whose keys were met twice, before those already `found`. -/
def places (t : Census) (keys : Array Word) (i : Nat) (found : List Nat) : List Nat :=
  if h : i < keys.size then t.places keys (i + 1) (if t.twice keys[i] then i :: found else found)
  else found

end Census

/-- Some keys, and what they stand for. -/
structure Row (α : Type) where
  label : α
  keys : Array Word

/-- The label of a row, a place in it, and the key there. -/
structure Cell (α : Type) where
  label : α
  place : Nat
  key : Word

/-- Groups of cells. Any two cells with one key are in one group. -/
def repeats (rows : List (Row α)) : List (Array (Cell α)) :=
  let keys := rows.foldl (· + ·.keys.size) 0
  let census := rows.foldl (fun t row => row.keys.foldl Census.meet t) (.withRoomFor keys)
  let suspects := rows.foldl (init := #[]) fun (cells : Array (Cell α)) row =>
    cells ++ (census.places row.keys 0 []).map fun i => Cell.mk row.label i (row.keys.getD i 0)
  if suspects.isEmpty then []
  else (Index.of suspects fun cell => [cell.key]).values.filter (1 < ·.size)

end Treecsf
