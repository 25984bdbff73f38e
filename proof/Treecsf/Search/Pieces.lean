import Program.Search.Pieces
import Treecsf.Basics.Lists
import Treecsf.Basics.Word

/-! Step 11: the fold over a piece meets each choice of classes whose sum lies in it. -/
namespace Treecsf

/-- `foldBelow` takes just the heads below `stop`, if their numbers ascend. -/
theorem Bucket.foldBelow_eq {heads : List (Nat × Word)} {f : σ → Nat → Word → σ}
    (order : heads.Pairwise (·.1 ≤ ·.1)) :
    foldBelow (heads.map (·.1)).toArray (heads.map (·.2)).toArray stop f i state =
      ((heads.drop i).filter (·.1 < stop)).foldl (fun state h => f state h.1 h.2) state := by
  fun_induction foldBelow with
  | case1 i state h below ih =>
    rw [ih, List.drop_eq_getElem_cons (i := i) (by simpa using h),
      List.filter_cons_of_pos (by simpa using below)]
    simp
  | case2 i state h above =>
    have rest := order.drop (i := i)
    rw [List.drop_eq_getElem_cons (by simpa using h)] at rest ⊢
    simp only [List.getElem_toArray, List.getElem_map] at above
    rw [List.filter_eq_nil_iff.2 (by grind only [List.pairwise_cons, List.mem_cons])]
    rfl
  | case3 i state h => rw [List.drop_eq_nil_of_le (by simpa using h)]; rfl

namespace Pieces
variable {P : Pieces} {u : Word} {classes : List Word}

/-- The numbers and the sums that `fill` puts in the buckets. -/
def extensions (P : Pieces) : (k stop number : Nat) → (sum : Word) → List (Nat × Word)
  | 0, _, number, sum => [(number, sum)]
  | k + 1, stop, number, sum =>
    (List.range stop).flatMap fun i => P.extensions k (i + 1) (P.extend number i) (sum + P.u i)

/-- A bucket, with some more heads. -/
def _root_.Treecsf.Bucket.with (b : Bucket) (heads : List (Nat × Word)) : Bucket :=
  ⟨b.numbers ++ (heads.map (·.1)).toArray, b.sums ++ (heads.map (·.2)).toArray⟩

theorem getElem?_fill {buckets : Array Bucket} {p : Nat} :
    (P.fill k stop number sum buckets)[p]? =
      buckets[p]?.map (·.with ((P.extensions k stop number sum).filter (P.piece ·.2 = p))) := by
  induction k generalizing stop number sum buckets with
  | zero =>
    by_cases h : P.piece sum = p <;> simp [fill, extensions, Array.getElem?_modify, Bucket.with, h]
  | succ k ih =>
    rw [fill, extensions, Nat.fold_eq_foldl_range]
    induction List.range stop generalizing buckets with
    | nil => simp [Bucket.with]
    | cons i rest more =>
      rw [List.foldl_cons, more, ih]
      simp [Bucket.with, Function.comp_def]

theorem extend_div (h : i < P.classes.size) : P.extend number i / P.classes.size = number := by
  rw [extend, Nat.mul_comm, Nat.mul_add_div (by omega), Nat.div_eq_of_lt h, Nat.add_zero]

theorem spell_extend (h : i < P.classes.size) :
    P.spell (k + 1) (P.extend number i) = P.u i :: P.spell k number := by
  rw [spell, extend_div h, extend, Nat.mul_add_mod_of_lt h]

/-- An extension keeps the digits that were there. -/
theorem div_of_mem_extensions (le : stop ≤ P.classes.size)
    (mem : h ∈ P.extensions k stop number sum) : h.1 / P.classes.size ^ k = number := by
  induction k generalizing stop number sum with
  | zero => simp_all [extensions]
  | succ k ih =>
    simp only [extensions, List.mem_flatMap, List.mem_range] at mem
    obtain ⟨i, lt, mem⟩ := mem
    rw [Nat.pow_succ, ← Nat.div_div_eq_div_mul, ih (by omega) mem, extend_div (by omega)]

theorem pairwise_extensions (le : stop ≤ P.classes.size) :
    (P.extensions k stop number sum).Pairwise (·.1 ≤ ·.1) := by
  induction k generalizing stop number sum with
  | zero => simp [extensions]
  | succ k ih =>
    refine List.pairwise_flatMap.2 ⟨fun i hi => ih (by grind), ?_⟩
    refine List.pairwise_lt_range.imp_of_mem fun hi hj lt a ha b hb => Nat.le_of_lt ?_
    apply Nat.lt_of_div_lt_div (c := P.classes.size ^ k)
    rw [div_of_mem_extensions (by grind) ha, div_of_mem_extensions (by grind) hb]
    exact Nat.add_lt_add_left lt _

/-- The extensions miss no list of places that descend. -/
theorem exists_mem_extensions {places : List Nat} (le : stop ≤ P.classes.size)
    (below : ∀ i ∈ places, i < stop) (order : places.Pairwise (· ≥ ·)) (number : Nat) (sum : Word) :
    ∃ head, (head, sum + total P.u places) ∈ P.extensions places.length stop number sum ∧
      ∀ m, P.spell (m + places.length) head = (places.map P.u).reverse ++ P.spell m number := by
  induction places generalizing stop number sum with
  | nil => exact ⟨number, by simp [extensions]; grind, by simp⟩
  | cons i rest ih =>
    have lt := below i (.head _)
    obtain ⟨head, mem, spelt⟩ := ih (stop := i + 1) (by omega)
      (fun _ h => Nat.lt_succ_of_le (List.rel_of_pairwise_cons order h)) order.tail
      (P.extend number i) (sum + P.u i)
    refine ⟨head, List.mem_flatMap.2 ⟨i, List.mem_range.2 lt, ?_⟩, fun m => ?_⟩
    · rwa [total_cons, ← Lean.Grind.Semiring.add_assoc]
    · rw [List.length_cons, show m + (rest.length + 1) = m + 1 + rest.length by omega, spelt,
        spell_extend (by omega)]
      simp

/-- The heads whose places are all below `stop` are heads, and have the least numbers. -/
theorem mem_extensions_all (le : stop ≤ P.classes.size) (pos : 0 < stop)
    (mem : h ∈ P.extensions k stop 0 sum) :
    h ∈ P.extensions k P.classes.size 0 sum ∧ h.1 < stop * P.classes.size ^ (k - 1) := by
  cases k with
  | zero => simp_all [extensions]
  | succ k =>
    simp only [extensions, List.mem_flatMap, List.mem_range] at mem ⊢
    obtain ⟨i, lt, mem⟩ := mem
    refine ⟨⟨i, by omega, mem⟩, (Nat.div_lt_iff_lt_mul (Nat.pow_pos (by omega))).1 ?_⟩
    rw [Nat.add_sub_cancel, div_of_mem_extensions (by omega) mem]
    simpa [extend]

/-- The piece of a sum and its last class tell the piece of its head. -/
theorem piece_head (fits : P.unit * P.count ∣ 2 ^ 63) (dvd : P.unit ∣ u.val) :
    (P.piece (sum + u) + P.count - P.piece u) % P.count = P.piece sum := by
  have pos := Nat.pos_of_dvd_of_pos fits (by decide)
  have val : (sum + u).val = (sum.val + u.val) % 2 ^ 63 := by
    show ((sum.val.toUInt64 + u.val.toUInt64) % 0x8000000000000000).toNat = _
    simp
  have add : P.piece (sum + u) = (P.piece sum + P.piece u) % P.count := by
    obtain ⟨q, eq⟩ := dvd
    rw [piece, ← Nat.mod_mul_right_div_self, val, Nat.mod_mod_of_dvd _ fits,
      Nat.mod_mul_right_div_self, piece, piece, ← Nat.add_mod, eq,
      Nat.add_mul_div_left _ _ (Nat.pos_of_mul_pos_right pos),
      Nat.mul_div_cancel_left _ (Nat.pos_of_mul_pos_right pos)]
  have lt (a) : P.piece a < P.count := Nat.mod_lt _ (Nat.pos_of_mul_pos_left pos)
  have := lt u
  rw [add, Nat.add_sub_assoc (by omega), Nat.mod_add_mod,
    show P.piece sum + P.piece u + (P.count - P.piece u) = P.piece sum + P.count by omega,
    Nat.add_mod_right, Nat.mod_eq_of_lt (lt sum)]

theorem unit_dvd : (of classes k).unit ∣ 2 ^ 32 ∧ ∀ u ∈ classes, (of classes k).unit ∣ u.val := by
  simp only [of]
  induction classes with
  | nil => simp
  | cons u rest ih =>
    exact ⟨Nat.dvd_trans (Nat.gcd_dvd_right ..) ih.1, List.forall_mem_cons.2
      ⟨Nat.gcd_dvd_left .., fun v h => Nat.dvd_trans (Nat.gcd_dvd_right ..) (ih.2 v h)⟩⟩

theorem unit_mul_count_dvd : (of classes k).unit * (of classes k).count ∣ 2 ^ 63 :=
  Nat.mul_dvd_mul (b := 2 ^ 32) (d := 2 ^ 31) unit_dvd.1
    (Nat.pow_dvd_pow 2 (Nat.le_trans (Nat.min_le_left ..) (by decide)))

theorem mem_classes : u ∈ (of classes k).classes ↔ u ∈ classes := by simp [of]

/-- Some classes are those of a list of places that descend. -/
theorem exists_places {us : List Word} (sub : ∀ u ∈ us, u ∈ P.classes) :
    ∃ places : List Nat, (places.map P.u).Perm us ∧ (∀ i ∈ places, i < P.classes.size) ∧
      places.Pairwise (· ≥ ·) := by
  have lt (u) (h : u ∈ us) : P.classes.toList.idxOf u < P.classes.size :=
    List.idxOf_lt_length_of_mem (by simpa using sub u h)
  refine ⟨(us.map (P.classes.toList.idxOf ·)).mergeSort (· ≥ ·),
    ((List.mergeSort_perm ..).map _).trans (.of_eq ?_), by simpa using lt, ?_⟩
  · rw [List.map_map]
    refine (List.map_congr_left fun u h => ?_).trans us.map_id
    simp only [Function.comp, Pieces.u, Array.getD, dif_pos (lt u h)]
    exact List.getElem_idxOf (xs := P.classes.toList) (lt u h)
  · exact (List.pairwise_mergeSort (by grind) (by grind) _).imp (by simp)

end Pieces

namespace Sums
variable {k : Nat}

/-- The choices of a piece: the number of the head, the last place, and the sum. -/
def cells (S : Sums) (piece : Nat) : List (Nat × Nat × Word) :=
  (List.range S.classes.size).flatMap fun last =>
    let bucket := (S.extensions S.k S.classes.size 0 0).filter
      (S.piece ·.2 = (piece + S.count - S.piece (S.u last)) % S.count)
    (bucket.filter (·.1 < (last + 1) * S.classes.size ^ (S.k - 1))).map
      fun h => (h.1, last, h.2 + S.u last)

theorem getElem?_heads (eq : S = of classes k) (lt : p < S.count) : S.heads[p]? =
    some (Bucket.with ⟨#[], #[]⟩
      ((S.extensions S.k S.classes.size 0 0).filter (S.piece ·.2 = p))) := by
  subst eq
  simp only [of] at lt ⊢
  rw [Pieces.buckets, Pieces.getElem?_fill, Array.getElem?_replicate, if_pos lt]
  rfl

theorem fold_eq {f : σ → Nat → Nat → Word → σ} (eq : S = of classes k) : S.fold piece f start =
    (S.cells piece).foldl (fun state c => f state c.1 c.2.1 c.2.2) start := by
  rw [fold, Nat.fold_eq_foldl_range, cells, List.foldl_flatMap]
  congr
  funext state last
  obtain ⟨lt, bucket⟩ := Array.getElem?_eq_some_iff.1 <| getElem?_heads eq <|
    Nat.mod_lt (piece + S.count - S.piece (S.u last)) (eq ▸ Nat.two_pow_pos _)
  simp only [dif_pos lt, bucket, Bucket.with, Array.empty_append, List.foldl_map]
  exact Bucket.foldBelow_eq ((Pieces.pairwise_extensions (Nat.le_refl _)).filter _)

/-- Any `k + 1` classes are a choice in the piece of their sum. -/
theorem exists_mem_cells {us : List Word} (eq : S = of classes k) (length : us.length = k + 1)
    (sub : us ⊆ classes) :
    ∃ head last, (head, last, total id us) ∈ S.cells (S.piece (total id us)) ∧
      (S.spell (S.k + 1) (S.extend head last)).Perm us := by
  obtain ⟨places, perm, below, order⟩ := S.exists_places (us := us)
    fun u h => eq ▸ Pieces.mem_classes.2 (sub h)
  have size := perm.length_eq
  obtain _ | ⟨last, rest⟩ := places
  · simp [length] at size
  replace size : rest.length = S.k := by simpa [length, eq, of] using size
  have lt := below last (.head _)
  obtain ⟨head, mem, spelt⟩ := S.exists_mem_extensions (stop := last + 1) (places := rest) lt
    (fun _ h => Nat.lt_succ_of_le (List.rel_of_pairwise_cons order h)) order.tail 0 0
  obtain ⟨mem, least⟩ := Pieces.mem_extensions_all lt (Nat.succ_pos _) (size ▸ mem)
  have sum : total id us = 0 + total S.u rest + S.u last := by
    rw [← total_perm perm, total_map, total_cons]; simp only [id]; grind
  have piece := S.piece_head (sum := 0 + total S.u rest) (u := S.u last)
    (eq ▸ Pieces.unit_mul_count_dvd) <| by
      have := sub (perm.subset (.head _))
      subst eq
      exact Pieces.unit_dvd.2 _ this
  refine ⟨head, last, List.mem_flatMap.2 ⟨last, List.mem_range.2 lt, ?_⟩, ?_⟩
  · rw [sum, piece]
    exact List.mem_map.2 ⟨_, List.mem_filter.2
      ⟨List.mem_filter.2 ⟨mem, by simp⟩, decide_eq_true least⟩, rfl⟩
  · replace spelt := spelt 0
    rw [Nat.zero_add, size] at spelt
    rw [Pieces.spell_extend lt, spelt]
    exact .trans (by simp [Pieces.spell]) perm

end Treecsf.Sums
