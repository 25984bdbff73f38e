import Treecsf.Rivals.Packing

/-! Step 2: a table that passes the test holds each rooted tree once, however it was built. -/
namespace Treecsf.Table

variable {T : Table} {t : Tree}

theorem has_iff : T.has t ↔ T.Has t := decide_eq_true_iff

theorem Has.passes (ht : T.Has t) (all : T.allTrees (size t) test) : test t := by
  simp only [allTrees, Nat.all_eq_finRange_all, List.all_eq_true] at all
  exact name_size_place t ▸ all ⟨place t, ht⟩ (List.mem_finRange _)

theorem packed_of_reaches (test : T.reaches h) : T.Packed ∧ T.height = h := by
  simp only [reaches, Nat.all_eq_finRange_all, List.all_eq_true, List.mem_finRange, true_imp_iff,
    Fin.forall_iff, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at test
  obtain ⟨⟨⟨⟨lt, rfl⟩, none⟩, one⟩, rows⟩ := test
  have pos {t} (ht : T.Has t) : 0 < size t := by grind [Has]
  refine ⟨⟨lt, fun _ => show 0 < T.count 1 by omega, pos, fun {t} ht => ?_, ?_⟩, rfl⟩
  · obtain small | ⟨all, -⟩ := rows (size t) (Nat.lt_succ_of_le ht.size_le)
    · have single : size t = 1 := Nat.le_antisymm small (pos ht)
      have first : place t = 0 := by grind [Has]
      exact .inl (by rw [← name_size_place t, single, first]; rfl)
    · have := ht.passes all
      simp only [splits, Bool.and_eq_true, decide_eq_true_eq, has_iff] at this
      obtain ⟨⟨⟨⟨hc, hr⟩, less⟩, leads⟩, eq⟩ := this
      refine .inr ⟨_, _, hc, hr, leads, ?_, eq⟩
      have := @size_lt t
      unfold without
      split
      · simp [*]
      · rw [size_name (by omega)]; omega
  · intro c r hc hr leads fits
    have := And.intro (pos hc) (pos hr)
    have all := ((rows (size c + size r) (by omega)).resolve_left (by omega)).2 (size c) (by omega)
    rw [Nat.add_sub_cancel_left] at all
    simpa [joins, leads, has_iff, and_assoc] using hr.passes (hc.passes all)

theorem valid_of_reaches (test : T.reaches h = true) : T.Valid ∧ T.height = h :=
  (packed_of_reaches test).imp_left Packed.valid

end Treecsf.Table
