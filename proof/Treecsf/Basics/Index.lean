import Program.Basics.Index

/-! What an index holds. -/
namespace Treecsf.Index
variable {index : Index α} {items : Array α}

theorem find_add :
    (index.add key x).find k = if key = k then (index.find k).push x else index.find k := by
  simp only [add, find, Std.HashMap.getD_alter, beq_iff_eq]
  split
  · subst key
    rw [Std.HashMap.getD_eq_getD_getElem?]
    cases index[k]? <;> rfl
  · rfl

/-- The items in their order, each as often as it has the key. -/
theorem toList_find_of : ((of items keys).find k).toList =
    items.toList.flatMap fun x => .replicate ((keys x).count k) x := by
  have one (x) (ks : List Word) (index : Index α) : ((ks.foldl (add · · x) index).find k).toList =
      (index.find k).toList ++ .replicate (ks.count k) x := by
    induction ks generalizing index with
    | nil => simp
    | cons key ks ih => by_cases h : key = k <;> simp [ih, find_add, h, List.replicate_succ]
  have all (l : List α) (index : Index α) :
      ((l.foldl (fun index x => (keys x).foldl (add · · x) index) index).find k).toList =
        (index.find k).toList ++ l.flatMap fun x => .replicate ((keys x).count k) x := by
    induction l generalizing index <;> simp [*]
  rw [of, ← Array.foldl_toList, all]
  simp [find]

theorem mem_find_of : x ∈ (of items keys).find k ↔ x ∈ items ∧ k ∈ keys x := by
  simp [← Array.mem_toList_iff, toList_find_of, List.count_eq_zero]

theorem mem_toList (h : x ∈ index.find k) : (k, index.find k) ∈ index.toList := by
  rw [Std.HashMap.mem_toList_iff_getElem?_eq_some]
  rw [find, Std.HashMap.getD_eq_getD_getElem?] at h ⊢
  cases found : index[k]? <;> simp_all

theorem mem_keys (h : x ∈ index.find k) : k ∈ index.keys :=
  Std.HashMap.map_fst_toList_eq_keys (m := index) ▸ List.mem_map_of_mem (mem_toList h)

open Std.DHashMap.Internal in
private theorem values_eq : index.values = index.toList.map (·.2) := by
  simp [Std.HashMap.values, Std.DHashMap.values, Std.HashMap.toList, Std.DHashMap.Const.toList,
    Raw.values_eq_values_toListModel, Raw.Const.toList_eq_toListModel_map,
    Std.Internal.List.values_eq_map]

theorem mem_values (h : x ∈ index.find k) : index.find k ∈ index.values :=
  values_eq ▸ List.mem_map_of_mem (mem_toList h)

theorem exists_key (h : items ∈ index.values) : ∃ k, index.find k = items := by
  obtain ⟨⟨k, _⟩, mem, rfl⟩ := List.mem_map.1 (values_eq ▸ h)
  exact ⟨k, by simp [find, Std.HashMap.getD_eq_getD_getElem?,
    Std.HashMap.mem_toList_iff_getElem?_eq_some.1 mem]⟩

end Treecsf.Index
