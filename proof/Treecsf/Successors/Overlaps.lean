import Program.Successors.Overlaps
import Treecsf.Basics.Index
import Treecsf.Basics.Multiset

/-! Step 2: the stored overlap of a tree is no less than what it shares with any of its class. -/
namespace Treecsf

theorem le_overlap {F G : Forest} (mem : G ∈ forests) (ne : G ≠ F) :
    vertices G ≤ overlap forests F + vertices (minus G F) := by
  have quick : vertices G ≤ G.foldl (fun n t => if holds t F then n + size t else n) 0 +
      vertices (minus G F) := by
    have split := vertices_append ▸ vertices_perm (G.filter_append_perm (holds · F))
    have := vertices_absent_le (F := G) (G := F) (present := (holds · F)) (by simp)
    rw [← List.foldl_filter, ← vertices]
    omega
  rw [overlap, ← Array.foldl_toList]
  refine foldl_reaches (vertices G ≤ · + vertices (minus G F)) (by grind only [Nat.max_def])
    (.inr ⟨G, mem.val, fun _ => ?_⟩)
  simp only [ne, ne_eq, not_false_eq_true, and_true, excess_eq]
  split <;> omega

theorem overlap_le (h : ∀ G ∈ forests, vertices G ≤ most) : overlap forests F ≤ most := by
  rw [overlap, ← Array.foldl_toList]
  exact List.foldlRecOn (motive := (· ≤ most)) _ _ (Nat.zero_le _) fun _ _ G mem => by
    have := h G ⟨mem⟩
    grind

/-- The entry at a place is the greatest byte, or the overlap of a tree with that place. -/
theorem Table.overlaps_at {T : Table} {classes : Index Peer} (lt : i < T.count j) :
    (T.overlaps j classes).get! i = 255 ∨ ∃ peers ∈ classes.values, ∃ a ∈ peers, place a.tree = i ∧
      (T.overlaps j classes).get! i =
        (overlap (peers.map (T.children ·.tree)) (T.children a.tree)).toUInt8 := by
  let P (x : UInt8) := x = 255 ∨ ∃ peers ∈ classes.values, ∃ a ∈ peers, place a.tree = i ∧
    x = (overlap (peers.map (T.children ·.tree)) (T.children a.tree)).toUInt8
  let Q (bytes : ByteArray) := ∃ x, bytes.data[i]? = some x ∧ P x
  suffices Q (T.overlaps j classes) by
    obtain ⟨x, at_, holds⟩ := this
    rwa [show (T.overlaps j classes).get! i = x by simp [ByteArray.get!, getElem!_def, at_]]
  refine List.foldlRecOn (motive := Q) _ _ ⟨255, by simp [lt], .inl rfl⟩ fun bytes h peers mem => ?_
  rw [noteOverlaps, ← Array.foldl_toList]
  refine List.foldlRecOn (motive := Q) _ _ h fun bytes ⟨x, at_, holds⟩ a own => ?_
  by_cases same : place a.tree = i
  · exact ⟨_, same ▸ Array.getElem?_setIfInBounds_self_of_lt
      (same ▸ (Array.getElem?_eq_some_iff.1 at_).1),
      .inr ⟨peers, mem, a, ⟨own⟩, same, rfl⟩⟩
  · exact ⟨x, by simpa [ByteArray.set!, same], holds⟩

end Treecsf
