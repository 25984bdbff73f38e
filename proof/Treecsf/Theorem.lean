import Treecsf.Soundness

/-! The claim to 29 vertices. `make prove N=...` writes the same for any other size. -/
namespace Treecsf

theorem part0 : search 29 63 2 0 = true := by native_decide
theorem part1 : search 29 63 2 1 = true := by native_decide

/-- The chromatic symmetric function tells apart all trees with at most 29 vertices. -/
theorem distinguishes_29 : Distinguishes 29 :=
  sound (N := 29) (K := 63) (parts := 2) (rounds := .standard 29) (by decide) fun
    | 0, _ => part0
    | 1, _ => part1

end Treecsf
