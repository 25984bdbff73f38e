import Program.Basics.Lists

/-! What the unordered lists hold. -/
namespace Treecsf

@[simp] theorem _root_.List.onto_eq {items found : List α} :
    items.onto found = items.reverse ++ found := by
  cases items <;> simp [List.onto]

@[simp] theorem _root_.List.mem_gather {items : List α} {f : α → List β} :
    y ∈ items.gather f ↔ ∃ x ∈ items, y ∈ f x := by
  simp [List.gather]; grind

@[simp] theorem _root_.Array.mem_gather {items : Array α} {f : α → List β} :
    y ∈ items.gather f ↔ ∃ x ∈ items, y ∈ f x := by
  rw [Array.gather, ← Array.foldl_toList, ← List.gather, List.mem_gather]
  simp

theorem _root_.Nat.fold_eq_foldl_range (n : Nat) (f : Nat → σ → σ) (start : σ) :
    n.fold (fun i _ => f i) start = (List.range n).foldl (fun state i => f i state) start := by
  induction n <;> simp [List.range_succ, *]

@[simp] theorem _root_.Nat.mem_gather {n : Nat} {f : Nat → List β} :
    y ∈ n.gather f ↔ ∃ i < n, y ∈ f i := by
  rw [Nat.gather, Nat.fold_eq_foldl_range, ← List.gather, List.mem_gather]
  simp

/-- A fold has a property if it starts with it or one turn brings it about, and no turn loses it. -/
theorem foldl_reaches {f : σ → α → σ} {l : List α} (P : σ → Prop) (keeps : ∀ s x, P s → P (f s x))
    (h : P start ∨ ∃ x ∈ l, ∀ s, P (f s x)) : P (l.foldl f start) := by
  induction l generalizing start <;> grind

/-- An item is reached if it passes the test, and the items that pass come first. -/
theorem _root_.Array.subset_gatherWhile {items : Array α} {test : α → Bool} {f : α → List β}
    (order : items.toList.Pairwise fun a b => test b → test a) (mem : x ∈ items) (passes : test x) :
    f x ⊆ items.gatherWhile test f := by
  obtain ⟨k, lt, rfl⟩ := Array.mem_iff_getElem.1 mem
  have before (i) (h : i < k) : test items[i] :=
    List.pairwise_iff_getElem.1 order i k (by grind) lt h passes
  suffices ∀ i found y, y ∈ found ∨ i ≤ k ∧ y ∈ f items[k] → y ∈ items.gatherWhile test f i found
    from fun y h => this 0 [] y (by simpa)
  intro i found y
  fun_induction Array.gatherWhile <;> grind [List.onto_eq]

@[simp] theorem mem_given [Decidable c] {l : List α} : x ∈ given c l ↔ c ∧ x ∈ l := by
  simp [given]

@[simp] theorem mem_distinct [BEq α] [LawfulBEq α] [Hashable α] {l : List α} :
    x ∈ distinct l ↔ x ∈ l := by
  have inserted (s : Std.HashSet α) : x ∈ l.foldl (·.insert ·) s ↔ x ∈ s ∨ x ∈ l := by
    induction l generalizing s <;> grind
  unfold distinct
  split <;> simp [inserted]

theorem sortBy_spec (key : α → Nat) (items : List α) :
    (sortBy key items).Perm items ∧ (sortBy key items).Pairwise (key · ≤ key ·) := by
  have perm (x) (l : List α) : (sortBy.insert key x l).Perm (x :: l) := by
    fun_induction sortBy.insert with
    | case3 _ _ _ ih => exact (ih.cons _).trans (.swap ..)
    | _ => rfl
  have order (x) (l : List α) (h : l.Pairwise (key · ≤ key ·)) :
      (sortBy.insert key x l).Pairwise (key · ≤ key ·) := by
    fun_induction sortBy.insert <;> simp_all [(perm ..).mem_iff] <;> grind
  rw [sortBy, List.foldl_eq_foldr_reverse]
  refine And.imp_left (List.Perm.trans · items.reverse_perm) ?_
  induction items.reverse with
  | nil => simp
  | cons x l ih => exact ⟨(perm ..).trans (ih.1.cons x), order _ _ ih.2⟩

@[simp] theorem inParallel_eq {f : α → β} : inParallel f items = items.map f := by
  simp [inParallel, Task.spawn, Function.comp_def]

/-- Any order of the images comes from an order of the items. -/
theorem exists_perm_map {items : List α} {f : α → β} {images : List β}
    (h : images.Perm (items.map f)) :
    ∃ other : List α, items.Perm other ∧ other.map f = images := by
  induction images generalizing items with
  | nil => exact ⟨items, .rfl, h.symm.eq_nil⟩
  | cons y images ih =>
    obtain ⟨x, mem, rfl⟩ := List.mem_map.1 (h.subset (.head _))
    obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
    obtain ⟨other, perm, rfl⟩ := ih (h.trans (List.perm_middle.map f)).cons_inv
    exact ⟨x :: other, List.perm_middle.trans (perm.cons x), rfl⟩

end Treecsf
