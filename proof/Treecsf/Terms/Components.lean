import Treecsf.Graphs.Trees
import Treecsf.Terms.Sums

/-! The components that remain when edges of a tree are deleted are those of `Shape.cuts`. -/
namespace Treecsf.Terms
open List

theorem linked_of_mem (h : (u, v) ∈ E) : Linked E u v ∧ Linked E v u :=
  ⟨.single (.inl h), .single (.inr h)⟩

theorem linked_mono (sub : E ⊆ F) (h : Linked E u v) : Linked F u v :=
  h.carry (Linked F u) (fun _ _ e walk => walk.trans (.single (e.imp (sub ·) (sub ·)))) (.refl u)

/-- The `blocks` are the components of the graph with the vertices `V` and the edges `E`. -/
structure Components (V : List α) (E : List (α × α)) (blocks : List (List α)) : Prop where
  cover : blocks.flatten ~ V
  nonempty : ∀ b ∈ blocks, b ≠ []
  linked : ∀ b ∈ blocks, ∀ u ∈ b, ∀ v ∈ b, Linked E u v
  inside : ∀ e ∈ E, ∃ b ∈ blocks, e.1 ∈ b ∧ e.2 ∈ b

namespace Components

theorem single : Components [v] [] [[v]] := by constructor <;> simp [Joined]

theorem perm (h : Components V E A) (hV : V ~ W) (hA : A ~ B) : Components W E B where
  cover := hA.symm.flatten.trans (h.cover.trans hV)
  nonempty b hb := h.nonempty b (hA.mem_iff.2 hb)
  linked b hb := h.linked b (hA.mem_iff.2 hb)
  inside := by simpa only [hA.mem_iff] using h.inside

theorem append (h : Components V E A) (h' : Components W F B) :
    Components (V ++ W) (E ++ F) (A ++ B) where
  cover := by simpa using h.cover.append h'.cover
  nonempty := forall_mem_append.2 ⟨h.nonempty, h'.nonempty⟩
  linked := forall_mem_append.2
    ⟨fun b hb u hu v hv => linked_mono (by simp) (h.linked b hb u hu v hv),
     fun b hb u hu v hv => linked_mono (by simp) (h'.linked b hb u hu v hv)⟩
  inside := by have := h.inside; have := h'.inside; grind

/-- An edge between two components makes them one. -/
theorem join (h : Components V E (a :: b :: A)) (hu : u ∈ a) (hv : v ∈ b) :
    Components V ((u, v) :: E) ((a ++ b) :: A) where
  cover := by simpa using h.cover
  nonempty := by have := h.nonempty; simp_all
  linked := by
    have old c hc x hx y hy : Linked ((u, v) :: E) x y :=
      linked_mono (by simp) (h.linked c hc x hx y hy)
    have new := linked_of_mem (mem_cons_self (a := (u, v)) (l := E))
    simp only [forall_mem_cons] at old ⊢
    obtain ⟨ha, hb, rest⟩ := old
    have hub x (hx : x ∈ a ++ b) : Linked ((u, v) :: E) x u ∧ Linked ((u, v) :: E) u x :=
      (mem_append.1 hx).elim (fun hx => ⟨ha x hx u hu, ha u hu x hx⟩) fun hx =>
        ⟨(hb x hx v hv).trans new.2, new.1.trans (hb v hv x hx)⟩
    exact ⟨fun x hx y hy => (hub x hx).1.trans (hub y hy).2, rest⟩
  inside e he := by
    rcases mem_cons.1 he with rfl | he
    · simp [hu, hv]
    · obtain ⟨c, hc⟩ := h.inside e he
      simp only [mem_cons, exists_eq_or_imp]; grind

/-- No walk leaves a component. -/
theorem linked_iff (h : Components V E A) (nodup : V.Nodup) (hb : b ∈ A) (hu : u ∈ b) :
    Linked E u v ↔ v ∈ b := by
  refine ⟨fun walk => ?_, h.linked b hb u hu v⟩
  refine walk.carry (· ∈ b) (fun x y he hx => ?_) hu
  obtain ⟨c, hc⟩ : ∃ c ∈ A, x ∈ c ∧ y ∈ c :=
    he.elim (h.inside _) fun he => (h.inside _ he).imp fun _ h => ⟨h.1, h.2.symm⟩
  obtain ⟨s, t, rfl⟩ := append_of_mem hb
  have := h.cover.nodup_iff.2 nodup
  simp only [flatten_append, flatten_cons, nodup_append, mem_append, mem_flatten] at this
  grind

theorem one_least {b : List (Fin n)} (nodup : b.Nodup) (nonempty : b ≠ []) :
    b.countP (fun u => ∀ v ∈ b, u ≤ v) = 1 := by
  obtain ⟨m, hm, least⟩ : ∃ m ∈ b, ∀ v ∈ b, m ≤ v :=
    ⟨b.minOn Fin.val nonempty, List.minOn_mem, fun _ => List.apply_minOn_le_of_mem (f := Fin.val)⟩
  exact (countP_congr (by grind)).trans (show b.count m = 1 by simp [nodup.count, hm])

theorem componentSizes_perm (h : Components (finRange n) E A) :
    componentSizes E ~ A.map length := by
  refine ((h.cover.symm.filter _).map _).trans (.of_eq ?_)
  rw [filter_flatten, map_flatten, map_map, ← flatMap_def, map_eq_flatMap, flatMap_def, flatMap_def]
  refine congrArg _ (map_congr_left fun b hb => ?_)
  have nodup : b.Nodup := (h.cover.nodup_iff.2 (nodup_finRange n)).sublist
    (sublist_flatten_of_mem hb)
  have linked u v := h.linked_iff (u := u) (v := v) (nodup_finRange n) hb
  refine (eq_replicate_iff (n := 1)).2 ⟨?_, forall_mem_map.2 fun u hu => ?_⟩
  · rw [Function.comp, length_map, ← countP_eq_length_filter, ← one_least nodup (h.nonempty b hb)]
    exact countP_congr fun u hu => by simp [linked u _ hu]
  · rw [countP_eq_length_filter]
    refine ((perm_ext_iff_of_nodup ((nodup_finRange n).filter _) nodup).2 ?_).length_eq
    simp [linked u _ (mem_filter.1 hu).1]

end Components

/-- A sum over the ways to delete edges of a tree is a sum over the `cuts` of its shape. -/
theorem overCuts_eq_sumOver_cuts (L : Labelled α)
    (h : ∀ kept b A, Components (root :: L.labels) kept ((root :: b) :: A) →
      f A.length kept = g (b.length, A.map length)) :
    overCuts (L.edges root) f = sumOver L.shape.cuts g := by
  induction L generalizing root f g with
  | nil => simpa [Labelled.edges, Labelled.shape, Shape.cuts, sumOver] using h [] [] [] .single
  | cons v below rest ihBelow ihRest =>
    simp only [Labelled.edges, Labelled.shape, Shape.cuts, overCuts_cons, overCuts_append,
      sumOver_flatMap]
    refine ihBelow fun E a A hA => ihRest fun F b B hB => ?_
    have cut : Components (root :: v :: (below.labels ++ rest.labels)) (E ++ F)
        ((root :: b) :: (v :: a) :: (A ++ B)) := (hA.append hB).perm perm_middle perm_middle
    have deleted := h _ _ _ cut
    have kept := h _ _ _ (cut.join mem_cons_self mem_cons_self)
    simp at deleted kept
    simp [sumOver, deleted, kept, Int.add_comm, Nat.add_comm]

/-- The same for all vertices `0, …, n - 1`, where the component of the root is not special. -/
theorem overCuts_eq_sumOver_terms {L : Labelled (Fin n)} (cover : root :: L.labels ~ finRange n)
    (h : ∀ kept k A, Components (finRange n) kept A → A.length = k + 1 →
      f k kept = g (A.map length)) :
    overCuts (L.edges root) f = sumOver L.shape.terms g := by
  rw [Shape.terms, sumOver_map]
  exact overCuts_eq_sumOver_cuts L fun kept b A hA => h _ _ _ (hA.perm cover .rfl) rfl

end Treecsf.Terms
