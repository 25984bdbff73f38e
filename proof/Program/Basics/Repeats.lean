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

@[inline] def has (f : Filter) (key : Word) : Bool :=
  f.words.getD (slot f.words.size key) (mask key) &&& mask key == mask key

@[inline] def add (f : Filter) (key : Word) : Filter :=
  let i := slot f.words.size key
  ⟨f.words.setIfInBounds i (f.words.getD i 0 ||| mask key)⟩

/-- Go through the keys from place `i` on. Note in `twice` those that `once` already has. -/
def note (keys : Array Word) (i : Nat) (once twice : Filter) : Filter × Filter :=
  if h : i < keys.size then
    if once.has keys[i] then note keys (i + 1) once (twice.add keys[i])
    else note keys (i + 1) (once.add keys[i]) twice
  else (once, twice)

/-- The places from `i` on whose keys the filter has, before those already `found`. -/
def places (f : Filter) (keys : Array Word) (i : Nat) (found : List Nat) : List Nat :=
  if h : i < keys.size then f.places keys (i + 1) (if f.has keys[i] then i :: found else found)
  else found

end Filter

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
  let (_, twice) := rows.foldl (fun (once, twice) row => Filter.note row.keys 0 once twice)
    (.withRoomFor keys, .withRoomFor (keys / 2))
  let suspects := rows.foldl (init := #[]) fun (cells : Array (Cell α)) row =>
    cells ++ (twice.places row.keys 0 []).map fun i => Cell.mk row.label i (row.keys.getD i 0)
  if suspects.isEmpty then []
  else (Index.of suspects fun cell => [cell.key]).values.filter (1 < ·.size)

end Treecsf
