import Treecsf.Graphs.Iso
import Treecsf.Graphs.Trees

/-! Other shapes of the same graph: reorder the children, and move the root to a centroid. -/
namespace Treecsf

variable {G : Graph n} {A B C F : Shape}

theorem Represents.vertices_eq (h : Represents G B) : B.vertices + 1 = n := by
  obtain ⟨root, L, rfl, perm, -⟩ := h
  simpa [L.length_labels] using perm.length_eq

open Labelled in
theorem Shape.Iso.exists_labelled [DecidableEq α] (iso : B.Iso C) (L : Labelled α)
    (h : L.shape = B) : ∃ M : Labelled α, M.shape = C ∧ M.labels.Perm L.labels ∧
      ∀ root e, e ∈ M.edges root ↔ e ∈ L.edges root := by
  induction iso generalizing L with
  | nil => exact ⟨L, h, .rfl, by simp⟩
  | cons _ _ inBelow inRest =>
    obtain _ | ⟨v, below, rest⟩ := L <;> cases h
    obtain ⟨M, rfl, permM, edgesM⟩ := inBelow below rfl
    obtain ⟨N, rfl, permN, edgesN⟩ := inRest rest rfl
    exact ⟨.cons v M N, rfl, (permM.append permN).cons v, by simp [edges, edgesM, edgesN]⟩
  | swap =>
    obtain _ | ⟨u, a, _ | ⟨v, b, c⟩⟩ := L <;> cases h
    exact ⟨.cons v b (.cons u a c), rfl, List.perm_append_comm_assoc (v :: _) (u :: _) _,
      by grind [edges]⟩
  | trans _ _ first second =>
    obtain ⟨M, hM, permM, edgesM⟩ := first L h
    obtain ⟨N, hN, permN, edgesN⟩ := second M hM
    exact ⟨N, hN, permN.trans permM, by simp [edgesM, edgesN]⟩

/-- The order of children does not matter. -/
theorem Represents.of_iso (h : Represents G B) (iso : B.Iso C) : Represents G C := by
  obtain ⟨root, L, shape, perm, adjacent⟩ := h
  obtain ⟨M, shape, labels, edges⟩ := iso.exists_labelled L shape
  exact ⟨root, M, shape, (labels.cons root).trans perm, by simpa only [edges]⟩

/-- The root may move to its first child. -/
theorem Represents.reroot (h : Represents G (.cons A F)) : Represents G (.cons F A) := by
  obtain ⟨root, _ | ⟨v, below, rest⟩, shape, perm, adjacent⟩ := h <;> cases shape
  exact ⟨v, .cons root rest below, rfl, .trans (by grind [Labelled.labels]) perm,
    by grind [Labelled.edges]⟩

/-- The vertices of each tree in the list. -/
def Shape.sizes : Shape → List Nat
  | nil => []
  | cons below rest => (below.vertices + 1) :: rest.sizes

theorem Shape.le_vertices (h : s ∈ B.sizes) : s ≤ B.vertices := by
  induction B <;> grind [sizes, vertices]

theorem Shape.exists_first (h : s ∈ B.sizes) : ∃ A F, B.Iso (cons A F) ∧ A.vertices + 1 = s := by
  induction B with
  | nil => contradiction
  | cons below rest _ ih =>
    rcases List.mem_cons.1 h with rfl | h
    · exact ⟨_, _, .refl _, rfl⟩
    · obtain ⟨A, F, iso, size⟩ := ih h
      exact ⟨A, _, .trans (.cons (.refl below) iso) .swap, size⟩

/-- All branches at the root have less than half of the `n` vertices, or the first has half. -/
def Shape.Centred (n : Nat) (B : Shape) : Prop :=
  (∀ s ∈ B.sizes, 2 * s < n) ∨ ∃ A F, B = cons A F ∧ A.vertices = F.vertices

/-- Walk into the branch that has half of the vertices or more, as long as there is one. -/
theorem Represents.descend {A F : Shape} (h : Represents G (.cons A F))
    (heavy : n ≤ 2 * (A.vertices + 1)) : ∃ C, Represents G C ∧ C.Centred n := by
  have total : A.vertices + 1 + F.vertices + 1 = n := h.vertices_eq
  by_cases halves : A.vertices = F.vertices
  · exact ⟨_, h, .inr ⟨A, F, rfl, halves⟩⟩
  by_cases next : ∃ s ∈ A.sizes, n ≤ 2 * s
  · obtain ⟨s, mem, heavy⟩ := next
    obtain ⟨A', F', iso, rfl⟩ := Shape.exists_first mem
    have _smaller : A.vertices = A'.vertices + 1 + F'.vertices := iso.vertices_eq
    exact (h.reroot.of_iso (.trans (.cons (.refl F) iso) .swap)).descend heavy
  · exact ⟨_, h.reroot, .inl (by grind [Shape.sizes])⟩
termination_by A.vertices

/-- The root can be moved to a centroid. -/
theorem Represents.exists_centred (h : Represents G B) : ∃ C, Represents G C ∧ C.Centred n := by
  by_cases next : ∃ s ∈ B.sizes, n ≤ 2 * s
  · obtain ⟨s, mem, heavy⟩ := next
    obtain ⟨A, F, iso, rfl⟩ := Shape.exists_first mem
    exact (h.of_iso iso).descend heavy
  · exact ⟨B, h, .inl (by grind)⟩

end Treecsf
