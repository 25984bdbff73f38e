import Treecsf.Terms.Components

/-! The counts of `cutCount` are the counts of the terms of a shape. -/
namespace Treecsf.Terms
open List

/-- The edge with its lesser end first. -/
def orient (e : Fin n × Fin n) : Fin n × Fin n := if e.1 < e.2 then e else (e.2, e.1)

theorem mem_map_orient {E : List (Fin n × Fin n)} :
    (u, v) ∈ E.map orient ↔ u ≤ v ∧ ((u, v) ∈ E ∨ (v, u) ∈ E) := by
  simp only [mem_map, orient, Prod.exists]; grind

/-- A tree with distinct labels has no loop, and no edge twice. -/
theorem simple_edges {L : Labelled (Fin n)} (nodup : (root :: L.labels).Nodup) :
    (∀ v, (v, v) ∉ L.edges root) ∧ ((L.edges root).map orient).Nodup := by
  induction L generalizing root with
  | nil => simp [Labelled.edges]
  | cons w below rest ihBelow ihRest =>
    simp only [Labelled.labels, nodup_cons, nodup_append, mem_cons, mem_append] at *
    have := @ihBelow w (by grind)
    have := @ihRest root (by grind)
    have := fun u v => @Labelled.ends_mem_labels _ below w u v
    have := fun u v => @Labelled.ends_mem_labels _ rest root u v
    simp only [Labelled.edges, map_cons, map_append, nodup_cons, nodup_append, mem_append]
    refine ⟨by grind, ?_, by grind, by grind, ?_⟩
    · rw [orient]; split <;> simp only [mem_map_orient] <;> grind
    · simp only [Prod.forall, mem_map_orient]; grind

theorem edgeList_perm {G : Graph n} {L : Labelled (Fin n)} (nodup : (root :: L.labels).Nodup)
    (adjacent : ∀ u v, G u v ↔ (u, v) ∈ L.edges root ∨ (v, u) ∈ L.edges root) :
    edgeList G ~ (L.edges root).map orient := by
  obtain ⟨loopless, once⟩ := simple_edges nodup
  refine (perm_ext_iff_of_nodup ?_ once).2 fun (u, v) => ?_
  · refine pairwise_flatMap.2 ⟨fun u _ => ?_, (nodup_finRange n).imp (by grind)⟩
    exact ((nodup_finRange n).filter _).map _ (by simp)
  · rw [mem_map_orient]
    simp [edgeList]; grind

theorem componentSizes_congr {E F : List (Fin n × Fin n)}
    (h : ∀ u v, (u, v) ∈ E ∨ (v, u) ∈ E ↔ (u, v) ∈ F ∨ (v, u) ∈ F) :
    componentSizes E = componentSizes F := by
  simp only [componentSizes, Linked, h]

/-- Deleting `k` edges leaves `k + 1` components, and their sizes are a term of the shape. -/
theorem cutCount_eq {G : Graph n} (h : Represents G B) :
    cutCount G k sizes = if sizes.length = k + 1 then B.terms.countP (·.Perm sizes) else 0 := by
  obtain ⟨root, L, rfl, cover, adjacent⟩ := h
  let f j (kept : List (Fin n × Fin n)) : Int :=
    if decide (j = k ∧ componentSizes kept ~ sizes) then 1 else 0
  have : (cutCount G k sizes : Int) =
      L.shape.terms.countP fun t => sizes.length = k + 1 ∧ t ~ sizes := calc
    _ = overCuts (edgeList G) f := countP_eq_sumOver _
    _ = overCuts ((L.edges root).map orient) f :=
      overCuts_perm (edgeList_perm (cover.nodup_iff.2 (nodup_finRange _)) adjacent)
        fun j E F h => by
          simp only [f, componentSizes_congr (E := E) (F := F) (by simp [h.mem_iff])]
    _ = _ := by
      rw [overCuts_map, countP_eq_sumOver]
      refine overCuts_eq_sumOver_terms cover fun E j A hA count => ?_
      have same : componentSizes (E.map orient) = componentSizes E :=
        componentSizes_congr (by simp only [mem_map_orient]; grind)
      have length := @Perm.length_eq _ (A.map length) sizes
      simp only [f, same, hA.componentSizes_perm.congr_left]
      grind
  split <;> simp_all [Int.natCast_inj]

end Terms

/-- Two trees agree in their cuts just if their shapes agree in their terms. -/
theorem sameCuts_iff {G H : Graph n} (hG : Represents G B) (hH : Represents H C) :
    SameCuts K G H ↔ Shape.SameTerms K B C := by
  simp only [SameCuts, Terms.cutCount_eq hG, Terms.cutCount_eq hH]
  refine ⟨fun h parts short => ?_, fun h k hk sizes => ?_⟩
  · cases parts with
    | nil => simp [Shape.terms, Function.comp_def]
    | cons p parts => simpa using h parts.length (by simpa using short) (p :: parts)
  · split
    · exact h sizes (by omega)
    · rfl

end Treecsf
