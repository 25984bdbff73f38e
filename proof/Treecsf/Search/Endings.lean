import Program.Search.Endings
import Treecsf.Basics.Multiset
import Treecsf.Rivals.Forests
import Treecsf.Search.Rounds
import Treecsf.Search.Tied

/-! Steps 14 and 15: the last difference of two trees with the same terms leads to a tie. -/
namespace Treecsf
variable {N K : Nat} {T : Table} {E : Endings} {F G W : Forest} {d : Difference} {tally : Tally}

/-- Two forests are their difference and a shared forest. -/
theorem Difference.Of.exists_shared (h : d.Of limit F G) :
    ∃ W, F.Perm (d.left ++ W) ∧ G.Perm (d.right ++ W) := by
  refine ⟨minus F d.left, ?_⟩
  simp only [List.perm_iff_count, List.count_append, count_minus, h.left, h.right]
  grind

/-- A loop that never forgets a tie, and ends without one, has met none in any turn. -/
theorem Tally.foldl_untied {f : Tally → α → Tally} {P : α → Prop} {l : List α}
    (turn : ∀ tally x, (f tally x).tie = none → tally.tie = none ∧ P x)
    (h : (l.foldl f tally).tie = none) : tally.tie = none ∧ ∀ x ∈ l, P x := by
  induction l generalizing tally <;> grind

namespace Endings

theorem oneByOne_untied (h : (E.oneByOne n d shared tally).tie = none) : tally.tie = none ∧
    ∀ W ∈ shared.toList,
      E.separates (E.table.rooted n (d.left ++ W)) (E.table.rooted n (d.right ++ W)) := by
  rw [oneByOne, ← Array.foldl_toList] at h
  exact Tally.foldl_untied (tally := tally.count ..) (by grind) h

theorem oneCentroid_untied (h : (E.oneCentroid n d apart tally).tie = none) : tally.tie = none := by
  grind [oneCentroid, Tally.count, oneByOne_untied]

/-- A tie is never forgotten. -/
theorem separate_untied (h : (E.separate j d tally).tie = none) : tally.tie = none := by
  grind [separate, twoCentroids, oneCentroid_untied, oneByOne_untied]

/-- What `separate` hands to `oneCentroid`. -/
def apart (E : Endings) (d : Difference) : Triple :=
  E.first.a * E.first.x * (E.product d.left - E.product d.right)

theorem apart_dot : (E.apart d).dot (E.product W) =
    E.first.value (E.product (d.left ++ W)) - E.first.value (E.product (d.right ++ W)) := by
  simp only [apart, product, FirstRound.product_append, FirstRound.value, Triple.dot,
    Triple.mul_def, Triple.sub_def]
  grind

variable (hT : T.Valid) (tied : T.Tied K n (d.left ++ W) (d.right ++ W))
include hT

/-- The products of the forests with `s` vertices are in row `s + 1`. -/
theorem product_mem (ht : T.Has t) :
    (of N K T rounds).product (T.children t) ∈ (of N K T rounds).products.getD (size t) #[] := by
  have row {step : Tree → List Triple → Triple} (m) (le : size t ≤ m) :
      ((T.fill step m).getD (size t) #[]).size = T.count (size t) := by
    have := hT.size_pos ht
    induction m with
    | zero => omega
    | succ m ih =>
      simp only [Table.fill, Array.getD_eq_getD_getElem?, Array.getElem?_push,
        Table.size_fill] at ih ⊢
      split
      · simp [Table.row, *]
      · exact ih (by omega)
  simp only [product, of]
  rw [FirstRound.product_products hT fun _ => hT.has_child ht, ← FirstRound.products_at hT ht,
    ByTree.at, FirstRound.products,
    ← Array.getElem_eq_getD (h := Nat.lt_of_lt_of_eq ht (row _ ht.size_le).symm)]
  exact Array.getElem_mem _

include tied

theorem oneByOne_ties (mem : W' ∈ shared) (perm : W'.Perm W) :
    ((of N K T rounds).oneByOne n d shared tally).tie ≠ none := fun h => by
  have has {F} (hF : ∀ t ∈ F, T.Has t) : ∀ t ∈ T.rooted n F, T.Has t := by
    have := @hT.has_child
    fun_cases T.rooted n F <;> simp_all <;> grind
  have ⟨⟨hF, hG⟩, _, same⟩ := tied.perm (perm.symm.append_left _) (perm.symm.append_left _)
  obtain first | later := Bool.or_eq_true_iff.1 ((oneByOne_untied h).2 W' mem.val)
  · exact bne_iff_ne.1 first (rounds.first_eq hT (has hF) (has hG) (same .rfl .rfl))
  · exact bne_iff_ne.1 later (LaterRound.residue_eq hT (has hF) (has hG) (same .rfl .rfl))

/-- The first two rows of the table in step 14. -/
theorem oneCentroid_ties (fits : n / 2 ≤ T.height) (all : vertices (d.left ++ W) + 1 = n)
    (smallF : ∀ t ∈ d.left ++ W, 2 * size t < n) (smallG : ∀ t ∈ d.right ++ W, 2 * size t < n) :
    ((of N K T rounds).oneCentroid n d ((of N K T rounds).apart d) tally).tie ≠ none := by
  have hW (t) (mem : t ∈ W) := tied.has.1 t (List.mem_append_right _ mem)
  simp only [oneCentroid, show n - 1 - vertices d.left = vertices W by simp at all; omega]
  split
  next fast =>
    obtain ⟨t, ht, perm⟩ := hT.complete hW (by omega)
    have ⟨⟨hF, hG⟩, _, same⟩ := tied.perm (perm.symm.append_left _) (perm.symm.append_left _)
    have same := same .rfl .rfl
    rw [Table.rooted_of_small (by simpa [perm.mem_iff] using smallF),
      Table.rooted_of_small (by simpa [perm.mem_iff] using smallG)] at same
    rw [← vertices_perm perm, hT.vertices_children ht, Array.all_eq_true_iff_forall_mem] at fast
    refine absurd ?_ (bne_iff_ne.1 (fast.2 _ (product_mem hT ht)))
    rw [apart_dot, Lean.Grind.AddCommGroup.sub_eq_zero_iff]
    exact rounds.first_eq hT hF hG same
  next =>
    obtain ⟨W', mem, perm⟩ := Table.exists_mem_forests (most := (n - 1) / 2) hT
      fun t mem => ⟨hW t mem, by have := smallF t (List.mem_append_right _ mem); omega⟩
    exact oneByOne_ties hT tied mem perm

omit tied in
/-- Its last row. -/
theorem twoCentroids_ties (tied : T.Tied K (2 * j) (d.left ++ W) (d.right ++ W))
    (differ : d.left ≠ []) (two : (d.left ++ W).length = 2) (halves : ∀ t ∈ W, size t = j) :
    ((of N K T rounds).twoCentroids j d tally).tie ≠ none := by
  refine oneByOne_ties hT tied ?_ .rfl
  have := List.length_pos_iff.2 differ
  match W with
  | [] => simp_all
  | [w] =>
    obtain rfl := halves w (by simp)
    have := (Table.mem_trees (Nat.mod_lt _ (by decide))).2 ⟨tied.has.1 w (by simp), rfl⟩
    rw [if_neg (by grind)]
    simpa [of, size] using this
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
      grind [apart, oneCentroid_untied, twoCentroids, oneByOne_untied]
  · have even : 2 * (n / 2) = n := by have := halves t (by simp [mem]); omega
    rw [if_pos (by grind)]
    exact twoCentroids_ties hT (even.symm ▸ tied) differ two (by grind)

end Treecsf.Endings
