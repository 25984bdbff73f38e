import Treecsf.Basics.Series

/-! The inverse of a series that starts with 1, and what one more term `c z^k` does to it. -/
namespace Treecsf.Series
open Lean.Grind.Semiring
variable {R : Type} [CommRing R] {f g : Series R} {c : R}

theorem productAt_eq {a b : Nat → R} (hf : f.coeff 0 = 1) (hg : g.coeff 0 = 1)
    (ha : ∀ k ≤ n + 1, a k = f.coeff k) (hb : ∀ k ≤ n + 1, b k = g.coeff k) :
    productAt a b n = (f * g).coeff (n + 1) := by
  have partly (m) (le : m ≤ n) :
      m.fold (fun k _ sum => sum + a (k + 1) * b (n - k)) (a (n + 1) + b (n + 1)) +
        convolve f g (m + 1) (n - m) = convolve f g 0 (n + 1) + f.coeff (n + 1) := by
    induction m with
    | zero => simp [convolve, ha, hb, hf]; grind
    | succ m ih =>
      rw [← ih (by omega), Nat.fold_succ, ha (m + 1) (by omega), hb (n - m) (by omega),
        show n - m = n - (m + 1) + 1 by omega, convolve, add_assoc]
  have := partly n (Nat.le_refl _)
  rw [Nat.sub_self, convolve, hg, mul_one] at this
  exact Lean.Grind.AddCommGroup.add_left_inj _ |>.1 this

theorem inverse_starts : (1 / f).coeff 0 = 1 := rfl

theorem inverse_one : (1 / 1 : Series R) = 1 := (mul_one _).symm.trans (div_mul rfl 1)

theorem inverse_mul (hf : f.coeff 0 = 1) (hg : g.coeff 0 = 1) : 1 / (f * g) = 1 / f * (1 / g) := by
  have := div_mul hf 1
  have := div_mul hg 1
  have := div_mul (g := f * g) (by grind [coeff_mul_zero]) 1
  grind

/-- The term changes no coefficient below `z^k`. -/
theorem coeff_inverse_add_monomial (hf : f.coeff 0 = 1) (lt : i < k) :
    (1 / (f + monomial c k)).coeff i = (1 / f).coeff i := by
  have : 1 / f = 1 / (f + monomial c k) + monomial c k * (1 / f * (1 / (f + monomial c k))) := by
    have := div_mul hf 1
    have := div_mul (g := f + monomial c k) (by simp; grind) 1
    grind
  rw [this, coeff_add, coeff_monomial_mul, if_pos lt, add_zero]

/-- Below `z^(2k)`, the rise is `z (c z^k / f)'`. -/
theorem coeff_log_add_monomial (hf : f.coeff 0 = 1) (le : k ≤ j) (lt : j < 2 * k) :
    (log (f + monomial c k)).coeff j =
      (log f).coeff j + OfNat.ofNat j * (c * (1 / f).coeff (j - k)) := by
  obtain ⟨q, hq⟩ : ∃ q, q = (OfNat.ofNat k - log f) / (f + monomial c k) := ⟨_, rfl⟩
  have rise : monomial c k * q =
      derive (monomial c k * (1 / f)) - monomial c k * (monomial c k * (q * (1 / f))) := by
    have inverse := div_mul hf 1
    have derived : derive (1 / f) * f + 1 / f * derive f = 0 := by
      rw [← derive_mul, inverse, ofNat_eq (k := 1), derive_monomial, zero_mul]
    have quotient : q * (f + monomial c k) = _ := hq ▸ div_mul (by simp; grind) _
    have : log f * f = derive f := div_mul hf _
    rw [derive_mul, derive_monomial]
    generalize (OfNat.ofNat k : Series R) = b at *
    grind
  rw [log_add_monomial hf (by omega), ← hq, rise]
  simp only [coeff_add, coeff_sub, derive, coeff_of, coeff_monomial_mul,
    if_neg (Nat.not_lt.2 le), if_pos (show j - k < k by omega)]
  generalize (OfNat.ofNat j : R) = b
  grind

end Treecsf.Series
