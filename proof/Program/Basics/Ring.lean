import Program.Basics.Word

/-! Commutative rings, in the form that `grind` knows. The words are one. -/
namespace Treecsf
export Lean.Grind (CommRing)

/-- A commutative ring, from its operations, its numerals and its laws. -/
@[inline, instance_reducible]
def ringOfLaws (R : Type) [Add R] [Sub R] [Neg R] [Mul R] [∀ n, OfNat R n]
    (numerals : ∀ n, (OfNat.ofNat (n + 1) : R) = OfNat.ofNat n + 1)
    (addition : ∀ a b c : R,
      a + 0 = a ∧ a + b = b + a ∧ a + b + c = a + (b + c) ∧ -a + a = 0 ∧ a - b = a + -b)
    (multiplication : ∀ a b c : R, a * 1 = a ∧ 0 * a = 0 ∧ a * b = b * a ∧
      a * b * c = a * (b * c) ∧ a * (b + c) = a * b + a * c) : CommRing R :=
  have neg_zero : (-0 : R) = 0 := (addition (-0) 0 0).1.symm.trans (addition 0 0 0).2.2.2.1
  have neg_neg (a : R) : - -a = a := by
    rw [← (addition (- -a) a a).1, ← (addition a a a).2.2.2.1, ← (addition ..).2.2.1,
      (addition _ a a).2.2.2.1, (addition _ _ a).2.1, (addition _ a a).1]
  have comm (a b : R) := (multiplication a b b).2.2.1
  { natCast := ⟨fun n => OfNat.ofNat n⟩
    intCast := ⟨fun | .ofNat n => OfNat.ofNat n | .negSucc n => -OfNat.ofNat (n + 1)⟩
    nsmul := ⟨fun n a => OfNat.ofNat n * a⟩
    zsmul := ⟨fun | .ofNat n, a => OfNat.ofNat n * a | .negSucc n, a => -(OfNat.ofNat (n + 1) * a)⟩
    npow := ⟨fun a n => n.repeat (· * a) 1⟩
    ofNat_succ := numerals
    add_zero a := (addition a a a).1
    add_comm a b := (addition a b b).2.1
    add_assoc a b c := (addition a b c).2.2.1
    neg_add_cancel a := (addition a a a).2.2.2.1
    sub_eq_add_neg a b := (addition a b b).2.2.2.2
    mul_one a := (multiplication a a a).1
    zero_mul a := (multiplication a a a).2.1
    mul_comm := comm
    mul_assoc a b c := (multiplication a b c).2.2.2.1
    left_distrib a b c := (multiplication a b c).2.2.2.2
    one_mul a := comm .. ▸ (multiplication a a a).1
    mul_zero a := comm .. ▸ (multiplication a a a).2.1
    right_distrib a b c := by rw [comm, (multiplication ..).2.2.2.2, comm c, comm c]
    pow_zero _ := rfl
    pow_succ _ _ := rfl
    intCast_neg
      | 0 => neg_zero.symm
      | .ofNat (_ + 1) => rfl
      | .negSucc _ => (neg_neg _).symm
    neg_zsmul
      | 0, a => show 0 * a = -(0 * a) by rw [(multiplication a a a).2.1, neg_zero]
      | .ofNat (_ + 1), _ => rfl
      | .negSucc _, _ => (neg_neg _).symm }

namespace Word

/-- The same residue, in a type that is known to be a ring. -/
def toBitVec (a : Word) : BitVec 63 := a.bits.toBitVec.setWidth 63

theorem toBitVec_inj {a b : Word} : a = b ↔ a.toBitVec = b.toBitVec := by
  cases a; cases b; simp [toBitVec, bits, ← BitVec.toNat_inj]; omega

theorem toBitVec_ofBits : (ofBits x).toBitVec = x.toBitVec.setWidth 63 := by
  simp [toBitVec, bits, ofBits, ← BitVec.toNat_inj]

theorem toBitVec_add (a b : Word) : (a + b).toBitVec = a.toBitVec + b.toBitVec :=
  toBitVec_ofBits.trans (BitVec.setWidth_add _ _ (by decide))

@[inline] instance : CommRing Word :=
  have numeral (n) : toBitVec (no_index OfNat.ofNat n) = BitVec.ofNat 63 n :=
    toBitVec_ofBits.trans (by simp [← BitVec.toNat_inj])
  have mul (a b : Word) : (a * b).toBitVec = a.toBitVec * b.toBitVec :=
    toBitVec_ofBits.trans (BitVec.setWidth_mul _ _ (by decide))
  have sub (a b : Word) : (a - b).toBitVec = a.toBitVec - b.toBitVec :=
    toBitVec_ofBits.trans <| by
      have := b.bits.toNat_lt
      simp [toBitVec, ← BitVec.toNat_inj]; omega
  have neg (a : Word) : -a = 0 - a := rfl
  ringOfLaws Word
    (by simp only [toBitVec_inj, toBitVec_add, numeral, BitVec.ofNat_add, implies_true])
    (by simp only [toBitVec_inj, neg, toBitVec_add, sub, numeral]; grind)
    (by simp only [toBitVec_inj, toBitVec_add, mul, numeral]; grind)

end Treecsf.Word
