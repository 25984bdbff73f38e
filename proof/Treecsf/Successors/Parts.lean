import Program.Successors.Parts
import Treecsf.Basics.Multiset
import Treecsf.Rivals.Folds

/-! Step 5: `gatherParts` misses no sub-multiset within its bounds. -/
namespace Treecsf.Table
variable {T : Table} {F P : Forest} {f : Tree → Nat → List α}

private theorem go_keeps (h : y ∈ found) :
    y ∈ gatherParts.go T f F omitted base spare wanted found := by
  induction F generalizing omitted base spare wanted found <;> grind [gatherParts.go, List.onto_eq]

private theorem go_finds (hT : T.Valid) (hb : T.Has base) (hg : T.Has goal)
    (children : (T.children goal).Perm (P ++ T.children base))
    (within : ∀ t, P.count t ≤ F.count t) (fresh : ∀ t ∈ P, t ∉ omitted)
    (low : vertices F < vertices P + spare) (high : vertices P ≤ wanted) :
    f goal (wanted - vertices P) ⊆ gatherParts.go T f F omitted base spare wanted found := by
  induction F generalizing P omitted base spare wanted found with
  | nil =>
    obtain rfl : P = [] := List.eq_nil_iff_forall_not_mem.2 fun t => by
      simpa [List.count_eq_zero] using within t
    simp +contextual [gatherParts.go, hT.unique hg hb children, List.subset_def]
  | cons t F ih =>
    simp only [gatherParts.go, vertices_cons] at low ⊢
    by_cases mem : t ∈ P
    · have perm := List.perm_cons_erase mem
      have split : vertices P = size t + vertices (P.erase t) := by simp [vertices_perm perm]
      have ⟨has, grafted⟩ := hT.graft hb (hT.has_child hg (children.mem_iff.2 (by simp [mem])))
        (c := t) <| by
          have := vertices_perm children
          have := hT.vertices_children hg
          have := hT.vertices_children hb
          have := hg.size_le
          simp only [vertices_append] at *
          omega
      rw [if_pos ⟨by omega, by simpa using fresh t mem⟩, split, ← Nat.sub_sub]
      exact ih has (children.trans <| (perm.append_right _).trans <|
          List.perm_middle.symm.trans (grafted.symm.append_left _))
        (fun s => by have := within s; simp only [List.count_erase, List.count_cons] at *; omega)
        (fun s h => fresh s (List.mem_of_mem_erase h)) (by omega) (by omega)
    · have within (s) : P.count s ≤ F.count s := by
        have := within s
        grind only [List.count_eq_zero, List.count_cons]
      have := vertices_mono within
      have found := ih (omitted := if holds t F then t :: omitted else omitted) (found := found)
        (spare := spare - size t) hb children within (by grind only [List.mem_cons]) (by omega) high
      rw [if_pos (show size t < spare by omega)]
      split
      · exact fun _ h => go_keeps (found h)
      · exact found

/-- The tree that adds such a sub-multiset to the children of `base` is among the parts. -/
theorem subset_gatherParts (hT : T.Valid) (hb : T.Has base) (hg : T.Has goal)
    (children : (T.children goal).Perm (P ++ T.children base))
    (within : ∀ t, P.count t ≤ F.count t) (sum : vertices P + short = wanted) (lt : short < room) :
    f goal short ⊆ T.gatherParts F base wanted room f := by
  have := vertices_mono within
  obtain rfl : short = wanted - vertices P := by omega
  rw [gatherParts, given, if_pos (by omega)]
  exact go_finds hT hb hg children within (by simp) (by omega) (by omega)

end Treecsf.Table
