import Treecsf.Differences.Pending

/-! Steps 7 and 9: the one order in which the trees of a step are added. The relation comes first,
then the rerootings by ascending class; and on each side the trees of one class ascend. -/
namespace Treecsf.Level
variable {L : Level} {d : Difference} {side A B A' B' F G : Forest}

/-- Within each class the trees of `A` ascend, from those that the side has. -/
structure Ascends (L : Level) (side A : Forest) : Prop where
  follows : ∀ a ∈ A, L.follows side a
  order : A.Pairwise fun s t => L.u s = L.u t → s ≤ t

theorem Ascends.first (h : L.Ascends side (a :: A)) : L.follows side a := h.follows a (.head _)

def InOrder (L : Level) (d : Difference) (A B : Forest) : Prop :=
  L.Ascends d.left A ∧ L.Ascends d.right B

theorem InOrder.swap (h : L.InOrder d A B) : L.InOrder d.swap B A := And.symm h

private theorem Ascends.step (h : L.Ascends side (a :: A))
    (smaller : ∀ s ∈ next, s ∈ side ∨ size s ≠ L.j) : L.Ascends (a :: next) A := by
  have ⟨later, order⟩ := List.pairwise_cons.1 h.order
  refine ⟨fun t mem => ?_, order⟩
  have := h.follows t (.tail _ mem)
  have := later t mem
  simp only [Level.follows, List.all_eq_true] at *
  grind

theorem InOrder.add (h : L.InOrder d (a :: A) (b :: B))
    (pending : L.Pending d (a :: A) (b :: B) F G) : L.InOrder (d.add L.table a b) A B := by
  have small {t s} (ht : L.Holds t) : size s = L.j → (L.table.children t).count s = 0 :=
    fun top => List.count_eq_zero.2 fun child => by
      have := size_le_vertices child
      have := pending.valid.vertices_children ht
      omega
  constructor
  case' left => refine h.1.step fun s mem => ?_
  case' right => refine h.2.step fun s mem => ?_
  all_goals
    have := small (s := s) (pending.holds.1 a (.head _))
    have := small (s := s) (pending.holds.2 b (.head _))
    simp only [← List.count_pos_iff, Difference.count_pay_left, Difference.count_pay_right] at mem ⊢
    omega

/-- The `i`-th trees of the two lists are of one class, and these classes ascend. -/
structure Paired (L : Level) (A B : Forest) : Prop where
  ascend : (A.map L.u).Pairwise (·.val ≤ ·.val)
  classes : A.map L.u = B.map L.u

theorem Paired.symm (h : L.Paired A B) : L.Paired B A := ⟨h.classes ▸ h.ascend, h.classes.symm⟩

theorem Paired.rest (h : L.Paired (a :: A) (b :: B)) : L.Paired A B :=
  ⟨h.ascend.of_cons, (List.cons.inj h.classes).2⟩

theorem Paired.first (h : L.Paired (a :: A) (b :: B)) :
    L.u a = L.u b ∧ ∀ t ∈ A, (L.u a).val ≤ (L.u t).val :=
  ⟨(List.cons.inj h.classes).1,
    fun _ mem => List.rel_of_pairwise_cons h.ascend (List.mem_map_of_mem mem)⟩

/-- Any order of the classes comes from an order of the trees that ascends within each class. -/
theorem exists_ascending {us : List Word} (h : us.Perm (A.map L.u)) :
    ∃ B : Forest, A.Perm B ∧ B.map L.u = us ∧ B.Pairwise fun s t => L.u s = L.u t → s ≤ t := by
  induction us generalizing A with
  | nil => exact ⟨[], .of_eq (List.map_eq_nil_iff.1 h.symm.eq_nil), rfl, .nil⟩
  | cons u us ih =>
    obtain ⟨t, mem, same⟩ := List.mem_map.1 (h.subset (.head _))
    have some : A.filter (L.u · = u) ≠ [] := List.ne_nil_of_mem (a := t) (by simp [mem, same])
    obtain ⟨a, own, least⟩ : ∃ a ∈ A.filter (L.u · = u), ∀ t ∈ A.filter (L.u · = u), a ≤ t :=
      ⟨_, List.min_mem some, fun _ => List.min_le_of_mem⟩
    obtain ⟨mem, rfl⟩ : a ∈ A ∧ L.u a = u := by simpa using own
    have split := List.perm_cons_erase mem
    obtain ⟨B, perm, rfl, order⟩ := ih (h.trans (split.map L.u)).cons_inv
    refine ⟨a :: B, split.trans (perm.cons a), rfl, order.cons fun t later same => least t ?_⟩
    simpa [same] using List.mem_of_mem_erase (perm.mem_iff.2 later)

/-- Trees of the same classes are paired once they are sorted. -/
theorem exists_paired (h : (A.map L.u).Perm (B.map L.u)) :
    ∃ A' B', A.Perm A' ∧ B.Perm B' ∧ L.Paired A' B' := by
  have ⟨perm, ascend⟩ := sortBy_spec (·.val) (A.map L.u)
  obtain ⟨A', pA, left, -⟩ := exists_ascending perm
  obtain ⟨B', pB, right, -⟩ := exists_ascending (perm.trans h)
  exact ⟨A', B', pA, pB, left ▸ ascend, left.trans right.symm⟩

/-- The trees can be put in order, for any order of the relation's classes. -/
theorem Pending.exists_inOrder {us vs : List Word} (h : L.Pending d (A ++ A') (B ++ B') F G)
    (fresh : ∀ t ∈ d.left ++ d.right, size t ≠ L.j) (left : us.Perm (A.map L.u))
    (right : vs.Perm (B.map L.u)) (paired : L.Paired A' B') :
    ∃ A B A' B', A.map L.u = us ∧ B.map L.u = vs ∧ L.Pending d (A ++ A') (B ++ B') F G ∧
      L.InOrder d (A ++ A') (B ++ B') ∧ L.Paired A' B' := by
  obtain ⟨_, pA, classesA, orderA⟩ :=
    exists_ascending (List.map_append ▸ left.append_right (A'.map L.u))
  obtain ⟨_, pB, classesB, orderB⟩ :=
    exists_ascending (List.map_append ▸ right.append_right (B'.map L.u))
  obtain ⟨X, X', rfl, first, later⟩ := List.map_eq_append_iff.1 classesA
  obtain ⟨Y, Y', rfl, second, last⟩ := List.map_eq_append_iff.1 classesB
  have ⟨freshLeft, freshRight⟩ := List.forall_mem_append.1 fresh
  exact ⟨X, Y, X', Y', first, second, h.perm pA pB,
    ⟨⟨by simp +contextual [follows, freshLeft], orderA⟩,
      by simp +contextual [follows, freshRight], orderB⟩,
    later ▸ paired.ascend, later.trans (paired.classes.trans last.symm)⟩

/-- The same without a relation. -/
theorem Pending.exists_paired_inOrder (h : L.Pending d A B F G)
    (fresh : ∀ t ∈ d.left ++ d.right, size t ≠ L.j) (paired : L.Paired A B) :
    ∃ A B, L.Pending d A B F G ∧ L.InOrder d A B ∧ L.Paired A B := by
  obtain ⟨X, Y, A, B, left, right, rest⟩ :=
    exists_inOrder (A := []) (B := []) h fresh .rfl .rfl paired
  obtain rfl := List.map_eq_nil_iff.1 left
  obtain rfl := List.map_eq_nil_iff.1 right
  exact ⟨A, B, rest⟩

end Treecsf.Level
