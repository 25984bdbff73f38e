import Program.Basics.Lists

/-! What the unordered lists hold. -/
namespace Treecsf

@[simp] theorem _root_.List.mem_gather {items : List α} {f : α → List β} :
    y ∈ items.gather f ↔ ∃ x ∈ items, y ∈ f x := by
  simp [List.gather, List.reverseAux_eq]; grind

@[simp] theorem _root_.Array.mem_gather {items : Array α} {f : α → List β} :
    y ∈ items.gather f ↔ ∃ x ∈ items, y ∈ f x := by
  rw [Array.gather, ← Array.foldl_toList, ← List.gather, List.mem_gather]
  simp

@[simp] theorem mem_given [Decidable c] {l : List α} : x ∈ given c l ↔ c ∧ x ∈ l := by
  simp [given]

@[simp] theorem mem_distinct [BEq α] [LawfulBEq α] [Hashable α] {l : List α} :
    x ∈ distinct l ↔ x ∈ l := by
  have inserted (s : Std.HashSet α) : x ∈ l.foldl (·.insert ·) s ↔ x ∈ s ∨ x ∈ l := by
    induction l generalizing s <;> grind
  unfold distinct
  split <;> simp [inserted]

end Treecsf
