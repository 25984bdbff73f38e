import Treecsf.Graphs.Iso
import Treecsf.Rivals.Building

/-! Step 2: the shapes that the forests of the table name. -/
namespace Treecsf.Table

variable {T : Table} {t : Tree} {F G : Forest}

@[simp] theorem shape_nil : T.shape [] = .nil := by rw [shape]

theorem shape_cons (hT : T.Valid) (ht : T.Has t) :
    T.shape (t :: F) = .cons (T.shape (T.children t)) (T.shape F) := by
  rw [shape, dif_pos (by have := hT.vertices_children ht; omega)]

/-- Induction over a forest of the table, and the children of its trees. -/
theorem Valid.induction (hT : T.Valid) {P : Forest → Prop} (nil : P [])
    (cons : ∀ t F, T.Has t → (∀ c ∈ F, T.Has c) → P (T.children t) → P F → P (t :: F)) :
    ∀ F, (∀ t ∈ F, T.Has t) → P F
  | [], _ => nil
  | t :: F, h =>
    have ⟨ht, hF⟩ := List.forall_mem_cons.1 h
    have := hT.vertices_children ht
    cons t F ht hF (hT.induction nil cons _ fun _ => hT.has_child ht) (hT.induction nil cons F hF)
termination_by F => vertices F
decreasing_by all_goals simp only [vertices_cons]; omega

theorem vertices_shape (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) :
    (T.shape F).vertices = vertices F := by
  refine hT.induction (P := fun F => (T.shape F).vertices = vertices F) ?_ ?_ F hF
  · simp [Shape.vertices]
  · intro t F ht _ below rest
    simp [shape_cons hT ht, Shape.vertices, below, rest, hT.vertices_children ht]

theorem shape_iso_of_perm (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) (perm : F.Perm G) :
    (T.shape F).Iso (T.shape G) := by
  induction perm with
  | nil => exact .refl _
  | cons t _ ih =>
    have ⟨ht, hF⟩ := List.forall_mem_cons.1 hF
    simpa only [shape_cons hT ht] using .cons (.refl _) (ih hF)
  | swap a b F =>
    simpa only [shape_cons hT (hF a (by simp)), shape_cons hT (hF b (by simp))] using .swap
  | trans p _ first second => exact (first hF).trans (second fun t ht => hF t (p.mem_iff.2 ht))

end Treecsf.Table
