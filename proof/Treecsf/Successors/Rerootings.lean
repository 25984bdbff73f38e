import Program.Successors.Rerootings
import Treecsf.Successors.Order

/-! Steps 6 and 7: the closure of a difference holds all that rerootings make of it. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference} {A B F G : Forest}

/-- Lemma 4: the tree with the lower cost has `2 cost - overlap < room`. -/
theorem Pending.cheaper_lt (h : L.Pending d (a :: A) (b :: B) F G) (same : L.u a = L.u b) :
    vertices (minus (L.table.children a) d.left) + vertices (minus (L.table.children b) d.right) <
      d.room + L.overlap a := by
  have hb := h.holds.2 b (.head _)
  have overlap := h.valid.le_overlap (h.holds.1 a (.head _)) hb h.apart.1.symm same
  have shared := vertices_mono
    (F := minus (L.table.children b) d.right ++ minus (L.table.children b) (L.table.children a))
    (G := minus (L.table.children b) (d.pay L.table a).left ++ L.table.children b)
    fun t => by simp [Difference.count_pay_left]; omega
  have fits := h.cost_lt
  have := h.valid.vertices_children hb
  simp only [vertices_append, excess_eq, Difference.cost] at overlap shared fits
  omega

theorem Pending.mem_cheaperLeft (h : L.Pending d (a :: A) (b :: B) F G)
    (order : L.InOrder d (a :: A) (b :: B)) (same : L.u a = L.u b) (le : least ≤ (L.u a).val)
    (cheaper : vertices (minus (L.table.children a) d.left) + margin ≤
      vertices (minus (L.table.children b) d.right)) :
    d.add L.table a b ∈ L.cheaperLeft d least margin := by
  have ha := h.holds.1 a (.head _)
  have peer : Peer.of L.table b ∈ L.peers.getD (place a) #[] :=
    h.valid.peers_eq ha ▸ same ▸ h.valid.mem_classes (h.holds.2 b (.head _))
  have costB : vertices (minus (L.table.children b) d.right) + 1 ≤ d.room := by
    simpa [Difference.swap] using h.swap.cost_le (A := [b])
  have := h.cheaper_lt same
  have fits := h.cost_lt
  rw [Difference.cost] at fits
  rw [cheaperLeft]
  obtain ⟨base, extended, listed⟩ := exists_base (α := Difference) (side := d.left)
    (room := d.room - margin) h.valid ha rfl (by omega)
  refine listed _ (extended.subset_extensions h.valid (by omega) (by omega) ?_)
  simp only [mem_given, Array.any_eq_true']
  refine ⟨⟨by simpa [List.count_eq_zero] using h.apart.2, .inr le⟩, ⟨⟨_, peer, ?_⟩, order.1.first⟩,
    by rw [Difference.room_pay]; omega,
    h.subset_partners peer (mem_given.2 ⟨⟨by simp [cheaper], order.2.first⟩, .head _⟩)⟩
  refine Bool.and_eq_true_iff.2 ⟨Peer.mayFit_of_children fun c child => ?_, by simp [h.apart.1]⟩
  have outside := size_le_minus (G := (d.pay L.table a).left) child
  have := size_le_vertices (t := c) (F := minus (L.table.children a) d.left)
  simp only [← List.count_pos_iff, Difference.count_pay_left, count_minus] at outside this ⊢
  omega

/-- Step 6: each rerooting that fits is found. -/
theorem Pending.exists_rerooting (h : L.Pending d (a :: A) (b :: B) F G)
    (order : L.InOrder d (a :: A) (b :: B)) (same : L.u a = L.u b) (le : least ≤ (L.u a).val) :
    ∃ e ∈ L.rerootings d least, L.Pending e A B F G ∧ L.InOrder e A B ∧ e.left.headD 0 = a := by
  have left := h.mem_cheaperLeft (margin := 0) order same le
  have right := h.swap.mem_cheaperLeft (margin := 1) order.swap same.symm (same ▸ le)
  simp only [rerootings, List.foldl_flip_cons_eq_append, List.mem_append, List.mem_reverse]
  by_cases cheaper : vertices (minus (L.table.children a) d.left) ≤
    vertices (minus (L.table.children b) d.right)
  · exact ⟨_, .inr (left cheaper), h.add, order.add h, rfl⟩
  have costA : vertices (minus (L.table.children a) d.left) + 1 ≤ d.room := by
    simpa using h.cost_le (A := [a])
  exact ⟨_, .inl (List.mem_map_of_mem (mem_given.2 ⟨by omega, right (Nat.lt_of_not_le cheaper)⟩)),
    h.swap.add.swap, (order.swap.add h.swap).swap, rfl⟩

theorem closure_keeps (mem : e ∈ d :: found) : e ∈ L.closure d least found fuel := by
  induction fuel generalizing d least found with
  | zero => exact mem
  | succ fuel ih => exact foldl_reaches (e ∈ ·) (fun _ _ mem => ih (.tail _ mem)) (.inl mem)

/-- Step 7: the closure follows all pairs whose classes ascend from `least`. -/
theorem Pending.exists_mem_closure (h : L.Pending d A B F G) (enough : A.length ≤ fuel)
    (order : L.InOrder d A B) (paired : L.Paired A B) (above : ∀ a ∈ A, least ≤ (L.u a).val) :
    ∃ e, e.Of L.limit F G ∧ ∀ found, e ∈ L.closure d least found fuel := by
  induction A generalizing d B least fuel with
  | nil =>
    obtain rfl := List.eq_nil_of_length_eq_zero h.length.symm
    exact ⟨d, h.of, fun _ => closure_keeps (.head _)⟩
  | cons a A ih =>
    match B, fuel, h.length, enough with
    | b :: B, fuel + 1, _, enough =>
    obtain ⟨next, listed, pending, inOrder, head⟩ :=
      h.exists_rerooting order paired.first.1 (above a (.head _))
    obtain ⟨e, done, mem⟩ :=
      ih pending (Nat.le_of_succ_le_succ enough) inOrder paired.rest paired.first.2
    exact ⟨e, done, fun _ => foldl_reaches (e ∈ ·) (fun _ _ mem => closure_keeps (.tail _ mem))
      (.inr ⟨next, mem_given.2 ⟨Nat.zero_lt_of_lt h.cost_lt, listed⟩, head ▸ mem⟩)⟩

theorem Pending.length_le (h : L.Pending d A B F G) : A.length ≤ d.room := by
  have := h.grows
  have := h.room
  omega

end Treecsf.Level
