import Treecsf.Successors.Relations
import Treecsf.Successors.Rootings
import Treecsf.Successors.Step

/-! Step 10: no successor is missed. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference}

theorem gap_eq {weights : Array (ByTree Word)} : L.gap weights d =
    total (weights.getD L.j #[]).at d.left - total (weights.getD L.j #[]).at d.right := by
  have zero (F : Forest) : total (ByTree.at #[]) F = 0 := by
    induction F <;> simp [ByTree.at, show (default : Word) = 0 from rfl, *]; grind only
  unfold gap
  split <;> simp [*]
  grind only

/-- Each successor is a rooted relation, perhaps an empty one, closed under rerootings. -/
theorem Step.exists_successor (h : L.Step d A B A' B' F G) :
    ∃ e ∈ L.successors d, e.Of L.limit F G := by
  obtain ⟨pending, length, apart, paired, fresh, gap, gapY⟩ := h
  have related {e gap found} (mem : e ∈ found) :
      e ∈ if gap = (0 : Word) then L.closure d 0 found else found := by
    split
    · exact closure_keeps (.tail _ mem)
    · exact mem
  have atY : L.gap L.weights.atY d = 0 :=
    gap_eq.trans (Lean.Grind.AddCommGroup.sub_eq_zero_iff.2 gapY)
  have atC : L.gap L.weights.atC d = L.weights.gap L.j d.left - L.weights.gap L.j d.right := gap_eq
  simp only [successors, mem_given, atY, atC, true_and]
  generalize L.weights.gap L.j d.left = left, L.weights.gap L.j d.right = right at gap
  match A, B, length with
  | [], [], _ =>
    obtain ⟨_, _, pending, order, paired⟩ := pending.exists_paired_inOrder fresh paired
    obtain ⟨e, done, mem⟩ :=
      pending.exists_mem_closure pending.length_le order paired (least := 0) (by simp)
    exact ⟨e, by rw [if_pos (by grind only)]; exact mem _, done⟩
  | a :: A, b :: B, length =>
    obtain ⟨r, found, is⟩ := pending.exists_mem_relations (gap := left - right) (k := A.length) rfl
      length.symm apart (by grind only)
    obtain ⟨e, mem, done⟩ := pending.exists_mem_withRelation fresh is paired
    refine ⟨e, related <| Nat.mem_gather.2 ⟨A.length, Nat.lt_min.2 ⟨?_, ?_⟩,
      mem_given.2 ⟨?_, List.mem_gather.2 ⟨r, found, mem⟩⟩⟩, done⟩
    · exact Nat.le_trans (Nat.le_add_left ..) pending.cost_le
    · refine (Nat.le_div_iff_mul_le pending.valid.pos).2 ?_
      simpa using pending.swap.rest_le (X := []) (by simp)
    · -- One class a side cannot close a gap of 0.
      have := apart a (.head _) b (.head _)
      cases A <;> cases B <;> simp at length gap ⊢
      grind only

end Treecsf.Level
