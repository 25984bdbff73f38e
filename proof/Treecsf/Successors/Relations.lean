import Treecsf.Basics.Repeats
import Treecsf.Differences.Pending
import Treecsf.Successors.Relation

/-! Step 8: each relation that closes the gap, and that both sides can afford, is found. -/
namespace Treecsf

/-- Some cell of the rows stands for the classes `us`. -/
def Listed (rows : List (Row Classes)) (start : Word) (us : Classes) : Prop :=
  ∃ row ∈ rows, start + total id us ∈ row.keys ∧
    (spell start row.label (start + total id us)).Perm us

theorem Listed.mono (h : Listed rows start us) (sub : rows ⊆ rows') (perm : us.Perm us') :
    Listed rows' start us' :=
  have ⟨row, mem, key, spelt⟩ := h
  ⟨row, sub mem, total_perm perm ▸ ⟨key, spelt.trans perm⟩⟩

abbrev Ascending (prices : List Price) : Prop := prices.Pairwise (·.cost ≤ ·.cost)

theorem Ascending.first_le (order : Ascending (p :: rest)) (mem : q ∈ p :: rest) :
    p.cost ≤ q.cost :=
  (List.mem_cons.1 mem).elim (· ▸ .refl) (List.rel_of_pairwise_cons order)

private theorem mem_keys (order : Ascending prices)
    (h : key ∈ found ∨ ∃ p ∈ prices, p.cost ≤ spare ∧ key = sum + p.u) :
    key ∈ sums.keys sum spare prices found := by
  induction prices generalizing found <;> grind only [sums.keys, List.pairwise_cons, List.mem_cons,
    List.not_mem_nil, Array.mem_push]

/-- `sums` lists each choice of classes whose costs fit. -/
theorem listed_sums {ps : List Price} (order : Ascending prices) (sub : ps ⊆ prices)
    (length : ps.length = k + 1) (fits : (ps.map (·.cost)).sum ≤ spare) :
    Listed (sums start k chosen prices spare) start (ps.map (·.u) ++ chosen) := by
  fun_induction sums start k chosen prices spare generalizing ps with
  | case1 chosen prices spare =>
    obtain ⟨p, rfl⟩ := List.length_eq_one_iff.1 length
    refine ⟨_, .head _, mem_keys order (.inr ⟨p, sub (.head _), by simpa using fits, ?_⟩),
      .of_eq ?_⟩
    all_goals simp [spell]; grind only
  | case2 => simp [List.subset_nil.1 sub] at length
  | case3 k chosen p rest spare taken omitted =>
    have least : ps.length * p.cost ≤ (ps.map (·.cost)).sum := by
      have le (q) (mem : q ∈ ps) := order.first_le (sub mem)
      clear length fits sub
      induction ps with
      | nil => simp
      | cons q ps ih =>
        have ⟨first, later⟩ := List.forall_mem_cons.1 le
        simpa [Nat.succ_mul, Nat.add_comm] using Nat.add_le_add first (ih later)
    rw [given, if_pos (Nat.le_trans (length ▸ least) fits), List.reverseAux_eq]
    by_cases mem : p ∈ ps
    · obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
      exact (taken (ps := before ++ after) order (by simp_all) (by simp_all; omega)
        (by simp at fits ⊢; omega)).mono (fun _ h => List.mem_append_left _ (List.mem_reverse.2 h))
        (List.perm_middle.trans (by simpa using List.perm_middle.symm))
    · exact (omitted order.tail (by grind only [List.subset_def, List.mem_cons]) length fits).mono
        (by simp) .rfl

namespace Level
variable {L : Level} {A B side : Forest}

/-- The prices ascend, and have each offered class at no more than the cost of the offer. -/
theorem prices_spec (offers : List (Nat × Array Tree)) : Ascending (L.prices offers) ∧
    ∀ offer ∈ offers, ∀ t ∈ offer.2, ∃ p ∈ L.prices offers, p.u = L.u t ∧ p.cost ≤ offer.1 := by
  let step (state : List Price × Std.HashSet Word) (p : Price) :=
    if state.2.contains p.u then state else (p :: state.1, state.2.insert p.u)
  have fold (items : List Price) (state) (order : Ascending (state.1.reverse ++ items))
      (seen : ∀ u ∈ state.2, ∃ q ∈ state.1, q.u = u) :
      Ascending (items.foldl step state).1.reverse ∧
        ∀ p ∈ state.1 ++ items, ∃ q ∈ (items.foldl step state).1, q.u = p.u ∧ q.cost ≤ p.cost := by
    induction items generalizing state with
    | nil => exact ⟨by simpa using order, fun p mem => ⟨p, by simpa using mem, rfl, .refl⟩⟩
    | cons p items ih =>
      by_cases old : p.u ∈ state.2
      · have ⟨ascend, found⟩ := ih state (order.sublist (by simp)) seen
        obtain ⟨q, mem, same⟩ := seen _ old
        have le := (List.pairwise_append.1 order).2.2 q (by simpa) p (.head _)
        rw [List.foldl_cons, show step state p = state from if_pos old]
        refine ⟨ascend, fun s mem' => ?_⟩
        obtain rfl | later := List.mem_cons.1 (List.perm_middle.subset mem')
        · exact (found q (List.mem_append_left _ mem)).imp fun _ ⟨kept, u, cost⟩ =>
            ⟨kept, u.trans same, Nat.le_trans cost le⟩
        · exact found s later
      · have := ih (p :: state.1, state.2.insert p.u) (by simpa using order)
          (by simp +contextual [or_imp, seen])
        rw [List.foldl_cons, show step state p = _ from if_neg old]
        exact this.imp_right fun found q mem => found q (List.perm_middle.subset mem)
  let items := (offers.mergeSort (·.1 ≤ ·.1)).flatMap fun offer =>
    offer.2.toList.map fun t => Price.mk (L.u t) offer.1
  have eq : L.prices offers = (items.foldl step ([], ∅)).1.reverse := by
    simp only [items, List.foldl_flatMap, List.foldl_map, Array.foldl_toList]; rfl
  have order : Ascending items := List.pairwise_flatMap.2
    ⟨fun _ _ => List.pairwise_of_forall_mem_list (by grind),
      (List.pairwise_mergeSort (by grind) (by grind) offers).imp (by grind)⟩
  have ⟨ascend, found⟩ := fold items ([], ∅) order (by simp)
  refine eq ▸ ⟨ascend, fun offer mem t offered => ?_⟩
  simpa using found ⟨L.u t, offer.1⟩ (List.mem_flatMap.2 ⟨offer, by simpa, by simp; grind⟩)

/-- Some trees together cost at least the prices of their classes. -/
theorem exists_prices (hL : L.Valid) (holds : ∀ t ∈ A, L.Holds t)
    (fits : vertices (minus (L.below A) side) ≤ spare) :
    ∃ ps ⊆ L.pricesOn side spare, ps.map (·.u) = A.map L.u ∧
      (ps.map (·.cost)).sum ≤ vertices (minus (L.below A) side) := by
  induction A with
  | nil => exact ⟨[], by simp⟩
  | cons a A ih =>
    have ⟨ha, hA⟩ := List.forall_mem_cons.1 holds
    have split := vertices_mono (F := minus (L.table.children a) side ++ minus (L.below A) side)
      (G := minus (L.below (a :: A)) side) fun t => by simp; omega
    rw [vertices_append] at split
    obtain ⟨ps, sub, classes, sum⟩ := ih hA (by omega)
    obtain ⟨_, offered, listed⟩ := exists_candidate (side := side) (room := spare + 1) hL ha
      (by omega) fun cost trees => [(cost, trees)]
    obtain ⟨p, mem, same, le⟩ := (L.prices_spec _).2 _ (listed (.head _)) a offered
    exact ⟨p :: ps, List.cons_subset.2 ⟨mem, sub⟩, by simp [same, classes],
      by simp only [List.map_cons, List.sum_cons] at le ⊢; omega⟩

/-- The sums of a side hold the classes of any trees that fit. -/
theorem listed_affordable (hL : L.Valid) (holds : ∀ t ∈ A, L.Holds t) (length : A.length = k + 1)
    (fits : vertices (minus (L.below A) side) ≤ spare)
    (remains : vertices (minus side (L.below A)) + (k + 1) * L.j ≤ L.limit) :
    Listed (L.affordable side start k spare) start (A.map L.u) := by
  have among : side.foldl (fun most t => if size most < size t then t else most) 0 ∈ 0 :: side :=
    List.foldlRecOn (motive := (· ∈ 0 :: side)) _ _ (.head _) (by grind)
  simp only [affordable]
  generalize side.foldl _ 0 = anchor at among
  split
  · obtain ⟨ps, sub, classes, sum⟩ := exists_prices hL holds fits
    exact (listed_sums (prices_spec _).1 sub (by simpa [length] using congrArg List.length classes)
      (Nat.le_trans sum fits)).mono (List.Subset.refl _) (by simp [classes])
  -- The anchor is a child of some tree `a`, whose class is a lead.
  have onSide : anchor ∈ side := by grind [size]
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
  obtain ⟨_, offered, listed⟩ := exists_anchored (room := spare + 1) hL (holds a mem) child onSide
    (by omega) fun cost trees => [(cost, trees)]
  have ⟨order, priced⟩ := L.prices_spec (L.anchored side anchor (spare + 1) fun c ts => [(c, ts)])
  obtain ⟨lead, leading, same, le⟩ := priced _ (listed (.head _)) a offered
  have others : (A.erase a).length = k := by grind
  generalize L.prices (L.anchored ..) = leads at order leading
  dsimp only at le
  match k, leads, leading with
  | 0, _ :: _, leading =>
    exact (listed_sums (ps := [lead]) order (by simpa using leading) rfl (by simp; omega)).mono
      (List.Subset.refl _) (.trans (by simp [same, List.eq_nil_of_length_eq_zero others])
        (perm.symm.map _))
  | k + 1, first :: _, leading =>
    have := order.first_le leading
    obtain ⟨ps, sub, classes, sum⟩ := exists_prices (side := side.erase anchor)
      (spare := spare - first.cost) hL (fun t mem => holds t (List.mem_of_mem_erase (b := a) mem))
      (by omega)
    exact (listed_sums (chosen := [lead.u]) (spare := spare - lead.cost) (prices_spec _).1 sub
      (by simpa [others] using congrArg List.length classes) (by omega)).mono
      (fun row mem => List.mem_gather.2 ⟨lead, leading, mem⟩)
      (classes ▸ same ▸ (List.perm_append_singleton ..).trans (perm.symm.map L.u))

theorem Pending.listed (h : L.Pending d (A ++ A') (B ++ B') F G) (length : A.length = k + 1) :
    Listed (L.affordable d.left start k (d.room - (k + 1))) start (A.map L.u) :=
  listed_affordable h.valid (List.forall_mem_append.1 h.holds.1).1 length
    (Nat.le_sub_of_add_le (length ▸ h.cost_le)) <| length ▸ h.swap.rest_le fun t => by
      have := (h.counts t).1
      simp [Difference.swap]; omega

/-- Step 8: the classes of `A` and `B` are among the relations, if they close the gap. -/
theorem Pending.exists_mem_relations (h : L.Pending d (A ++ A') (B ++ B') F G)
    (hA : A.length = k + 1) (hB : B.length = k + 1) (apart : L.Unrelated A B)
    (closes : gap + total L.u A = total L.u B) :
    ∃ r ∈ L.relations d gap k, r.Is (A.map L.u) (B.map L.u) := by
  obtain ⟨left, inLeft, keyA, us⟩ := h.listed (start := gap) hA
  obtain ⟨right, inRight, keyB, vs⟩ := h.swap.listed (start := 0) hB
  rw [show 0 + total id (B.map L.u) = gap + total id (A.map L.u) by
    simp only [total_map, id]; grind only] at keyB vs
  obtain ⟨i, atI⟩ := Array.getElem?_of_mem keyA
  obtain ⟨i', atI'⟩ := Array.getElem?_of_mem keyB
  obtain ⟨r, mem, is⟩ := Relation.exists_mem_of fun u (hu : u ∈ _) (hv : u ∈ _) => by
    obtain ⟨a, ha, rfl⟩ := List.mem_map.1 (us.subset hu)
    obtain ⟨b, hb, eq⟩ := List.mem_map.1 (vs.subset hv)
    exact apart a ha b hb eq.symm
  refine ⟨r, ?_, is.perm us vs⟩
  simp only [relations, mem_distinct, List.mem_gather, Array.mem_gather, mem_given]
  exact (exists_mem_repeats (r := ⟨(true, left.label), left.keys⟩)
    (s := ⟨(false, right.label), right.keys⟩)
    (List.mem_append_left _ (List.mem_map.2 ⟨_, inLeft, rfl⟩))
    (List.mem_append_right _ (List.mem_map.2 ⟨_, inRight, rfl⟩)) atI atI' (by simp)).imp
    fun _ ⟨group, a, b⟩ => ⟨group, _, a, rfl, _, b, rfl, mem⟩

end Treecsf.Level
