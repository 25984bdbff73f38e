import Treecsf.Rivals.Recursion
import Treecsf.Rivals.Series

/-! Lemma 1: the terms of a tree give the series of its forest up to the weight `n / 2`, and with it
the numbers of pendants. A difference of two values of `U` stands for the derivative. -/
namespace Treecsf.Table
open Series Lean.Grind.Semiring
variable {R : Type} [CommRing R] {T : Table} {t : R} {p : Nat → R} (hT : T.Valid)

/-- The point `p`, with 1 added to `p m`. -/
def bump (m : Nat) (p : Nat → R) : Nat → R := (of p + monomial 1 m).coeff

theorem coeff_bump_mul (f : Series R) : (of (bump m p) * f).coeff n =
    (of p * f).coeff n + if n < m then 0 else f.coeff (n - m) := by
  rw [show of (bump m p) = of p + monomial 1 m from rfl, right_distrib,
    coeff_add, coeff_monomial_mul, one_mul]

include hT

/-- Trees with fewer than `m` vertices have no term with `p m`. -/
theorem series_bump (hF : ∀ c ∈ F, T.Has c) :
    (∀ c ∈ F, size c < m) → T.series t (bump m p) F = T.series t p F := by
  refine hT.induction (P := fun F => (∀ c ∈ F, size c < m) →
    T.series t (bump m p) F = T.series t p F) (by simp) (fun c F hc _ below rest small => ?_) F hF
  have ⟨lt, small⟩ := List.forall_mem_cons.1 small
  have below := below fun _ child => Nat.lt_trans (size_child_lt hT hc child) lt
  simp only [series_cons hT hc, sigma, value_eq_coeff hT fun _ => hT.has_child hc, below,
    rest small, coeff_bump_mul, hT.vertices_children hc, if_pos lt, add_zero]

/-- A tree with at most `m` vertices has `p m` at most in its term without cuts. -/
theorem tree_bump (hc : T.Has c) (le : size c ≤ m) :
    T.series t (bump m p) (T.children c) = T.series t p (T.children c) ∧
    T.value t (bump m p) (T.children c) =
      T.value t p (T.children c) + if size c < m then 0 else 1 := by
  have has : ∀ d ∈ T.children c, T.Has d := fun _ => hT.has_child hc
  have below : T.series t (bump m p) (T.children c) = _ :=
    series_bump hT has fun _ child => Nat.lt_of_lt_of_le (size_child_lt hT hc child) le
  simp only [value_eq_coeff hT has, below, coeff_bump_mul, hT.vertices_children hc,
    Nat.sub_eq_zero_of_le le, series_starts, and_self]

/-- `U` of the tree that two halves make: the edge between them is kept or cut. -/
theorem value_halves (ha : T.Has a) (hb : T.Has b) : T.value t p (T.children a ++ [b]) =
    (of p * (T.series t p (T.children a) * T.series t p (T.children b))).coeff (size a + size b) +
      t * T.value t p (T.children b) * T.value t p (T.children a) := by
  have has : ∀ d ∈ T.children a, T.Has d := fun _ => hT.has_child ha
  have expand (f g m : Series R) :
      of p * (f * ((g + m) * 1)) = of p * (f * g) + m * (of p * f) := by grind
  have := hT.vertices_children ha
  rw [value_eq_coeff hT (by grind), series_append hT has, series_cons hT hb, series_nil, sigma,
    expand, coeff_add, coeff_monomial_mul, value_eq_coeff hT has,
    show vertices (T.children a ++ [b]) + 1 = size a + size b by simp; omega, if_neg (by omega),
    Nat.add_sub_cancel, this]

/-- **Lemma 1.** Up to a constant, raising `p (n - w)` by 1 raises `U` by the coefficient of `z^w`
in `σ_F`. The constant comes from the term of two halves. -/
theorem value_bump (hF : ∀ c ∈ F, T.Has c) (centred : Centred n F) (hw : 2 * w ≤ n) (t : R) :
    ∃ k, ∀ p, T.value t (bump (n - w) p) (T.rooted n F) =
      T.value t p (T.rooted n F) + (T.series t p F).coeff w + k := by
  have back : n - (n - w) = w := by omega
  obtain ⟨total, small⟩ | ⟨two, half⟩ := centred
  · refine ⟨0, fun p => ?_⟩
    rw [show T.rooted n F = F by cases F <;> grind [rooted], value_eq_coeff hT hF,
      value_eq_coeff hT hF, series_bump hT hF (by grind), coeff_bump_mul, total, if_neg (by omega),
      back, add_zero]
  obtain ⟨a, b, rfl⟩ : ∃ a b, F = [a, b] := match F, two with | [a, b], _ => ⟨a, b, rfl⟩
  simp only [List.forall_mem_cons] at hF half
  obtain ⟨ha, hb, -⟩ := hF
  have pos := hT.size_pos ha
  have same : size b = size a := by omega
  refine ⟨if w < size a then 0 else t, fun p => ?_⟩
  have expand (f g l m : Series R) : (f + l) * ((g + m) * 1) = f * g + l * (g + m) + m * f := by
    grind
  simp only [rooted, if_pos half.1, value_halves hT ha hb, series_cons hT ha, series_cons hT hb,
    tree_bump hT ha (m := n - w) (by omega), tree_bump hT hb (m := n - w) (by omega), series_nil,
    sigma, expand, coeff_add, coeff_monomial_mul, coeff_bump_mul, same,
    show size a + size a = n by omega, back, show w - size a = 0 by omega, series_starts,
    coeff_monomial]
  grind

theorem series_zero (hF : ∀ c ∈ F, T.Has c) : T.series t (fun _ => 0) F = 1 := by
  refine hT.induction (P := (T.series t (fun _ => 0) · = 1)) (by simp) ?_ F hF
  intro c F hc _ below rest
  rw [series_cons hT hc, sigma, value_eq_coeff hT fun _ => hT.has_child hc, below, rest,
    mul_one, mul_one]
  ext; simp; grind

/-- In every ring and at every point, `σ_F` and `σ_G` agree up to `z^j` in their terms with at most
`K` cuts. -/
def SameSeries (T : Table) (K j : Nat) (F G : Forest) : Prop :=
  ∀ {R : Type} [CommRing R] {s t : R}, s * t ^ (K + 1) = 0 →
    ∀ p, Agree s j (T.series t p F) (T.series t p G)

/-- Trees with the same terms agree in their upper half. -/
theorem sameSeries_of_sameTerms (hF : ∀ c ∈ F, T.Has c) (hG : ∀ c ∈ G, T.Has c)
    (cF : Centred n F) (cG : Centred n G)
    (same : Shape.SameTerms K (T.shape (T.rooted n F)) (T.shape (T.rooted n G))) :
    T.SameSeries K (n / 2) F G := by
  intro R _ s t hs p w hw
  obtain ⟨k, first⟩ := value_bump hT hF cF (w := w) (by omega) t
  obtain ⟨l, second⟩ := value_bump hT hG cG (w := w) (by omega) t
  have equal (p) : s * T.value t p (T.rooted n F) = s * T.value t p (T.rooted n G) :=
    same.mul_value_eq hs p
  have key (p) : s * ((T.series t p F).coeff w + k) = s * ((T.series t p G).coeff w + l) := by
    have := And.intro (equal p) (equal (bump (n - w) p))
    rw [first, second] at this
    clear first second equal
    grind
  have := And.intro (key p) (key fun _ => 0)
  rw [series_zero hT hF, series_zero hT hG] at this
  clear first second equal key
  grind

/-- The terms that are `p j` alone count the trees with `j` vertices. -/
theorem coeff_series_unit (hF : ∀ c ∈ F, T.Has c ∧ size c ≤ j + 1) :
    (T.series t (bump (j + 1) fun _ => 0) F).coeff (j + 1) =
      OfNat.ofNat (ofSize (j + 1) F).length * t := by
  induction F with
  | nil => rw [series_nil]; exact (zero_mul t).symm
  | cons c F ih =>
    have ⟨⟨hc, le⟩, hF⟩ := List.forall_mem_cons.1 hF
    have has : ∀ d ∈ T.children c, T.Has d := fun _ => hT.has_child hc
    rw [series_cons hT hc, sigma, (tree_bump hT hc le).1, (tree_bump hT hc le).2,
      value_eq_coeff hT has, series_zero hT has, right_distrib,
      one_mul, mul_one, coeff_add, ih hF, coeff_monomial_mul]
    by_cases top : size c = j + 1
    · rw [show ofSize (j + 1) (c :: F) = c :: ofSize (j + 1) F by simp [ofSize, top],
        List.length_cons, ofNat_succ (List.length _)]
      generalize (OfNat.ofNat (List.length _) : R) = k
      simp [top, series_starts]; grind
    · rw [show ofSize (j + 1) (c :: F) = ofSize (j + 1) F by simp [ofSize, top]]
      generalize (OfNat.ofNat (List.length _) : R) = k
      simp; grind

/-- The forests have equally many trees of the largest size. We count them modulo a large `N²`,
where `t = N` has the square 0. -/
theorem SameSeries.length_eq (same : T.SameSeries (K + 1) (j + 1) F G)
    (hF : ∀ c ∈ F, T.Has c ∧ size c ≤ j + 1) (hG : ∀ c ∈ G, T.Has c ∧ size c ≤ j + 1) :
    (ofSize (j + 1) F).length = (ofSize (j + 1) G).length := by
  obtain ⟨N, ltF, ltG⟩ : ∃ N, (ofSize (j + 1) F).length < N ∧ (ofSize (j + 1) G).length < N :=
    ⟨_, Nat.lt_succ_of_le (Nat.le_max_left ..), Nat.lt_succ_of_le (Nat.le_max_right ..)⟩
  have : NeZero N := ⟨by omega⟩
  let t : Fin (N * N) := OfNat.ofNat N
  have times (k) : ((OfNat.ofNat k : Fin (N * N)) * t).val = k % N * N := by
    rw [← Nat.mul_mod_mul_right]; exact (Nat.mul_mod ..).symm
  have square : t * t = 0 := Fin.ext ((times N).trans (by simp))
  have := same (s := 1) (t := t) (by
    simp only [pow_succ, mul_assoc, square,
      mul_zero]) (bump (j + 1) fun _ => 0) _ (Nat.le_refl _)
  simp only [coeff_series_unit hT hF, coeff_series_unit hT hG, one_mul] at this
  have := (times _).symm.trans ((congrArg Fin.val this).trans (times _))
  rwa [Nat.mod_eq_of_lt ltF, Nat.mod_eq_of_lt ltG, Nat.mul_left_inj (by omega)] at this

end Treecsf.Table
