import Program.Rivals.Building
import Treecsf.Rivals.Folds

/-! Step 2: if each tree is one first child and one rest, the table has each rooted tree once. -/
namespace Treecsf

theorem before_iff {s t : Nat} : before s t ↔ size s < size t ∨ size s = size t ∧ s ≤ t := by
  simp [before]

namespace Table

/-- The trees are the leaf, and the joins of a tree with a rest that it leads. -/
structure Packed (T : Table) : Prop where
  height_lt : T.height < 256
  has_leaf : 0 < T.height → T.Has leaf
  size_pos : T.Has t → 0 < size t
  split : T.Has t → t = leaf ∨
    ∃ c r, T.Has c ∧ T.Has r ∧ T.leads c r ∧ size c + size r = size t ∧ T.join c r = t
  join : T.Has c → T.Has r → T.leads c r → size c + size r ≤ T.height →
    T.Has (T.join c r) ∧ T.first (T.join c r) = c ∧ T.without (T.join c r) c = r

/-- `t` is a tree of the table, with the first child `c` and the rest `r`. -/
structure Joins (T : Table) (c r t : Tree) : Prop where
  has : T.Has t
  has_first : T.Has c
  has_rest : T.Has r
  leads : T.leads c r
  join_eq : T.join c r = t
  first_eq : T.first t = c
  without_eq : T.without t c = r
  size_eq : size t = size c + size r
  one_lt : 1 < size t
  children_eq : T.children t = c :: T.children r

namespace Packed
variable {T : Table} {c r s t : Tree} (hT : T.Packed)
include hT

theorem joins (hc : T.Has c) (hr : T.Has r) (leads : T.leads c r)
    (fits : size c + size r ≤ T.height) : T.Joins c r (T.join c r) := by
  have ⟨has, first, rest⟩ := hT.join hc hr leads fits
  have sum : size (T.join c r) = size c + size r := size_name (Nat.lt_of_le_of_lt fits hT.height_lt)
  have pos := hT.size_pos hc
  have lt : 1 < size (T.join c r) := by have := hT.size_pos hr; omega
  exact ⟨has, hc, hr, leads, rfl, first, rest, sum, lt, by rw [children]; simp [*]; omega⟩

theorem cases (ht : T.Has t) : t = leaf ∨ ∃ c r, T.Joins c r t :=
  (hT.split ht).imp_right fun ⟨c, r, hc, hr, leads, sum, eq⟩ =>
    ⟨c, r, eq ▸ hT.joins hc hr leads (sum ▸ ht.size_le)⟩

theorem induction {P : ∀ t, T.Has t → Prop} (leaf : ∀ h, P leaf h)
    (join : ∀ {c r t} (J : T.Joins c r t), P r J.has_rest → P t J.has) (t) (ht : T.Has t) :
    P t ht := by
  induction n : size t using Nat.strongRecOn generalizing t with | _ _ ih
  obtain rfl | ⟨c, r, J⟩ := hT.cases ht
  · exact leaf ht
  · exact join J (ih _ (by have := hT.size_pos J.has_first; have := J.size_eq; omega) r _ rfl)

theorem children (ht : T.Has t) :
    vertices (T.children t) + 1 = size t ∧ ∀ c ∈ T.children t, T.Has c := by
  induction t, ht using hT.induction with
  | leaf => simp
  | join J ih => simpa [J.children_eq, J.size_eq, J.has_first, Nat.add_assoc] using ih

/-- The first child is the greatest. -/
theorem leads_iff (ht : T.Has t) : T.leads c t ↔ ∀ d ∈ T.children t, before d c := by
  induction t, ht using hT.induction generalizing c with
  | leaf => simp [leads]
  | join J ih =>
    have := ih.1 J.leads
    have := J.one_lt
    simp only [leads, J.first_eq, J.children_eq, List.forall_mem_cons]
    grind [before_iff]

theorem before_first (J : T.Joins c r t) : ∀ d ∈ T.children t, before d c :=
  (hT.leads_iff J.has).1 (by simp [leads, J.first_eq, before])

theorem unique (hs : T.Has s) (ht : T.Has t) (perm : (T.children s).Perm (T.children t)) :
    s = t := by
  induction s, hs using hT.induction generalizing t with
  | leaf =>
    obtain rfl | ⟨_, _, J⟩ := hT.cases ht
    · rfl
    · simp [J.children_eq] at perm
  | @join c r s I ih =>
    obtain rfl | ⟨d, q, J⟩ := hT.cases ht
    · simp [I.children_eq] at perm
    obtain rfl : c = d := by
      have := hT.before_first J c (perm.subset (by simp [I.children_eq]))
      have := hT.before_first I d (perm.symm.subset (by simp [J.children_eq]))
      grind [before_iff]
    rw [I.children_eq, J.children_eq] at perm
    rw [← I.join_eq, ← J.join_eq, ih J.has_rest perm.cons_inv]

/-- A tree `c` joins any order `r` of a forest in which no tree is greater. -/
theorem join_perm (hc : T.Has c) (hr : T.Has r ∧ (T.children r).Perm F)
    (greatest : ∀ d ∈ F, before d c) (fits : size c + vertices F < T.height) :
    T.Has (T.join c r) ∧ (T.children (T.join c r)).Perm (c :: F) := by
  have J := hT.joins hc hr.1 ((hT.leads_iff hr.1).2 fun d mem => greatest d (hr.2.subset mem))
    (by rw [← (hT.children hr.1).1, vertices_perm hr.2]; exact fits)
  exact ⟨J.has, J.children_eq ▸ hr.2.cons c⟩

theorem merge (hs : T.Has s) (ht : T.Has t) (fits : size s + size t ≤ T.height + 1)
    (enough : size s + size t ≤ fuel) : T.Has (T.merge s t fuel) ∧
      (T.children (T.merge s t fuel)).Perm (T.children s ++ T.children t) := by
  induction fuel generalizing s t with
  | zero => have := hT.size_pos hs; omega
  | succ fuel ih =>
    obtain rfl | ⟨c, r, I⟩ := hT.cases hs
    · simp [Table.merge, ht]
    obtain rfl | ⟨d, q, J⟩ := hT.cases ht
    · simp [Table.merge, hs, Nat.ne_of_gt I.one_lt]
    simp only [Table.merge, if_neg (Nat.ne_of_gt I.one_lt), if_neg (Nat.ne_of_gt J.one_lt),
      I.first_eq, J.first_eq, I.without_eq, J.without_eq]
    have sizes := And.intro I.size_eq J.size_eq
    have pos := And.intro (hT.size_pos I.has_first) (hT.size_pos J.has_first)
    have all := And.intro (hT.children hs).1 (hT.children ht).1
    have left := hT.before_first I
    have right := hT.before_first J
    split
    · rw [I.children_eq] at all left ⊢
      exact hT.join_perm (F := T.children r ++ T.children t) I.has_first
        (ih I.has_rest ht (by omega) (by omega)) (by clear ih; grind [before_iff])
        (by simp at all ⊢; omega)
    · rw [J.children_eq] at all right ⊢
      exact (hT.join_perm J.has_first (ih hs J.has_rest (by omega) (by omega))
        (by clear ih; grind [before_iff]) (by simp at all ⊢; omega)).imp_right
        (·.trans List.perm_middle.symm)

theorem graft (ht : T.Has t) (hc : T.Has c) (fits : size t + size c ≤ T.height) :
    T.Has (T.graft t c) ∧ (T.children (T.graft t c)).Perm (c :: T.children t) := by
  have := hT.size_pos ht
  have := hT.height_lt
  unfold Table.graft
  split
  next first =>
    have leads : T.leads c t := by
      obtain rfl | ⟨d, r, J⟩ := hT.cases ht
      · rfl
      · have := And.intro J.size_eq (hT.size_pos J.has_rest)
        grind [leads, J.first_eq, before_iff]
    have J := hT.joins hc ht leads (by omega)
    exact ⟨J.has, .of_eq J.children_eq⟩
  next =>
    have J := hT.joins hc (hT.has_leaf (by omega)) rfl (by simp; omega)
    have : size (T.join c leaf) = size c + 1 := J.size_eq
    exact (hT.merge ht J.has (by omega) (by omega)).imp_right
      (·.trans (by simp [J.children_eq]))

theorem complete (hF : ∀ t ∈ F, T.Has t) (fits : vertices F < T.height) :
    ∃ t, T.Has t ∧ (T.children t).Perm F := by
  induction F with
  | nil => exact ⟨leaf, hT.has_leaf fits, by simp⟩
  | cons c F ih =>
    have ⟨hc, hF⟩ := List.forall_mem_cons.1 hF
    rw [vertices_cons] at fits
    obtain ⟨t, ht, perm⟩ := ih hF (by omega)
    have := vertices_perm perm ▸ (hT.children ht).1
    exact ⟨_, (hT.graft ht hc (by omega)).imp_right (·.trans (perm.cons c))⟩

theorem valid : T.Valid where
  height_lt := hT.height_lt
  size_pos := hT.size_pos
  has_child ht := (hT.children ht).2 _
  vertices_children ht := (hT.children ht).1
  complete := hT.complete
  unique := hT.unique
  has_leaf := hT.has_leaf
  split ht lt := by
    obtain rfl | ⟨c, r, J⟩ := hT.cases ht
    · simp at lt
    · rw [J.first_eq, J.without_eq]
      exact ⟨J.has_rest, J.children_eq⟩
  merge hs ht fits := hT.merge hs ht fits (by have := hT.height_lt; omega)
  graft := hT.graft

end Treecsf.Table.Packed
