import Treecsf.Terms.Sums

/-! The products of power sums are linearly independent. -/
namespace Treecsf.Terms
open List

/-- The product of the power sums `p_s` in `k` variables, multiplied out: the exponents of each
monomial, as often as it occurs. -/
def monomials (k : Nat) : List Nat → List (List Nat)
  | [] => [replicate k 0]
  | s :: parts => (monomials k parts).flatMap fun a => (range k).map fun i => a.modify i (· + s)

/-- The order of the factors does not matter. -/
theorem sumOver_monomials_perm (h : parts ~ parts') :
    sumOver (monomials k parts) f = sumOver (monomials k parts') f := by
  induction h generalizing f with
  | nil => rfl
  | cons _ _ ih => simp [monomials, ih]
  | swap s t =>
    simp only [monomials, sumOver_flatMap, sumOver_map]
    congr 1; funext a
    rw [sumOver_comm]
    congr; funext i; congr; funext j; congr 1
    apply ext_getElem <;> grind
  | trans _ _ ih ih' => exact ih.trans ih'

/-- The product for `parts` has the monomial whose exponents are `parts`. -/
theorem self_mem_monomials (parts : List Nat) : parts ∈ monomials parts.length parts := by
  have shift k l : ∀ a ∈ monomials k l, 0 :: a ∈ monomials (k + 1) l := by
    induction l with
    | nil => simp [monomials, replicate_succ]
    | cons s l ih =>
      simp only [monomials, mem_flatMap, mem_map, mem_range]
      rintro _ ⟨a, ha, i, hi, rfl⟩
      exact ⟨_, ih a ha, i + 1, by omega, rfl⟩
  induction parts with
  | nil => simp [monomials]
  | cons s l ih => exact mem_flatMap.2 ⟨_, shift _ _ _ ih, mem_map.2 ⟨0, by simp, by simp⟩⟩

/-- Raising one exponent brings in a new variable, or none. -/
theorem filter_modify (a : List Nat) (i s : Nat) :
    (a.modify i (· + s)).filter (0 < ·) ~ s :: a.filter (0 < ·) ∨
      (a.modify i (· + s)).countP (0 < ·) = a.countP (0 < ·) := by
  induction a generalizing i with
  | nil => simp
  | cons x a ih =>
    cases i with
    | zero => cases x <;> cases s <;> simp [Nat.add_pos_left]
    | succ i =>
      refine (ih i).imp (fun h => ?_) (by simp +contextual [countP_cons])
      cases x
      · simpa using h
      · simpa using (h.cons _).trans (.swap ..)

/-- In a monomial with as many variables as the product has factors, the exponents are the parts. -/
theorem perm_of_mem_monomials (h : a ∈ monomials k parts) :
    a.filter (0 < ·) ~ parts ∨ a.countP (0 < ·) < parts.length := by
  induction parts generalizing a with
  | nil => simp_all [monomials]
  | cons s parts ih =>
    simp only [monomials, mem_flatMap, mem_map] at h
    obtain ⟨a, ha, i, -, rfl⟩ := h
    rcases filter_modify a i s with new | old <;> rcases ih ha with same | fewer
    · exact .inl (new.trans (same.cons s))
    · have := new.length_eq; grind [countP_eq_length_filter]
    · have := same.length_eq; grind [countP_eq_length_filter]
    · grind

/-- The coefficient of the monomial with the exponents `a` in the product of the `-p_s`. -/
def signedCoefficient (a parts : List Nat) : Int :=
  (-1) ^ parts.length * (monomials a.length parts).count a

/-- Collects the terms that are `top` in some order. -/
theorem sumOver_signedCoefficient (A : List (List Nat)) (top a : List Nat) :
    sumOver A (signedCoefficient a) = A.countP (· ~ top) * signedCoefficient a top +
      sumOver (A.filter (¬ · ~ top)) (signedCoefficient a) := by
  have order t (h : t ~ top) : signedCoefficient a t = signedCoefficient a top := by
    simp only [signedCoefficient, count, countP_eq_sumOver, sumOver_monomials_perm h, h.length_eq]
  induction A with
  | nil => simp [sumOver]
  | cons t A ih => by_cases h : t ~ top <;> simp [sumOver, h, ih, order, Int.add_mul] <;> omega

/-- Only `top` itself, of the terms with no more parts, has the monomial of `top`. -/
theorem sumOver_others {A : List (List Nat)} (positive : ∀ s ∈ top, 0 < s)
    (short : ∀ t ∈ A, t.length ≤ top.length) :
    sumOver (A.filter (¬ · ~ top)) (signedCoefficient top) = 0 := by
  have zero t (ht : t ∈ A) (other : ¬ t ~ top) : (monomials top.length t).count top = 0 := by
    refine count_eq_zero.2 fun h => ?_
    have := perm_of_mem_monomials h
    rw [countP_eq_length_filter, filter_eq_self.2 (by simpa using positive)] at this
    exact this.elim (other ·.symm) (Nat.not_lt.2 (short t ht))
  clear short
  induction A <;> grind [sumOver, signedCoefficient]

/-- Two sums of products with the same coefficients have the same terms: a term with the most
parts is read off from one coefficient, and taken away. -/
theorem terms_of_signedCoefficient {A B : List (List Nat)} (positive : ∀ t ∈ A ++ B, ∀ s ∈ t, 0 < s)
    (h : ∀ a, sumOver A (signedCoefficient a) = sumOver B (signedCoefficient a))
    (parts : List Nat) : A.countP (· ~ parts) = B.countP (· ~ parts) := by
  by_cases empty : A ++ B = []
  · simp_all
  obtain ⟨top, mem, most⟩ : ∃ top ∈ A ++ B, ∀ t ∈ A ++ B, t.length ≤ top.length :=
    ⟨(A ++ B).maxOn length empty, List.maxOn_mem, fun _ => List.le_apply_maxOn_of_mem⟩
  have h a := h a
  simp only [sumOver_signedCoefficient A top, sumOver_signedCoefficient B top] at h
  have same : A.countP (· ~ top) = B.countP (· ~ top) := by
    have := h top
    rw [sumOver_others (positive _ mem) (by grind), sumOver_others (positive _ mem) (by grind),
      Int.add_zero, Int.add_zero] at this
    refine Int.natCast_inj.1 (Int.eq_of_mul_eq_mul_right ?_ this)
    have := count_pos_iff.2 (self_mem_monomials top)
    exact Int.mul_ne_zero (Int.pow_ne_zero (by decide)) (by omega)
  by_cases isTop : parts ~ top
  · simpa only [isTop.congr_right] using same
  have keep (A : List (List Nat)) :
      (A.filter (¬ · ~ top)).countP (· ~ parts) = A.countP (· ~ parts) := by
    rw [countP_filter]
    exact countP_congr fun t _ => by simpa using fun h h' => isTop (h.symm.trans h')
  rw [← keep A, ← keep B]
  exact terms_of_signedCoefficient (by grind) (fun a => by simpa [same] using h a) parts
termination_by (A ++ B).length
decreasing_by
  rw [← filter_append]
  exact length_filter_lt_length_iff_exists.2 ⟨top, mem, by simp⟩

end Treecsf.Terms
