import Program.Search.Openings
import Treecsf.Search.Exchanges

/-! Step 12: some job takes each relation, and each first pair. -/
namespace Treecsf.Level
variable {L : Level}

/-- If the trees of a relation fit, some job roots that relation, one way round. -/
theorem exists_job_of_relation (hL : L.Valid) (hA : A.length = k + 1) (hB : B.length = k + 1)
    (holds : ∀ t ∈ A ++ B, L.Holds t) (apart : L.Unrelated A B) (sum : total L.u A = total L.u B)
    (left : vertices (minus (L.below A) (L.below B)) + (k + 1) * L.j ≤ L.limit)
    (right : vertices (minus (L.below B) (L.below A)) + (k + 1) * L.j ≤ L.limit) :
    ∃ job ∈ L.jobs, ∃ r : Relation, (r.Is (A.map L.u) (B.map L.u) ∨ r.Is (B.map L.u) (A.map L.u)) ∧
      L.withRelation L.empty r ⊆ job.openings () := by
  have pos : k ≠ 0 := by
    rintro rfl
    obtain ⟨a, rfl⟩ := List.length_eq_one_iff.1 hA
    obtain ⟨b, rfl⟩ := List.length_eq_one_iff.1 hB
    exact apart a (.head _) b (.head _) (by simp only [total_cons, total_nil] at sum; grind only)
  have le : k + 1 ≤ L.limit / L.j := (Nat.le_div_iff_mul_le hL.pos).2 (by omega)
  suffices ∃ job ∈ L.relationJobs k, ∃ rs, Relation.Among rs (A.map L.u) (B.map L.u) ∧
      job.openings () = rs.gather (L.withRelation L.empty) by
    obtain ⟨job, mem, rs, ⟨r, hr, is⟩, eq⟩ := this
    have listed : k ∈ List.range' 1 (L.limit / L.j - 1) := List.mem_range'_1.2 (by omega)
    exact ⟨job, List.mem_append_right _ (List.mem_gather.2 ⟨k, listed, mem⟩),
      r, is, fun d h => eq ▸ List.mem_gather.2 ⟨r, hr, h⟩⟩
  unfold relationJobs
  split
  next top =>
    obtain ⟨rfl, -⟩ := top
    exact ⟨_, .head _, _, exists_mem_exchanges hL hA hB holds apart sum
      (Nat.le_sub_of_add_le left) (Nat.le_sub_of_add_le right), rfl⟩
  · obtain ⟨piece, lt, among⟩ := exists_mem_equal hL hA hB holds apart sum
    exact ⟨_, List.mem_map_of_mem (List.mem_range.2 lt), _, among, rfl⟩

/-- Some job starts from each two trees of one class. -/
theorem exists_job_of_pair (hL : L.Valid) (ha : L.Holds a) (hb : L.Holds b) (lt : a < b)
    (same : L.u a = L.u b) : ∃ job ∈ L.jobs, L.fromPair a b ⊆ job.openings () := by
  have first := same ▸ hL.mem_classes ha
  have pair : (a, b) ∈ (L.classes.find (L.u b)).gather fun a =>
      (L.classes.find (L.u b)).gather fun b => given (a.tree < b.tree) [(a.tree, b.tree)] :=
    Array.mem_gather.2 ⟨_, first, Array.mem_gather.2 ⟨_, hL.mem_classes hb, by simpa⟩⟩
  suffices ∃ job ∈ L.pairJobs, L.fromPair a b ⊆ job.openings () from
    this.imp fun _ => .imp_left (List.mem_append_left _)
  by_cases small : L.j ≤ 10 <;> simp only [pairJobs, small, if_true, if_false, List.mem_gather]
  · exact ⟨_, ⟨_, Index.mem_toList first, List.mem_map_of_mem pair⟩, List.Subset.refl _⟩
  · exact ⟨_, ⟨_, Index.mem_toList first, .head _⟩, fun d h => List.mem_gather.2 ⟨_, pair, h⟩⟩

end Treecsf.Level
