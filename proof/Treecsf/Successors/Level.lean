import Treecsf.Basics.Index
import Treecsf.Differences.Definitions
import Treecsf.Differences.Peers
import Treecsf.Rivals.Table

/-! Steps 2 and 5: a level holds what it should, and each tree is a candidate at its cost. -/
namespace Treecsf

theorem overlap_bounds (T : Table) (peers : Array Peer) (a : Tree) : overlap T peers a ≤ size a ∧
    ∀ b ≠ a, Peer.of T b ∈ peers →
      size a - 1 ≤ overlap T peers a + vertices (minus (T.children b) (T.children a)) := by
  obtain ⟨peers⟩ := peers
  simp only [overlap, List.foldl_toArray', List.mem_toArray, excess_eq]
  rw [← peers.reverse_reverse]
  induction peers.reverse with
  | nil => simp
  | cons p peers ih =>
    simp only [List.reverse_cons, List.foldl_append, List.foldl_cons, List.foldl_nil]
    generalize List.foldl _ 0 peers.reverse = most at ih ⊢
    refine ⟨by grind, fun b ne mem => ?_⟩
    have := Peer.mayFit_of_cost (T := T) (t := b) (F := T.children a) (most := size a - 2 - most)
    grind [Peer.tree_of]

namespace Level

theorem valid_of {T : Table} {limit j : Nat} (hT : T.Valid) (pos : 0 < j) (le : j ≤ T.height) :
    (of T W limit j).Valid := by
  let L := of T W limit j
  have lt : j < 256 := Nat.lt_of_le_of_lt le hT.height_lt
  have holds {t} : t ∈ T.trees j ↔ L.Holds t := Table.mem_trees lt
  have row {α t} (f : Tree → α) (x) (h : L.Holds t) :
      ((T.trees j).toArray.map f).getD (place t) x = f t := by
    obtain ⟨has, rfl⟩ : T.Has t ∧ size t = j := h
    simp [Table.trees, show place t < _ from has, name_size_place]
  have classes {t} (h : L.Holds t) : Peer.of T t ∈ L.classes.find (L.u t) :=
    Index.mem_find_of.2 ⟨Array.mem_map_of_mem (by simpa [holds]), by simp; rfl⟩
  have overlaps {t} (h : L.Holds t) : L.overlap t = Treecsf.overlap T (L.classes.find (L.u t)) t :=
    (row _ _ h).trans (congrArg (Treecsf.overlap T · t) (row _ _ h))
  refine ⟨hT, pos, le, classes, row _ _, fun {t part} h within => ?_, fun mem => ?_, ?_,
    fun {a b} ha hb ne same => ?_⟩
  · have size : size t = j := h.2
    have : L.overlap t ≤ j := overlaps h ▸ size ▸ (overlap_bounds ..).1
    have := hT.vertices_children h.1
    have : vertices part ≤ vertices (T.children t) := vertices_mono within
    refine Index.mem_find_of.2 ⟨Array.mem_flatMap.2 ⟨L.overlap t, by simp; omega,
      Array.mem_filter.2 ⟨by simpa [holds], decide_eq_true rfl⟩⟩, ?_⟩
    exact subset_gatherParts (short := j - vertices part) within (by omega) (by omega)
      (List.mem_singleton.2 (by grind only))
  · obtain ⟨_, -, mem⟩ := Array.mem_flatMap.1 (Index.mem_find_of.1 mem).1
    simpa [holds] using (Array.mem_filter.1 mem).1
  · refine Index.pairwise_find_of (fun _ => Nat.le_refl _) ?_
    have eq {t most} (mem : t ∈ ((T.trees j).toArray.filter (L.overlap · = most)).toList) :
        L.overlap t = most := by simp at mem; exact mem.2
    rw [Array.toList_flatMap, List.pairwise_flatMap]
    exact ⟨fun _ _ => List.pairwise_of_forall_mem_list fun a ha b hb =>
        Nat.le_of_eq ((eq hb).trans (eq ha).symm),
      List.pairwise_reverse.2 <| List.pairwise_le_range.imp fun le a ha b hb =>
        show L.overlap b ≤ L.overlap a from eq ha ▸ eq hb ▸ le⟩
  · rw [overlaps ha, excess_eq, ← ha.2]
    exact (overlap_bounds ..).2 b ne.symm (same ▸ classes hb)

variable {L : Level} {side : Forest}

theorem Valid.vertices_children (hL : L.Valid) (h : L.Holds t) :
    vertices (L.table.children t) + 1 = L.j :=
  h.2 ▸ hL.table.vertices_children h.1

/-- The children that the side has are a part, which is short of them by the outside. -/
private theorem exists_part {f : Word → Nat → List α} (C : Forest) (sum : vertices C = wanted)
    (lt : vertices (minus C side) < room) : ∃ P, Forest.Within P C ∧
      f (key + fingerprint P) (vertices (minus C side)) ⊆ gatherParts side key wanted room f := by
  refine ⟨minus C (minus C side), fun t => by simp, subset_gatherParts (by simp; omega) ?_ lt⟩
  rw [← sum, ← vertices_append]
  exact vertices_congr fun t => by simp

/-- Step 5: a tree that costs less than the room is a candidate. -/
theorem exists_candidate (hL : L.Valid) (h : L.Holds t)
    (lt : vertices (minus (L.table.children t) side) < room) (f : Nat → Array Tree → List α) :
    ∃ key, t ∈ L.offers.find key ∧
      f (vertices (minus (L.table.children t) side)) (L.offers.find key) ⊆
        L.candidates side room f := by
  obtain ⟨P, within, sub⟩ := exists_part (f := fun key cost => f cost (L.offers.find key))
    (key := 0) _ (Nat.eq_sub_of_add_eq (hL.vertices_children h)) lt
  rw [show 0 + fingerprint P = fingerprint P by grind only] at sub
  exact ⟨_, hL.mem_offers h within, sub⟩

theorem mem_candidates {f : Nat → Array Tree → List α} (hL : L.Valid) (h : L.Holds t)
    (lt : vertices (minus (L.table.children t) side) < room)
    (found : ∀ key, t ∈ L.offers.find key →
      y ∈ f (vertices (minus (L.table.children t) side)) (L.offers.find key)) :
    y ∈ L.candidates side room f :=
  have ⟨key, offered, sub⟩ := exists_candidate hL h lt f
  sub (found key offered)

/-- The same for a tree that has the anchor among its children. -/
theorem exists_anchored (hL : L.Valid) (h : L.Holds t) (child : anchor ∈ L.table.children t)
    (mem : anchor ∈ side) (lt : vertices (minus (L.table.children t) side) < room)
    (f : Nat → Array Tree → List α) : ∃ key, t ∈ L.offers.find key ∧
      f (vertices (minus (L.table.children t) side)) (L.offers.find key) ⊆
        L.anchored side anchor room f := by
  have perm := List.perm_cons_erase child
  have cost : vertices (minus (L.table.children t) side) =
      vertices (minus ((L.table.children t).erase anchor) (side.erase anchor)) :=
    vertices_congr fun c => by
      simp only [count_minus, perm.count_eq, (List.perm_cons_erase mem).count_eq, List.count_cons]
      omega
  have := hL.vertices_children h
  rw [vertices_perm perm, vertices_cons] at this
  rw [cost] at lt ⊢
  obtain ⟨P, within, sub⟩ := exists_part (f := fun key cost => f cost (L.offers.find key))
    (key := .scramble anchor) (wanted := L.j - 1 - size anchor) _ (by omega) lt
  refine ⟨_, ?_, sub⟩
  rw [fingerprint, ← total_cons]
  exact hL.mem_offers h fun c => by simpa [perm.count_eq, List.count_cons] using within c

end Treecsf.Level
