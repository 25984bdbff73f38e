import Program.Search.Exchanges
import Treecsf.Search.EqualSums
import Treecsf.Successors.Level

/-! Step 11 at the top levels: the exchanges hold each relation of two trees a side that fits. -/
namespace Treecsf

/-- The two columns are compared, and have the classes `u` and `v` in one place. -/
structure Column.Meet (a b : Column) (u v : Word) : Prop where
  compared : a.classes.size = b.classes.size ∧ excess a.forest b.forest = vertices b.forest
  place : ∃ i : Nat, a.classes[i]? = some u ∧ b.classes[i]? = some v

private theorem perm_pair {l : List α} (h : l.Perm [a, b]) : l = [a, b] ∨ l = [b, a] := by
  match l, h.length_eq with
  | [x, y], _ =>
    obtain rfl | rfl : x = a ∨ x = b := by simpa using h.subset (.head _)
    · simpa using .inl (by simpa using h)
    · simpa using .inr (by simpa using h.trans (.swap ..))

namespace Level
variable {L : Level}

/-- Two groups yield the relation of any two equal gaps between their columns. -/
theorem among_exchanged {as bs : Array Column} {a b a' b' : Column} {u v u' v' : Word}
    (ha : a ∈ as ∧ a' ∈ as) (hb : b ∈ bs ∧ b' ∈ bs)
    (first : a.Meet b u v) (second : a'.Meet b' v' u')
    (apart : ∀ w ∈ [u, u'], w ∉ [v, v']) (sum : u + u' = v + v') :
    Relation.Among (exchanged as bs) [u, u'] [v, v'] := by
  obtain ⟨compared, i, hu, hv⟩ := first
  obtain ⟨compared', i', hv', hu'⟩ := second
  have gap : v' - u' = u - v := by grind only
  have ne : u ≠ v ∧ u ≠ v' := by simpa using apart u
  unfold exchanged
  extract_lets rows
  obtain ⟨cells, group, x, y⟩ := exists_mem_repeats (rows := rows) (key := u - v)
    (i := i) (i' := i')
    (Array.mem_gather.2 ⟨a, ha.1, Array.mem_gather.2 ⟨b, hb.1, mem_given.2 ⟨compared, .head _⟩⟩⟩)
    (Array.mem_gather.2 ⟨a', ha.2, Array.mem_gather.2 ⟨b', hb.2, mem_given.2 ⟨compared', .head _⟩⟩⟩)
    (by simp [Array.getElem?_zipWith, hu, hv]) (by simp [Array.getElem?_zipWith, hu', hv', gap])
    (by grind only)
  exact (Relation.among_oriented apart).mono fun r h => List.mem_gather.2 ⟨_, group,
    Array.mem_gather.2 ⟨_, x, mem_given.2 ⟨show u - v ≠ 0 by grind only,
      Array.mem_gather.2 ⟨_, y, by simpa only [Array.getD_eq_getD_getElem?, hu, hv, hu', hv']⟩⟩⟩⟩

theorem over_perm (h : F.Perm G) : L.over F = L.over G := by
  have same (H) : excess F H = excess G H := by
    simpa using vertices_congr fun t => by simp [h.count_eq]
  simp only [over, fingerprint_perm h, same]

/-- Each forest that is small enough stands in its row of the table. -/
theorem Valid.exists_mem_row (hL : L.Valid) (has : ∀ t ∈ F, L.table.Has t)
    (small : vertices F < L.j) : ∃ G ∈ L.table.rows.getD (vertices F + 1) #[], G.Perm F :=
  (Table.lists_row hL.table (Nat.lt_of_lt_of_le small hL.le_height) (Nat.le_refl _)).complete F rfl
    fun t mem => ⟨has t mem, size_le_vertices mem⟩

/-- Small forests that agree in their trees above the slack have their columns in one group. -/
theorem exists_group (hL : L.Valid) (small : ∀ H ∈ [F, G], (∀ t ∈ H, L.table.Has t) ∧
      vertices H < L.j ∧ 0 < vertices H ∧ vertices H ≤ L.mostExchanged)
    (agree : ∀ t, L.slack < size t → F.count t = G.count t) :
    ∃ group ∈ L.columns, ∃ a a',
      a.Perm F ∧ a'.Perm G ∧ L.column a ∈ group ∧ L.column a' ∈ group := by
  unfold columns
  extract_lets forests key
  have found (H) (mem : H ∈ [F, G]) : ∃ a, a.Perm H ∧ L.column a ∈
      (Index.of (forests.map L.column) ([key ·])).find (key (L.column F)) := by
    obtain ⟨has, lt, pos, le⟩ := small H mem
    obtain ⟨a, row, perm⟩ := hL.exists_mem_row has lt
    refine ⟨a, perm, Index.mem_find_of.2 ⟨Array.mem_map_of_mem <|
      Array.mem_flatMap.2 ⟨_, by simp; omega, row⟩, ?_⟩⟩
    refine List.mem_singleton.2 (fingerprint_perm (List.perm_iff_count.2 fun t => ?_))
    have := perm.count_eq t
    by_cases large : L.slack < size t
    · simp only [column]
      rw [List.count_filter (by simpa), List.count_filter (by simpa)]
      grind only [List.mem_cons, List.not_mem_nil]
    · rw [List.count_eq_zero.2 (by simp [large]), List.count_eq_zero.2 (by simp [large])]
  obtain ⟨a, perm, mem⟩ := found F (by simp)
  obtain ⟨a', perm', mem'⟩ := found G (by simp)
  exact ⟨_, Index.mem_values mem, a, a', perm, perm', mem, mem'⟩

/-- The children of `s` that `t` lacks. -/
def own (L : Level) (s t : Tree) : Forest := minus (L.table.children s) (L.table.children t)

/-- The children of two trees are those that they share, and as many vertices more for each. -/
theorem exists_shared (hL : L.Valid) (hs : L.Holds s) (ht : L.Holds t) :
    ∃ X, (L.own s t ++ X).Perm (L.table.children s) ∧ (L.own t s ++ X).Perm (L.table.children t) ∧
      vertices (L.own s t) + vertices X + 1 = L.j ∧
      vertices (L.own t s) = vertices (L.own s t) := by
  let X := minus (L.table.children s) (L.own s t)
  have ⟨left, right⟩ :
      (L.own s t ++ X).Perm (L.table.children s) ∧ (L.own t s ++ X).Perm (L.table.children t) := by
    constructor <;> exact List.perm_iff_count.2 fun c => by simp [X, own] <;> omega
  have first := vertices_perm left ▸ hL.vertices_children hs
  have second := vertices_perm right ▸ hL.vertices_children ht
  rw [vertices_append] at first second
  exact ⟨X, left, right, first, by omega⟩

section
variable (hL : L.Valid) (determined : ∀ t, L.Holds t → L.over (L.table.children t) = L.u t)
include hL determined

/-- The columns of what two trees do not share meet in the place of what they share. -/
theorem meet_columns (hs : L.Holds s) (ht : L.Holds t) (ha : a.Perm (L.own s t))
    (hb : b.Perm (L.own t s)) : (L.column a).Meet (L.column b) (L.u s) (L.u t) := by
  obtain ⟨X, left, right, size, same⟩ := exists_shared hL hs ht
  have rows : L.j - vertices a = vertices X + 1 ∧ L.j - vertices b = vertices X + 1 := by
    rw [vertices_perm ha, vertices_perm hb]; omega
  obtain ⟨Y, row, perm⟩ := hL.exists_mem_row (F := X)
    (fun c mem => hL.table.has_child hs.1 (left.subset (by simp [mem]))) (by omega)
  obtain ⟨i, place⟩ := Array.getElem?_of_mem row
  simp only [column, rows]
  refine ⟨⟨by simp only [Array.size_map], ?_⟩, i, ?_⟩
  · rw [excess_eq, vertices_perm hb, same]
    exact vertices_congr fun c => by simp [ha.count_eq, hb.count_eq, own]; omega
  · simp only [Array.getElem?_map, place, Option.map_some, over_perm ((ha.append perm).trans left),
      over_perm ((hb.append perm).trans right), determined, hs, ht, and_self]

/-- Trees of different classes differ in a forest of the table that is not empty. -/
theorem own_listed (hs : L.Holds s) (ht : L.Holds t) (ne : L.u s ≠ L.u t) :
    (∀ c ∈ L.own s t, L.table.Has c) ∧ vertices (L.own s t) < L.j ∧ 0 < vertices (L.own s t) := by
  obtain ⟨X, left, right, size, same⟩ := exists_shared hL hs ht
  have has {s t c} (hs : L.Holds s) (mem : c ∈ L.own s t) : L.table.Has c :=
    hL.table.has_child hs.1 <| by
      simp only [← List.count_pos_iff, own, count_minus] at mem ⊢; omega
  refine ⟨fun _ => has hs, by omega, Nat.pos_of_ne_zero fun zero => ne ?_⟩
  have nil {s t} (hs : L.Holds s) (zero : vertices (L.own s t) = 0) : L.own s t = [] :=
    List.eq_nil_iff_forall_not_mem.2 fun c mem => by
      have := hL.table.size_pos (has hs mem)
      have := size_le_vertices mem
      omega
  rw [← determined s hs, ← determined t ht, ← over_perm left, ← over_perm right, nil hs zero,
    nil ht (by omega)]

/-- If `a` is close to `b`, and `a'` to `b'`, then two groups yield their relation. -/
theorem exists_groups (holds : ∀ t ∈ [a, a', b, b'], L.Holds t)
    (apart : L.Unrelated [a, a'] [b, b']) (sum : L.u a + L.u a' = L.u b + L.u b')
    (agree : ∀ t, L.slack < size t → (L.below [a, a']).count t = (L.below [b, b']).count t)
    (close : vertices (L.own a b) ≤ L.mostExchanged ∧ vertices (L.own a' b') ≤ L.mostExchanged) :
    ∃ c ∈ choices 2 [] L.columns, ∃ as bs, c = [as, bs] ∧
      Relation.Among (exchanged as bs) [L.u a, L.u a'] [L.u b, L.u b'] := by
  obtain ⟨ha, ha', hb, hb'⟩ : L.Holds a ∧ L.Holds a' ∧ L.Holds b ∧ L.Holds b' := by
    simpa using holds
  have ne : (L.u a ≠ L.u b ∧ L.u a ≠ L.u b') ∧ L.u a' ≠ L.u b ∧ L.u a' ≠ L.u b' := by
    simpa [Unrelated] using apart
  obtain ⟨-, -, -, -, same⟩ := exists_shared hL ha hb
  obtain ⟨-, -, -, -, same'⟩ := exists_shared hL ha' hb'
  have listed {s t} := own_listed hL determined (s := s) (t := t)
  obtain ⟨as, has, x, x', px, px', xs⟩ := exists_group hL (F := L.own a b) (G := L.own b' a')
    (by grind only [List.mem_cons, List.not_mem_nil])
    fun t large => by have := agree t large; simp [below, own] at this ⊢; omega
  obtain ⟨bs, hbs, y, y', py, py', ys⟩ := exists_group hL (F := L.own b a) (G := L.own a' b')
    (by grind only [List.mem_cons, List.not_mem_nil])
    fun t large => by have := agree t large; simp [below, own] at this ⊢; omega
  obtain ⟨c, chosen, perm⟩ := exists_mem_choices (l := [as, bs]) (chosen := [])
    (items := L.columns) rfl (by simp [has, hbs])
  have meet {s t a b} := meet_columns hL determined (s := s) (t := t) (a := a) (b := b)
  refine ⟨c, chosen, ?_⟩
  obtain rfl | rfl := perm_pair perm
  · exact ⟨_, _, rfl, among_exchanged xs ys (meet ha hb px py) (meet hb' ha' px' py')
      (by simpa using ne) sum⟩
  · exact ⟨_, _, rfl, .symm <| among_exchanged ys xs (meet hb ha py px) (meet ha' hb' py' px')
      (by grind only [List.mem_cons, List.not_mem_nil]) sum.symm⟩

end

/-- Under one of the two matchings, each tree is close to its partner. -/
theorem close_matching (hL : L.Valid) (holds : ∀ t ∈ [a, a', b, b'], L.Holds t)
    (left : vertices (minus (L.below [a, a']) (L.below [b, b'])) ≤ L.slack) :
    vertices (L.own a b) ≤ L.mostExchanged ∧ vertices (L.own a' b') ≤ L.mostExchanged ∨
    vertices (L.own a b') ≤ L.mostExchanged ∧ vertices (L.own a' b) ≤ L.mostExchanged := by
  let D := minus (L.below [a, a']) (L.below [b, b'])
  have near {s s' t t'} (h : ∀ c, (L.own s t).count c ≤ (L.own t' s' ++ D).count c)
      (hs : s' ∈ [a, a', b, b'] := by simp) (ht : t' ∈ [a, a', b, b'] := by simp) :
      vertices (L.own s t) ≤ vertices (L.own s' t') + L.slack := by
    obtain ⟨-, -, -, -, same⟩ := exists_shared hL (holds _ hs) (holds _ ht)
    exact Nat.le_trans (vertices_mono h) (by simpa [same] using left)
  have := @near a a' b b' (fun c => by simp [D, own, below]; omega) (by simp) (by simp)
  have := @near a' a b' b (fun c => by simp [D, own, below]; omega) (by simp) (by simp)
  have := @near a a' b' b (fun c => by simp [D, own, below]; omega) (by simp) (by simp)
  have := @near a' a b b' (fun c => by simp [D, own, below]; omega) (by simp) (by simp)
  have all := vertices_mono (F := L.own a b ++ L.own a' b' ++ L.own a b' ++ L.own a' b)
    (G := L.table.children a ++ L.table.children a' ++ D) fun c => by simp [D, own, below]; omega
  have := hL.vertices_children (holds a (by simp))
  have := hL.vertices_children (holds a' (by simp))
  simp only [vertices_append, mostExchanged, D] at all ⊢
  omega

/-- Step 11 for the classes of a level's trees. -/
theorem exists_mem_equal (hL : L.Valid) (hA : A.length = k + 1) (hB : B.length = k + 1)
    (holds : ∀ t ∈ A ++ B, L.Holds t) (apart : L.Unrelated A B) (sum : total L.u A = total L.u B) :
    ∃ piece < 2 ^ (Sums.of L.classes.keys k).bits,
      Relation.Among ((Sums.of L.classes.keys k).equal piece) (A.map L.u) (B.map L.u) := by
  have sub : (A ++ B).map L.u ⊆ L.classes.keys := List.forall_mem_map.2 fun t mem =>
    Index.mem_keys (hL.mem_classes (holds t mem))
  rw [List.map_append, List.append_subset] at sub
  exact Sums.exists_mem_equal (by simpa) (by simpa) sub.1 sub.2
    (by grind [Unrelated]) (by simpa [total_map])

/-- The exchanges hold the relation of two trees a side, if the slack is enough for them. -/
theorem exists_mem_exchanges (hL : L.Valid) (hA : A.length = 2) (hB : B.length = 2)
    (holds : ∀ t ∈ A ++ B, L.Holds t) (apart : L.Unrelated A B) (sum : total L.u A = total L.u B)
    (left : vertices (minus (L.below A) (L.below B)) ≤ L.slack)
    (right : vertices (minus (L.below B) (L.below A)) ≤ L.slack) :
    Relation.Among L.exchanges (A.map L.u) (B.map L.u) := by
  unfold exchanges
  split
  case isFalse =>
    obtain ⟨piece, lt, among⟩ := exists_mem_equal hL hA hB holds apart sum
    exact among.mono fun r h => List.mem_gather.2 ⟨piece, List.mem_range.2 lt, h⟩
  next test =>
  have determined (t) (ht : L.Holds t) : L.over (L.table.children t) = L.u t :=
    of_decide_eq_true <| List.all_eq_true.1 test t <|
      (Table.mem_trees (Nat.lt_of_le_of_lt hL.le_height hL.table.height_lt)).2 ht
  have agree (t) (large : L.slack < size t) : (L.below A).count t = (L.below B).count t := by
    have absent (F) (small : vertices F ≤ L.slack) : F.count t = 0 :=
      List.count_eq_zero.2 fun mem => by have := size_le_vertices mem; omega
    have := And.intro (absent _ left) (absent _ right)
    simp only [count_minus] at this
    omega
  obtain _ | ⟨a, _ | ⟨a', _ | _⟩⟩ := A <;> cases hA
  obtain _ | ⟨b, _ | ⟨b', _ | _⟩⟩ := B <;> cases hB
  simp only [total_cons, total_nil] at sum
  suffices ∃ c ∈ choices 2 [] L.columns, ∃ as bs, c = [as, bs] ∧
      Relation.Among (exchanged as bs) [L.u a, L.u a'] [L.u b, L.u b'] by
    obtain ⟨_, chosen, as, bs, rfl, among⟩ := this
    exact among.mono fun r h => mem_distinct.2 (List.mem_gather.2 ⟨_, chosen, mem_distinct.2 h⟩)
  obtain close | close := close_matching hL holds left
  · exact exists_groups hL determined holds apart (by grind only) agree close
  · obtain ⟨c, chosen, as, bs, eq, among⟩ := exists_groups hL determined
      (fun t mem => holds t (by grind)) (fun s hs t ht => apart s hs t (by grind)) (by grind only)
      (fun t large => by simp only [agree t large]; simp [below, Nat.add_comm]) close
    exact ⟨c, chosen, as, bs, eq, among.perm .rfl (.swap ..)⟩

end Treecsf.Level
