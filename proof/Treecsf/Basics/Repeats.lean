import Program.Basics.Repeats
import Treecsf.Basics.Index

/-! `repeats` misses no two cells with one key, whatever bits the filters choose. -/
namespace Treecsf
namespace Filter
variable {f : Filter}

@[simp] theorem size_addAt : (f.addAt i bits).words.size = f.words.size := by
  unfold addAt
  split <;> simp

theorem hasAt_addAt (h : f.hasAt i m ∨ i' = i ∧ n = m) : (f.addAt i' n).hasAt i m := by
  have absorb (w : Nat) (h : w &&& m = m ∨ n = m) : (w ||| n) &&& m = m :=
    Nat.eq_of_testBit_eq fun i => by
      obtain h | h := h <;> have := congrArg (·.testBit i) h <;> grind
  unfold hasAt addAt at *
  grind

theorem has_add (h : f.has key ∨ other = key) : (f.add other).has key := by
  rw [has, add, size_addAt]
  exact hasAt_addAt (h.imp_right fun h => by simp [h])

end Filter

namespace Census
variable {t : Census}

/-- How often the census believes that it has met the key, up to twice. -/
def met (t : Census) (key : Word) : Nat := if t.twice key then 2 else if t.once key then 1 else 0

theorem le_met_meet :
    min 2 (t.met key + if other = key then 1 else 0) ≤ (t.meet other).met key := by
  unfold met meet once twice
  -- The kernel must not try to evaluate the hashes.
  generalize first = first, second = second, flag = flag, Filter.mask = mask
  have := @Filter.hasAt_addAt t.filter
  grind [Filter.size_addAt]

/-- The census notes each key that comes twice. -/
theorem twice_foldl {keys : List Word} (h : 1 < keys.count key) :
    (keys.foldl meet t).twice key := by
  have counts (met : Census → Nat) (meet : Census → Word → Census)
      (step : ∀ t other, min 2 (met t + if other = key then 1 else 0) ≤ met (meet t other))
      (keys : List Word) (t : Census) :
      min 2 (met t + keys.count key) ≤ met (keys.foldl meet t) := by
    induction keys generalizing t with
    | nil => exact Nat.min_le_right ..
    | cons other keys ih =>
      have := step t other
      have := ih (meet t other)
      simp only [List.count_cons, beq_iff_eq, List.foldl_cons]
      omega
  have le := counts (met · key) meet (fun _ _ => le_met_meet) keys t
  clear counts
  generalize keys.foldl meet t = after, t.met key = before at le
  unfold met at le
  generalize after.twice key = twice, after.once key = once at le
  cases twice <;> cases once <;> simp at le ⊢ <;> omega

theorem mem_places (h : keys[n]? = some key) (has : t.twice key) (todo : i ≤ n ∨ n ∈ found) :
    n ∈ t.places keys i found := by
  fun_induction places t keys i found <;> grind

end Census

private theorem one_lt_length {l : List α} (ha : a ∈ l) (hb : b ∈ l) (ne : a ≠ b) : 1 < l.length :=
  match l with
  | [_] | _ :: _ :: _ => by simp_all

/-- The key of two different items comes twice. -/
theorem one_lt_count_map {l : List α} {f : α → Word} (ha : a ∈ l) (hb : b ∈ l) (ne : a ≠ b)
    (first : f a = key) (second : f b = key) : 1 < (l.map f).count key := by
  rw [List.count, List.countP_map, List.countP_eq_length_filter]
  exact one_lt_length (by simp [ha, first]) (by simp [hb, second]) ne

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
    exact keys ▸ one_lt_count_map (mem hr first) (mem hs second) ne rfl rfl
  unfold repeats
  extract_lets room census suspects
  have has : census.twice key := by
    simpa only [List.foldl_flatMap, Array.foldl_toList] using
      Census.twice_foldl (t := .withRoomFor room) often
  have suspect {r i} (hr : r ∈ rows) (h : r.keys[i]? = some key) :
      ⟨r.label, i, key⟩ ∈ (Index.of suspects fun cell => [cell.key]).find key := by
    have := Census.mem_places (i := 0) (found := []) h has (by simp)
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
