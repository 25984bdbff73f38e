import Program.Successors.Rerootings
import Treecsf.Differences.Pending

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
    (G := minus (L.table.children b) ((minus (L.table.children a) d.left).onto d.right) ++
      L.table.children b) fun t => by simp; omega
  have fits := h.cost_lt
  have := h.valid.vertices_children hb
  simp only [vertices_append, excess_eq, Difference.cost] at overlap shared fits
  omega

theorem Pending.mem_cheaperLeft (h : L.Pending d (a :: A) (b :: B) F G) (same : L.u a = L.u b)
    (le : least ≤ (L.u a).val) (cheaper : vertices (minus (L.table.children a) d.left) + margin ≤
      vertices (minus (L.table.children b) d.right)) : (a, b) ∈ L.cheaperLeft d least margin := by
  have ha := h.holds.1 a (.head _)
  have peer : Peer.of L.table b ∈ L.peers.getD (place a) #[] :=
    h.valid.peers_eq ha ▸ same ▸ h.valid.mem_classes (h.holds.2 b (.head _))
  have costB : vertices (minus (L.table.children b) d.right) + 1 ≤ d.room := by
    simpa [Difference.swap] using h.swap.cost_le (A := [b])
  have := h.cheaper_lt same
  have fits := h.cost_lt
  rw [Difference.cost] at fits
  rw [cheaperLeft]
  refine mem_candidates h.valid ha (by omega) fun key offered => ?_
  refine Array.subset_gatherWhile (h.valid.offers_descend.imp (by simp; omega)) offered
    (by simp; omega) ?_
  simp only [mem_given, List.mem_gather, excess_eq, Array.any_eq_true']
  refine ⟨.inr le, ⟨⟨_, peer, ?_⟩, trivial⟩, b, h.mem_partners peer, cheaper, .head _⟩
  refine Bool.and_eq_true_iff.2 ⟨Peer.mayFit_of_children fun c child => ?_, by simp [h.apart.1]⟩
  have outside := size_le_minus (G := (minus (L.table.children a) d.left).onto d.right) child
  have := size_le_vertices (t := c) (F := minus (L.table.children a) d.left)
  grind [List.onto_eq]

/-- Step 6: each rerooting that fits is found. -/
theorem Pending.mem_rerootings (h : L.Pending d (a :: A) (b :: B) F G) (same : L.u a = L.u b)
    (le : least ≤ (L.u a).val) : (a, b) ∈ L.rerootings d least := by
  have left := h.mem_cheaperLeft (margin := 0) same le
  have right := h.swap.mem_cheaperLeft (margin := 1) same.symm (same ▸ le)
  simp only [rerootings, List.foldl_flip_cons_eq_append, List.mem_append, List.mem_reverse]
  by_cases cheaper : vertices (minus (L.table.children a) d.left) ≤
    vertices (minus (L.table.children b) d.right)
  · exact .inr (left cheaper)
  · exact .inl (List.mem_map_of_mem (right (Nat.lt_of_not_le cheaper)))

/-- The two lists ascend, and their `i`-th trees are of one class. -/
structure Paired (L : Level) (A B : Forest) : Prop where
  left : A.Pairwise (L.precedes · ·)
  right : B.Pairwise (L.precedes · ·)
  classes : A.map L.u = B.map L.u

private theorem word_eq {u v : Word} : u = v ↔ u.val = v.val := by cases u; cases v; simp

private theorem le_of_precedes (h : L.precedes s t) : (L.u s).val ≤ (L.u t).val := by
  grind [precedes]

/-- Trees of the same classes are paired once they are sorted. -/
theorem exists_paired (h : (A.map L.u).Perm (B.map L.u)) :
    ∃ A' B', A.Perm A' ∧ B.Perm B' ∧ L.Paired A' B' := by
  have ascend (F : Forest) : (F.mergeSort L.precedes).Pairwise (L.precedes · ·) :=
    List.pairwise_mergeSort (by simp only [precedes, word_eq]; grind)
      (by simp only [precedes, word_eq]; grind) F
  have perm (F : Forest) := List.mergeSort_perm F L.precedes
  have classes (F : Forest) : ((F.mergeSort L.precedes).map L.u).Pairwise (·.val ≤ ·.val) :=
    (ascend F).map _ fun _ _ => le_of_precedes
  exact ⟨_, _, (perm A).symm, (perm B).symm, ascend A, ascend B,
    (((perm A).map _).trans (h.trans ((perm B).map _).symm)).eq_of_pairwise
      (fun _ _ _ _ le ge => word_eq.2 (Nat.le_antisymm le ge)) (classes A) (classes B)⟩

/-- Step 7: the closure follows all pairs that come after the last. -/
theorem Pending.exists_mem_closure (h : L.Pending d A B F G) (enough : A.length ≤ fuel)
    (paired : L.Paired (last.toList.map (·.1) ++ A) (last.toList.map (·.2) ++ B)) :
    ∃ e ∈ L.closure d last fuel, L.Pending e [] [] F G := by
  induction A generalizing d B last fuel with
  | nil =>
    obtain rfl := List.eq_nil_of_length_eq_zero h.length.symm
    exact ⟨d, by cases fuel <;> simp [closure], h⟩
  | cons a A ih =>
    match B, fuel, h.length, enough with
    | b :: B, fuel + 1, _, enough =>
    obtain ⟨left, right, classes⟩ := paired
    have rest : L.Paired (a :: A) (b :: B) := ⟨(List.pairwise_append.1 left).2.1,
      (List.pairwise_append.1 right).2.1, by cases last <;> simp_all⟩
    obtain ⟨e, mem, done⟩ := ih (last := some (a, b)) h.add (Nat.le_of_succ_le_succ enough) rest
    refine ⟨e, .tail _ (mem_given.2 ⟨Nat.zero_lt_of_lt h.cost_lt, List.mem_gather.2
      ⟨(a, b), h.mem_rerootings (List.cons.inj rest.classes).1 ?_, mem_given.2 ⟨?_, mem⟩⟩⟩), done⟩
    · cases last
      · exact Nat.zero_le _
      · exact le_of_precedes (List.rel_of_pairwise_cons left (.head _))
    · cases last <;> simp_all

theorem Pending.length_le (h : L.Pending d A B F G) : A.length ≤ d.room := by
  have := h.grows
  have := h.room
  omega

end Treecsf.Level
