import Program.Successors.Successors
import Treecsf.Successors.Relation
import Treecsf.Successors.Rerootings

/-! Step 9: from the classes of a relation to its trees. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference} {A B A' B' F G : Forest} {lefts rights : List (Array Peer)}

/-- The `i`-th list has the `i`-th tree of `A`. -/
def Covers (L : Level) (lists : List (Array Peer)) (A : Forest) : Prop :=
  ∃ f : Tree → Array Peer, lists = A.map f ∧ ∀ a ∈ A, Peer.of L.table a ∈ f a

private theorem count_le_below (mem : a ∈ A) (t : Tree) :
    (L.table.children a).count t ≤ (L.below A).count t := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
  simp; omega

theorem Pending.covers_cheap (h : L.Pending d (A ++ A') B F G) :
    L.Covers (L.cheap d.left (d.room - (A.map L.u).length) (A.map L.u)) A := by
  refine ⟨_, List.map_map, fun a mem => ?_⟩
  have := h.cost_le
  have := vertices_mono (F := minus (L.table.children a) d.left) (G := minus (L.below A) d.left)
    fun t => by have := L.count_le_below mem t; simp; omega
  refine Array.mem_filter.2 ⟨h.valid.mem_classes (h.holds.1 a (List.mem_append_left _ mem)), ?_⟩
  simp only [Bool.and_eq_true, List.length_map, Peer.tree_of, excessBelow_iff]
  exact ⟨Peer.mayFit_of_cost (by omega), by omega⟩

/-- The children of all trees in the lists include those of the chosen trees. -/
private theorem count_offered (covers : L.Covers rights B) (side : Forest) (t : Tree) :
    (side ++ L.below B).count t ≤ (rights.foldl (init := side) fun offered trees =>
      trees.foldl (fun offered b => (L.table.children b.tree).onto offered) offered).count t := by
  obtain ⟨f, rfl, has⟩ := covers
  induction B generalizing side with
  | nil => simp
  | cons b B ih =>
    have ⟨hb, hB⟩ := List.forall_mem_cons.1 has
    refine Nat.le_trans ?_ (ih _ hB)
    obtain ⟨before, after, eq⟩ := List.append_of_mem (Array.mem_toList_iff.2 hb)
    simp [← Array.foldl_toList, eq]; omega

/-- Lemma 5 rules out none of the trees. -/
theorem Pending.covers_thinned (h : L.Pending d (A ++ A') (B ++ B') F G)
    (length : A.length = B.length) (left : L.Covers lefts A) (right : L.Covers rights B) :
    L.Covers (L.thinned d.left lefts rights) A := by
  obtain ⟨f, rfl, has⟩ := left
  refine ⟨_, List.map_map, fun a mem => Array.mem_filter.2 ⟨has a mem, ?_⟩⟩
  simp only [excessBelow_iff, Peer.tree_of, List.length_map, length]
  refine Nat.lt_succ_of_le (Nat.le_sub_of_add_le (h.rest_le fun t => ?_))
  have := count_offered right d.left t
  have := L.count_le_below mem t
  simp only [count_minus, List.count_append] at *
  omega

theorem Pending.exists_mem_rootings (h : L.Pending d (A ++ A') (B ++ B') F G)
    (length : A.length = B.length) (left : L.Covers lefts A) (right : L.Covers rights B) :
    ∃ e ∈ L.rootings d lefts rights, L.Pending e A' B' F G := by
  obtain ⟨f, rfl, hasA⟩ := left
  obtain ⟨g, rfl, hasB⟩ := right
  induction A generalizing d B with
  | nil =>
    obtain rfl := List.eq_nil_of_length_eq_zero length.symm
    exact ⟨d, .head _, h⟩
  | cons a A ih =>
    match B, length with
    | b :: B, length =>
    rw [List.forall_mem_cons] at hasA hasB
    refine (ih (add h) (Nat.succ.inj length) hasA.2 hasB.2).imp fun e => .imp_left fun mem => ?_
    simp only [List.map_cons, rootings, Array.mem_gather, List.mem_gather]
    exact ⟨_, hasA.1, b, by simpa using mem_partners h hasB.1, by simpa⟩

/-- Steps 9 and 7: the trees of the relation are added, and then the rerootings. -/
theorem Pending.exists_mem_withRelation {r : Relation} (h : L.Pending d (A ++ A') (B ++ B') F G)
    (is : r.Is (A.map L.u) (B.map L.u)) (paired : L.Paired A' B') :
    ∃ e ∈ L.withRelation d r, e.Of L.limit F G := by
  obtain ⟨A, pA, us⟩ := exists_perm_map is.1
  obtain ⟨B, pB, vs⟩ := exists_perm_map is.2
  replace h := h.perm (pA.append_right _) (pB.append_right _)
  have length : A.length = B.length := by
    have := congrArg List.length paired.classes
    have := h.length
    grind
  have left := h.covers_thinned length h.covers_cheap h.swap.covers_cheap
  have right := h.swap.covers_thinned length.symm h.swap.covers_cheap left
  obtain ⟨e, rooted, he⟩ := h.exists_mem_rootings length left right
  obtain ⟨e', closed, done⟩ :=
    he.sorted.exists_mem_closure (last := none) he.sorted.length_le paired
  simp only [withRelation, ← us, ← vs, mem_given, mem_distinct, List.mem_gather]
  refine ⟨_, ⟨?_, _, List.mem_map_of_mem rooted, List.mem_map_of_mem closed⟩, done.sorted.of⟩
  obtain ⟨f, eq, has⟩ := left
  simp only [Difference.swap] at eq
  rw [eq]
  simpa using fun a mem => Array.ne_empty_of_mem (has a mem)

end Treecsf.Level
