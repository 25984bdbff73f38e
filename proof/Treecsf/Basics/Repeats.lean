import Program.Basics.Repeats
import Treecsf.Basics.Index

/-! `repeats` misses no two cells with one key, whatever bits the filters choose. -/
namespace Treecsf
namespace Filter
variable {f : Filter}

theorem has_add (h : f.has key ∨ other = key) : (f.add other).has key := by
  have absorb (w m n : Nat) (h : w &&& m = m ∨ n = m) : (w ||| n) &&& m = m :=
    Nat.eq_of_testBit_eq fun i => by
      obtain h | h := h <;> have := congrArg (·.testBit i) h <;> grind
  simp only [has, add, Array.size_setIfInBounds, Array.getD_eq_getD_getElem?,
    Array.getElem?_setIfInBounds, beq_iff_eq] at h ⊢
  replace h := h.imp_right fun h => And.intro (congrArg mask h) (congrArg (slot f.words.size) h)
  generalize mask key = m, mask other = n, slot _ key = i, slot _ other = i' at h ⊢
  split
  · subst i'
    split
    · exact absorb _ _ _ (h.imp (by simp [*]) (·.1))
    · simp
  · exact h.resolve_right (by omega)

/-- How often the two filters believe that they have met the key, up to twice. -/
def met (s : Filter × Filter) (key : Word) : Nat :=
  if s.2.has key then 2 else if s.1.has key then 1 else 0

theorem le_met_note : min 2 (met (once, twice) key + (keys.toList.drop i).count key) ≤
    met (note keys i once twice) key := by
  fun_induction note keys i once twice with
  | case1 i once twice h known ih | case2 i once twice h known ih =>
    refine Nat.le_trans ?_ ih
    rw [List.drop_eq_getElem_cons (i := i) h, List.count_cons, Array.getElem_toList]
    have := @has_add once key keys[i]
    have := @has_add twice key keys[i]
    grind only [met, Nat.min_def]
  | case3 i once twice h =>
    rw [List.drop_eq_nil_of_le (by simpa using h)]
    exact Nat.min_le_right ..

theorem le_met_rows (rows : List (Row α)) (s : Filter × Filter) :
    min 2 (met s key + (rows.flatMap (·.keys.toList)).count key) ≤
      met (rows.foldl (fun s row => note row.keys 0 s.1 s.2) s) key := by
  induction rows generalizing s with
  | nil => exact Nat.min_le_right ..
  | cons row rows ih =>
    refine Nat.le_trans ?_ (ih _)
    have := le_met_note (once := s.1) (twice := s.2) (keys := row.keys) (i := 0) (key := key)
    simp only [List.drop_zero, List.flatMap_cons, List.count_append, Prod.eta] at this ⊢
    omega

theorem mem_places (h : keys[n]? = some key) (has : f.has key) (todo : i ≤ n ∨ n ∈ found) :
    n ∈ f.places keys i found := by
  fun_induction places f keys i found <;> grind

end Filter

private theorem one_lt_length {l : List α} (ha : a ∈ l) (hb : b ∈ l) (ne : a ≠ b) : 1 < l.length :=
  match l with
  | [_] | _ :: _ :: _ => by simp_all

/-- Two different cells with one key are in one group. -/
theorem exists_mem_repeats {rows : List (Row α)} {r s : Row α} {i i' : Nat} (hr : r ∈ rows)
    (hs : s ∈ rows) (first : r.keys[i]? = some key) (second : s.keys[i']? = some key)
    (ne : r.label ≠ s.label ∨ i ≠ i') :
    ∃ cells ∈ repeats rows, ⟨r.label, i, key⟩ ∈ cells ∧ ⟨s.label, i', key⟩ ∈ cells := by
  have ne : Cell.mk r.label i key ≠ ⟨s.label, i', key⟩ := by grind
  have often : 1 < (rows.flatMap (·.keys.toList)).count key := by
    let cells := rows.flatMap fun r => r.keys.toList.zipIdx.map fun c => Cell.mk r.label c.2 c.1
    have keys : rows.flatMap (·.keys.toList) = cells.map (·.key) := by
      simp [cells, List.map_flatMap, Function.comp_def]
    have mem {r i} (hr : r ∈ rows) (h : r.keys[i]? = some key) : ⟨r.label, i, key⟩ ∈ cells :=
      List.mem_flatMap.2 ⟨r, hr, List.mem_map.2
        ⟨(key, i), List.mem_zipIdx_iff_getElem?.2 (by simpa), rfl⟩⟩
    rw [keys, List.count, List.countP_map, List.countP_eq_length_filter]
    exact one_lt_length (by simp [mem hr first]) (by simp [mem hs second]) ne
  unfold repeats
  extract_lets room
  split
  next once twice noted =>
  have has : twice.has key := by
    have := Filter.le_met_rows (key := key) rows (.withRoomFor room, .withRoomFor (room / 2))
    rw [show List.foldl _ _ rows = (once, twice) from noted] at this
    grind only [Filter.met, Nat.min_def]
  extract_lets suspects
  have suspect {r i} (hr : r ∈ rows) (h : r.keys[i]? = some key) :
      ⟨r.label, i, key⟩ ∈ (Index.of suspects fun cell => [cell.key]).find key := by
    have := Filter.mem_places (i := 0) (found := []) h has (by simp)
    refine Index.mem_find_of.2 ⟨?_, List.mem_singleton_self _⟩
    have listed (f : Row α → List (Cell α)) (cells : Array (Cell α)) (rows : List (Row α)) :
        (rows.foldl (fun (cells : Array _) row => cells ++ f row) cells).toList =
          cells.toList ++ rows.flatMap f := by
      induction rows generalizing cells <;> simp [*]
    rw [← Array.mem_toList_iff, listed]
    exact List.mem_flatMap.2 ⟨r, hr, List.mem_map.2 ⟨i, this, by simp [h]⟩⟩
  have a := suspect hr first
  have b := suspect hs second
  rw [if_neg (by simpa using Array.ne_empty_of_mem (Index.mem_find_of.1 a).1)]
  exact ⟨_, List.mem_filter.2 ⟨Index.mem_values a, decide_eq_true (one_lt_length a.1 b.1 ne)⟩, a, b⟩

end Treecsf
