import Program.Basics.Seen

/-! `unseen` drops only keys that were seen before, or that it has kept. -/
namespace Treecsf

/-- Each key that was seen has the property. -/
def Seen.All (seen : Seen) (P : Word → Prop) : Prop := ∀ key ∈ seen.slots, key ≠ 0 → P key

theorem Seen.all_withRoomFor : (withRoomFor n).All P := fun _ mem zero =>
  absurd (Array.eq_of_mem_replicate mem) zero

theorem unseen_spec {seen : Seen} (P : Word → Prop) (h : seen.All fun key => P key ∨ key ∈ new) :
    (unseen keys i seen new).1.All (fun key => P key ∨ key ∈ (unseen keys i seen new).2) ∧
      ∀ key, key ∈ new ∨ key ∈ keys.toList.drop i → P key ∨ key ∈ (unseen keys i seen new).2 := by
  fun_induction unseen keys i seen new with
  | case1 i seen new lt key slot old ih =>
    have : key ∈ seen.slots := Array.mem_of_getElem? (i := slot) <| by
      rw [Array.getD_eq_getD_getElem?, Option.getD_eq_iff] at old
      exact old.2.resolve_right fun zero => old.1 zero.2.symm
    refine (ih h).imp_right fun later k mem => ?_
    rw [List.drop_eq_getElem_cons (i := i) lt, List.mem_cons] at mem
    obtain mem | rfl | mem := mem
    · exact later k (.inl mem)
    · exact (h _ this old.1).elim .inl (later _ <| .inl ·)
    · exact later k (.inr mem)
  | case2 i seen new lt key slot _ ih =>
    refine (ih fun k mem zero => ?_).imp_right fun later k mem => later k ?_
    · obtain mem | rfl := Array.mem_or_eq_of_mem_setIfInBounds mem
      · exact (h k mem zero).imp_right (Array.mem_push_of_mem _)
      · exact .inr Array.mem_push_self
    · rw [List.drop_eq_getElem_cons (i := i) lt, List.mem_cons] at mem
      simpa only [Array.mem_push, or_assoc, key, Array.getElem_toList] using mem
  | case3 i seen new le =>
    rw [List.drop_eq_nil_of_le (by simpa using le)]
    exact ⟨h, by simp +contextual⟩

end Treecsf
