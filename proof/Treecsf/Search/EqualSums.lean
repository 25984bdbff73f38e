import Program.Search.EqualSums
import Treecsf.Basics.Repeats
import Treecsf.Basics.Word
import Treecsf.Successors.Relation

/-! Step 11: the pieces of the sums hold all relations that have no gap to close. -/
namespace Treecsf

/-- `choices` misses no multiset of the items. -/
theorem exists_mem_choices {l chosen items : List α} (length : l.length = k) (sub : l ⊆ items) :
    ∃ c ∈ choices k chosen items, c.Perm (l ++ chosen) := by
  classical
  fun_induction choices k chosen items generalizing l with
  | case1 => simp_all
  | case2 => simp_all
  | case3 k chosen x rest take skip =>
    simp only [List.reverseAux_eq, List.mem_append, List.mem_reverse]
    by_cases mem : x ∈ l
    · obtain ⟨c, hc, perm⟩ := take (l := l.erase x) (by simp [mem, length])
        (List.erase_subset.trans sub)
      exact ⟨c, .inl hc,
        (perm.trans List.perm_middle).trans ((List.perm_cons_erase mem).symm.append_right _)⟩
    · obtain ⟨c, hc, perm⟩ := skip length (by grind)
      exact ⟨c, .inr hc, perm⟩

/-- Some relation of the list has these two sides, one way round or the other. -/
def Relation.Among (relations : List Relation) (us vs : Classes) : Prop :=
  ∃ r ∈ relations, r.Is us vs ∨ r.Is vs us

theorem Relation.Among.mono (h : Among rs us vs) (sub : rs ⊆ rs') : Among rs' us vs :=
  h.imp fun _ => .imp_left (sub ·)

theorem Relation.Among.symm (h : Among rs us vs) : Among rs vs us :=
  h.imp fun _ => .imp_right .symm

theorem Relation.Among.perm (h : Among rs us vs) (left : us.Perm us') (right : vs.Perm vs') :
    Among rs us' vs' :=
  h.imp fun _ => .imp_right (.imp (·.perm left right) (·.perm right left))

theorem Relation.among_oriented (h : ∀ u ∈ us, u ∉ vs) :
    Among ((Relation.of us vs).map (·.oriented)) us vs := by
  obtain ⟨r, mem, is⟩ := exists_mem_of h
  refine ⟨_, List.mem_map_of_mem mem, ?_⟩
  unfold oriented
  split
  · exact .inl is
  · exact .inr (And.symm is)

/-- The piece of a sum and the rest of that sum tell the piece of its last class. -/
theorem Word.low_sub {bits : Nat} (le : bits ≤ 63) (sum last : Word) :
    (ofBits ((sum + last).low (2 ^ bits)).toUInt64 - sum).low (2 ^ bits) = last.low (2 ^ bits) := by
  have low (a : Word) : a.low (2 ^ bits) = (a.toBitVec.setWidth bits).toNat := by
    have : a.toBitVec.toNat = a.val := by have := a.isLt; simp [toBitVec, Word.bits]; omega
    rw [BitVec.toNat_setWidth, this, Word.low]
  have cancel (a : Word) : (a - sum).toBitVec.setWidth bits + sum.toBitVec.setWidth bits =
      a.toBitVec.setWidth bits := by
    rw [← BitVec.setWidth_add _ _ le, ← toBitVec_add, show a - sum + sum = a by grind]
  have piece (x : BitVec bits) : (ofBits x.toNat.toUInt64).toBitVec.setWidth bits = x := by
    rw [toBitVec_ofBits, BitVec.setWidth_setWidth_of_le _ le, UInt64.toBitVec_ofNat',
      BitVec.ofNat_toNat, BitVec.setWidth_setWidth_of_le _ (by omega), BitVec.setWidth_eq]
  simp only [low, BitVec.toNat_inj]
  rw [← BitVec.add_left_inj (sum.toBitVec.setWidth bits), cancel, piece, toBitVec_add,
    BitVec.setWidth_add _ _ le, BitVec.add_comm]

/-- Classes are a head, and a last one that is no less than those of the head. -/
theorem Sums.exists_head {us classes : Classes} (length : us.length = k + 1) (sub : us ⊆ classes) :
    ∃ last head, (last :: head).Perm us ∧ (head, total id head) ∈ (of classes k).heads ∧
      (head.headD 0).val ≤ last.val := by
  have nonempty : us ≠ [] := List.ne_nil_of_length_eq_add_one length
  let last := us.maxOn (·.val) nonempty
  have mem : last ∈ us := List.maxOn_mem
  obtain ⟨head, chosen, perm⟩ := exists_mem_choices (l := us.erase last) (k := k) (chosen := [])
    (items := classes.mergeSort (·.val ≤ ·.val)) (by simp [mem, length])
    fun _ h => List.mem_mergeSort.2 (sub (List.mem_of_mem_erase h))
  rw [List.append_nil] at perm
  replace perm := (perm.cons last).trans (List.perm_cons_erase mem).symm
  refine ⟨last, head, perm, List.mem_map_of_mem chosen, ?_⟩
  cases head with
  | nil => exact Nat.zero_le _
  | cons u _ => exact List.le_apply_maxOn_of_mem (f := Word.val) (perm.subset (by simp))

private theorem mem_pushed {p : α → Prop} [DecidablePred p] {f : α → β} {items : Array α}
    {start : Array β} (mem : x ∈ items) (h : p x) (eq : y = f x) :
    y ∈ items.foldl (fun found x => if p x then found.push (f x) else found) start := by
  have := Array.foldl_filter (p := (p ·)) (f := fun found x => Array.push found (f x))
    (xs := items) (init := start)
  simp only [decide_eq_true_eq] at this
  rw [← this, Array.foldl_push_eq_append rfl]
  grind

/-- Step 11: two choices of classes with one sum are a relation of that sum's piece. -/
theorem Sums.exists_mem_equal {us vs classes : Classes} (hus : us.length = k + 1)
    (hvs : vs.length = k + 1) (us_sub : us ⊆ classes) (vs_sub : vs ⊆ classes)
    (apart : ∀ u ∈ us, u ∉ vs) (sum : total id us = total id vs) :
    ∃ piece < 2 ^ (of classes k).bits, Relation.Among ((of classes k).equal piece) us vs := by
  have lt (a : Word) : a.low (2 ^ (of classes k).bits) < _ := Nat.mod_lt _ (Nat.two_pow_pos _)
  refine ⟨_, lt (total id us), ?_⟩
  unfold equal
  extract_lets pieces rows
  have cell (ws : Classes) (length : ws.length = k + 1) (sub : ws ⊆ classes)
      (sum : total id us = total id ws) : ∃ r ∈ rows,
      total id us ∈ r.keys ∧ (spell 0 r.label (total id us)).Perm ws := by
    obtain ⟨last, head, perm, mem, greatest⟩ := exists_head length sub
    replace sum : total id us = total id head + last := by
      rw [sum, ← total_perm perm, total_cons]; grind
    have lasts : last ∈ (of classes k).byPiece.getD (last.low pieces) #[] := by
      have := lt last
      have := sub (perm.subset List.mem_cons_self)
      simp_all [of, pieces]
    rw [← Word.low_sub (by simp only [of]; omega) (total id head), ← sum] at lasts
    refine ⟨_, List.mem_gather.2 ⟨_, mem, mem_given.2
      ⟨by simpa using Array.ne_empty_of_mem lasts, List.mem_singleton_self _⟩⟩, ?_, ?_⟩
    · exact mem_pushed lasts greatest sum
    · rwa [spell, show total id us - (0 + total id head) = last by grind]
  obtain ⟨r, hr, first, left⟩ := cell us hus us_sub rfl
  obtain ⟨s, hs, second, right⟩ := cell vs hvs vs_sub sum
  obtain ⟨i, first⟩ := Array.getElem?_of_mem first
  obtain ⟨i', second⟩ := Array.getElem?_of_mem second
  replace apart (u hu) := mt right.mem_iff.1 (apart u (left.subset hu))
  obtain ⟨cells, group, a, b⟩ := exists_mem_repeats hr hs first second
    (.inl fun same => apart _ List.mem_cons_self (same ▸ List.mem_cons_self))
  exact ((Relation.among_oriented apart).perm left right).mono fun _ h => mem_distinct.2 <|
    List.mem_gather.2 ⟨_, group, Array.mem_gather.2 ⟨_, a, Array.mem_gather.2 ⟨_, b, h⟩⟩⟩

end Treecsf
