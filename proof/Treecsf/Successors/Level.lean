import Treecsf.Differences.Definitions
import Treecsf.Differences.Peers
import Treecsf.Rivals.Recursion
import Treecsf.Successors.Overlaps

/-! Step 2: a level holds what it should. -/
namespace Treecsf.Level

theorem valid_of {T : Table} {limit j : Nat} (hT : T.Valid) (pos : 0 < j) (le : j ≤ T.height) :
    (of T W limit j).Valid := by
  let L := of T W limit j
  have lt : j < 256 := Nat.lt_of_le_of_lt le hT.height_lt
  have members {p u} : p ∈ L.classes.find u ↔ ∃ t, L.Holds t ∧ p = Peer.of T t ∧ u = L.u t := by
    simp only [L, of, Index.mem_find_of, Table.row_eq, List.mem_toArray, List.mem_map,
      Table.mem_trees lt, List.mem_singleton, Holds, Level.u]
    grind [Peer.tree_of]
  refine ⟨hT, pos, le, fun h => members.2 ⟨_, h, rfl, rfl⟩, fun {t} h => ?_,
    fun {base cost} has sum enough => ?_, fun {a b} ha hb ne same => ?_⟩
  · obtain ⟨has, rfl⟩ : T.Has t ∧ size t = j := h
    simp [of, Level.u, Table.row_eq, Table.trees, show place t < _ from has, name_size_place]
  · obtain rfl : cost = j - size base := Nat.eq_sub_of_add_eq' sum
    refine Table.at_of_row has
      (f := fun other => Offer.of T L.u L.overlap other (j - size base)) ?_
    exact Array.getElem?_ofFn.trans (dif_pos (by change _ = j at sum; omega))
  have sizes {t} (h : L.Holds t) : vertices (T.children t) + 1 = j :=
    (hT.vertices_children h.1).trans h.2
  change j - 1 ≤ ((T.overlaps j L.classes).get! (place a)).toNat + _
  obtain top | ⟨_, listed, _, own, samePlace, eq⟩ :=
    T.overlaps_at (j := j) (classes := L.classes) (Nat.lt_of_lt_of_eq ha.1 (congrArg T.count ha.2))
  · rw [top]; exact Nat.le_add_right_of_le (show _ ≤ 255 by omega)
  obtain ⟨u, rfl⟩ := Index.exists_key listed
  obtain ⟨t, ht, rfl, rfl⟩ := members.1 own
  rw [Peer.tree_of] at samePlace eq
  obtain rfl : t = a := by rw [← name_size_place t, ← name_size_place a, samePlace, ht.2, ha.2]
  have small := overlap_le (forests := (L.classes.find (L.u t)).map (T.children ·.tree))
    (F := T.children t) (most := 255) <| Array.forall_mem_map.2 fun _ mem => by
      obtain ⟨s, hs, rfl, -⟩ := members.1 mem
      have := sizes hs
      rw [Peer.tree_of]; omega
  have := le_overlap (forests := (L.classes.find (L.u t)).map (T.children ·.tree))
    (F := T.children t) (G := T.children b)
    (Array.mem_map.2 ⟨_, members.2 ⟨b, hb, rfl, same⟩, by rw [Peer.tree_of]⟩)
    fun eq => ne (hT.unique ht.1 hb.1 (.of_eq eq.symm))
  have := sizes hb
  rw [eq, Nat.toUInt8, UInt8.toNat_ofNat_of_lt' (Nat.lt_succ_of_le small), excess_eq]
  change _ ≤ _ + vertices (minus (T.children b) (T.children t))
  omega

theorem Valid.vertices_children {L : Level} (hL : L.Valid) (h : L.Holds t) :
    vertices (L.table.children t) + 1 = L.j :=
  h.2 ▸ hL.table.vertices_children h.1

end Treecsf.Level
