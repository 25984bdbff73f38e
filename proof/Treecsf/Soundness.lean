import Treecsf.Graphs.Isomorphic
import Treecsf.Rivals.Alike
import Treecsf.Rivals.Building
import Treecsf.Search.Descent
import Treecsf.Terms.Cuts
import Treecsf.Terms.Expansion

/-! A search that finds no tie proves the claim. The steps are those of `docs/rivals.md`. -/
namespace Treecsf
open Table

/-- If every part of the search succeeds, then cuts of at most `K` edges tell apart all trees with
at most `N` vertices. -/
theorem sound_cuts {N K parts : Nat} {rounds : Rounds} (hp : 0 < parts)
    (h : ∀ part < parts, search N K parts part rounds = true) : CutsDistinguish K N := by
  simp only [search, Bool.and_eq_true, decide_eq_true_eq, Option.isNone_iff_eq_none] at h
  obtain ⟨⟨cuts, reaches⟩, -⟩ := h 0 hp
  intro n le A B treeA treeB same
  obtain rfl | pos := Nat.eq_zero_or_pos n
  · exact ⟨id, id, fun _ => rfl, fun _ => rfl, nofun⟩
  -- Step 2: each tree has a forest in the table. Equal forests make isomorphic trees.
  have ⟨hT, height⟩ := valid_of_reaches reaches
  have fits : n / 2 ≤ (upTo (N / 2)).height := by omega
  obtain ⟨F, hF, cF, hA⟩ := exists_forest hT treeA pos fits
  obtain ⟨G, hG, cG, hB⟩ := exists_forest hT treeB pos fits
  replace hA {F'} (p : F.Perm F') := represents_of_perm hT hF cF p hA
  replace hB {G'} (q : G.Perm G') := represents_of_perm hT hG cG q hB
  by_cases differ : F.Perm G
  · exact (hA differ).isomorphic (hB .rfl)
  -- Step 1: equal cuts make equal terms, and equal terms make rivals.
  have tied : (upTo (N / 2)).Tied K n F G :=
    ⟨⟨hF, hG⟩, ⟨cF, cG⟩, fun p q => (sameCuts_iff (hA p) (hB q)).1 same⟩
  have alike := alike_of_sameTerms hT cuts fits hF hG cF cG (tied.same .rfl .rfl)
  -- Steps 3 to 13: the search reaches their difference, one way round, and finds no tie.
  obtain ⟨d, hd, cleared⟩ := exists_cleared hT hp
    (by omega) (fun part lt => (h part lt).2)
    (Nat.add_sub_of_le (Nat.div_le_div_right le)) (cF.fringe hF le) (cG.fringe hG le) alike differ
  obtain ⟨tally, untied⟩ := cleared.separated
  -- Steps 14 and 15: but that difference leads to the two trees, and no round separates them.
  obtain hd | hd := hd
  · exact absurd untied (Endings.separate_ties hT tied le fits alike differ hd)
  · exact absurd untied (Endings.separate_ties hT tied.symm le fits alike.symm (differ ·.symm) hd)

/-- So the chromatic symmetric function tells them apart. -/
theorem sound {N K parts : Nat} {rounds : Rounds} (hp : 0 < parts)
    (h : ∀ part < parts, search N K parts part rounds = true) : Distinguishes N :=
  (sound_cuts hp h).distinguishes

end Treecsf
