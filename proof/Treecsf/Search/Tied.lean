import Treecsf.Differences.Definitions

/-! The forests of two trees that the terms with few cuts do not tell apart. -/
namespace Treecsf
variable {T : Table} {F G : Forest}

theorem Centred.perm (h : Centred n F) (p : F.Perm G) : Centred n G := by
  simpa only [Centred, p.mem_iff, p.length_eq, vertices_perm p] using h

theorem Centred.vertices_le (h : Centred n F) : vertices F ≤ 2 * (n / 2) := by
  obtain h | h := h
  · omega
  · match F, h with | [a, b], h => grind [vertices_cons, vertices_nil]

/-- The forest of a tree is its own fringe at its last level. -/
theorem Centred.fringe (h : Centred n F) (hF : ∀ t ∈ F, T.Has t) (le : n ≤ N) :
    T.Fringe (2 * (N / 2)) (n / 2) F :=
  ⟨by grind [Centred], by have := h.vertices_le; omega⟩

/-- `F` and `G`, in any order, are forests of trees on `n` vertices that agree in their terms with
at most `K` cuts. -/
structure Table.Tied (T : Table) (K n : Nat) (F G : Forest) : Prop where
  has : (∀ t ∈ F, T.Has t) ∧ ∀ t ∈ G, T.Has t
  centred : Centred n F ∧ Centred n G
  same : F.Perm F' → G.Perm G' →
    Shape.SameTerms K (T.shape (T.rooted n F')) (T.shape (T.rooted n G'))

theorem Table.Tied.symm (h : T.Tied K n F G) : T.Tied K n G F :=
  ⟨h.has.symm, h.centred.symm, fun p q parts short => (h.same q p parts short).symm⟩

theorem Table.Tied.perm (h : T.Tied K n F G) (p : F.Perm F') (q : G.Perm G') : T.Tied K n F' G' :=
  ⟨by simpa only [p.mem_iff, q.mem_iff] using h.has, ⟨h.centred.1.perm p, h.centred.2.perm q⟩,
    fun p' q' => h.same (p.trans p') (q.trans q')⟩

/-- The two trees have equally many centroids, if they are alike at their last level. -/
theorem Table.Tied.centroids (hT : T.Valid) (h : T.Tied K n F G)
    (alike : T.Alike weights (n / 2) F G) :
    (vertices F + 1 = n ∧ ∀ t ∈ F, 2 * size t < n) ∧
      (vertices G + 1 = n ∧ ∀ t ∈ G, 2 * size t < n) ∨
    (F.length = 2 ∧ ∀ t ∈ F, 2 * size t = n) ∧ (G.length = 2 ∧ ∀ t ∈ G, 2 * size t = n) := by
  have halves : 0 < n / 2 → ((∃ t ∈ F, size t = n / 2) ↔ ∃ t ∈ G, size t = n / 2) := by
    match n / 2, alike with
    | 0, _ => nofun
    | j + 1, alike => simpa [ofSize] using congrArg (0 < ·) alike.1
  have some {F : Forest} (two : F.length = 2) := List.exists_mem_of_length_pos (l := F) (by omega)
  have := @hT.size_pos
  have := h.has
  obtain ⟨cF | cF, cG | cG⟩ := h.centred
  · exact .inl ⟨cF, cG⟩
  · have := some cG.1; grind
  · have := some cF.1; grind
  · exact .inr ⟨cF, cG⟩

end Treecsf
