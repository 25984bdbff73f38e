import Treecsf.Basics.Sum
import Treecsf.Terms.Shape

/-! The value `U` of a tree at a point `p`, in any commutative ring, if a cut has the weight `t`. -/
namespace Treecsf.Shape
variable {R : Type} [CommRing R] (t : R) (p : Nat → R)

/-- The product of `p` over the parts, with one `t` for each part. -/
def cutOff : List Nat → R
  | [] => 1
  | i :: parts => t * p i * cutOff parts

/-- The sum over all sets of cuts, where `g` gives the factor of the root's component from its
number of other vertices. -/
def overCuts (B : Shape) (g : Nat → R) : R := sumOver B.cuts fun c => g c.1 * cutOff t p c.2

/-- `U`: the sum of `t ^ cuts * p_λ` over all terms. -/
def value (B : Shape) : R := overCuts t p B fun a => p (a + 1)

/-- The sum over all sets of cuts, with `x` for each vertex that stays joined to the root. -/
def atRoot (x : R) (B : Shape) : R := overCuts t p B (x ^ ·)

variable {t p}

theorem cutOff_append : cutOff t p (l ++ m) = cutOff t p l * cutOff t p m := by
  induction l <;> grind [cutOff]

theorem overCuts_nil : overCuts t p nil g = g 0 := by simp [overCuts, cuts, cutOff]; grind

/-- The edge above the first child is either kept or cut. -/
theorem overCuts_cons : overCuts t p (cons A F) g =
    overCuts t p A (fun a => overCuts t p F fun b => g (a + 1 + b)) +
      t * value t p A * overCuts t p F g := by
  simp only [value, overCuts, cuts, sumOver_flatMap]
  rw [mul_sumOver t, sumOver_mul, sumOver_add]
  refine sumOver_congr fun _ _ => ?_
  rw [mul_sumOver, sumOver_mul, sumOver_add]
  exact sumOver_congr fun _ _ => by simp [cutOff, cutOff_append]; grind

theorem overCuts_mul : overCuts t p B (fun a => g a * c) = overCuts t p B g * c := by
  simp only [overCuts, sumOver_mul]
  exact sumOver_congr fun _ _ => by grind

theorem atRoot_nil : atRoot t p x nil = 1 := by rw [atRoot, overCuts_nil]; grind

theorem atRoot_cons :
    atRoot t p x (cons A F) = (x * atRoot t p x A + t * value t p A) * atRoot t p x F := by
  have split (a b : Nat) : x ^ (a + 1 + b) = x ^ b * (x ^ a * x) := by grind
  have swap (c d : R) : c * (d * x) = d * (c * x) := by grind
  simp only [atRoot, overCuts_cons, split, overCuts_mul]
  simp only [swap (overCuts t p F _), overCuts_mul]
  grind

/-- If `p i` is a sum of terms `a * x ^ i`, then `U` follows from `atRoot` at each `x`. -/
theorem value_of_powers {ms : List α} {a x : α → R}
    (h : ∀ i, p i = sumOver ms fun m => a m * x m ^ i) :
    value t p B = sumOver ms fun m => a m * x m * atRoot t p (x m) B := by
  simp only [value, h]
  clear h
  induction ms with
  | nil => exact (sumOver_congr (by simp; grind)).trans sumOver_zero
  | cons m ms ih =>
    simp only [sumOver_cons, ← ih]
    simp only [atRoot, overCuts, mul_sumOver, sumOver_add]
    exact sumOver_congr fun _ _ => by grind

/-- Sums over two lists of terms agree if each short term is equally frequent in both, and `f`
ignores the order of parts and vanishes on the long terms. -/
theorem sumOver_eq_of_counts {f : List Nat → R} (perm : ∀ l m, l.Perm m → f l = f m)
    (long : ∀ l, k < l.length → f l = 0) {L M : List (List Nat)}
    (h : ∀ l, l.length ≤ k → L.countP (·.Perm l) = M.countP (·.Perm l)) :
    sumOver L f = sumOver M f := by
  induction L generalizing M with
  | nil =>
    refine ((sumOver_congr fun l hl => long l ?_).trans sumOver_zero).symm
    exact Nat.lt_of_not_le fun short => List.countP_eq_zero.1 (h l short).symm l hl (by simp)
  | cons l L ih =>
    by_cases short : l.length ≤ k
    · have found : 0 < M.countP (·.Perm l) := by simp [← h l short]
      obtain ⟨m, hm, hml⟩ := List.countP_pos_iff.1 found
      have hml := of_decide_eq_true hml
      have hM := List.perm_cons_erase hm
      rw [sumOver_perm hM, sumOver_cons, sumOver_cons, perm m l hml, ih fun q hq => ?_]
      have : m.Perm q ↔ l.Perm q := ⟨hml.symm.trans, hml.trans⟩
      simpa [hM.countP_eq, List.countP_cons, this] using h q hq
    · rw [sumOver_cons, long l (by omega), ih (M := M) fun q hq => ?_]
      · grind
      · rw [← h q hq, List.countP_cons_of_neg]
        exact fun hl => short ((of_decide_eq_true hl).length_eq ▸ hq)

/-- Trees with the same terms up to `K` cuts have the same value, as far as a factor `s` shows that
hides the terms with more cuts. -/
theorem SameTerms.mul_value_eq (h : SameTerms K B C) {s : R} (hs : s * t ^ (K + 1) = 0)
    (p : Nat → R) : s * value t p B = s * value t p C := by
  let f : List Nat → R | [] => 0 | i :: l => s * (p i * cutOff t p l)
  have terms (B) : s * value t p B = sumOver B.terms f := by
    rw [terms, sumOver_map]; exact mul_sumOver s
  have perm {l m} (h : List.Perm l m) : cutOff t p l = cutOff t p m ∧ f l = f m := by
    induction h <;> grind [cutOff]
  have long (l : List Nat) (k) (hk : k ≤ l.length) : ∃ c, cutOff t p l = t ^ k * c := by
    induction k generalizing l with
    | zero => exact ⟨cutOff t p l, by grind⟩
    | succ k ih =>
      obtain _ | ⟨i, l⟩ := l
      · cases hk
      · obtain ⟨c, hc⟩ := ih l (by simpa using hk)
        exact ⟨p i * c, by grind [cutOff]⟩
  rw [terms, terms]
  refine sumOver_eq_of_counts (fun _ _ h => (perm h).2) (fun l hl => ?_) h
  obtain _ | ⟨i, l⟩ := l
  · rfl
  · obtain ⟨c, hc⟩ := long l (K + 1) (by simp at hl; omega)
    grind

/-- The same, in a ring where the terms with more than `K` cuts vanish. -/
theorem SameTerms.value_eq (h : SameTerms K B C) (ht : t ^ (K + 1) = 0) (p : Nat → R) :
    value t p B = value t p C := by
  have := h.mul_value_eq (t := t) (s := 1) (by grind) p
  grind

end Treecsf.Shape
