import Treecsf.Basics.Seen
import Treecsf.Successors.Level
import Treecsf.Successors.Parts

/-! Step 5: each tree of a level extends a base, at the cost that it has on a side. -/
namespace Treecsf.Level
variable {L : Level} {side : Forest} (hL : L.Valid)
include hL

/-- A tree extends the one that has just those of its children that the side has. -/
private theorem exists_extends (h : L.Holds t) (side : Forest) :
    let outside := minus (L.table.children t) side
    ∃ base, L.Extends t base (vertices outside) ∧
      (L.table.children base).Perm (minus (L.table.children t) outside) := by
  intro outside
  have split : (minus (L.table.children t) outside ++ outside).Perm (L.table.children t) :=
    List.perm_iff_count.2 fun c => by simp [outside]
  have sum := vertices_append ▸ vertices_perm split
  have := hL.vertices_children h
  have := hL.le_height
  have := hL.table.height_lt
  have has := List.forall_mem_append.1 fun c mem => hL.table.has_child h.1 (split.subset mem)
  obtain ⟨base, hb, inner⟩ := hL.table.complete has.1 (by omega)
  obtain ⟨x, hx, outer⟩ := hL.table.complete has.2 (by omega)
  have := vertices_perm inner ▸ hL.table.vertices_children hb
  have := vertices_perm outer ▸ hL.table.vertices_children hx
  have ⟨has, merged⟩ := hL.table.merge hb hx (by omega)
  refine ⟨base, ⟨hb, by omega, ?_⟩, inner⟩
  rw [Table.extensions, Table.row_eq, List.mem_toArray]
  exact List.mem_map.2 ⟨x, (Table.mem_trees (by omega)).2 ⟨hx, by omega⟩,
    hL.table.unique has h.1 (merged.trans ((inner.append outer).trans split))⟩

/-- A tree that costs less than the room extends one of the bases. -/
theorem exists_base (h : L.Holds t) (cost : vertices (minus (L.table.children t) side) = c)
    (lt : c < room) :
    ∃ base, L.Extends t base c ∧ ∀ f : Tree → Nat → List α, f base c ⊆ L.bases side room f := by
  obtain ⟨base, extended, perm⟩ := exists_extends hL h side
  have := vertices_perm perm ▸ hL.table.vertices_children extended.has
  have := extended.size
  exact ⟨base, cost ▸ extended, fun _ => Table.subset_gatherParts hL.table
    (hL.table.has_leaf (Nat.lt_of_lt_of_le hL.pos hL.le_height)) extended.has
    (by simpa using perm) (fun _ => by simp; omega) (by omega) lt⟩

/-- The same for a tree that has the anchor among its children. -/
theorem exists_anchored (h : L.Holds t) (child : anchor ∈ L.table.children t) (mem : anchor ∈ side)
    (cost : vertices (minus (L.table.children t) side) = c) (lt : c < room)
    (f : Tree → Nat → List α) :
    ∃ base, L.Extends t base c ∧ f base c ⊆ L.anchored side anchor room f := by
  obtain ⟨base, extended, perm⟩ := exists_extends hL h side
  have := hL.vertices_children h
  have := hL.le_height
  have := size_le_vertices child
  have ⟨has, grafted⟩ := hL.table.graft (hL.table.has_leaf (by omega))
    (hL.table.has_child h.1 child) (by rw [size_leaf]; omega)
  rw [Table.children_leaf] at grafted
  have inChildren := List.count_pos_iff.2 child
  have onSide := List.count_pos_iff.2 mem
  have split := List.perm_cons_erase (a := anchor) (l := L.table.children base) <|
    List.count_pos_iff.1 (by simp only [perm.count_eq, count_minus]; omega)
  have := vertices_cons ▸ vertices_perm split
  have := hL.table.vertices_children extended.has
  have := extended.size
  exact ⟨base, cost ▸ extended, Table.subset_gatherParts hL.table has extended.has
    (split.trans ((List.perm_append_singleton ..).symm.trans (grafted.symm.append_left _)))
    (fun _ => by simp only [remove_eq, List.count_erase, perm.count_eq, count_minus]; omega)
    (by omega) lt⟩

/-- An extension is reached if it has the overlap, and that is no more than its cost. -/
theorem Extends.subset_extensions {f : Tree → List α} (h : L.Extends t base cost)
    (overlap : least ≤ L.overlap t) (le : least ≤ cost) :
    f t ⊆ L.extensions base cost least f := by
  unfold extensions
  split
  · have := h.listed
    simp only [Table.extensions, Table.row_eq, Table.trees, List.mem_toArray, List.mem_map,
      List.mem_range] at this
    obtain ⟨_, ⟨i, lt, rfl⟩, rfl⟩ := this
    exact fun y mem => Nat.mem_gather.2 ⟨i, lt, mem_given.2 ⟨.inr overlap, mem⟩⟩
  · rw [hL.offers_eq h.has h.size (by omega), Offer.of, Thunk.get]
    refine Array.subset_gatherWhile ?_ ?_ (by simpa)
    · exact (List.pairwise_mergeSort (by simp; omega) (by simp; omega) _).imp (by simp; omega)
    · exact List.mem_toArray.2 <| List.mem_mergeSort.2 <| Array.mem_toList_iff.2 <|
        Array.mem_filter.2 ⟨h.listed, by simp; omega⟩

theorem Extends.mem_classesOver (h : L.Extends t base cost) : L.u t ∈ L.classesOver base cost := by
  have listed := Array.mem_map_of_mem (f := L.u) h.listed
  unfold classesOver
  split
  · simpa [Table.extensions, Table.row_eq] using listed
  · rw [hL.offers_eq h.has h.size (by omega)]
    exact Or.resolve_left ((unseen_spec (fun _ => False) Seen.all_withRoomFor).2 _
      (.inr listed.val)) id

end Treecsf.Level
