import Treecsf.Statement

/-! `Joined` can be computed in a finite graph. Only the instance at the end is used. -/
namespace Treecsf

variable [DecidableEq α] (edge : α → α → Prop) [DecidableRel edge]

/-- Moves vertices from `outside` to `inside` for as long as an edge leads out. -/
def reach (inside outside : List α) : List α :=
  match _h : outside.find? fun w => inside.any (edge · w) with
  | none => inside
  | some w => reach (w :: inside) (outside.erase w)
termination_by outside.length
decreasing_by have := List.mem_of_find?_eq_some _h; grind

theorem mem_reach (all : ∀ w, w ∈ inside ∨ w ∈ outside) (start : u ∈ inside)
    (joined : ∀ w ∈ inside, Joined edge u w) :
    v ∈ reach edge inside outside ↔ Joined edge u v := by
  fun_induction reach edge inside outside with
  | case1 inside outside h =>
    have closed : ∀ a ∈ inside, ∀ b, edge a b → b ∈ inside := by simp at h; grind
    refine ⟨joined v, ?_⟩
    rintro (rfl | walk)
    · exact start
    · induction walk <;> grind
  | case2 inside outside w h ih =>
    obtain ⟨a, ha, step⟩ : ∃ a ∈ inside, edge a w := by simpa using List.find?_some h
    refine ih (by grind) (by simp [start]) (List.forall_mem_cons.2 ⟨?_, joined⟩)
    exact .inr ((joined a ha).elim (· ▸ .single step) (·.tail step))

instance (edge : Fin n → Fin n → Prop) [DecidableRel edge] : DecidableRel (Joined edge) :=
  fun u v => decidable_of_iff (v ∈ reach edge [u] (List.finRange n))
    (mem_reach edge (by simp) (by simp) (by simp [Joined]))

end Treecsf
