import Treecsf.Graphs.Iso
import Treecsf.Rivals.Definitions

/-! Step 2: the table holds all rooted trees up to its height, and `forests` lists all forests. -/
namespace Treecsf.Table

variable {T : Table} {t : Tree} {F G : Forest}

private theorem getD_push (a : Array α) :
    (a.push x).getD i d = if i = a.size then x else a.getD i d := by
  simp only [Array.getD_eq_getD_getElem?, Array.getElem?_push]
  split <;> rfl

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

/-! ### Listing forests -/

/-- All that the proof knows of `grow`. -/
theorem mem_grow (hT : T.Valid) : F ∈ T.grow smaller most s ↔ s = 0 ∧ F = [] ∨
    ∃ t rest, F = t :: rest ∧ T.Has t ∧ size t ≤ min s most ∧ rest ∈ smaller (s - size t) ∧
      leads t rest := by
  have trees (i t) : t ∈ T.trees i ↔ T.Has t ∧ size t = i := by
    by_cases hi : i < 256
    · exact mem_trees hi
    · have := hT.height_lt
      have : T.count i = 0 := by grind [count, height]
      grind [trees, size]
  have := @hT.size_pos
  unfold grow
  split
  · grind
  · simp only [Array.mem_flatMap, Array.mem_filterMap, List.mem_toArray, List.mem_range'_1, trees]
    grind

theorem exists_leader (h : F ≠ []) : ∃ t ∈ F, ∀ G ⊆ F, leads t G := by
  suffices ∃ t ∈ F, ∀ c ∈ F, leads t [c] by
    obtain ⟨t, ht, greatest⟩ := this
    exact ⟨t, ht, fun | [], _ => rfl | c :: _, sub => greatest c (sub List.mem_cons_self)⟩
  induction F with
  | nil => contradiction
  | cons a F ih =>
    by_cases hF : F = []
    · simp [hF, leads]
    · obtain ⟨t, ht, greatest⟩ := ih hF
      by_cases leads t [a]
      · exact ⟨t, by grind⟩
      · exact ⟨a, by grind [leads]⟩

/-- `row` holds the forests with `s` vertices in trees of at most `most`, each in some order. -/
structure Lists (T : Table) (most s : Nat) (row : Array Forest) : Prop where
  sound : ∀ F ∈ row, vertices F = s ∧ ∀ t ∈ F, T.Has t ∧ size t ≤ most
  complete : ∀ F, vertices F = s → (∀ t ∈ F, T.Has t ∧ size t ≤ most) → ∃ G ∈ row, G.Perm F

theorem lists_grow (hT : T.Valid) (h : ∀ r < s, T.Lists most r (smaller r)) :
    T.Lists most s (T.grow smaller most s) where
  sound F hF := by
    obtain ⟨rfl, rfl⟩ | ⟨t, rest, rfl, ht, small, hrest, -⟩ := (mem_grow hT).1 hF
    · simp
    · have := hT.size_pos ht
      have := (h (s - size t) (by omega)).sound rest hrest
      grind [vertices_cons]
  complete F hs hF := by
    by_cases empty : F = []
    · exact ⟨F, (mem_grow hT).2 (.inl (by simp_all)), .rfl⟩
    obtain ⟨t, mem, greatest⟩ := exists_leader empty
    have ⟨ht, small⟩ := hF t mem
    have := hT.size_pos ht
    have split := List.perm_cons_erase mem
    rw [vertices_perm split, vertices_cons] at hs
    obtain ⟨rest, hrest, perm⟩ := (h (s - size t) (by omega)).complete (F.erase t) (by omega)
      fun c hc => hF c (List.mem_of_mem_erase hc)
    exact ⟨t :: rest, (mem_grow hT).2 (.inr ⟨t, rest, rfl, ht, by omega, hrest,
      greatest _ (perm.subset.trans List.erase_subset)⟩), (perm.cons t).trans split.symm⟩

theorem lists_forests (hT : T.Valid) (most s : Nat) : T.Lists most s (T.forests most s) := by
  let rows (k : Nat) : Array (Array Forest) :=
    k.fold (init := #[]) fun s _ rows => rows.push (T.grow (rows.getD · #[]) most s)
  suffices ∀ k, (rows k).size = k ∧ ∀ r < k, T.Lists most r ((rows k).getD r #[]) from
    (this (s + 1)).2 s (by omega)
  intro k
  induction k with
  | zero => simp [rows]
  | succ k ih =>
    rw [show rows (k + 1) = (rows k).push (T.grow ((rows k).getD · #[]) most k) from
      Nat.fold_succ ..]
    refine ⟨by simp [ih.1], fun r hr => ?_⟩
    rw [getD_push, ih.1]
    split
    · subst r
      exact lists_grow hT ih.2
    · exact ih.2 r (by omega)

/-- `forests` misses no forest. -/
theorem exists_mem_forests (hT : T.Valid) (h : ∀ t ∈ F, T.Has t ∧ size t ≤ most) :
    ∃ F' ∈ T.forests most (vertices F), F'.Perm F :=
  (lists_forests hT most _).complete F rfl h

/-! ### Building the table -/

theorem mem_row (hj : j < 256) :
    F ∈ T.rows.getD j #[] ↔ ∃ t, T.Has t ∧ size t = j ∧ T.children t = F := by
  simp only [Array.mem_iff_getElem, Has, count, children, ByTree.at]
  constructor
  · rintro ⟨i, hi, rfl⟩
    refine ⟨name j i, ?_⟩
    rw [size_name hj, place_name hj]
    exact ⟨hi, rfl, dif_pos hi⟩
  · rintro ⟨t, ht, rfl, rfl⟩
    exact ⟨place t, ht, Array.getElem_eq_getD _⟩

theorem lists_row (hT : T.Valid) (hs : s < T.height) (hm : s ≤ most) :
    T.Lists most s (T.rows.getD (s + 1) #[]) := by
  have lt : s + 1 < 256 := by have := hT.height_lt; omega
  refine ⟨fun F hF => ?_, fun F hv hF => ?_⟩
  · obtain ⟨t, ht, _, rfl⟩ := (mem_row lt).1 hF
    have := hT.vertices_children ht
    exact ⟨by omega, fun c hc => ⟨hT.has_child ht hc, by have := size_le_vertices hc; omega⟩⟩
  · obtain ⟨t, ht, perm⟩ := hT.complete (fun c hc => (hF c hc).1) (by omega)
    have := hT.vertices_children ht
    have := vertices_perm perm
    exact ⟨_, (mem_row lt).2 ⟨t, ht, by omega, rfl⟩, perm⟩

/-- A row of all forests with `h` vertices raises the height from `h` to `h + 1`. -/
theorem Valid.push (hT : T.Valid) (rows : T.rows.size = h + 1) (lt : h + 1 < 256)
    (hrow : T.Lists h h row) : Valid ⟨T.rows.push row⟩ := by
  let U : Table := ⟨T.rows.push row⟩
  have heights : T.height = h ∧ U.height = h + 1 := by simp [U, height, rows]
  have old (t) (small : size t ≤ h) : (U.Has t ↔ T.Has t) ∧ U.children t = T.children t := by
    have : U.rows.getD (size t) #[] = T.rows.getD (size t) #[] := by
      rw [getD_push, if_neg (by omega)]
    simp only [Has, count, children, ByTree.at, this, and_self]
  have new (F) : F ∈ row ↔ ∃ t, U.Has t ∧ size t = h + 1 ∧ U.children t = F := by
    rw [← mem_row lt, getD_push, if_pos rows.symm]
  have sound (t) (ht : U.Has t) :
      vertices (U.children t) + 1 = size t ∧ ∀ c ∈ U.children t, T.Has c := by
    have := ht.size_le
    by_cases small : size t ≤ h
    · grind [hT.vertices_children, hT.has_child]
    · have := hrow.sound _ ((new _).2 ⟨t, ht, by omega, rfl⟩)
      grind
  have keep {t} (ht : T.Has t) := old t (heights.1 ▸ ht.size_le)
  refine show U.Valid from ⟨by omega, fun ht => by have := sound _ ht; omega,
    fun ht hc => by grind, fun ht => (sound _ ht).1, fun {F} hF fits => ?_⟩
  have small (t) (mem : t ∈ F) : T.Has t ∧ size t ≤ h := by
    have : size t ≤ h := by have := size_le_vertices mem; omega
    exact ⟨(old t this).1.1 (hF t mem), this⟩
  by_cases top : vertices F = h
  · obtain ⟨G, hG, perm⟩ := hrow.complete F top small
    obtain ⟨t, ht, -, rfl⟩ := (new G).1 hG
    exact ⟨t, ht, perm⟩
  · obtain ⟨t, ht, perm⟩ := hT.complete (fun t mem => (small t mem).1) (by omega)
    exact ⟨t, (keep ht).1.2 ht, (keep ht).2 ▸ perm⟩

theorem size_rows_upTo : (upTo h).rows.size = h + 1 := by
  induction h <;> simp [upTo, *]

@[simp] theorem height_upTo : (upTo h).height = h := by simp [height, size_rows_upTo]

/-- The program's table holds all rooted trees with at most `h` vertices. -/
theorem valid_upTo (lt : h < 256) : (upTo h).Valid := by
  induction h with
  | zero =>
    have empty (t) : ¬ (upTo 0).Has t := fun ht => by
      have : size t = 0 := by simpa using ht.size_le
      simp [Has, count, upTo, this] at ht
    constructor <;> simp [empty]
  | succ h ih =>
    have hT := ih (by omega)
    exact hT.push size_rows_upTo lt <| lists_grow hT fun r hr =>
      lists_row hT (by simpa) (by omega)

/-! ### The shapes that forests name -/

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
