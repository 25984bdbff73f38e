import Treecsf.Terms.Shape

/-! Reordering the children of a rooted tree. -/
namespace Treecsf.Shape

theorem Iso.refl : ∀ B, Iso B B
  | .nil => .nil
  | .cons below rest => .cons (refl below) (refl rest)

theorem Iso.vertices_eq (h : Iso B C) : B.vertices = C.vertices := by
  induction h <;> simp only [vertices, *] <;> omega

end Treecsf.Shape
