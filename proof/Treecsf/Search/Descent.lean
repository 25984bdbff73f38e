import Program.Search
import Treecsf.Search.Endings
import Treecsf.Search.Openings
import Treecsf.Successors.Successors

/-! Step 13: a survey without a tie has separated every difference that is not empty. -/
namespace Treecsf
variable {parts : Nat} {T : Table} {E : Endings} {F G : Forest} {d : Difference} {tally : Tally}

/-- `d`, at level `j`, and all that descends from it through the higher levels, were separated
without a tie. -/
def Endings.Cleared (E : Endings) (j : Nat) (d : Difference) : List Level → Prop
  | [] => ∃ tally, (E.separate j d tally).tie = none
  | L :: higher => (∃ tally, (E.separate j d tally).tie = none) ∧
    ∀ e ∈ L.successors d, E.Cleared (j + 1) e higher

theorem Endings.Cleared.separated (h : E.Cleared j d levels) :
    ∃ tally, (E.separate j d tally).tie = none :=
  match levels with | [] => h | _ :: _ => h.1

theorem descend_untied (h : (descend E j tally d levels).tie = none) :
    tally.tie = none ∧ E.Cleared j d levels := by
  induction levels generalizing j tally d with
  | nil => exact ⟨E.separate_untied h, _, h⟩
  | cons L higher ih =>
    rw [descend, if_neg (by grind [descend])] at h
    have ⟨first, rest⟩ := Tally.foldl_untied (h := h) fun _ e => ih (d := e)
    exact ⟨E.separate_untied first, ⟨_, first⟩, rest⟩

theorem collect_untied (h : (collect tally tasks).tie = none) :
    tally.tie = none ∧ ∀ task ∈ tasks, task.get.tie = none := by
  induction tasks generalizing tally with
  | nil => exact ⟨h, nofun⟩
  | cons task rest ih =>
    rw [collect, if_neg (by grind [collect])] at h
    have ⟨both, later⟩ := ih h
    simpa [Tally.add, and_assoc] using And.intro both later

/-- Some task takes each job. -/
theorem openAll_untied (h : ∀ task ∈ openAll E taken levels, task.get.tie = none) :
    ∀ L higher, L :: higher <:+ levels →
      ∀ job ∈ L.jobs.filter taken, ∀ e ∈ job.openings (), E.Cleared L.j e higher := by
  induction levels with
  | nil => simp
  | cons L higher ih =>
    have ⟨now, later⟩ := List.forall_mem_append.1 h
    intro _ _ suffix
    obtain ⟨⟨⟩⟩ | suffix := List.suffix_cons_iff.1 suffix
    case inr => exact ih later _ _ suffix
    intro job mem
    have dealt := (Index.mem_find_of (keys := fun job : Job => [job.task])).2
      ⟨List.mem_toArray.2 mem, List.mem_singleton_self _⟩
    have untied := List.forall_mem_map.1 now _ (Index.mem_values dealt)
    rw [Task.spawn, Task.get, ← Array.foldl_toList] at untied
    exact (Tally.foldl_untied (h := untied) fun _ (job : Job) =>
      Tally.foldl_untied (l := job.openings ()) fun _ e => descend_untied (d := e)).2 job dealt.val

theorem Table.Alike.symm (h : T.Alike W j F G) : T.Alike W j G F := by
  induction j generalizing F G with
  | zero => trivial
  | succ j ih => exact ⟨h.1.symm, h.2.1.symm, h.2.2.1.symm, ih h.2.2.2⟩

/-- If no part of the survey has a tie, then it has cleared the difference, one way round, of any
two `j`-fringes that are alike and not the same. There are `k` levels above `j`. -/
theorem exists_cleared (hT : T.Valid) (hp : 0 < parts) (reaches : N / 2 ≤ T.height)
    (untied : ∀ part < parts, (survey T N K parts part rounds).tie = none) (top : j + k = N / 2)
    (hF : T.Fringe (2 * (N / 2)) j F) (hG : T.Fringe (2 * (N / 2)) j G)
    (alike : T.Alike (T.weights K) j F G) (differ : ¬ F.Perm G) :
    ∃ d : Difference, (d.Of (2 * (N / 2)) F G ∨ d.Of (2 * (N / 2)) G F) ∧
      (Endings.of N K T rounds).Cleared j d
        ((List.range' (j + 1) k).map (Level.of T (T.weights K) (2 * (N / 2)))) := by
  induction j generalizing k F G with
  | zero =>
    have empty {F} (h : T.Fringe (2 * (N / 2)) 0 F) : F = [] :=
      List.eq_nil_iff_forall_not_mem.2 fun t mem =>
        Nat.not_le_of_lt (hT.size_pos (h.trees t mem).1) (h.trees t mem).2
    simp [empty hF, empty hG] at differ
  | succ j ih =>
    have hL := Level.valid_of (W := T.weights K) (limit := 2 * (N / 2)) hT j.succ_pos (by omega)
    by_cases same : (T.lower (j + 1) F).Perm (T.lower (j + 1) G)
    · obtain ⟨_, _, _, _, step⟩ := Level.exists_step hL rfl hF hG alike (Level.empty_of same)
      obtain ⟨job, listed, e, opens, he⟩ := step.exists_opening differ
      have := untied _ (Nat.mod_lt (Word.scramble job.tag.val).val hp)
      refine ⟨e, he, openAll_untied (collect_untied this).2 (.of T _ _ (j + 1)) _ ?_ job (by simpa)
        e opens⟩
      rw [inParallel_eq]
      refine List.IsSuffix.map (l₁ := List.range' (j + 1) (k + 1)) _ ⟨List.range' 1 j, ?_⟩
      rw [Nat.add_comm j, List.range'_append_1, ← top, Nat.add_right_comm, Nat.add_assoc]
    · obtain ⟨d, hd, -, cleared⟩ := ih (k := k + 1) (by omega) (hF.lower hT)
        (hG.lower hT) alike.2.2.2 same
      rcases hd with hd | hd
      · obtain ⟨_, _, _, _, step⟩ := Level.exists_step hL rfl hF hG alike hd
        obtain ⟨e, mem, he⟩ := step.exists_successor
        exact ⟨e, .inl he, cleared e mem⟩
      · obtain ⟨_, _, _, _, step⟩ := Level.exists_step hL rfl hG hF alike.symm hd
        obtain ⟨e, mem, he⟩ := step.exists_successor
        exact ⟨e, .inr he, cleared e mem⟩

end Treecsf
