import Treecsf.Terms.Colourings
import Treecsf.Terms.Cuts

/-! Stanley's expansion in power sums: the function of a tree determines its terms. -/
namespace Treecsf.Terms
open List

theorem length_edges (L : Labelled α) : (L.edges root).length = L.labels.length := by
  induction L generalizing root <;> simp [Labelled.edges, Labelled.labels, *]

theorem terms_positive (B : Shape) : ∀ t ∈ B.terms, ∀ s ∈ t, 0 < s := by
  have : ∀ c ∈ B.cuts, ∀ s ∈ c.2, 0 < s := by
    induction B with
    | nil => simp [Shape.cuts]
    | cons below rest ihBelow ihRest =>
      refine forall_mem_flatMap.2 fun c hc => forall_mem_flatMap.2 fun d hd => ?_
      simpa using forall_mem_append.2 ⟨ihBelow c hc, ihRest d hd⟩
  exact forall_mem_map.2 fun c hc => forall_mem_cons.2 ⟨Nat.succ_pos _, this c hc⟩

/-- Up to its sign, the function of a tree is the sum over its terms of the products of `-p_s`. -/
theorem coefficient_eq {G : Graph n} (h : Represents G B) (a : List Nat) :
    sumOver B.terms (signedCoefficient a) = (-1) ^ n * coefficient G a := by
  obtain ⟨root, L, rfl, cover, adjacent⟩ := h
  have proper : coefficient G a =
      (colouringsWith n a).countP fun c => (L.edges root).all (!clash · c) := by
    rw [colouringsWith, countP_filter]
    refine countP_congr fun c _ => ?_
    simp only [adjacent, clash, Bool.and_eq_true, all_eq_true, Prod.forall]
    grind
  have sign : (-1 : Int) ^ n = (-1) ^ (L.edges root).length * -1 := by
    have : L.labels.length.succ = n := by simpa using cover.length_eq
    simp only [← Int.pow_succ, length_edges, this]
  rw [proper, sign, ← inclusion_exclusion]
  refine (overCuts_eq_sumOver_terms cover fun E k A hA count => ?_).symm
  rw [hA.countP_clash, signedCoefficient, length_map, count, Int.pow_succ]

end Terms

/-- Trees with the same chromatic symmetric function have the same terms. -/
theorem sameTerms_of_coefficient {G H : Graph n} (hG : Represents G B) (hH : Represents H C)
    (h : ∀ a, coefficient G a = coefficient H a) (K : Nat) : Shape.SameTerms K B C :=
  fun parts _ => Terms.terms_of_signedCoefficient
    (List.forall_mem_append.2 ⟨Terms.terms_positive B, Terms.terms_positive C⟩)
    (fun a => by rw [Terms.coefficient_eq hG, Terms.coefficient_eq hH, h]) parts

/-- If few cuts tell trees apart, so does the chromatic symmetric function. -/
theorem CutsDistinguish.distinguishes (h : CutsDistinguish K N) : Distinguishes N := by
  intro n small S T hS hT same
  rcases Nat.eq_zero_or_pos n with rfl | positive
  · exact ⟨id, id, fun _ => rfl, fun _ => rfl, fun u => u.elim0⟩
  obtain ⟨B, hB⟩ := hS.exists_represents positive
  obtain ⟨C, hC⟩ := hT.exists_represents positive
  exact h n small S T hS hT ((sameCuts_iff hB hC).2 (sameTerms_of_coefficient hB hC same K))

end Treecsf
