/-! The integers modulo 2^63. Lean holds a `Nat` below 2^63 in a machine word, even in an array,
where it would allocate each `UInt64`. -/
namespace Treecsf

structure Word where
  val : Nat
  isLt : val < 2 ^ 63
  deriving DecidableEq

namespace Word

/-- Drop the top bit. -/
@[inline] def ofBits (x : UInt64) : Word :=
  ⟨(x % 0x8000000000000000).toNat, by rw [UInt64.toNat_mod]; exact Nat.mod_lt _ (by decide)⟩

@[inline] def bits (a : Word) : UInt64 := a.val.toUInt64

@[inline] instance : OfNat Word n := ⟨ofBits n.toUInt64⟩
instance : Inhabited Word := ⟨0⟩
@[inline] instance : Add Word := ⟨fun a b => ofBits (a.bits + b.bits)⟩
@[inline] instance : Sub Word := ⟨fun a b => ofBits (a.bits - b.bits)⟩
@[inline] instance : Mul Word := ⟨fun a b => ofBits (a.bits * b.bits)⟩
@[inline] instance : Neg Word := ⟨fun a => 0 - a⟩

/-- A fixed function that looks random: the finaliser of Steele, Lea and Flood's SplitMix64. -/
@[inline] def scramble (n : Nat) : Word :=
  let x := (n.toUInt64 + 1) * 0x9e3779b97f4a7c15
  let x := (x ^^^ x >>> 30) * 0xbf58476d1ce4e5b9
  let x := (x ^^^ x >>> 27) * 0x94d049bb133111eb
  ofBits (x ^^^ x >>> 31)

/-- One of `slots` places in a hash table. -/
@[inline] def slot (key : Word) (slots : Nat) : Nat :=
  (((((0x9e3779b97f4a7c15 : UInt64) * key.bits) >>> 32) * slots.toUInt64) >>> 32).toNat

end Word

/-- The sum of `f` over a list. -/
@[inline] def total (f : α → Word) (l : List α) : Word := l.foldl (· + f ·) 0

end Treecsf
