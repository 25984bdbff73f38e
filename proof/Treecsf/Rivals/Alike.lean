import Treecsf.Rivals.Sieve
import Treecsf.Rivals.UpperHalf

/-! Trees with the same terms are rivals: their forests are alike at every level. -/
namespace Treecsf.Table
open Series Sieve
variable {T : Table} (hT : T.Valid)
include hT

private theorem lower_below (hF : ∀ t ∈ F, T.Has t ∧ size t ≤ j + 1) :
    ∀ t ∈ T.lower (j + 1) F, T.Has t ∧ size t ≤ j := by
  intro t mem
  obtain ⟨c, hc, mem⟩ := List.mem_flatMap.1 mem
  have := hF c hc
  split at mem
  · exact ⟨hT.has_child this.1 mem, by have := size_child_lt hT this.1 mem; omega⟩
  · grind

/-- Replacing `σ` by `ρ` in the trees with `j + 1` vertices changes no weight up to `j`. -/
theorem agree_lower {R : Type} [CommRing R] {s t : R} {p} (hF : ∀ c ∈ F, T.Has c) :
    Agree s j (T.series t p (T.lower (j + 1) F)) (T.series t p F) := by
  induction F with
  | nil => exact fun _ _ => rfl
  | cons c F ih =>
    have ⟨hc, hF⟩ := List.forall_mem_cons.1 hF
    rw [lower, List.flatMap_cons, series_cons hT hc]
    split
    · rw [series_append hT fun _ => hT.has_child hc]
      exact .mul (fun i hi => by simp [sigma]; grind) (ih hF)
    · rw [List.singleton_append, series_cons hT hc]
      exact .mul (fun _ _ => rfl) (ih hF)

/-- The logarithm at `j` is the gap of the fringe below, and `j t U` for each tree of the level. -/
theorem logAt_lower (gives : T.Gives p tU) (hF : ∀ t ∈ F, T.Has t) : T.logAt s p j F =
    T.logAt s p j (T.lower j F) + total (fun t => read s (OfNat.ofNat j * tU t)) (ofSize j F) := by
  induction F with
  | nil => simp [lower, ofSize]; grind
  | cons t F ih =>
    have ⟨ht, hF⟩ := List.forall_mem_cons.1 hF
    have ih := ih hF
    simp only [lower, ofSize, List.flatMap_cons, List.filter_cons, decide_eq_true_eq] at ih ⊢
    split
    · subst j
      rw [logAt_cons_top hT gives ht]
      simp only [logAt_append hT fun _ => hT.has_child ht, ih, total_cons]
      grind
    · rw [← List.singleton_append, logAt_append hT (by simpa), logAt_append hT (by simpa), ih]
      grind

/-- Forests whose series agree up to `j` are alike to level `j`. -/
theorem SameSeries.alike (same : T.SameSeries (K + 1) j F G) (hj : j ≤ T.height)
    (hF : ∀ t ∈ F, T.Has t ∧ size t ≤ j) (hG : ∀ t ∈ G, T.Has t ∧ size t ≤ j) :
    T.Alike (T.weights (K + 1)) j F G := by
  induction j generalizing F G with
  | zero => trivial
  | succ j ih =>
    let s := mask (K + 1)
    let added (tU : Tree → Poly) (t : Tree) := read s (OfNat.ofNat (j + 1) * tU t)
    have balance {p tU} (gives : T.Gives p tU) :
        total ((T.gaps s tU).getD (j + 1) #[]).at (T.lower (j + 1) F) +
          total (added tU) (ofSize (j + 1) F) =
        total ((T.gaps s tU).getD (j + 1) #[]).at (T.lower (j + 1) G) +
          total (added tU) (ofSize (j + 1) G) := by
      rw [gaps_eq hT gives hj (by simpa only [Nat.lt_succ_iff] using lower_below hT hF),
        gaps_eq hT gives hj (by simpa only [Nat.lt_succ_iff] using lower_below hT hG),
        ← logAt_lower hT gives (hF · · |>.1), ← logAt_lower hT gives (hG · · |>.1)]
      exact congrArg (Word.ofBits ·.c6)
        ((same mask_mul p).log series_starts series_starts _ (Nat.le_refl _))
    have count := same.length_eq hT hF hG
    refine ⟨count, ?_, ?_,
      ih (fun hs p i hi => ?_) (by omega) (lower_below hT hF) (lower_below hT hG)⟩
    · have classes {F} (hF : ∀ t ∈ F, T.Has t ∧ size t ≤ j + 1) :
          total (T.weights (K + 1)).u.at (ofSize (j + 1) F) =
            total (added (T.atC (T.keptUpTo (T.height - 4)))) (ofSize (j + 1) F) :=
        total_congr fun t mem => by
          have ⟨mem, top⟩ : t ∈ F ∧ size t = j + 1 := by simpa [ofSize] using mem
          exact at_of_row (hF t mem).1 (by
            rw [top, weights, Array.getElem?_ofFn, dif_pos (Nat.lt_succ_of_le hj)])
      rw [classes hF, classes hG]
      exact balance (gives_atC hT)
    · have equal (F) : total (added (T.atY[size ·]!)) (ofSize (j + 1) F) =
          total (fun j => read s (OfNat.ofNat j * T.atY[j]!))
            (.replicate (ofSize (j + 1) F).length (j + 1)) := by
        rw [← List.map_const', total_map]
        exact total_congr fun t mem => by simp_all [added, ofSize]
      have := balance (gives_atY hT)
      rw [equal, equal, count] at this
      exact Lean.Grind.AddCommGroup.add_left_inj _ |>.1 this
    · rw [agree_lower hT (hF · · |>.1) i hi, agree_lower hT (hG · · |>.1) i hi]
      exact same hs p i (by omega)

/-- Two trees that agree in their terms with at most `K` cuts are rivals in the program's sieve. -/
theorem alike_of_sameTerms (hK : 1 ≤ K) (fits : n / 2 ≤ T.height) (hF : ∀ t ∈ F, T.Has t)
    (hG : ∀ t ∈ G, T.Has t) (cF : Centred n F) (cG : Centred n G)
    (same : Shape.SameTerms K (T.shape (T.rooted n F)) (T.shape (T.rooted n G))) :
    T.Alike (T.weights K) (n / 2) F G := by
  obtain ⟨K, rfl⟩ : ∃ k, K = k + 1 := ⟨K - 1, by omega⟩
  exact SameSeries.alike hT (sameSeries_of_sameTerms hT hF hG cF cG same) fits
    (by grind [Centred]) (by grind [Centred])

end Treecsf.Table
