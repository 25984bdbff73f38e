import Program.Basics.Ring

/-! Polynomials in `t` modulo `t^7` and `2^64`. The width is fixed so that a polynomial is one block
of machine words, and a product is 28 multiplications without a loop. -/
namespace Treecsf

structure Poly where
  (c0 c1 c2 c3 c4 c5 c6 : UInt64)

namespace Poly

@[inline] def zipWith (f : UInt64 → UInt64 → UInt64) (a b : Poly) : Poly :=
  ⟨f a.c0 b.c0, f a.c1 b.c1, f a.c2 b.c2, f a.c3 b.c3, f a.c4 b.c4, f a.c5 b.c5, f a.c6 b.c6⟩

@[inline] def mul (a b : Poly) : Poly where
  c0 := a.c0*b.c0
  c1 := a.c0*b.c1 + a.c1*b.c0
  c2 := a.c0*b.c2 + a.c1*b.c1 + a.c2*b.c0
  c3 := a.c0*b.c3 + a.c1*b.c2 + a.c2*b.c1 + a.c3*b.c0
  c4 := a.c0*b.c4 + a.c1*b.c3 + a.c2*b.c2 + a.c3*b.c1 + a.c4*b.c0
  c5 := a.c0*b.c5 + a.c1*b.c4 + a.c2*b.c3 + a.c3*b.c2 + a.c4*b.c1 + a.c5*b.c0
  c6 := a.c0*b.c6 + a.c1*b.c5 + a.c2*b.c4 + a.c3*b.c3 + a.c4*b.c2 + a.c5*b.c1 + a.c6*b.c0

@[inline] def t : Poly := ⟨0, 1, 0, 0, 0, 0, 0⟩

@[inline] instance : OfNat Poly n := ⟨⟨n.toUInt64, 0, 0, 0, 0, 0, 0⟩⟩
instance : Inhabited Poly := ⟨0⟩
@[inline] instance : Add Poly := ⟨zipWith (· + ·)⟩
@[inline] instance : Sub Poly := ⟨zipWith (· - ·)⟩
@[inline] instance : Neg Poly := ⟨fun a => 0 - a⟩
@[inline] instance : Mul Poly := ⟨mul⟩

@[inline] instance : CommRing Poly :=
  have numeral (n) : (no_index OfNat.ofNat n : Poly) = ⟨n.toUInt64, 0, 0, 0, 0, 0, 0⟩ := rfl
  have add (a b : Poly) : a + b = zipWith (· + ·) a b := rfl
  have sub (a b : Poly) : a - b = zipWith (· - ·) a b := rfl
  have neg (a : Poly) : -a = 0 - a := rfl
  have times (a b : Poly) : a * b = mul a b := rfl
  ringOfLaws Poly (by simp [numeral, add, zipWith])
    (fun ⟨_, _, _, _, _, _, _⟩ b c => by
      simp only [numeral, add, sub, neg, zipWith, mk.injEq]; and_intros <;> grind)
    (fun ⟨_, _, _, _, _, _, _⟩ b c => by
      simp only [numeral, add, times, zipWith, mul, mk.injEq]; and_intros <;> grind)

end Treecsf.Poly
