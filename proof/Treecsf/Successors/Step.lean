import Treecsf.Successors.Rerootings

/-! Lemmas 2 and 3: what a successor adds to its parent is a relation that closes the gap, and some
rerootings. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference} {F G : Forest} {j : Nat}

/-- Pair trees of one class as far as possible. The classes of the others are the relation. -/
theorem exists_relation (X Y : Forest) : ∃ A B A' B', X.Perm (A ++ A') ∧ Y.Perm (B ++ B') ∧
    L.Unrelated A B ∧ (A'.map L.u).Perm (B'.map L.u) := by
  induction X with
  | nil => exact ⟨[], Y, [], [], by simp [Unrelated]⟩
  | cons a X ih =>
    obtain ⟨A, B, A', B', pX, pY, apart, same⟩ := ih
    by_cases h : ∃ b ∈ B, L.u a = L.u b
    · obtain ⟨b, mem, eq⟩ := h
      exact ⟨A, B.erase b, a :: A', b :: B', (pX.cons a).trans List.perm_middle.symm,
        pY.trans (((List.perm_cons_erase mem).append_right _).trans List.perm_middle.symm),
        fun s hs t ht => apart s hs t (List.mem_of_mem_erase ht), by simpa [eq]⟩
    · exact ⟨a :: A, B, A', B', pX.cons a, pY, by grind [Unrelated], same⟩

private theorem count_lower (F : Forest) (t : Tree) :
    (L.table.lower L.j F).count t + (ofSize L.j F).count t =
      F.count t + (L.below (ofSize L.j F)).count t := by
  induction F <;> grind [Table.lower, ofSize, below]

theorem _root_.Treecsf.Table.Fringe.lower {T : Table} {limit : Nat}
    (h : T.Fringe limit (j + 1) F) (hT : T.Valid) : T.Fringe limit j (T.lower (j + 1) F) := by
  have below {t} (mem : t ∈ F) := hT.vertices_children (h.trees t mem).1
  refine ⟨fun t mem => ?_, Nat.le_trans ?_ h.fits⟩
  · obtain ⟨c, hc, mem⟩ := List.mem_flatMap.1 mem
    have := h.trees c hc
    split at mem
    · exact ⟨hT.has_child this.1 mem, by have := Table.size_child_lt hT this.1 mem; omega⟩
    · grind
  · clear h
    induction F <;> grind [Table.lower, vertices_cons, vertices_append, vertices_nil]

/-- The way from `d` to the difference of `F` and `G`: the trees `A` and `B` of a relation, and the
rerootings `A'` and `B'`. -/
structure Step (L : Level) (d : Difference) (A B A' B' F G : Forest) : Prop where
  pending : L.Pending d (A ++ A') (B ++ B') F G
  length : A.length = B.length
  apart : L.Unrelated A B
  paired : L.Paired A' B'
  fresh : ∀ t ∈ d.left ++ d.right, size t ≠ L.j
  gap : L.weights.gap L.j d.left + total L.u A = L.weights.gap L.j d.right + total L.u B
  gapY : L.weights.gapY L.j d.left = L.weights.gapY L.j d.right

/-- There is such a step from the parent of any difference. -/
theorem exists_step (hL : L.Valid) (hj : L.j = j + 1) (hF : L.table.Fringe L.limit (j + 1) F)
    (hG : L.table.Fringe L.limit (j + 1) G) (alike : L.table.Alike L.weights (j + 1) F G)
    (hd : d.Of L.limit (L.table.lower (j + 1) F) (L.table.lower (j + 1) G)) :
    ∃ A B A' B', L.Step d A B A' B' F G := by
  obtain ⟨length, gap, gapY, -⟩ := alike
  rw [← hj] at hd length gap gapY
  -- The trees of the level are `X` and `Y`, and some that are shared.
  let X := minus (ofSize L.j F) (ofSize L.j G)
  let Y := minus (ofSize L.j G) (ofSize L.j F)
  have top : (ofSize L.j F ++ Y).Perm (ofSize L.j G ++ X) :=
    List.perm_iff_count.2 fun t => by simp [X, Y]; omega
  have low : (L.table.lower L.j F ++ d.right).Perm (L.table.lower L.j G ++ d.left) :=
    List.perm_iff_count.2 fun t => by simp [hd.left, hd.right]; omega
  have holds {F G} (h : L.table.Fringe L.limit (j + 1) F) (t) (mem : t ∈ minus (ofSize L.j F) G) :
      L.Holds t := by
    have : t ∈ ofSize L.j F := List.count_pos_iff.1 <|
      Nat.lt_of_lt_of_le (List.count_pos_iff.2 mem) (by simp)
    grind [ofSize, Holds, h.trees]
  have pending : L.Pending d X Y F G := by
    refine ⟨hL, ⟨holds hF, holds hG⟩, by grind [top.length_eq], ⟨hF.fits, hG.fits⟩, hd.room,
      fun t => ?_⟩
    have counted (F : Forest) : (ofSize L.j F).count t = if size t = L.j then F.count t else 0 := by
      grind [ofSize, List.count_filter, List.count_eq_zero]
    have children := (top.flatMap_right L.table.children).count_eq t
    have := L.count_lower F t
    have := L.count_lower G t
    simp only [below, List.flatMap_append, List.count_append, hd.left, hd.right, X, Y, count_minus,
      counted] at *
    by_cases level : size t = L.j <;> simp only [level, if_true, if_false] at * <;> omega
  obtain ⟨A, B, A₀, B₀, pX, pY, apart, same⟩ := L.exists_relation X Y
  obtain ⟨A', B', pA, pB, paired⟩ := exists_paired same
  have sums (f : Tree → Word) := total_perm (f := f) low
  have cancel := total_perm (f := id) same
  have classes := total_perm (f := L.u) top
  simp only [total_append, total_map, id, total_perm pX, total_perm pY] at sums cancel classes
  refine ⟨A, B, A', B', pending.perm (pX.trans (pA.append_left _)) (pY.trans (pB.append_left _)),
    by grind only [pending.length, pX.length_eq, pY.length_eq, same.length_eq, List.length_append,
      List.length_map], apart, paired, fun t mem => ?_, ?_, ?_⟩
  · have : t ∈ L.table.lower L.j F ∨ t ∈ L.table.lower L.j G := by
      simp only [List.count_append, ← List.count_pos_iff, hd.left, hd.right] at mem ⊢; omega
    rw [hj] at this
    obtain mem | mem := this
    · have := ((hF.lower hL.table).trees t mem).2; omega
    · have := ((hG.lower hL.table).trees t mem).2; omega
  · have := sums (L.weights.atC.getD L.j #[]).at
    change _ + total L.u _ = _ + total L.u _ at gap
    simp only [Weights.gap] at gap ⊢
    grind only
  · have := sums (L.weights.atY.getD L.j #[]).at
    simp only [Weights.gapY] at gapY ⊢
    grind only

end Treecsf.Level
