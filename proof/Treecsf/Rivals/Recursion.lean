import Program.Rivals.Recursion
import Treecsf.Rivals.Table

/-! `fill` and `evaluate` compute any function `f` that obeys their `step`. -/
namespace Treecsf.Table
variable [Inhabited α] {T : Table} {step : Tree → List α → α} {f : Tree → α}

theorem at_of_row {rows : ByTree α} (ht : T.Has t) (h : rows[size t]? = some (T.row (size t) f)) :
    rows.at t = f t := by
  simp [ByTree.at, h, row, show place t < T.count (size t) from ht, name_size_place]

theorem size_fill : (T.fill step n).size = n + 1 := by induction n <;> simp [fill, *]

variable (hT : T.Valid)
include hT

theorem size_child_lt (ht : T.Has t) (child : c ∈ T.children t) : size c < size t := by
  have := hT.vertices_children ht
  have := size_le_vertices child
  omega

theorem fill_eq (obeys : ∀ t, T.Has t → size t ≤ n → step t ((T.children t).map f) = f t)
    (ht : T.Has t) (le : size t ≤ n) : (T.fill step n).at t = f t := by
  induction n generalizing t with
  | zero => have := hT.size_pos ht; omega
  | succ n ih =>
    have ih {t} := @ih t fun t ht le => obeys t ht (by omega)
    by_cases top : size t = n + 1
    · rw [at_of_row ht (by rw [fill, top, Array.getElem?_push, if_pos size_fill.symm]),
        ← obeys t ht le]
      exact congrArg _ <| List.map_congr_left fun c child =>
        ih (hT.has_child ht child) (by have := size_child_lt hT ht child; omega)
    · rw [← ih ht (by omega)]
      simp [fill, ByTree.at, Array.getElem?_push, size_fill, top]

theorem evaluate_eq (obeys : ∀ t, T.Has t → step t ((T.children t).map f) = f t) (ht : T.Has t)
    (le : size t ≤ fuel) : T.evaluate step (T.fill step n) t fuel = f t := by
  induction fuel generalizing t with
  | zero => have := hT.size_pos ht; omega
  | succ fuel ih =>
    rw [evaluate, size_fill]
    split
    · exact fill_eq hT (fun t ht _ => obeys t ht) ht (by omega)
    · rw [← obeys t ht]
      exact congrArg _ <| List.map_congr_left fun c child =>
        ih (hT.has_child ht child) (by have := size_child_lt hT ht child; omega)

end Treecsf.Table
