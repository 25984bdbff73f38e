import Program.Successors.Choices
import Treecsf.Basics.Word
import Treecsf.Successors.Prices

/-! Step 8: `Choices.add` lists each choice of classes whose costs fit. -/
namespace Treecsf.Choices
variable {found : Choices} {us chosen : Classes}

/-- Some sum, with its label, stands for the classes `us`. -/
def Lists (found : Choices) (start : Word) (us : Classes) : Prop :=
  ∃ (i : Nat) (label : Classes), found.sums[i]? = some (start + total id us) ∧
    found.labels[i]? = some label ∧ (spell start label (start + total id us)).Perm us

theorem Lists.perm (h : found.Lists start us) (perm : us.Perm us') : found.Lists start us' :=
  have ⟨i, label, sum, labelled, spelt⟩ := h
  ⟨i, label, total_perm perm ▸ ⟨sum, labelled, spelt.trans perm⟩⟩

private theorem lists_finish {sums labels aligned} (h : (mk sums labels aligned).Lists start us ∨
      ∃ u ∈ classes.toList.drop i, us = u :: chosen ∧ sum = start + total id chosen) :
    (finish classes i chosen sum sums labels aligned).Lists start us := by
  fun_induction finish classes i chosen sum sums labels aligned with
  | case2 i _ _ _ le => simpa [List.drop_eq_nil_of_le (Nat.le_of_not_lt le)] using h
  | case1 i sums labels aligned lt ih =>
    rw [List.drop_eq_getElem_cons (i := i) lt] at h
    obtain ⟨k, label, at_, labelled, spelt⟩ | ⟨u, mem, rfl, rfl⟩ := h
    · exact ih (.inl ⟨k, label, by grind, by grind, spelt⟩)
    obtain rfl | mem := List.mem_cons.1 mem
    · refine ih (.inl ⟨sums.size, chosen, ?_, by simp [aligned], .of_eq ?_⟩)
      all_goals simp [spell]; grind only
    · exact ih (.inr ⟨u, mem, rfl, rfl⟩)

/-- What is listed stays so. -/
theorem Lists.add (h : found.Lists start us) :
    (found.add chosen sum spare k prices i).Lists start us := by
  fun_induction Choices.add found chosen sum spare k prices i with
  | case3 _ _ _ _ _ _ _ _ _ ih => exact ih (lists_finish (.inl h))
  | case5 _ _ _ _ _ _ _ _ _ _ _ _ taken _ ih => exact ih (taken h)
  | case6 _ _ _ _ _ _ _ _ _ _ ih => exact ih h
  | _ => exact h

/-- The tag has a price, from place `i` of the first on. -/
private def From (i : Nat) (tag : Word × Nat) : List Price → Prop
  | [] => False
  | p :: rest => tag.1 ∈ p.classes.toList.drop i ∧ p.cost ≤ tag.2 ∨ Priced rest tag

private theorem From.of_priced (h : Priced prices tag) : From 0 tag prices := by
  cases prices <;> simp_all [From, Priced]

private theorem From.first_le (order : Ascending (p :: rest)) (h : From i tag (p :: rest)) :
    p.cost ≤ tag.2 :=
  h.elim (·.2) fun ⟨_, mem, _, le⟩ => Nat.le_trans (order.first_le (.tail _ mem)) le

private theorem length_mul_le {tags : List (Word × Nat)} (h : ∀ tag ∈ tags, cost ≤ tag.2) :
    tags.length * cost ≤ (tags.map (·.2)).sum := by
  induction tags with
  | nil => simp
  | cons tag tags ih =>
    have ⟨first, later⟩ := List.forall_mem_cons.1 h
    simpa [Nat.succ_mul, Nat.add_comm] using Nat.add_le_add first (ih later)

private theorem lists_from {tags : List (Word × Nat)} (origin : sum = start + total id chosen)
    (order : Ascending prices) (priced : ∀ tag ∈ tags, From i tag prices)
    (length : tags.length = k + 1) (fits : (tags.map (·.2)).sum ≤ spare) :
    (found.add chosen sum spare k prices i).Lists start (tags.map (·.1) ++ chosen) := by
  fun_induction Choices.add found chosen sum spare k prices i generalizing tags with
  | case1 => exact (List.exists_mem_of_length_eq_add_one length).elim (priced · · |>.elim)
  | case2 | case4 =>
    have := length ▸ length_mul_le fun tag mem => (priced tag mem).first_le order
    grind only
  | case3 =>
    rename_i ih
    obtain ⟨tag, rfl⟩ := List.length_eq_one_iff.1 length
    obtain now | later := priced tag (.head _)
    · exact (lists_finish (.inr ⟨_, now.1, rfl, origin⟩)).add
    · exact ih origin order.of_cons (List.forall_mem_singleton.2 (.of_priced later)) rfl fits
  | case5 =>
    rename_i i _ lt u _ taken _ omitted
    by_cases mem : ∃ tag ∈ tags, tag.1 = u
    · obtain ⟨tag, mem, same⟩ := mem
      have := (priced tag mem).first_le order
      obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
      refine (taken (tags := before ++ after) (by simp only [total_cons, id]; grind only) order
        (fun t mem => priced t (by grind)) (by simp at length ⊢; omega)
        (by simp at fits ⊢; omega)).add.perm ?_
      exact List.perm_middle.trans (by simpa [same] using List.perm_middle.symm)
    · refine omitted origin order (fun tag own => (priced tag own).imp_left (.imp_left ?_))
        length fits
      rw [List.drop_eq_getElem_cons (i := i) lt, List.mem_cons]
      exact (·.resolve_left fun same => mem ⟨tag, own, same⟩)
  | case6 =>
    rename_i le ih
    refine ih origin order.of_cons (fun tag mem => .of_priced ?_) length fits
    simpa [From, List.drop_eq_nil_of_le (Nat.le_of_not_lt le)] using priced tag mem

/-- The classes of `k + 1` tags are listed, if they have prices and their costs fit. -/
theorem lists_add {tags : List (Word × Nat)} (origin : sum = start + total id chosen)
    (order : Ascending prices) (priced : ∀ tag ∈ tags, Priced prices tag)
    (length : tags.length = k + 1) (fits : (tags.map (·.2)).sum ≤ spare) :
    (found.add chosen sum spare k prices 0).Lists start (tags.map (·.1) ++ chosen) :=
  lists_from origin order (fun tag mem => .of_priced (priced tag mem)) length fits

end Treecsf.Choices
