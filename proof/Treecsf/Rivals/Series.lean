import Treecsf.Basics.Series
import Treecsf.Rivals.Table
import Treecsf.Terms.Value

/-! Step 1: the series `σ_F` of a forest, in which `z` marks the weight and `t` each cut. -/
namespace Treecsf
open Series Lean.Grind.Semiring
variable {R : Type} [CommRing R]

/-- The product of `σ = ρ + t U z^b` over a list of trees. It is also the `ρ` of their parent. -/
def Shape.series (t : R) (p : Nat → R) : Shape → Series R
  | nil => 1
  | cons A F => (A.series t p + monomial (t * A.value t p) (A.vertices + 1)) * F.series t p

namespace Shape
variable {t : R} {p : Nat → R}

theorem series_starts : (series t p B).coeff 0 = 1 := by
  induction B with
  | nil => rfl
  | cons A F => simp [series, coeff_mul_zero, *]; grind

/-- In a term of weight `w`, all but `w` vertices stay joined to the root. -/
theorem coeff_mul_series (g : Series R) (k : Nat) :
    (g * series t p B).coeff (B.vertices + k) = overCuts t p B fun a => g.coeff (a + k) := by
  induction B generalizing g k with
  | nil => rw [overCuts_nil, series, mul_one, vertices]
  | cons A F below rest =>
    have expand (m) : g * ((series t p A + m) * series t p F) =
        g * series t p F * series t p A + m * (g * series t p F) := by grind
    rw [series, expand, coeff_add, coeff_monomial_mul, vertices, if_neg (by omega), overCuts_cons,
      show A.vertices + 1 + F.vertices + k = A.vertices + (1 + F.vertices + k) by omega, below,
      show A.vertices + (1 + F.vertices + k) - (A.vertices + 1) = F.vertices + k by omega, rest]
    congr 2; funext a
    rw [show a + (1 + F.vertices + k) = F.vertices + (a + 1 + k) by omega, rest]
    congr; funext b; congr 1; omega

end Shape

namespace Table
variable (T : Table) (t : R) (p : Nat → R)

/-- `σ_F`. -/
def series (F : Forest) : Series R := (T.shape F).series t p

/-- `U`, for the tree whose root has the children `F`. -/
def value (F : Forest) : R := (T.shape F).value t p

/-- `σ` of one tree. -/
def sigma (c : Tree) : Series R :=
  T.series t p (T.children c) + monomial (t * T.value t p (T.children c)) (size c)

variable {T t p} (hT : T.Valid)

@[simp] theorem series_nil : T.series t p [] = 1 := by simp [series, Shape.series]

theorem series_starts : (T.series t p F).coeff 0 = 1 := Shape.series_starts

include hT

theorem series_cons (hc : T.Has c) : T.series t p (c :: F) = T.sigma t p c * T.series t p F := by
  rw [series, shape_cons hT hc, Shape.series, vertices_shape hT fun _ => hT.has_child hc,
    hT.vertices_children hc]
  rfl

theorem series_append (hF : ∀ c ∈ F, T.Has c) :
    T.series t p (F ++ G) = T.series t p F * T.series t p G := by
  induction F with
  | nil => simp; grind
  | cons c F ih =>
    have ⟨hc, hF⟩ := List.forall_mem_cons.1 hF
    simp only [List.cons_append, series_cons hT hc, ih hF]
    grind

theorem sigma_starts (hc : T.Has c) : (T.sigma t p c).coeff 0 = 1 := by
  have := hT.size_pos hc
  simp [sigma, series_starts]
  grind

theorem log_series_cons (hc : T.Has c) :
    log (T.series t p (c :: F)) = log (T.sigma t p c) + log (T.series t p F) := by
  rw [series_cons hT hc, log_mul (sigma_starts hT hc) series_starts]

/-- `U` is the sum of `p (n - w)` times the coefficient of `z^w` in `ρ`. -/
theorem value_eq_coeff (hF : ∀ c ∈ F, T.Has c) :
    T.value t p F = (of p * T.series t p F).coeff (vertices F + 1) := by
  rw [← vertices_shape hT hF]
  exact (Shape.coeff_mul_series (of p) 1).symm

end Treecsf.Table
