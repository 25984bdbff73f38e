import Treecsf.Search.Jobs
import Treecsf.Successors.Rootings
import Treecsf.Successors.Step

/-! Step 12: no opening is missed. -/
namespace Treecsf.Level
variable {L : Level}

theorem empty_of {F G : Forest} (h : F.Perm G) : L.empty.Of L.limit F G := by
  constructor <;> simp [empty, h.count_eq]

/-- An opening without a relation is reached from its first pair. -/
private theorem exists_from_pair (h : L.Pending L.empty (a :: A) (b :: B) F G)
    (order : L.InOrder L.empty (a :: A) (b :: B)) (paired : L.Paired (a :: A) (b :: B))
    (lt : a < b) :
    ∃ job ∈ L.jobs, ∃ e ∈ job.openings (), e.Of L.limit F G := by
  obtain ⟨job, listed, sub⟩ := exists_job_of_pair h.valid (h.holds.1 a (.head _))
    (h.holds.2 b (.head _)) lt paired.first.1
  obtain ⟨e, done, mem⟩ :=
    h.add.exists_mem_closure h.add.length_le (order.add h) paired.rest paired.first.2
  exact ⟨job, listed, e, sub (mem _), done⟩

/-- Some job has each successor of the empty difference, one way round, unless it is empty too. -/
theorem Step.exists_opening (h : L.Step L.empty A B A' B' F G) (differ : ¬ F.Perm G) :
    ∃ job ∈ L.jobs, ∃ e ∈ job.openings (), e.Of L.limit F G ∨ e.Of L.limit G F := by
  obtain ⟨pending, length, apart, paired, fresh, gap, -⟩ := h
  match A, B, length with
  | [], [], _ =>
    obtain ⟨A', B', pending, order, paired⟩ := pending.exists_paired_inOrder fresh paired
    match A', B', paired.classes with
    | [], [], _ =>
      exact absurd (List.perm_iff_count.2 fun t => by simpa [empty, eq_comm] using pending.counts t)
        differ
    | a :: A', b :: B', _ =>
      obtain lt | lt := Nat.lt_or_gt_of_ne pending.apart.1
      · obtain ⟨job, listed, e, mem, done⟩ :=
          exists_from_pair pending.swap order.swap paired.symm lt
        exact ⟨job, listed, e, mem, .inr done⟩
      · obtain ⟨job, listed, e, mem, done⟩ := exists_from_pair pending order paired lt
        exact ⟨job, listed, e, mem, .inl done⟩
  | a :: A, B, length =>
    have lB : B.length = A.length + 1 := length.symm
    obtain ⟨job, listed, r, is | is, sub⟩ := exists_job_of_relation (A := a :: A) pending.valid
      rfl lB (by have := pending.holds; grind only [List.mem_append]) apart
      (by simp only [empty] at gap; grind only)
      (lB ▸ pending.rest_le (by simp [empty]))
      (pending.swap.rest_le (by simp [empty, Difference.swap]))
    · obtain ⟨e, mem, done⟩ := pending.exists_mem_withRelation fresh is paired
      exact ⟨job, listed, e, sub mem, .inl done⟩
    · obtain ⟨e, mem, done⟩ := pending.swap.exists_mem_withRelation fresh is paired.symm
      exact ⟨job, listed, e, sub mem, .inr done⟩

end Treecsf.Level
