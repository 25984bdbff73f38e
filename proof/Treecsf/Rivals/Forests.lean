import Treecsf.Graphs.Centroid
import Treecsf.Rivals.Table

/-! Every tree has a forest in the table, and the order of that forest does not matter. -/
namespace Treecsf.Table

variable {T : Table} {G : Graph n} {B : Shape} {F F' : Forest}

/-- Every rooted tree up to the table's height has a name. -/
theorem exists_name (hT : T.Valid) (fits : B.vertices < T.height)
    (named : ∃ F, (∀ t ∈ F, T.Has t) ∧ B.Iso (T.shape F)) :
    ∃ t, T.Has t ∧ size t = B.vertices + 1 ∧ B.Iso (T.shape (T.children t)) := by
  obtain ⟨F, hF, iso⟩ := named
  have total := iso.vertices_eq.trans (vertices_shape hT hF)
  obtain ⟨t, ht, perm⟩ := hT.complete hF (by omega)
  exact ⟨t, ht, by rw [← hT.vertices_children ht, vertices_perm perm, total],
    iso.trans (shape_iso_of_perm hT hF perm.symm)⟩

/-- A list of rooted trees, none above the table's height, is a forest of names. -/
theorem exists_names (hT : T.Valid) (fits : ∀ s ∈ B.sizes, s ≤ T.height) :
    ∃ F, (∀ t ∈ F, T.Has t) ∧ B.Iso (T.shape F) ∧ F.map size = B.sizes := by
  induction B with
  | nil => exact ⟨[], by simp [Shape.Iso.nil, Shape.sizes]⟩
  | cons below rest inBelow inRest =>
    have ⟨first, others⟩ := List.forall_mem_cons.1 fits
    obtain ⟨C, hC, isoC, -⟩ := inBelow fun s mem => by have := Shape.le_vertices mem; omega
    obtain ⟨t, ht, total, isoT⟩ := exists_name hT first ⟨C, hC, isoC⟩
    obtain ⟨F, hF, isoF, sizes⟩ := inRest others
    exact ⟨t :: F, List.forall_mem_cons.2 ⟨ht, hF⟩, shape_cons hT ht ▸ .cons isoT isoF,
      by simp [Shape.sizes, total, sizes]⟩

theorem rooted_of_small (h : ∀ t ∈ F, 2 * size t < n) : T.rooted n F = F := by
  cases F <;> grind [rooted]

/-- Two halves `a` and `b` make the tree that hangs `b` from the root of `a`. -/
theorem represents_halves (hT : T.Valid) (ha : T.Has a) (hb : T.Has b) (half : 2 * size a = n) :
    Represents G (T.shape (T.rooted n [a, b])) ↔
      Represents G (.cons (T.shape (T.children b)) (T.shape (T.children a))) := by
  have has : ∀ t ∈ b :: T.children a, T.Has t :=
    List.forall_mem_cons.2 ⟨hb, fun _ => hT.has_child ha⟩
  have perm := List.perm_append_singleton b (T.children a)
  rw [rooted, if_pos half, ← shape_cons hT hb]
  exact ⟨(·.of_iso (shape_iso_of_perm hT (fun t mem => has t (perm.subset mem)) perm)),
    (·.of_iso (shape_iso_of_perm hT has perm.symm))⟩

/-- Every tree on `n` vertices has a forest in a table that reaches `n / 2`. -/
theorem exists_forest (hT : T.Valid) (tree : IsTree G) (pos : 0 < n) (fits : n / 2 ≤ T.height) :
    ∃ F, (∀ t ∈ F, T.Has t) ∧ Centred n F ∧ Represents G (T.shape (T.rooted n F)) := by
  obtain ⟨_, h⟩ := tree.exists_represents pos
  obtain ⟨B, h, light | ⟨A, C, rfl, halves⟩⟩ := h.exists_centred
  · obtain ⟨F, hF, iso, sizes⟩ := exists_names (B := B) hT (by grind)
    have small : ∀ t ∈ F, 2 * size t < n := by simpa [← sizes] using light
    refine ⟨F, hF, .inl ⟨?_, small⟩, (rooted_of_small small).symm ▸ h.of_iso iso⟩
    rw [← vertices_shape hT hF, (h.of_iso iso).vertices_eq]
  · have total : A.vertices + 1 + C.vertices + 1 = n := h.vertices_eq
    have named (B : Shape) (fits : B.vertices < T.height) := exists_name hT fits <|
      have ⟨F, hF, iso, _⟩ := exists_names (B := B) hT fun s mem => by
        have := Shape.le_vertices mem; omega
      ⟨F, hF, iso⟩
    obtain ⟨a, ha, sizeA, isoA⟩ := named A (by omega)
    obtain ⟨c, hc, sizeC, isoC⟩ := named C (by omega)
    exact ⟨[c, a], by simp [ha, hc], .inr ⟨rfl, by grind⟩,
      (represents_halves hT hc ha (by omega)).2 (h.of_iso (.cons isoA isoC))⟩

/-- The order of a forest does not matter, even where it decides which half holds the root. -/
theorem represents_of_perm (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) (centred : Centred n F)
    (perm : F.Perm F') (h : Represents G (T.shape (T.rooted n F))) :
    Represents G (T.shape (T.rooted n F')) := by
  rcases centred with ⟨-, small⟩ | ⟨two, half⟩
  · rw [rooted_of_small small] at h
    rw [rooted_of_small fun t mem => small t (perm.mem_iff.2 mem)]
    exact h.of_iso (shape_iso_of_perm hT hF perm)
  · match F, F', two, perm.length_eq.symm.trans two with
    | [a, b], [c, d], _, _ =>
      obtain ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩ : a = c ∧ b = d ∨ a = d ∧ b = c := by
        have := perm.mem_iff (a := a)
        have := perm.sum_nat
        grind
      · exact h
      · simp only [List.forall_mem_cons] at hF half
        exact (represents_halves hT hF.2.1 hF.1 half.2.1).2
          ((represents_halves hT hF.1 hF.2.1 half.1).1 h).reroot

end Treecsf.Table
