import Treecsf.Differences.Paying
import Treecsf.Successors.Bases

/-! Step 3: a difference on the way to its successor, and what Lemma 2 says of it. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference} {A B A' B' F G : Forest}

@[simp] theorem below_nil : L.below [] = [] := rfl
@[simp] theorem below_cons : L.below (a :: A) = L.table.children a ++ L.below A := rfl
@[simp] theorem below_append : L.below (A ++ B) = L.below A ++ L.below B := List.flatMap_append

theorem Valid.vertices_eq (hL : L.Valid) (h : ∀ t ∈ A, L.Holds t) :
    vertices A = A.length * L.j ∧ vertices (L.below A) + A.length = A.length * L.j := by
  induction A with
  | nil => simp
  | cons a A ih =>
    have ⟨ha, hA⟩ := List.forall_mem_cons.1 h
    grind [hL.vertices_children ha, ha.2, ih hA, below_cons, vertices_cons, vertices_append]

/-- Adding `A` to the left of `d` and `B` to its right gives the difference of `F` and `G`. -/
structure Pending (L : Level) (d : Difference) (A B F G : Forest) : Prop where
  valid : L.Valid
  holds : (∀ t ∈ A, L.Holds t) ∧ ∀ t ∈ B, L.Holds t
  length : A.length = B.length
  fits : vertices F ≤ L.limit ∧ vertices G ≤ L.limit
  room : L.limit ≤ d.room + vertices d.left ∧ L.limit ≤ d.room + vertices d.right
  counts (t : Tree) : (d.left.count t = 0 ∨ d.right.count t = 0) ∧
    A.count t ≤ F.count t - G.count t ∧ B.count t ≤ G.count t - F.count t ∧
    d.left.count t + A.count t + (L.below B).count t + G.count t =
      d.right.count t + B.count t + (L.below A).count t + F.count t

namespace Pending

theorem swap (h : L.Pending d A B F G) : L.Pending d.swap B A G F :=
  ⟨h.valid, h.holds.symm, h.length.symm, h.fits.symm, h.room.symm, fun t => by
    have := h.counts t
    simp only [Difference.swap]; omega⟩

theorem perm (h : L.Pending d A B F G) (pA : A.Perm A') (pB : B.Perm B') :
    L.Pending d A' B' F G :=
  { h with
    holds := by simpa only [pA.mem_iff, pB.mem_iff] using h.holds
    length := pA.length_eq ▸ pB.length_eq ▸ h.length
    counts t := by
      simpa only [below, pA.count_eq, pB.count_eq, (pA.flatMap_right _).count_eq,
        (pB.flatMap_right _).count_eq] using h.counts t }

/-- With nothing left to add, the difference is reached. -/
theorem of (h : L.Pending d [] [] F G) : d.Of L.limit F G := by
  refine ⟨fun t => ?_, fun t => ?_, h.room⟩ <;> have := h.counts t <;> simp at this <;> omega

/-- No tree of the level is a child of one. -/
theorem layers (h : L.Pending d A B F G) (t : Tree) :
    A.count t + B.count t = 0 ∨ (L.below A).count t + (L.below B).count t = 0 := by
  have holds : ∀ t ∈ A ++ B, L.Holds t := List.forall_mem_append.2 h.holds
  simp only [← List.count_append, ← below_append, List.count_eq_zero]
  refine Classical.not_and_iff_not_or_not.1 fun ⟨top, child⟩ => ?_
  obtain ⟨a, mem, child⟩ := List.mem_flatMap.1 child
  have := (holds t top).2 ▸ size_le_vertices child
  have := h.valid.vertices_children (holds a mem)
  omega

/-- No side ever shrinks: the other side gets the outside of `A`, and a vertex for each tree. -/
theorem grows (h : L.Pending d A B F G) :
    vertices d.right + vertices (minus (L.below A) d.left) + A.length ≤ L.limit := by
  have := vertices_mono (F := d.right ++ minus (L.below A) d.left ++ B) (G := G ++ L.below B)
    fun t => by have := h.counts t; have := h.layers t; simp; omega
  have := h.valid.vertices_eq h.holds.2
  have := h.length
  have := h.fits
  simp only [vertices_append] at *
  omega

/-- The cost of some of the trees, and their number, are within the room. -/
theorem cost_le (h : L.Pending d (A ++ A') B F G) :
    vertices (minus (L.below A) d.left) + A.length ≤ d.room := by
  have := vertices_mono (F := minus (L.below A) d.left) (G := minus (L.below (A ++ A')) d.left)
    fun t => by simp; omega
  have := h.grows
  have := h.room
  simp only [List.length_append] at *
  omega

/-- Lemma 5: after `A` and `B` are added, the right side fits beside the trees of `B`. -/
theorem rest_le (h : L.Pending d (A ++ A') (B ++ B') F G)
    (within : ∀ t, X.count t ≤ (d.right ++ L.below A).count t - (d.left ++ L.below B).count t) :
    vertices X + B.length * L.j ≤ L.limit := by
  have := vertices_mono (F := X ++ B ++ B') (G := G ++ L.below B') fun t => by
    have := within t; have := h.counts t; have := h.layers t
    simp only [below_append, List.count_append] at *
    omega
  have holds := List.forall_mem_append.1 h.holds.2
  have := h.valid.vertices_eq holds.1
  have := h.valid.vertices_eq holds.2
  have := h.fits
  simp only [vertices_append] at *
  omega

private theorem vertices_add (h : L.Pending d (a :: A) (b :: B) F G) :
    vertices (d.add L.table a b).left = vertices d.left + d.cost L.table a b + 1 ∧
    vertices (d.add L.table a b).right = vertices d.right + d.cost L.table a b + 1 := by
  have ha := h.holds.1 a (.head _)
  have hb := h.holds.2 b (.head _)
  have := d.vertices_pay L.table a
  have := (d.pay L.table a).vertices_pay L.table b
  have := h.valid.vertices_children ha
  have := h.valid.vertices_children hb
  simp only [Difference.add, Difference.put, Difference.cost, vertices_cons, ha.2, hb.2]
  omega

/-- Lemma 2: the trees can be added one pair at a time. -/
theorem add (h : L.Pending d (a :: A) (b :: B) F G) : L.Pending (d.add L.table a b) A B F G :=
  { h with
    holds := ⟨fun t mem => h.holds.1 t (.tail _ mem), fun t mem => h.holds.2 t (.tail _ mem)⟩
    length := Nat.succ.inj h.length
    room := by
      have : (d.add L.table a b).room = d.room - (d.cost L.table a b + 1) := by
        simp only [Difference.add, Difference.put, Difference.cost, Difference.room_pay]; omega
      have := h.vertices_add
      have := h.room
      omega
    counts t := by
      have counts := h.counts t
      have layers := h.layers t
      simp only [Difference.add, Difference.put, below_cons, List.count_cons, List.count_append,
        Difference.count_pay_left, Difference.count_pay_right] at counts layers ⊢
      omega }

/-- Each pair fits. -/
theorem cost_lt (h : L.Pending d (a :: A) (b :: B) F G) : d.cost L.table a b < d.room := by
  have := h.add.grows
  have := h.vertices_add
  have := h.room
  omega

/-- Neither tree of a pair ends up on both sides. -/
theorem apart (h : L.Pending d (a :: A) (b :: B) F G) : b ≠ a ∧ d.right.count a = 0 := by
  have counts := h.counts a
  have layers := h.layers a
  simp only [List.count_cons, beq_self_eq_true, if_true, beq_iff_eq] at counts layers
  split at counts <;> simp [*] <;> omega

theorem subset_partners {peers : Array Peer} {f : Tree → Difference → List α}
    (h : L.Pending d (a :: A) (b :: B) F G) (mem : Peer.of L.table b ∈ peers) :
    f b (d.add L.table a b) ⊆ (d.pay L.table a).partners L.table a peers f := fun y found => by
  have fits := h.cost_lt
  have room := d.room_pay L.table a
  have absent : d.left.count b = 0 := h.swap.apart.2
  rw [Difference.cost] at fits
  simp only [Difference.partners, mem_given, Array.mem_gather]
  refine ⟨_, mem, ⟨Peer.mayFit_of_cost (by omega), ?_⟩, ?_⟩ <;> rw [Peer.tree_of]
  · refine ⟨h.apart.1, by simp [← List.count_eq_zero, Difference.count_pay_right, absent], ?_⟩
    rw [Table.absent_eq]
    exact Nat.le_trans (vertices_absent_le (G := (d.pay L.table a).left) (by simp)) (by omega)
  · exact ⟨by rw [Difference.room_pay]; omega, found⟩

end Treecsf.Level.Pending
