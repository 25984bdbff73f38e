import Treecsf.Rivals.Forests
import Treecsf.Search.Rounds
import Treecsf.Search.Tied
import Treecsf.Search.Untied

/-! Steps 14 and 15: the last difference of two trees with the same terms leads to a tie. -/
namespace Treecsf
variable {N K : Nat} {T : Table} {E : Endings} {F G W : Forest} {d : Difference} {tally : Tally}

/-- Two forests are their difference and a shared forest. -/
theorem Difference.Of.exists_shared (h : d.Of limit F G) :
    ∃ W, F.Perm (d.left ++ W) ∧ G.Perm (d.right ++ W) := by
  refine ⟨minus F d.left, ?_⟩
  simp only [List.perm_iff_count, List.count_append, count_minus, h.left, h.right]
  grind

namespace Endings

/-- What `separate` hands to `oneCentroid`. -/
def apart (E : Endings) (d : Difference) : Triple :=
  E.first.a * E.first.x * (E.product d.left - E.product d.right)

variable (hT : T.Valid) (tied : T.Tied K n (d.left ++ W) (d.right ++ W))
include hT

theorem product_eq (hF : ∀ t ∈ F, T.Has t) :
    (of N K T rounds).product F = (rounds.first K).atRoots (T.shape F) :=
  FirstRound.foldl_attach hT hF

theorem apart_dot (left : ∀ t ∈ d.left ++ W, T.Has t) (right : ∀ t ∈ d.right ++ W, T.Has t) :
    let R := rounds.first K
    ((of N K T rounds).apart d).dot (R.atRoots (T.shape W)) =
      R.value (R.atRoots (T.shape (d.left ++ W))) -
        R.value (R.atRoots (T.shape (d.right ++ W))) := by
  have folded {F} (hF : ∀ t ∈ F, T.Has t) := (rounds.first K).product_eq hT
    (below := fun t => (rounds.first K).atRoots (T.shape (T.children t)))
    fun t mem => ⟨hF t mem, rfl⟩
  have ⟨hl, hW⟩ := List.forall_mem_append.1 left
  have hr := (List.forall_mem_append.1 right).1
  simp only [apart, product_eq hT hl, product_eq hT hr]
  rw [← folded left, ← folded right, FirstRound.product_append, FirstRound.product_append,
    folded hl, folded hr, folded hW]
  simp only [of, FirstRound.value, Triple.dot, Triple.mul_def, Triple.sub_def]
  grind

/-- The products of the forests with `s` vertices are in row `s + 1`. -/
theorem at_mem {step : ByTree Triple → Tree → Triple} (ht : T.Has t)
    (lt : size t < (T.tabulate step m).size) :
    (T.tabulate step m).at t ∈ (T.tabulate step m)[size t] := by
  suffices place t < (T.tabulate step m)[size t].size by
    simp only [ByTree.at, dif_pos lt, ← Array.getElem_eq_getD (h := this), Array.getElem_mem]
  have := hT.size_pos ht
  induction m with
  | zero => simp at lt; omega
  | succ m ih =>
    simp only [Table.tabulate, Array.getElem_push]
    split
    · exact ih ‹_›
    · have : size t = m + 1 := by simp at *; omega
      simpa [Table.row_eq, Table.trees, Table.Has, this] using ht

include tied

theorem not_separates (perm : W'.Perm W) : ¬ (of N K T rounds).Separates n d W' := fun h => by
  have has {F} (hF : ∀ t ∈ F, T.Has t) : ∀ t ∈ T.rooted n F, T.Has t := by
    have := @hT.has_child
    fun_cases T.rooted n F <;> simp_all <;> grind
  have ⟨⟨hF, hG⟩, _, same⟩ := tied.perm (perm.symm.append_left _) (perm.symm.append_left _)
  obtain first | later := Bool.or_eq_true_iff.1 h
  · refine bne_iff_ne.1 first ?_
    rw [show (of N K T rounds).table = T from rfl, product_eq hT (has hF), product_eq hT (has hG)]
    exact rounds.first_eq (same .rfl .rfl)
  · exact bne_iff_ne.1 later (LaterRound.residue_eq hT (has hF) (has hG) (same .rfl .rfl))

/-- The first two rows of the table in step 14. -/
theorem oneCentroid_ties (fits : n / 2 ≤ T.height) (all : vertices (d.left ++ W) + 1 = n)
    (smallF : ∀ t ∈ d.left ++ W, 2 * size t < n) (smallG : ∀ t ∈ d.right ++ W, 2 * size t < n) :
    ((of N K T rounds).oneCentroid n d ((of N K T rounds).apart d) tally).tie ≠ none := by
  have hW (t) (mem : t ∈ W) := tied.has.1 t (List.mem_append_right _ mem)
  have := hT.height_lt
  simp only [oneCentroid, show n - 1 - vertices d.left = vertices W by simp at all; omega]
  split
  next stored =>
    obtain ⟨t, ht, perm⟩ := hT.complete hW (by omega)
    have row : vertices W + 1 = size t := vertices_perm perm ▸ hT.vertices_children ht
    have ⟨⟨hF, hG⟩, _, same⟩ := tied.perm (perm.symm.append_left _) (perm.symm.append_left _)
    have same := same .rfl .rfl
    rw [Table.rooted_of_small (by simpa [perm.mem_iff] using smallF),
      Table.rooted_of_small (by simpa [perm.mem_iff] using smallG)] at same
    have lt : size t < (of N K T rounds).products.size := row ▸ stored.2
    have zero : ((of N K T rounds).apart d).dot ((of N K T rounds).products.at t) = 0 := by
      rw [show (of N K T rounds).products.at t = _ from FirstRound.products_at hT ht
        (Nat.le_of_lt_succ (Nat.lt_of_lt_of_eq lt Table.size_fill)), apart_dot hT hF hG]
      exact Lean.Grind.AddCommGroup.sub_eq_zero_iff.2 (rounds.first_eq same)
    simp only [row, Array.all_eq_true_iff_forall_mem, Table.foldTrees_eq]
    rw [if_neg fun all => bne_iff_ne.1 (all _ (at_mem hT ht lt)) zero]
    refine fun h => not_separates (N := N) (rounds := rounds) hT tied perm ?_
    refine (Tally.foldl_untied (h := h) (P := fun s => s = t → _) fun _ s h => ?_).2 t
      ((Table.mem_trees size_lt).2 ⟨ht, rfl⟩) rfl
    split at h
    · exact ⟨h, fun same => absurd zero (bne_iff_ne.1 (same ▸ ‹_›))⟩
    · exact (compare_untied h).imp_right fun separated same => same ▸ separated
  next =>
    intro h
    obtain ⟨W', perm, separated⟩ := (oneByOne_untied h).2 W (fun t mem => by
      have small := smallF t (List.mem_append_right _ mem)
      have has : place t < T.count (size t) := hW t mem
      refine ⟨has, hT.size_pos has, ?_⟩
      simp only [before, size_name (show (n - 1) / 2 < 256 by omega), of]
      obtain lt | eq : size t < (n - 1) / 2 ∨ size t = (n - 1) / 2 := by omega
      · simp [lt]
      have le : name (size t) (place t) ≤ name (size t) (T.count (size t)) :=
        Nat.add_le_add_right (Nat.mul_le_mul_left _ (Nat.le_of_lt has)) _
      simpa [← eq, name_size_place] using le) rfl .refl
    exact not_separates hT tied perm (by simpa using separated)

omit tied in
/-- Its last row. -/
theorem twoCentroids_ties (tied : T.Tied K (2 * j) (d.left ++ W) (d.right ++ W))
    (differ : d.left ≠ []) (two : (d.left ++ W).length = 2) (halves : ∀ t ∈ W, size t = j) :
    ((of N K T rounds).twoCentroids j d tally).tie ≠ none := fun h => by
  have all := (twoCentroids_untied h).2
  refine not_separates (N := N) (rounds := rounds) hT tied .rfl ?_
  have := List.length_pos_iff.2 differ
  match W with
  | [] => simp_all
  | [w] =>
    obtain rfl := halves w (by simp)
    rw [if_neg (by grind)] at all
    exact all w ((Table.mem_trees size_lt).2 ⟨tied.has.1 w (by simp), rfl⟩)
  | _ :: _ :: _ => grind

omit tied in
/-- The difference of two rivals that are tied, but not the same, makes a tie. -/
theorem separate_ties (tied : T.Tied K n F G) (le : n ≤ N) (fits : n / 2 ≤ T.height)
    (alike : T.Alike weights (n / 2) F G) (differ : ¬ F.Perm G) (hd : d.Of limit F G) :
    ((of N K T rounds).separate (n / 2) d tally).tie ≠ none := by
  obtain ⟨W, p, q⟩ := hd.exists_shared
  have kinds := tied.centroids hT alike
  replace tied := tied.perm p q
  simp only [p.mem_iff, q.mem_iff, p.length_eq, q.length_eq, vertices_perm p, vertices_perm q]
    at kinds
  have differ : d.left ≠ [] := fun left => by
    have right : d.right = [] := by
      rcases kinds with kinds | kinds
      · exact hT.eq_nil (fun t mem => tied.has.2 t (by simp [mem]))
          (by grind [vertices_append, vertices_nil])
      · exact List.eq_nil_of_length_eq_zero (by grind)
    exact differ (p.trans (left ▸ right ▸ q.symm))
  obtain ⟨t, mem⟩ := List.exists_mem_of_ne_nil _ differ
  rw [separate, if_neg (by have := tied.centred.1.vertices_le; grind [vertices_append])]
  obtain ⟨⟨all, smallF⟩, -, smallG⟩ | ⟨⟨two, halves⟩, -⟩ := kinds
  · have ties {tally} := oneCentroid_ties (N := N) (rounds := rounds) (tally := tally)
      hT tied fits all smallF smallG
    rw [vertices_append] at all
    obtain even | odd : 2 * (n / 2) = n ∨ 2 * (n / 2) + 1 = n := by omega
    · rw [if_neg (by grind), if_pos (by grind), even]
      exact ties
    · simp only [if_pos (show 2 * (n / 2) < (of N K T rounds).N by simp only [of]; omega), odd]
      have two {tally} := fun h =>
        (twoCentroids_untied (E := of N K T rounds) (j := n / 2) (d := d) (tally := tally) h).1
      grind [apart, oneCentroid_untied]
  · have even : 2 * (n / 2) = n := by have := halves t (by simp [mem]); omega
    rw [if_pos (by grind)]
    exact twoCentroids_ties hT (even.symm ▸ tied) differ two (by grind)

end Treecsf.Endings
