import Program.Rivals.Recursion
import Treecsf.Rivals.Table

/-! What each `step` keeps true holds of all that `tabulate` and `fill` compute. -/
namespace Treecsf.Table
variable [Inhabited α] {T : Table} {step : Tree → List α → α} {f : Tree → α}

theorem row_eq {α} {f : Tree → α} : T.row j f = ((T.trees j).map f).toArray := by
  simp [row, foldTrees_eq]

theorem at_of_row {rows : ByTree α} (ht : T.Has t) (h : rows[size t]? = some (T.row (size t) f)) :
    rows.at t = f t := by
  simp [ByTree.at_eq, h, row_eq, trees, show place t < T.count (size t) from ht, name_size_place]

@[simp] theorem size_tabulate {α} {step : ByTree α → Tree → α} :
    (T.tabulate step n).size = n + 1 := by
  induction n <;> simp [tabulate, *]

theorem size_fill : (T.fill step n).size = n + 1 := size_tabulate

/-- Each of the `known` values has the property `P`. -/
def Knows (T : Table) (known : ByTree α) (P : Tree → α → Prop) : Prop :=
  ∀ t, T.Has t → size t < known.size → P t (known.at t)

variable (hT : T.Valid)
include hT

theorem size_child_lt (ht : T.Has t) (child : c ∈ T.children t) : size c < size t := by
  have := hT.vertices_children ht
  have := size_le_vertices child
  omega

/-- A tree has no children, or a first child and a rest, which are both smaller. -/
theorem Valid.cases (ht : T.Has t) : size t = 1 ∧ T.children t = [] ∨ size t ≠ 1 ∧ ∃ c r,
    T.first t = c ∧ T.without t c = r ∧ T.children t = c :: T.children r ∧ T.Has c ∧ T.Has r ∧
      size c < size t ∧ size r < size t := by
  by_cases one : size t = 1
  · exact .inl ⟨one, by rw [children]; simp [one]⟩
  have lt : 1 < size t := by have := hT.size_pos ht; omega
  have ⟨hr, children⟩ := hT.split ht lt
  have child : T.first t ∈ T.children t := children ▸ List.mem_cons_self
  have hc := hT.has_child ht child
  exact .inr ⟨one, _, _, rfl, rfl, children, hc, hr, size_child_lt hT ht child,
    size_without_lt lt (hT.size_pos hc)⟩

theorem knows_tabulate {step : ByTree α → Tree → α} {P : Tree → α → Prop}
    (keeps : ∀ known t, T.Has t → size t ≤ n → known.size = size t → T.Knows known P →
      P t (step known t)) : T.Knows (T.tabulate step n) P := by
  induction n with
  | zero => exact fun t ht lt => by have := hT.size_pos ht; rw [size_tabulate] at lt; omega
  | succ n ih =>
    have ih := ih fun known t ht le => keeps known t ht (by omega)
    intro t ht lt
    rw [size_tabulate] at lt
    by_cases top : size t = n + 1
    · rw [at_of_row ht (by rw [tabulate, top, Array.getElem?_push, if_pos size_tabulate.symm])]
      exact keeps _ t ht (by omega) (by simp [top]) ih
    · simpa [tabulate, ByTree.at_eq, Array.getElem?_push, top] using ih t ht (by simp; omega)

theorem tabulate_eq {step : ByTree α → Tree → α}
    (obeys : ∀ known t, T.Has t → size t ≤ n →
      (∀ s, T.Has s → size s < size t → known.at s = f s) → step known t = f t)
    (ht : T.Has t) (le : size t ≤ n) : (T.tabulate step n).at t = f t :=
  knows_tabulate (P := fun t value => value = f t) hT
    (fun known t ht le top knows => obeys known t ht le (top ▸ knows)) t ht (by simp; omega)

theorem fill_eq (obeys : ∀ t, T.Has t → size t ≤ n → step t ((T.children t).map f) = f t)
    (ht : T.Has t) (le : size t ≤ n) : (T.fill step n).at t = f t := by
  refine tabulate_eq hT (fun known t ht le knows => ?_) ht le
  rw [← obeys t ht le, List.map_congr_left fun c child =>
    knows c (hT.has_child ht child) (size_child_lt hT ht child)]

end Treecsf.Table
