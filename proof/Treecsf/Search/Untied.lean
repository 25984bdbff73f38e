import Program.Search.Endings
import Treecsf.Basics.Multiset
import Treecsf.Rivals.Folds

/-! Steps 14 and 15: a tie is never forgotten, so a tally without one has separated all it met. -/
namespace Treecsf
variable {E : Endings} {W shared : Forest} {d : Difference} {tally : Tally}

/-- A loop that never forgets a tie, and ends without one, has met none in any turn. -/
theorem Tally.foldl_untied {f : Tally → α → Tally} {P : α → Prop} {l : List α}
    (turn : ∀ tally x, (f tally x).tie = none → tally.tie = none ∧ P x)
    (h : (l.foldl f tally).tie = none) : tally.tie = none ∧ ∀ x ∈ l, P x := by
  induction l generalizing tally <;> grind

/-- Each tree is before the greatest. -/
theorem exists_greatest {F : Forest} (h : F ≠ []) : ∃ t ∈ F, ∀ c ∈ F, before c t := by
  induction F with
  | nil => contradiction
  | cons a F ih =>
    by_cases hF : F = []
    · simp [hF, before]
    obtain ⟨t, ht, greatest⟩ := ih hF
    by_cases before a t
    · exact ⟨t, by grind only [List.mem_cons]⟩
    · exact ⟨a, .head _, by simp only [before] at *; grind only [List.mem_cons]⟩

namespace Endings

/-- Some round separates the trees that `d` makes with this shared forest. -/
def Separates (E : Endings) (n : Nat) (d : Difference) (shared : Forest) : Prop :=
  E.separates (E.table.rooted n (d.left ++ shared)) (E.table.rooted n (d.right ++ shared))

theorem compare_untied (h : (E.compare n d shared tally).tie = none) :
    tally.tie = none ∧ E.Separates n d shared := by
  grind only [compare, Separates]

theorem oneByOne_untied (h : (E.oneByOne n d shared bound tally missing fuel).tie = none) :
    tally.tie = none ∧ ∀ W : Forest, (∀ t ∈ W, E.table.Has t ∧ 0 < size t ∧ before t bound) →
      vertices W = missing → missing ≤ fuel →
        ∃ W' : Forest, W'.Perm W ∧ E.Separates n d (W' ++ shared) := by
  fun_induction oneByOne E n d shared bound tally missing fuel with
  | case1 =>
    refine (compare_untied h).imp_right fun separated W trees none _ => ⟨[], ?_, separated⟩
    cases W with
    | nil => rfl
    | cons t _ => have := (trees t (.head _)).2.1; simp at none; omega
  | case2 _ _ _ _ some => exact ⟨h, fun _ _ _ le => (some (by omega)).elim⟩
  | case3 shared bound tally missing fuel some ih =>
    simp only [Nat.fold_eq_foldl_range, Table.foldTrees_eq] at h
    have ⟨untied, all⟩ := Tally.foldl_untied (h := h) fun _ s =>
      Tally.foldl_untied (l := E.table.trees s) fun tally t h =>
        show _ ∧ (before t bound → _) from if ok : before t bound then
          (ih s tally t (by simpa [ok] using h)).imp_right (fun all _ => all)
        else ⟨by simpa [ok] using h, (absurd · ok)⟩
    refine ⟨untied, fun W trees sum le => ?_⟩
    obtain ⟨t, mem, greatest⟩ := exists_greatest (F := W) fun nil => some (by simp_all)
    have ⟨has, pos, bounded⟩ := trees t mem
    have split := List.perm_cons_erase mem
    rw [vertices_perm split, vertices_cons] at sum
    obtain ⟨W', perm, separated⟩ := all (size t) (by simp [before] at bounded ⊢; omega) t
      ((Table.mem_trees size_lt).2 ⟨has, rfl⟩) bounded (W.erase t)
      (fun c own => have mem := List.mem_of_mem_erase own
        ⟨(trees c mem).1, (trees c mem).2.1, greatest c mem⟩) (by omega) (by omega)
    exact ⟨W' ++ [t], (List.perm_append_singleton ..).trans ((perm.cons t).trans split.symm),
      by simpa using separated⟩

theorem oneCentroid_untied (h : (E.oneCentroid n d apart tally).tie = none) : tally.tie = none := by
  simp only [oneCentroid, Table.foldTrees_eq] at h
  repeat' split at h
  · exact h
  · refine (Tally.foldl_untied (P := fun _ => True) (h := h) fun _ _ h => ⟨?_, trivial⟩).1
    split at h
    · exact h
    · exact (compare_untied h).1
  · exact (oneByOne_untied h).1

theorem twoCentroids_untied (h : (E.twoCentroids j d tally).tie = none) : tally.tie = none ∧
    if d.left.length = 2 then E.Separates (2 * j) d []
    else ∀ t ∈ E.table.trees j, E.Separates (2 * j) d [t] := by
  rw [twoCentroids, Table.foldTrees_eq] at h
  split <;> simp only [*, if_true, if_false] at h
  · exact compare_untied (tally := tally.count ..) h
  · exact Tally.foldl_untied (h := h) fun tally _ => compare_untied (tally := tally.count ..)

theorem separate_untied (h : (E.separate j d tally).tie = none) : tally.tie = none := by
  have two {tally} := fun h => (twoCentroids_untied (E := E) (j := j) (d := d) (tally := tally) h).1
  grind [separate, oneCentroid_untied]

end Treecsf.Endings
