import Treecsf.Graphs.Trees

/-! Two graphs of one shape are isomorphic, by their preorders. -/
namespace Treecsf

theorem exists_map_eq [DecidableEq α] {l m : List α} (distinct : l.Nodup)
    (same : l.length = m.length) : ∃ f, l.map f = m :=
  ⟨fun a => m[l.idxOf a]?.getD a, List.ext_getElem (by simpa) fun i _ hi => by
    simp [distinct.idxOf_getElem, hi]⟩

/-- A map that keeps the preorder keeps the edges. -/
theorem Labelled.map_edges {L M : Labelled α} {f : α → α} (same : L.shape = M.shape)
    (h : L.labels.map f = M.labels) (root : α) :
    (L.edges root).map (Prod.map f f) = M.edges (f root) := by
  induction L generalizing M root with
  | nil => cases M <;> simp_all [shape, edges]
  | cons v below rest inBelow inRest =>
    cases M <;> simp [shape, labels] at same h
    have ⟨first, second⟩ := List.append_inj h.2 (by simp [length_labels, same.1])
    simp [edges, inBelow same.1 first, inRest same.2 second, h.1]

theorem Represents.isomorphic {G H : Graph n} (hG : Represents G B) (hH : Represents H B) :
    Isomorphic G H := by
  obtain ⟨r, L, rfl, permL, adjacentG⟩ := hG
  obtain ⟨s, M, same, permM, adjacentH⟩ := hH
  have lengths := (permL.trans permM.symm).length_eq
  obtain ⟨f, hf⟩ := exists_map_eq (permL.nodup_iff.2 (List.nodup_finRange n)) lengths
  obtain ⟨g, hg⟩ := exists_map_eq (permM.nodup_iff.2 (List.nodup_finRange n)) lengths.symm
  have inverse {l m : List (Fin n)} {f g} (perm : l.Perm (List.finRange n)) (hf : l.map f = m)
      (hg : m.map g = l) (v) : g (f v) = v :=
    List.map_inj_left (f := g ∘ f) (g := id) |>.1 (by rw [← List.map_map, hf, hg, List.map_id]) v
      (perm.mem_iff.2 (List.mem_finRange v))
  have back := inverse permL hf hg
  refine ⟨f, g, back, inverse permM hg hf, fun u v => Bool.eq_iff_iff.2 ?_⟩
  obtain ⟨rfl, labels⟩ := List.cons.inj hf
  have injective (a b) : f a = f b ↔ a = b := ⟨fun h => by rw [← back a, h, back], congrArg f⟩
  simp [adjacentG, adjacentH, ← Labelled.map_edges same.symm labels, injective]

end Treecsf
