import Program.Rivals.Table

/-! Names, and the number of vertices in a forest. -/
namespace Treecsf

theorem size_eq {t : Nat} : size t = t % 256 := UInt8.toNat_ofNat'
theorem size_lt : size t < 256 := UInt8.toNat_lt _
@[simp] theorem size_leaf : size leaf = 1 := rfl

theorem size_name (h : j < 256) : size (name j i) = j := by rw [size_eq, name]; omega
theorem place_name (h : j < 256) : place (name j i) = i := by unfold place name; omega
theorem name_size_place (t : Nat) : name (size t) (place t) = t :=
  size_eq ▸ Nat.div_add_mod t 256

theorem ByTree.at_eq [Inhabited α] {values : ByTree α} :
    values.at t = (values.getD (size t) #[]).getD (place t) default := by
  unfold ByTree.at
  split <;> simp [*]

theorem vertices_eq_sum (F : Forest) : vertices F = (F.map size).sum := by
  rw [List.sum_eq_foldl, List.foldl_map]; rfl

@[simp] theorem vertices_nil : vertices [] = 0 := rfl

@[simp] theorem vertices_cons : vertices (t :: F) = size t + vertices F := by
  simp [vertices_eq_sum]

@[simp] theorem vertices_append : vertices (F ++ G) = vertices F + vertices G := by
  simp [vertices_eq_sum]

theorem vertices_perm (h : F.Perm G) : vertices F = vertices G := by
  simpa only [vertices_eq_sum] using (h.map size).sum_nat

theorem size_le_vertices (h : t ∈ F) : size t ≤ vertices F := by
  simp [vertices_perm (List.perm_cons_erase h)]

end Treecsf
