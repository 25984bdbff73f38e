import Treecsf.Examples.Pairs
import Treecsf.Soundness

/-! The smallest two trees that agree through five cuts have 32 vertices. -/
namespace Treecsf

set_option maxHeartbeats 0

theorem FiveCuts.part0 : search 31 5 2 0 = true := by native_decide
theorem FiveCuts.part1 : search 31 5 2 1 = true := by native_decide

theorem cutsDistinguish_5_31 : CutsDistinguish 5 31 :=
  sound_cuts (parts := 2) (rounds := .standard 31) (by decide) fun
    | 0, _ => FiveCuts.part0
    | 1, _ => FiveCuts.part1

/-- Five cuts tell apart all trees with at most 31 vertices, but not all with 32. -/
theorem five_cuts : CutsDistinguish 5 31 ∧ ¬ CutsDistinguish 5 32 :=
  ⟨cutsDistinguish_5_31, not_cutsDistinguish_5_32⟩

end Treecsf
