import Treecsf.Graphs.Represents

/-! The trees of the statement are just the graphs that have a `Shape`. -/
namespace Treecsf

namespace Joined

variable {edge other : α → α → Prop}

theorem refl (u : α) : Joined edge u u := .inl rfl

theorem single (h : edge u v) : Joined edge u v := .inr (.single h)

theorem trans (first : Joined edge u v) (second : Joined edge v w) : Joined edge u w := by
  rcases first with rfl | first
  · exact second
  rcases second with rfl | second
  · exact .inr first
  · exact .inr (first.trans second)

/-- What passes along each edge passes along a walk. -/
theorem carry (h : Joined edge u v) (P : α → Prop) (step : ∀ a b, edge a b → P a → P b)
    (start : P u) : P v := by
  rcases h with rfl | h
  · exact start
  induction h with
  | single e => exact step _ _ e start
  | tail _ e ih => exact step _ _ e ih

end Joined

namespace Labelled

variable {L : Labelled α} {root u v : α}

theorem length_labels (L : Labelled α) : L.labels.length = L.shape.vertices := by
  induction L <;> simp [labels, shape, Shape.vertices, *]
  omega

theorem ends_mem_labels (h : (u, v) ∈ L.edges root) : u ∈ root :: L.labels ∧ v ∈ L.labels := by
  induction L generalizing root <;> grind [edges, labels]

/-- Any two vertices are joined, by edges taken in either direction. -/
theorem joined {edge : α → α → Prop} (h : ∀ a b, (a, b) ∈ L.edges root → edge a b ∧ edge b a)
    (hu : u ∈ root :: L.labels) (hv : v ∈ root :: L.labels) : Joined edge u v := by
  suffices ∀ w ∈ root :: L.labels, Joined edge w root ∧ Joined edge root w from
    (this u hu).1.trans (this v hv).2
  clear hu hv
  induction L generalizing root with
  | nil => simp [labels, Joined.refl]
  | cons c below rest inBelow inRest =>
    intro w hw
    obtain hw | hw : w ∈ c :: below.labels ∨ w ∈ root :: rest.labels := by grind [labels]
    · have ⟨up, down⟩ := inBelow (by grind [edges]) w hw
      have top := h root c (by simp [edges])
      exact ⟨up.trans (.single top.2), .trans (.single top.1) down⟩
    · exact inRest (by grind [edges]) w hw

/-- No other edge leaves the set of vertices below an edge. -/
theorem exists_side (distinct : (root :: L.labels).Nodup) (h : (u, v) ∈ L.edges root) :
    ∃ side ⊆ L.labels, u ∉ side ∧ v ∈ side ∧
      ∀ a b, (a, b) ∈ L.edges root → (a = u ∧ b = v) ∨ (a ∈ side ↔ b ∈ side) := by
  induction L generalizing root with
  | nil => simp [edges] at h
  | cons c below rest inBelow inRest =>
    have := @ends_mem_labels _ below c
    have := @ends_mem_labels _ rest root
    simp only [labels, edges, List.subset_def, List.nodup_cons, List.nodup_append, List.mem_cons,
      List.mem_append, Prod.mk.injEq] at *
    rcases h with ⟨rfl, rfl⟩ | h | h
    · exact ⟨v :: below.labels, by grind, by grind, by simp, by grind⟩
    · obtain ⟨side, _, hu, hv, _⟩ := inBelow (by grind) h
      exact ⟨side, by grind, hu, hv, by grind⟩
    · obtain ⟨side, _, hu, hv, _⟩ := inRest (by grind) h
      exact ⟨side, by grind, hu, hv, by grind⟩

/-- A new leaf `v` can be hung from any vertex `u`. -/
theorem exists_with_leaf (hu : u ∈ root :: L.labels) (v : α) :
    ∃ M : Labelled α, M.labels.Perm (v :: L.labels) ∧ M.edges root ⊆ (u, v) :: L.edges root := by
  induction L generalizing root with
  | nil => exact ⟨cons v nil nil, by simp_all [labels, edges]⟩
  | cons c below rest inBelow inRest =>
    obtain hu | hu : u ∈ c :: below.labels ∨ u ∈ root :: rest.labels := by grind [labels]
    · obtain ⟨M, perm, sub⟩ := inBelow hu
      exact ⟨cons c M rest, ((perm.append_right _).cons c).trans (.swap ..), by grind [edges]⟩
    · obtain ⟨M, perm, sub⟩ := inRest hu
      exact ⟨cons c below M, (perm.append_left (c :: _)).trans List.perm_middle, by grind [edges]⟩

end Labelled

variable {G : Graph n}

/-- In a connected graph, a subtree grows by one outside neighbour at a time, until it spans. -/
theorem exists_spanning {root : Fin n} (connected : ∀ v, Joined (G · ·) root v)
    (L : Labelled (Fin n)) (distinct : (root :: L.labels).Nodup)
    (inside : ∀ e ∈ L.edges root, G e.1 e.2) :
    ∃ M : Labelled (Fin n), (root :: M.labels).Perm (List.finRange n) ∧
      ∀ e ∈ M.edges root, G e.1 e.2 := by
  by_cases leaves : ∃ u v, G u v ∧ u ∈ root :: L.labels ∧ v ∉ root :: L.labels
  · obtain ⟨u, v, edge, hu, hv⟩ := leaves
    obtain ⟨M, perm, sub⟩ := L.exists_with_leaf hu v
    have : (root :: M.labels).Nodup := (perm.cons root).nodup_iff.2 (by grind)
    have _longer : L.labels.length < M.labels.length := by simp [perm.length_eq]
    have _bounded : M.labels.length + 1 ≤ n := by
      simpa using this.length_le_of_subset (l₂ := List.finRange n) (by simp [List.subset_def])
    exact exists_spanning connected M this (by grind)
  · refine ⟨L, (List.perm_ext_iff_of_nodup distinct (List.nodup_finRange n)).2 fun v => ?_, inside⟩
    simpa only [List.mem_finRange, iff_true] using
      (connected v).carry (· ∈ root :: L.labels) (by grind) List.mem_cons_self
termination_by n - L.labels.length

/-- A tree has a shape: a spanning tree leaves no edge over, since that would lie on a cycle. -/
theorem IsTree.exists_represents (tree : IsTree G) (pos : 0 < n) : ∃ B, Represents G B := by
  obtain ⟨symm, -, connected, bridge⟩ := tree
  obtain ⟨L, perm, inside⟩ := exists_spanning (connected ⟨0, pos⟩) .nil
    (by simp [Labelled.labels]) (by simp [Labelled.edges])
  have all (v) := perm.mem_iff.2 (List.mem_finRange v)
  refine ⟨_, _, L, rfl, perm, fun u v => ⟨fun edge => ?_, by grind⟩⟩
  exact Classical.byContradiction fun _ => bridge u v edge (L.joined (by grind) (all u) (all v))

/-- A graph that has a shape is a tree. -/
theorem Represents.isTree (h : Represents G B) : IsTree G := by
  obtain ⟨root, L, -, perm, adjacent⟩ := h
  have all (v) := perm.mem_iff.2 (List.mem_finRange v)
  have side {u v} := L.exists_side (u := u) (v := v) (perm.nodup_iff.2 (List.nodup_finRange n))
  refine ⟨fun u v => Bool.eq_iff_iff.2 (by simp [adjacent, or_comm]), fun v => ?_,
    fun u v => L.joined (by simp +contextual [adjacent]) (all u) (all v), fun u v edge walk => ?_⟩
  · refine Bool.eq_false_iff.2 fun loop => ?_
    obtain ⟨_, -, out, within, -⟩ := side (by simpa using (adjacent v v).1 loop)
    exact out within
  · rcases (adjacent u v).1 edge with edge | edge <;> obtain ⟨S, -, out, within, _⟩ := side edge
    · exact walk.carry (· ∉ S) (by grind) out within
    · exact out (walk.carry (· ∈ S) (by grind) within)

end Treecsf
