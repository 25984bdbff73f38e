import Program.Successors.Successors
import Treecsf.Basics.Repeats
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
  simp only [Bool.and_eq_true, List.length_map, Peer.tree_of, Table.absent_eq, decide_eq_true_eq]
  exact ⟨Peer.mayFit_of_cost (by omega),
    Nat.le_trans (vertices_absent_le (G := d.left) (by simp)) (by omega)⟩

/-- The children of all trees in the lists include those of the chosen trees. -/
private theorem has_offered (covers : L.Covers rights B) (side : Forest) :
    ∀ t ∈ side ++ L.below B, (L.offered side rights).has (.scramble t) := by
  obtain ⟨f, rfl, has⟩ := covers
  intro t mem
  let P (filter : Filter) : Prop := filter.has (.scramble t)
  have forest {F : Forest} {start} (h : P start ∨ t ∈ F) :
      P (F.foldl (fun filter t => filter.add (.scramble t)) start) :=
    foldl_reaches P (fun _ _ h => Filter.has_add (.inl h))
      (h.imp_right fun mem => ⟨t, mem, fun _ => Filter.has_add (.inr rfl)⟩)
  simp only [offered, Table.foldChildren_eq, ← Array.foldl_toList]
  refine foldl_reaches P (fun _ _ h => foldl_reaches P (fun _ _ h => forest (.inl h)) (.inl h)) ?_
  refine (List.mem_append.1 mem).imp (forest <| .inr ·) fun mem => ?_
  obtain ⟨b, chosen, child⟩ := List.mem_flatMap.1 mem
  exact ⟨_, List.mem_map_of_mem chosen, fun _ => foldl_reaches P (fun _ _ h => forest (.inl h))
    (.inr ⟨_, (has b chosen).val, fun _ => forest (.inr (by rwa [Peer.tree_of]))⟩)⟩

/-- Lemma 5 rules out none of the trees. -/
theorem Pending.covers_thinned (h : L.Pending d (A ++ A') (B ++ B') F G)
    (length : A.length = B.length) (left : L.Covers lefts A) (right : L.Covers rights B) :
    L.Covers (L.thinned d.left lefts rights) A := by
  obtain ⟨f, rfl, has⟩ := left
  refine ⟨_, List.map_map, fun a mem => Array.mem_filter.2 ⟨has a mem, decide_eq_true ?_⟩⟩
  simp only [Table.absent_eq, Peer.tree_of, List.length_map, length]
  refine Nat.le_trans (vertices_absent_le (has_offered right d.left))
    (Nat.le_sub_of_add_le (h.rest_le fun t => ?_))
  have := L.count_le_below mem t
  simp only [count_minus, List.count_append] at *
  omega

theorem Pending.exists_mem_rootings (h : L.Pending d (A ++ A') (B ++ B') F G)
    (order : L.InOrder d (A ++ A') (B ++ B')) (length : A.length = B.length)
    (left : L.Covers lefts A) (right : L.Covers rights B) :
    ∃ e ∈ L.rootings d lefts rights, L.Pending e A' B' F G ∧ L.InOrder e A' B' := by
  obtain ⟨f, rfl, hasA⟩ := left
  obtain ⟨g, rfl, hasB⟩ := right
  induction A generalizing d B with
  | nil =>
    obtain rfl := List.eq_nil_of_length_eq_zero length.symm
    exact ⟨d, .head _, h, order⟩
  | cons a A ih =>
    match B, length with
    | b :: B, length =>
    rw [List.forall_mem_cons] at hasA hasB
    refine (ih (add h) (InOrder.add order h) (Nat.succ.inj length) hasA.2 hasB.2).imp
      fun e => .imp_left fun mem => ?_
    simp only [List.map_cons, rootings, Array.mem_gather, mem_given]
    refine ⟨_, hasA.1, ?_⟩
    rw [Peer.tree_of]
    exact ⟨⟨by simpa [List.count_eq_zero] using (apart h).2, Ascends.first order.1⟩,
      subset_partners h hasB.1 (mem_given.2 ⟨Ascends.first order.2, mem⟩)⟩

/-- Steps 9 and 7: the trees of the relation are added, and then the rerootings. -/
theorem Pending.exists_mem_withRelation {r : Relation} (h : L.Pending d (A ++ A') (B ++ B') F G)
    (fresh : ∀ t ∈ d.left ++ d.right, size t ≠ L.j) (is : r.Is (A.map L.u) (B.map L.u))
    (paired : L.Paired A' B') : ∃ e ∈ L.withRelation d r, e.Of L.limit F G := by
  obtain ⟨A, B, A', B', us, vs, h, order, paired⟩ := h.exists_inOrder fresh is.1 is.2 paired
  have length : A.length = B.length := by
    have := congrArg List.length paired.classes
    have := h.length
    simp only [List.length_append, List.length_map] at *
    omega
  have left := h.covers_thinned length h.covers_cheap h.swap.covers_cheap
  have right := h.swap.covers_thinned length.symm h.swap.covers_cheap left
  obtain ⟨e, rooted, he, order⟩ := h.exists_mem_rootings order length left right
  obtain ⟨e', done, closed⟩ :=
    he.exists_mem_closure he.length_le order paired (least := 0) (by simp)
  simp only [withRelation, ← us, ← vs, mem_given]
  refine ⟨e', ⟨?_, foldl_reaches (e' ∈ ·) (fun _ _ mem => closure_keeps (.tail _ mem))
    (.inr ⟨e, rooted, closed⟩)⟩, done⟩
  obtain ⟨f, eq, has⟩ := left
  simp only [Difference.swap] at eq
  rw [eq]
  simpa using fun a mem => Array.ne_empty_of_mem (has a mem)

end Treecsf.Level
