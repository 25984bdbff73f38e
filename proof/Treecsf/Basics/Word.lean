import Program.Basics.Ring

/-! Sums of words. -/
namespace Treecsf

@[simp] theorem total_nil : total f [] = 0 := rfl

theorem total_perm {l m : List α} (h : l.Perm m) : total f l = total f m :=
  h.foldl_eq' (by grind) 0

@[simp] theorem total_cons {l : List α} : total f (a :: l) = f a + total f l := by
  rw [total_perm (List.perm_append_singleton a l).symm]
  simp only [total, List.foldl_append, List.foldl]
  grind

@[simp] theorem total_append {l m : List α} : total f (l ++ m) = total f l + total f m := by
  induction l <;> simp <;> grind

theorem total_map {l : List α} {g : α → β} : total f (l.map g) = total (fun a => f (g a)) l :=
  List.foldl_map

theorem total_congr {l : List α} (h : ∀ a ∈ l, f a = g a) : total f l = total g l := by
  induction l <;> simp_all

end Treecsf
