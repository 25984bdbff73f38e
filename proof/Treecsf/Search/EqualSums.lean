import Program.Search.EqualSums
import Treecsf.Basics.Repeats
import Treecsf.Search.Pieces
import Treecsf.Successors.Relation

/-! Step 11: the pieces of the sums hold all relations that have no gap to close. -/
namespace Treecsf

/-- Some relation of the list has these two sides, one way round or the other. -/
def Relation.Among (relations : List Relation) (us vs : Classes) : Prop :=
  ∃ r ∈ relations, r.Is us vs ∨ r.Is vs us

theorem Relation.Among.mono (h : Among rs us vs) (sub : rs ⊆ rs') : Among rs' us vs :=
  h.imp fun _ => .imp_left (sub ·)

theorem Relation.Among.symm (h : Among rs us vs) : Among rs vs us :=
  h.imp fun _ => .imp_right .symm

theorem Relation.Among.perm (h : Among rs us vs) (left : us.Perm us') (right : vs.Perm vs') :
    Among rs us' vs' :=
  h.imp fun _ => .imp_right (.imp (·.perm left right) (·.perm right left))

theorem Relation.among_oriented (h : ∀ u ∈ us, u ∉ vs) :
    Among ((Relation.of us vs).map (·.oriented)) us vs := by
  obtain ⟨r, mem, is⟩ := exists_mem_of h
  refine ⟨_, List.mem_map_of_mem mem, ?_⟩
  unfold oriented
  split
  · exact .inl is
  · exact .inr (And.symm is)

/-- A choice of the piece is a suspect if the census has met its sum twice. -/
theorem Sums.mem_suspects {S : Sums} {k : Nat} {t : Census} (eq : S = of classes k)
    (mem : (head, last, sum) ∈ S.cells piece) (twice : t.twice sum) :
    S.extend head last ∈ (S.suspects piece t).find sum := by
  obtain ⟨before, after, cells⟩ := List.append_of_mem mem
  rw [suspects, fold_eq eq, cells, List.foldl_append, List.foldl_cons]
  apply List.foldlRecOn (motive := fun index : Index Nat => S.extend head last ∈ index.find sum)
  · simp [twice, Index.find_add]
  · grind [Index.find_add]

/-- The relation of two suspects with one sum is found. -/
theorem Sums.subset_equal {S : Sums} (ha : a ∈ (S.suspects piece (S.census piece)).find sum)
    (hb : b ∈ (S.suspects piece (S.census piece)).find sum) (lt : a < b) :
    (Relation.of (S.spell (S.k + 1) a) (S.spell (S.k + 1) b)).map (·.oriented) ⊆ S.equal piece :=
  fun _ h => mem_distinct.2 <| List.mem_gather.2 ⟨_, Index.mem_values ha,
    Array.mem_gather.2 ⟨_, ha, Array.mem_gather.2 ⟨_, hb, mem_given.2 ⟨lt, h⟩⟩⟩⟩

/-- Step 11: two choices of classes with one sum are a relation of that sum's piece. -/
theorem Sums.exists_mem_equal {k : Nat} {us vs classes : Classes} (hus : us.length = k + 1)
    (hvs : vs.length = k + 1) (us_sub : us ⊆ classes) (vs_sub : vs ⊆ classes)
    (apart : ∀ u ∈ us, u ∉ vs) (sum : total id us = total id vs) :
    ∃ piece < 2 ^ (of classes k).bits, Relation.Among ((of classes k).equal piece) us vs := by
  obtain ⟨S, eq⟩ : ∃ S, S = of classes k := ⟨_, rfl⟩
  refine ⟨S.piece (total id us), by subst eq; exact Nat.mod_lt _ (Nat.two_pow_pos _), ?_⟩
  rw [← eq]
  obtain ⟨head, last, first, left⟩ := exists_mem_cells eq hus us_sub
  obtain ⟨head', last', second, right⟩ := exists_mem_cells eq hvs vs_sub
  rw [← sum] at second
  replace apart (u hu) := mt right.mem_iff.1 (apart u (left.subset hu))
  have ne : S.extend head last ≠ S.extend head' last' := fun same =>
    apart _ List.mem_cons_self (same ▸ List.mem_cons_self)
  have twice : (S.census (S.piece (total id us))).twice (total id us) := by
    rw [census, fold_eq eq, ← List.foldl_map (g := Census.meet)]
    exact Census.twice_foldl (one_lt_count_map first second (by grind) rfl rfl)
  have a := mem_suspects eq first twice
  have b := mem_suspects eq second twice
  obtain lt | lt := Nat.lt_or_gt_of_ne ne
  · exact ((Relation.among_oriented apart).perm left right).mono (subset_equal a b lt)
  · exact ((Relation.among_oriented fun v hv hu => apart v hu hv).symm.perm left right).mono
      (subset_equal b a lt)

end Treecsf
