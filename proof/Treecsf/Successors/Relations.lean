import Treecsf.Basics.Join
import Treecsf.Differences.Pending
import Treecsf.Successors.Choices
import Treecsf.Successors.Relation

/-! Step 8: each relation that closes the gap, and that both sides can afford, is found. -/
namespace Treecsf.Level
variable {L : Level} {A B side : Forest}

/-- The class of each tree, with its cost. -/
def tags (L : Level) (side A : Forest) : List (Word × Nat) :=
  A.map fun a => (L.u a, vertices (minus (L.table.children a) side))

/-- Some trees together cost at least what they cost alone, so each has its price. -/
theorem priced_tags (hL : L.Valid) (holds : ∀ t ∈ A, L.Holds t)
    (fits : vertices (minus (L.below A) side) ≤ spare) :
    (∀ tag ∈ L.tags side A, Priced (L.pricesOn side spare once) tag) ∧
      ((L.tags side A).map (·.2)).sum ≤ vertices (minus (L.below A) side) := by
  induction A with
  | nil => simp [tags]
  | cons a A ih =>
    have ⟨ha, hA⟩ := List.forall_mem_cons.1 holds
    have split := vertices_mono (F := minus (L.table.children a) side ++ minus (L.below A) side)
      (G := minus (L.below (a :: A)) side) fun t => by simp; omega
    rw [vertices_append] at split
    obtain ⟨priced, sum⟩ := ih hA (by omega)
    obtain ⟨base, extended, listed⟩ :=
      exists_base (α := Price) (side := side) (room := spare + 1) hL ha rfl (by omega)
    refine ⟨List.forall_mem_cons.2 ⟨?_, priced⟩, ?_⟩
    · exact (ordered_spec ..).2 _ ⟨_, listed _ (.head _), extended.mem_classesOver hL, .refl⟩
    · simp only [tags, List.map_cons, List.sum_cons] at sum ⊢; omega

/-- The sums of a side hold the classes of any trees that fit. -/
theorem listed_affordable (hL : L.Valid) (holds : ∀ t ∈ A, L.Holds t) (length : A.length = k + 1)
    (fits : vertices (minus (L.below A) side) ≤ spare)
    (remains : vertices (minus side (L.below A)) + (k + 1) * L.j ≤ L.limit) :
    (L.affordable side start k spare).Lists start (A.map L.u) := by
  have among : side.foldl (fun most t => if size most < size t then t else most) 0 ∈ 0 :: side :=
    List.foldlRecOn (motive := (· ∈ 0 :: side)) _ _ (.head _) (by grind)
  have origin : start = start + total id [] := by rw [total_nil]; grind only
  simp only [affordable, remove_eq]
  generalize side.foldl _ 0 = anchor at among
  split
  · obtain ⟨priced, sum⟩ := priced_tags (once := 0 < k) hL holds fits
    exact (Choices.lists_add origin (ordered_spec ..).1 priced (by simpa [tags])
      (Nat.le_trans sum fits)).perm (by simp [tags, Function.comp_def])
  -- The anchor is a child of some tree `a`, whose class is a lead.
  have onSide : anchor ∈ side := by grind [show size 0 = 0 from rfl]
  obtain ⟨a, mem, child⟩ := List.mem_flatMap.1 <| show anchor ∈ L.below A from
    Classical.not_not.1 fun absent => by have := size_le_minus onSide absent; omega
  have perm := List.perm_cons_erase mem
  have split := vertices_mono (G := minus (L.below A) side)
    (F := minus (L.table.children a) side ++ minus (L.below (A.erase a)) (side.erase anchor))
    fun t => by
      have := List.count_pos_iff.2 child
      have := List.count_pos_iff.2 onSide
      simp only [below, List.count_append, count_minus, (perm.flatMap_right _).count_eq,
        List.flatMap_cons, List.count_erase]
      grind only
  rw [vertices_append] at split
  obtain ⟨base, extended, listed⟩ := exists_anchored (room := spare + 1) hL (holds a mem) child
    onSide rfl (by omega) fun base cost => [Price.mk cost (L.classesOver base cost)]
  have ⟨order, priced⟩ : Ascending (L.pricesWith side anchor spare (0 < k)) ∧
      Priced (L.pricesWith side anchor spare (0 < k)) (L.u a, _) :=
    (ordered_spec ..).imp_right (· _ ⟨_, listed (.head _), extended.mem_classesOver hL, .refl⟩)
  have others : (A.erase a).length = k := by grind
  generalize L.pricesWith .. = leads at order priced
  have ⟨lead, leading, offered, le⟩ := priced
  dsimp only at le
  match k, leads, leading with
  | 0, _ :: _, leading =>
    exact (Choices.lists_add origin order (List.forall_mem_singleton.2 priced) rfl
      (by simp; omega)).perm
      (.trans (by simp [List.eq_nil_of_length_eq_zero others]) (perm.symm.map _))
  | k + 1, first :: _, leading =>
    have := order.first_le leading
    obtain ⟨priced, sum⟩ := priced_tags (side := side.erase anchor) (spare := spare - first.cost)
      (once := 0 < k) hL (fun t mem => holds t (List.mem_of_mem_erase (b := a) mem)) (by omega)
    let P (found : Choices) := found.Lists start (A.map L.u)
    simp only [← Array.foldl_toList]
    refine foldl_reaches P (fun _ _ h => foldl_reaches P (fun _ _ h => h.add) (.inl h))
      (.inr ⟨lead, leading, fun _ => foldl_reaches P (fun _ _ h => h.add)
        (.inr ⟨_, offered.val, fun _ => ?_⟩)⟩)
    refine (Choices.lists_add (by simp only [total_cons, total_nil, id]; grind only)
      (ordered_spec ..).1 priced (by simpa [tags] using others) (by omega)).perm ?_
    exact (List.perm_append_singleton ..).trans
      (by simpa [tags, Function.comp_def] using perm.symm.map L.u)

theorem Pending.listed (h : L.Pending d (A ++ A') (B ++ B') F G) (length : A.length = k + 1) :
    (L.affordable d.left start k (d.room - (k + 1))).Lists start (A.map L.u) :=
  listed_affordable h.valid (List.forall_mem_append.1 h.holds.1).1 length
    (Nat.le_sub_of_add_le (length ▸ h.cost_le)) <| length ▸ h.swap.rest_le fun t => by
      have := (h.counts t).1
      simp [Difference.swap]; omega

/-- Step 8: the classes of `A` and `B` are among the relations, if they close the gap. -/
theorem Pending.exists_mem_relations (h : L.Pending d (A ++ A') (B ++ B') F G)
    (hA : A.length = k + 1) (hB : B.length = k + 1) (apart : L.Unrelated A B)
    (closes : gap + total L.u A = total L.u B) :
    ∃ r ∈ L.relations d gap k, r.Is (A.map L.u) (B.map L.u) := by
  obtain ⟨a, left, atA, labelA, us⟩ := h.listed (start := gap) hA
  obtain ⟨b, right, atB, labelB, vs⟩ := h.swap.listed (start := 0) hB
  rw [show 0 + total id (B.map L.u) = gap + total id (A.map L.u) by
    simp only [total_map, id]; grind only] at atB vs
  obtain ⟨r, mem, is⟩ := Relation.exists_mem_of fun u (hu : u ∈ _) (hv : u ∈ _) => by
    obtain ⟨a, ha, rfl⟩ := List.mem_map.1 (us.subset hu)
    obtain ⟨b, hb, eq⟩ := List.mem_map.1 (vs.subset hv)
    exact apart a ha b hb eq.symm
  simp only [Difference.swap] at atB labelB
  simp only [relations, mem_distinct, mem_given]
  refine ⟨r, ⟨?_, ?_, subset_gatherEqual atA atB ?_⟩, is.perm us vs⟩
  · simpa using Array.ne_empty_of_mem (Array.mem_of_getElem? atA)
  · simpa using Array.ne_empty_of_mem (Array.mem_of_getElem? atB)
  · simpa only [Array.getD_eq_getD_getElem?, atA, labelA, labelB, Option.getD_some] using mem

end Treecsf.Level
