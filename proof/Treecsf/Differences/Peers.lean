import Program.Differences.Peers
import Treecsf.Basics.Multiset

/-! The quick test on a first child passes all trees that fit. -/
namespace Treecsf

private theorem mark_lt : mark t < 64 := Nat.mod_lt _ (by decide)

theorem bit_marks {F : Forest} (mem : t ∈ F) : (marks F).toBitVec.getLsbD (mark t) := by
  have := mark_lt (t := t)
  suffices ∀ bits : UInt64, bits.toBitVec.getLsbD (mark t) ∨ t ∈ F →
      (F.foldl (fun bits t => bits ||| 1 <<< (mark t).toUInt64) bits).toBitVec.getLsbD (mark t)
    from this 0 (.inr mem)
  clear mem
  induction F with
  | nil => simp
  | cons s F ih =>
    refine fun bits h => ih _ ?_
    obtain h | _ | ⟨_, h⟩ := h
    · simp [h]
    · simp [Nat.mod_eq_of_lt this, this]
    · exact .inr h

namespace Peer

@[simp] theorem tree_of : (of T t).tree = t := by
  rw [of, tree, place_name size_lt, place_name (Nat.lt_trans mark_lt (by decide))]

/-- The test passes if each child is either small or in the forest. -/
theorem mayFit_of_children {F : Forest} (h : ∀ c ∈ T.children t, size c ≤ most ∨ c ∈ F) :
    (of T t).mayFit most (marks F) := by
  have first : let c := if 1 < size t then T.first t else 0; size c ≤ most ∨ c ∈ F := by
    rw [Table.children] at h
    grind [show size 0 = 0 from rfl]
  rw [of, mayFit, size_name size_lt, place_name size_lt,
    size_name (Nat.lt_trans mark_lt (by decide))]
  generalize (if 1 < size t then T.first t else 0) = c at first
  obtain small | mem := first
  · simp [small]
  · refine Bool.or_eq_true_iff.2 (.inr (bne_iff_ne.2 fun zero => ?_))
    have := congrArg (·.toBitVec.getLsbD 0) zero
    simp [Nat.mod_eq_of_lt mark_lt, bit_marks mem] at this

/-- The test passes if the tree costs at most `most`. -/
theorem mayFit_of_cost {F : Forest} (h : vertices (minus (T.children t) F) ≤ most) :
    (of T t).mayFit most (marks F) :=
  mayFit_of_children fun _ mem => Classical.or_iff_not_imp_right.2 fun absent =>
    Nat.le_trans (size_le_minus mem absent) h

end Treecsf.Peer
