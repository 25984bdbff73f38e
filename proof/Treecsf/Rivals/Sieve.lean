import Program.Rivals.Sieve
import Treecsf.Basics.Word
import Treecsf.Rivals.Inverses

/-! Step 4: the weights that the program computes are images of the coefficients of `z σ'/σ`. -/
namespace Treecsf
open Series Lean.Grind.Semiring

namespace Sieve

theorem mask_mul : mask K * Poly.t ^ (K + 1) = 0 := by
  have seven : Poly.t ^ 7 = 0 := rfl
  have : Poly.t ^ (6 - K) * Poly.t ^ (K + 1) = Poly.t ^ 7 * Poly.t ^ (K - 6) := by
    rw [← pow_add, ← pow_add]; congr 1; omega
  rw [mask, Lean.Grind.CommSemiring.mul_comm _ (random 9), mul_assoc, this, seven, zero_mul,
    mul_zero]

theorem read_add : read s (f + g) = read s f + read s g := by
  simp only [read, left_distrib, Word.toBitVec_inj, Word.toBitVec_add, Word.toBitVec_ofBits]
  exact BitVec.setWidth_add _ _ (by decide)

theorem read_zero : read s 0 = 0 := by rw [read, mul_zero]; rfl

end Sieve

namespace Table
open Sieve
variable {T : Table} {p : Nat → Poly} {tU : Tree → Poly} (hT : T.Valid)

theorem byLevel_eq {f : Nat → α} (hj : j ≤ T.height) : (T.byLevel f)[j]? = some (f j) := by
  simp [byLevel, inParallel, Task.spawn, Nat.lt_succ_of_le hj]

/-- The image of the coefficient of `z^j` in `z σ_F'/σ_F`. -/
def logAt (T : Table) (s : Poly) (p : Nat → Poly) (j : Nat) (F : Forest) : Word :=
  read s ((log (T.series Poly.t p F)).coeff j)

/-- The logarithm of a tree is that of its children, and its rise. -/
theorem rise_eq (gives : T.Gives p tU) (ht : T.Has t) (le : size t ≤ j) (lt : j < 2 * size t) :
    read s ((log (T.sigma Poly.t p t)).coeff j) = T.logAt s p j (T.children t) + read s
      (OfNat.ofNat j * (tU t * (1 / T.series Poly.t p (T.children t)).coeff (j - size t))) := by
  rw [sigma, coeff_log_add_monomial series_starts le lt, read_add, gives t ht, logAt]

include hT

theorem logAt_append (hF : ∀ t ∈ F, T.Has t) :
    T.logAt s p j (F ++ G) = T.logAt s p j F + T.logAt s p j G := by
  simp only [logAt, series_append hT hF, log_mul series_starts series_starts, coeff_add, read_add]

theorem logAt_eq_total (hF : ∀ t ∈ F, T.Has t) :
    T.logAt s p j F = total (fun t => read s ((log (T.sigma Poly.t p t)).coeff j)) F := by
  induction F <;> simp_all [logAt, log_series_cons hT, log_one, coeff_zero, read_zero, read_add]

/-- `gaps` holds the logarithms of the trees below each level. -/
theorem gaps_eq (gives : T.Gives p tU) (hj : j ≤ T.height) (hF : ∀ t ∈ F, T.Has t ∧ size t < j) :
    total ((T.gaps s tU).getD j #[]).at F = T.logAt s p j F := by
  rw [logAt_eq_total hT (hF · · |>.1), gaps, Array.getD_eq_getD_getElem?, byLevel_eq hj,
    Option.getD_some]
  refine total_congr fun t mem =>
    tabulate_eq (f := fun t => read s ((log (T.sigma Poly.t p t)).coeff j)) hT
      (fun known t ht le knows => ?_) (hF t mem).1 (Nat.le_sub_one_of_lt (hF t mem).2)
  split
  · rw [sigmas_eq hT gives ht (by omega)]
  · rw [rise_eq gives ht (by omega) (by omega), foldChildren_eq,
      inverse_eq hT (smallInverses_eq hT gives) ht (by omega),
      logAt_eq_total hT fun _ => hT.has_child ht]
    exact congrArg (· + _) <| total_congr fun c child =>
      knows c (hT.has_child ht child) (size_child_lt hT ht child)

/-- At its own level, a tree adds `j t U` to the logarithm of its children. -/
theorem logAt_cons_top (gives : T.Gives p tU) (ht : T.Has t) : T.logAt s p (size t) (t :: F) =
    T.logAt s p (size t) (T.children t ++ F) + read s (OfNat.ofNat (size t) * tU t) := by
  have := hT.size_pos ht
  rw [logAt_append hT fun _ => hT.has_child ht, logAt, log_series_cons hT ht, coeff_add, read_add,
    rise_eq gives ht (Nat.le_refl _) (by omega), Nat.sub_self, inverse_starts, mul_one, ← logAt]
  grind

end Treecsf.Table
