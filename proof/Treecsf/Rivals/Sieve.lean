import Program.Rivals.Sieve
import Treecsf.Basics.Word
import Treecsf.Rivals.Recursion
import Treecsf.Rivals.Series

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

/-- The point `c`. -/
def c (i : Nat) : Poly := sumOver (List.finRange 4) fun m => a[m] * x[m] ^ i

end Sieve

namespace Table
open Sieve
variable {T : Table} {p : Nat → Poly} {tU : Tree → Poly} (hT : T.Valid)

/-- `tU` gives `t U` at the point `p`. -/
def Gives (T : Table) (p : Nat → Poly) (tU : Tree → Poly) : Prop :=
  ∀ t, T.Has t → tU t = Poly.t * T.value Poly.t p (T.children t)

/-- The image of the coefficient of `z^j` in `z σ_F'/σ_F`. -/
def logAt (T : Table) (s : Poly) (p : Nat → Poly) (j : Nat) (F : Forest) : Word :=
  read s ((log (T.series Poly.t p F)).coeff j)

include hT

/-! ### The values of the trees -/

/-- What `hanging` computes. -/
def sums (T : Table) (t : Tree) : Vector Poly 4 := .ofFn fun m =>
  x[m] * (T.shape (T.children t)).atRoot Poly.t c x[m] + Poly.t * T.value Poly.t c (T.children t)

theorem kept_eq (hF : ∀ t ∈ F, T.Has t) :
    kept (F.map T.sums) = .ofFn fun m => x[m] * (T.shape F).atRoot Poly.t c x[m] := by
  unfold kept
  congr; funext m; congr 1
  induction F with
  | nil => rw [shape_nil, Shape.atRoot_nil]; rfl
  | cons t F ih =>
    have ⟨ht, hF⟩ := List.forall_mem_cons.1 hF
    rw [List.map_cons, product_cons, ih hF, shape_cons hT ht, Shape.atRoot_cons]
    simp [sums, value]

theorem cut_eq (hF : ∀ t ∈ F, T.Has t) :
    cut (kept (F.map T.sums)) = Poly.t * T.value Poly.t c F := by
  rw [kept_eq hT hF, value, Shape.value_of_powers (p := c) fun _ => rfl]
  simp [cut, List.finRange_succ, mul_assoc, add_assoc, add_zero]
  rfl

theorem gives_atC : T.Gives c (T.atC (T.fill (fun _ => hanging) n)) := fun t ht => by
  rw [← cut_eq hT fun _ => hT.has_child ht, atC]
  congr 2
  refine List.map_congr_left fun _ child =>
    evaluate_eq hT (fun t ht => ?_) (hT.has_child ht child) (Nat.le_refl _)
  simp only [hanging, cut_eq hT fun _ => hT.has_child ht]
  rw [kept_eq hT fun _ => hT.has_child ht, Vector.map_ofFn]
  rfl

omit hT in
/-- At `(y, y, ...)`, only the number of edges matters. -/
theorem value_const {R : Type} [CommRing R] (t y : R) (B : Shape) :
    B.value t (fun _ => y) = y * (1 + t * y) ^ B.vertices := by
  induction B with
  | nil => rw [Shape.value, Shape.overCuts_nil, Shape.vertices]; grind
  | cons A F below rest =>
    have scale (k : R) : A.overCuts t (fun _ => y) (fun _ => y * k) = A.value t (fun _ => y) * k :=
      Shape.overCuts_mul
    rw [Shape.value] at rest
    rw [Shape.value, Shape.overCuts_cons, rest, scale, below, Shape.vertices]
    grind

theorem gives_atY : T.Gives (fun _ => y) (T.atY[size ·]!) := fun t ht => by
  have := hT.vertices_children ht
  simp only [value, value_const, vertices_shape hT fun _ => hT.has_child ht]
  rw [getElem!_pos _ _ (by simpa [atY, Nat.lt_succ_iff] using ht.size_le)]
  simp [atY, ← this, mul_assoc]

/-! ### The series -/

theorem sigma_eq (gives : T.Gives p tU) (t) (ht : T.Has t) :
    Sieve.sigma tU t ((T.children t).map (T.sigma Poly.t p)) = T.sigma Poly.t p t := by
  have rho (F) (hF : ∀ t ∈ F, T.Has t) :
      product id (F.map (T.sigma Poly.t p)) = T.series Poly.t p F := by
    induction F <;> simp_all [product_cons, series_cons hT, product.eq_1]
  have := hT.size_pos ht
  simp only [Sieve.sigma, rho _ fun _ => hT.has_child ht, gives t ht]
  ext (_ | i)
  · exact (sigma_starts hT ht).symm
  · simp [sigma]; split <;> simp [add_zero]

theorem sumAt_eq (hF : ∀ t ∈ F, T.Has t) :
    sumAt i (F.map fun t => log (T.sigma Poly.t p t)) = (log (T.series Poly.t p F)).coeff i := by
  induction F <;> simp_all [sumAt, log_series_cons hT, log_one, coeff_zero]

/-- The logarithm of a tree is that of its children, and its rise. -/
theorem rise_eq (gives : T.Gives p tU) (ht : T.Has t) (hσ : σ t = T.sigma Poly.t p t) :
    (log (T.sigma Poly.t p t)).coeff j = (log (T.series Poly.t p (T.children t))).coeff j +
      rise tU σ t ((T.children t).map fun t => log (T.sigma Poly.t p t)) j := by
  simp only [rise, sumAt_eq hT fun _ => hT.has_child ht, hσ, gives t ht]
  rw [sigma, log_add_monomial series_starts (hT.size_pos ht), coeff_add, coeff_monomial_mul]
  congr
  ext (_ | i) <;> simp [ofNat_eq, coeff_log_zero]
  generalize (OfNat.ofNat (size t) : Poly) = b
  grind

/-- `gaps` holds the logarithms of the trees below each level. -/
theorem gaps_eq (gives : T.Gives p tU) (hj : j ≤ T.height) (hF : ∀ t ∈ F, T.Has t ∧ size t < j) :
    total ((T.gaps s tU).getD j #[]).at F = T.logAt s p j F := by
  let one t := read s ((log (T.sigma Poly.t p t)).coeff j)
  have sum (F) (hF : ∀ t ∈ F, T.Has t) : total id (F.map one) = T.logAt s p j F := by
    induction F <;>
      simp_all [logAt, log_series_cons hT, log_one, coeff_zero, read_zero, read_add, one]
  suffices ∀ t ∈ F, ((T.gaps s tU).getD j #[]).at t = one t by
    rw [← sum F fun t mem => (hF t mem).1, total_map]
    exact total_congr this
  intro t mem
  unfold gaps
  extract_lets stored sigmas σ logarithms logs
  have hσ (t) (ht : T.Has t) : σ t = T.sigma Poly.t p t := by
    simp only [σ, sigmas, stored, store_eq]
    exact evaluate_eq hT (sigma_eq hT gives) ht (Nat.le_refl _)
  have hlog (t) (ht : T.Has t) : logs t = log (T.sigma Poly.t p t) := by
    simp only [logs, logarithms, stored, store_eq]
    refine evaluate_eq (f := fun t => log (T.sigma _ p t)) hT (fun t ht => ?_) ht (Nat.le_refl _)
    ext j
    rw [rise_eq hT gives ht (hσ t ht), ← sumAt_eq hT fun _ => hT.has_child ht]
    rfl
  rw [Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, dif_pos (by omega), Option.getD_some]
  refine fill_eq hT (fun t ht _ => ?_) (hF t mem).1 (Nat.le_sub_one_of_lt (hF t mem).2)
  rw [sum _ fun _ => hT.has_child ht, List.map_congr_left fun c child =>
    hlog c (hT.has_child ht child), logAt, ← read_add, ← rise_eq hT gives ht (hσ t ht)]

theorem logAt_append (hF : ∀ t ∈ F, T.Has t) :
    T.logAt s p j (F ++ G) = T.logAt s p j F + T.logAt s p j G := by
  simp only [logAt, series_append hT hF, log_mul series_starts series_starts, coeff_add, read_add]

/-- At its own level, a tree adds `j t U` to the logarithm of its children. -/
theorem logAt_cons_top (gives : T.Gives p tU) (ht : T.Has t) : T.logAt s p (size t) (t :: F) =
    T.logAt s p (size t) (T.children t ++ F) + read s (OfNat.ofNat (size t) * tU t) := by
  have : rise tU (T.sigma Poly.t p) t ((T.children t).map fun t => log (T.sigma Poly.t p t))
      (size t) = OfNat.ofNat (size t) * tU t := by
    rw [rise, if_neg (by omega), Nat.sub_self]
    exact Lean.Grind.CommSemiring.mul_comm (tU t) _
  simp only [logAt, log_series_cons hT ht, series_append hT fun _ => hT.has_child ht,
    log_mul series_starts series_starts, coeff_add, rise_eq hT gives ht rfl, this, read_add]
  grind

end Treecsf.Table
