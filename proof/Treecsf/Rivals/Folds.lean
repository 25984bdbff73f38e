import Treecsf.Rivals.Definitions

/-! What holds of any table: its trees of one size, and the folds over trees and children. -/
namespace Treecsf.Table

variable {T : Table} {t : Tree}

theorem Has.size_le (h : T.Has t) : size t ≤ T.height := by
  unfold Has count at h
  grind [height]

theorem mem_trees (hj : j < 256) : t ∈ T.trees j ↔ T.Has t ∧ size t = j := by
  simp only [trees, List.mem_map, List.mem_range, Has]
  constructor
  · rintro ⟨i, hi, rfl⟩
    simpa [size_name hj, place_name hj]
  · rintro ⟨ht, rfl⟩
    exact ⟨_, ht, name_size_place t⟩

@[simp] theorem children_leaf : T.children leaf = [] := by rw [children]; rfl

theorem foldTrees_eq {f : σ → Tree → σ} : T.foldTrees j f s = (T.trees j).foldl f s := by
  unfold foldTrees trees
  induction T.count j <;> simp [List.range_succ, *]

theorem foldChildren_eq {f : σ → Tree → σ} :
    T.foldChildren t f s = (T.children t).foldl f s := by
  fun_induction foldChildren <;> rw [children] <;> grind

theorem absent_eq : T.absent t p = vertices ((T.children t).filter (!p ·)) := by
  rw [absent, foldChildren_eq, vertices, List.foldl_filter]
  congr; funext n c
  cases p c <;> rfl

end Treecsf.Table
