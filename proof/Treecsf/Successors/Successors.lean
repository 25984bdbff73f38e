import Treecsf.Successors.Relations
import Treecsf.Successors.Rootings
import Treecsf.Successors.Step

/-! Step 10: no successor is missed. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference}

/-- Each successor is a rooted relation, perhaps an empty one, closed under rerootings. -/
theorem Step.exists_successor (h : L.Step d A B A' B' F G) :
    ∃ e ∈ L.successors d, e.Of L.limit F G := by
  obtain ⟨pending, length, apart, paired, gap, gapY⟩ := h
  simp only [successors, mem_given, gapY, true_and, List.reverseAux_eq, List.mem_append,
    List.mem_reverse, List.mem_gather, List.mem_range]
  generalize L.weights.gap L.j d.left = left, L.weights.gap L.j d.right = right at gap
  match A, B, length with
  | [], [], _ =>
    obtain ⟨e, mem, done⟩ := pending.exists_mem_closure (last := none) pending.length_le paired
    exact ⟨e, .inr ⟨by grind only, mem⟩, done.of⟩
  | a :: A, b :: B, length =>
    obtain ⟨r, found, is⟩ := pending.exists_mem_relations (gap := left - right) (k := A.length) rfl
      length.symm apart (by grind only)
    obtain ⟨e, mem, done⟩ := pending.exists_mem_withRelation is paired
    refine ⟨e, .inl ⟨A.length, Nat.lt_min.2 ⟨?_, ?_⟩, ?_, r, found, mem⟩, done⟩
    · exact Nat.le_trans (Nat.le_add_left ..) pending.cost_le
    · refine (Nat.le_div_iff_mul_le pending.valid.pos).2 ?_
      simpa using pending.swap.rest_le (X := []) (by simp)
    · -- One class a side cannot close a gap of 0.
      have := apart a (.head _) b (.head _)
      cases A <;> cases B <;> simp at length gap ⊢
      grind only

end Treecsf.Level
