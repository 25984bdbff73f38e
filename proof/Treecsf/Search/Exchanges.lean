import Program.Search.Exchanges
import Treecsf.Search.EqualSums
import Treecsf.Successors.Level

/-! Step 11 at the top levels: the exchanges hold each relation of two trees a side that fits. -/
namespace Treecsf

/-- The two columns are compared, and have the classes `u` and `v` in one place. -/
structure Column.Meet (a b : Column) (u v : Word) : Prop where
  compared : a.classes.size = b.classes.size ∧ excess a.forest b.forest = vertices b.forest
  place : ∃ i : Nat, a.classes[i]? = some u ∧ b.classes[i]? = some v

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

/-- A small forest is the children of a tree, whose size is 1 more than its own. -/
theorem Valid.exists_over (hL : L.Valid) (has : ∀ t ∈ F, L.table.Has t) (small : vertices F < L.j) :
    ∃ t ∈ L.table.trees (vertices F + 1), L.table.Has t ∧ (L.table.children t).Perm F := by
  have := hL.le_height
  have := hL.table.height_lt
  obtain ⟨t, ht, perm⟩ := hL.table.complete has (by omega)
  have size := vertices_perm perm ▸ hL.table.vertices_children ht
  exact ⟨t, (Table.mem_trees (by omega)).2 ⟨ht, size.symm⟩, ht, perm⟩

/-- `base` is the tree whose children are `F`. -/
def Over (L : Level) (base : Tree) (F : Forest) : Prop :=
  L.table.Has base ∧ (L.table.children base).Perm F

/-- Small forests that agree in their trees above the slack have their columns in one group. -/
theorem exists_group (hL : L.Valid) (small : ∀ H ∈ [F, G], (∀ t ∈ H, L.table.Has t) ∧
      vertices H < L.j ∧ 0 < vertices H ∧ vertices H ≤ L.mostExchanged)
    (agree : ∀ t, L.slack < size t → F.count t = G.count t) :
    ∃ group ∈ L.columns, ∃ a a',
      L.Over a F ∧ L.Over a' G ∧ L.column a ∈ group ∧ L.column a' ∈ group := by
  unfold columns
  extract_lets bases key
  have found (H) (mem : H ∈ [F, G]) : ∃ a, L.Over a H ∧ L.column a ∈
      (Index.of (bases.toArray.map L.column) ([key ·])).find (key ⟨F, #[]⟩) := by
    obtain ⟨has, lt, pos, le⟩ := small H mem
    obtain ⟨a, row, ha, perm⟩ := hL.exists_over has lt
    refine ⟨a, ⟨ha, perm⟩, Index.mem_find_of.2 ⟨Array.mem_map_of_mem <| List.mem_toArray.2 <|
      List.mem_flatMap.2 ⟨_, by simp; omega, row⟩, ?_⟩⟩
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

/-- Any two groups are compared, one way round. -/
theorem exchanged_subset (ha : as ∈ L.columns) (hb : bs ∈ L.columns) :
    exchanged as bs ⊆ L.exchanges ∨ exchanged bs as ⊆ L.exchanges := by
  have sub {i k : Nat} (le : i ≤ k) (lt : k < L.columns.length) :
      exchanged L.columns[i] L.columns[k] ⊆ L.exchanges := fun r mem => by
    simp only [exchanges, inParallel_eq, mem_distinct, List.mem_gather, List.mem_map]
    refine ⟨_, ⟨i, by simp; omega, rfl⟩, mem_distinct.2 (Array.mem_gather.2 ⟨L.columns[k], ?_, ?_⟩)⟩
    · exact Array.mem_extract_iff_getElem.2
        ⟨k - i, by simp; omega, by simp [Nat.add_sub_cancel' le]⟩
    · simpa [show i < L.columns.length by omega] using mem
  obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem ha
  obtain ⟨k, hk, rfl⟩ := List.getElem_of_mem hb
  exact (Nat.le_total i k).imp (sub · hk) (sub · hi)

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
variable (hL : L.Valid)
include hL

/-- The columns of what two trees do not share meet in the place of what they share. -/
theorem meet_columns (hs : L.Holds s) (ht : L.Holds t) (ha : L.Over a (L.own s t))
    (hb : L.Over b (L.own t s)) : (L.column a).Meet (L.column b) (L.u s) (L.u t) := by
  obtain ⟨X, left, right, sum, same⟩ := exists_shared hL hs ht
  obtain ⟨x, row, hx, perm⟩ := hL.exists_over (F := X)
    (fun c mem => hL.table.has_child hs.1 (left.subset (by simp [mem]))) (by omega)
  have merged {a s t} (hs : L.Holds s) (ha : L.Over a (L.own s t))
      (all : (L.own s t ++ X).Perm (L.table.children s)) :
      L.j + 1 - size a = vertices X + 1 ∧ L.table.merge a x = s := by
    have := vertices_perm ha.2 ▸ hL.table.vertices_children ha.1
    have := vertices_perm perm ▸ hL.table.vertices_children hx
    have := vertices_append ▸ vertices_perm all
    have := hL.vertices_children hs
    have := hL.le_height
    have ⟨has, children⟩ := hL.table.merge ha.1 hx (by omega)
    exact ⟨by omega, hL.table.unique has hs.1 (children.trans ((ha.2.append perm).trans all))⟩
  obtain ⟨i, place⟩ := List.getElem?_of_mem row
  simp only [column, merged hs ha left, merged ht hb right, Table.row_eq]
  refine ⟨⟨by simp, ?_⟩, i, by simp [place, merged hs ha left, merged ht hb right]⟩
  rw [excess_eq, vertices_perm hb.2, same]
  exact vertices_congr fun c => by simp [ha.2.count_eq, hb.2.count_eq, own]; omega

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
  rw [nil hs zero] at left
  rw [nil ht (by omega)] at right
  rw [hL.table.unique hs.1 ht.1 (left.symm.trans right)]

/-- If `a` is close to `b`, and `a'` to `b'`, then their relation is an exchange. -/
theorem among_exchanges (holds : ∀ t ∈ [a, a', b, b'], L.Holds t)
    (apart : L.Unrelated [a, a'] [b, b']) (sum : L.u a + L.u a' = L.u b + L.u b')
    (agree : ∀ t, L.slack < size t → (L.below [a, a']).count t = (L.below [b, b']).count t)
    (close : vertices (L.own a b) ≤ L.mostExchanged ∧ vertices (L.own a' b') ≤ L.mostExchanged) :
    Relation.Among L.exchanges [L.u a, L.u a'] [L.u b, L.u b'] := by
  obtain ⟨ha, ha', hb, hb'⟩ : L.Holds a ∧ L.Holds a' ∧ L.Holds b ∧ L.Holds b' := by
    simpa using holds
  have ne : (L.u a ≠ L.u b ∧ L.u a ≠ L.u b') ∧ L.u a' ≠ L.u b ∧ L.u a' ≠ L.u b' := by
    simpa [Unrelated] using apart
  obtain ⟨-, -, -, -, same⟩ := exists_shared hL ha hb
  obtain ⟨-, -, -, -, same'⟩ := exists_shared hL ha' hb'
  have listed {s t} := own_listed hL (s := s) (t := t)
  obtain ⟨as, has, x, x', px, px', xs⟩ := exists_group hL (F := L.own a b) (G := L.own b' a')
    (by grind only [List.mem_cons, List.not_mem_nil])
    fun t large => by have := agree t large; simp [below, own] at this ⊢; omega
  obtain ⟨bs, hbs, y, y', py, py', ys⟩ := exists_group hL (F := L.own b a) (G := L.own a' b')
    (by grind only [List.mem_cons, List.not_mem_nil])
    fun t large => by have := agree t large; simp [below, own] at this ⊢; omega
  have meet {s t a b} := meet_columns hL (s := s) (t := t) (a := a) (b := b)
  obtain sub | sub := exchanged_subset has hbs
  · exact (among_exchanged xs ys (meet ha hb px py) (meet hb' ha' px' py') (by simpa using ne)
      sum).mono sub
  · exact .symm <| (among_exchanged ys xs (meet hb ha py px) (meet ha' hb' py' px')
      (by grind only [List.mem_cons, List.not_mem_nil]) sum.symm).mono sub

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
  have agree (t) (large : L.slack < size t) : (L.below A).count t = (L.below B).count t := by
    have absent (F) (small : vertices F ≤ L.slack) : F.count t = 0 :=
      List.count_eq_zero.2 fun mem => by have := size_le_vertices mem; omega
    have := And.intro (absent _ left) (absent _ right)
    simp only [count_minus] at this
    omega
  obtain _ | ⟨a, _ | ⟨a', _ | _⟩⟩ := A <;> cases hA
  obtain _ | ⟨b, _ | ⟨b', _ | _⟩⟩ := B <;> cases hB
  simp only [total_cons, total_nil] at sum
  obtain close | close := close_matching hL holds left
  · exact among_exchanges hL holds apart (by grind only) agree close
  · exact (among_exchanges hL (fun t mem => holds t (by grind))
      (fun s hs t ht => apart s hs t (by grind)) (by grind only)
      (fun t large => by simp only [agree t large]; simp [below, Nat.add_comm]) close).perm .rfl
      (.swap ..)

end Treecsf.Level
