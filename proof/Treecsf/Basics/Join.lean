import Program.Basics.Join
import Treecsf.Basics.Lists

/-! `gatherEqual` misses no two places with one key, whatever slots the keys get. -/
namespace Treecsf
namespace Chains
variable {keys : Array Word} {slots : Nat} {last earlier : Array Nat}

/-- Place `i` is in the slot `s`. -/
def In (keys : Array Word) (slots i s : Nat) : Prop := (keys.getD i 0).slot slots = s

/-- The link skips no place below `bound` that is in the slot, and stays in that slot. -/
def Next (keys : Array Word) (slots s bound link : Nat) : Prop :=
  ∀ i < bound, In keys slots i s → i < link ∧ link ≤ bound ∧ In keys slots (link - 1) s

/-- Each link of the chains is the next one, among the places that are entered. -/
structure Linked (keys : Array Word) (slots : Nat) (last earlier : Array Nat) : Prop where
  size : last.size = slots
  last : ∀ s (h : s < last.size), Next keys slots s earlier.size last[s]
  earlier : ∀ i (h : i < earlier.size) s, s < slots → In keys slots i s →
    Next keys slots s i earlier[i]

theorem linked_extend (h : Linked keys slots last earlier) :
    let C := extend keys last earlier
    Linked keys slots C.last C.earlier ∧ keys.size ≤ C.earlier.size := by
  fun_induction extend keys last earlier with
  | case2 _ _ le => exact ⟨h, Nat.le_of_not_lt le⟩
  | case1 last earlier lt i slot more ih =>
    have own (s) : In keys slots earlier.size s ↔ slot = s := by simp [In, slot, h.size, i, lt]
    clear_value slot
    refine ih ⟨by simp [h.size], fun s within => ?_, fun k within s small inSlot => ?_⟩
    · have := h.last s (by simpa using within)
      simp only [Next, more, i, Array.size_push] at this ⊢
      grind
    · have := h.size
      simp only [more, Array.getElem_push]
      split
      · exact h.earlier k ‹_› s small inSlot
      · obtain rfl : k = earlier.size := by simp [more] at within; omega
        obtain rfl := (own s).1 inSlot
        simpa [small, this] using h.last slot (by omega)

theorem subset_follow {C : Chains} {f : Nat → List α} (h : Linked keys slots C.last C.earlier)
    (small : key.slot slots < slots) (at_ : keys.getD i 0 = key) (le : link ≤ C.earlier.size)
    (mem : y ∈ found ∨ y ∈ f i ∧ i < link ∧ In keys slots (link - 1) (key.slot slots)) :
    y ∈ C.follow keys key f link found := by
  fun_induction follow C keys key f link found with
  | case1 => simpa using mem
  | case2 k found ih =>
    refine ih (by omega) ?_
    obtain mem | ⟨mem, lt, inSlot⟩ := mem
    · exact .inl (by split <;> simp [mem])
    obtain rfl | lt := Nat.eq_or_lt_of_le (Nat.le_of_lt_succ lt)
    · exact .inl (by simp only [at_]; simp [mem])
    have next := h.earlier k le _ small inSlot i lt (by rw [In, at_])
    rw [← Array.getElem_eq_getD (h := le), Nat.min_eq_right next.2.1]
    exact .inr ⟨mem, next.1, next.2.2⟩

end Chains

theorem Word.slot_lt (key : Word) (pos : 0 < slots) : key.slot slots < slots := by
  rw [slot]
  generalize (0x9e3779b97f4a7c15 : UInt64) * key.bits = x
  have top : x.toNat / 2 ^ 32 < 2 ^ 32 := by have := x.toNat_lt; omega
  have le := Nat.mul_le_mul_left (x.toNat / 2 ^ 32) (Nat.mod_le slots (2 ^ 64))
  have lt := Nat.mul_lt_mul_of_pos_right top pos
  simp [Nat.shiftRight_eq_div_pow] at le lt ⊢
  omega

theorem subset_gatherEqual {f : Nat → Nat → List α} (first : left[a]? = some key)
    (second : right[b]? = some key) : f a b ⊆ gatherEqual left right f := fun y mem => by
  obtain ⟨ha, atA⟩ := Array.getElem?_eq_some_iff.1 first
  obtain ⟨hb, atB⟩ := Array.getElem?_eq_some_iff.1 second
  have ⟨linked, all⟩ := Chains.linked_extend (keys := left) (slots := 4 * left.size)
    (last := .replicate (4 * left.size) 0) (earlier := .emptyWithCapacity left.size)
    ⟨by simp, by simp [Chains.Next], by simp⟩
  have small := key.slot_lt (slots := 4 * left.size) (by omega)
  have keeps {C : Chains} {key f link found} (h : y ∈ found) :
      y ∈ C.follow left key f link found := by
    fun_induction Chains.follow <;> grind [List.onto_eq]
  rw [← Chains.of] at linked all
  rw [gatherEqual, Nat.fold_eq_finRange_foldl]
  refine foldl_reaches (y ∈ ·) (fun _ _ => keeps) (.inr ⟨⟨b, hb⟩, List.mem_finRange _, fun _ => ?_⟩)
  have at_ : left.getD a 0 = key := by simp [first]
  have within : key.slot (4 * left.size) < (Chains.of left).last.size := by rwa [linked.size]
  have next := linked.last _ within a (by omega) (by rw [Chains.In, at_])
  simp only [atB, linked.size]
  rw [← Array.getElem_eq_getD (h := within)]
  exact Chains.subset_follow linked small at_ next.2.1 (.inr ⟨mem, next.1, next.2.2⟩)

end Treecsf
