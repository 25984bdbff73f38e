import Treecsf.Examples.Explicit

/-! The words of the statement mean something: some graphs are trees and some are not, and not
all trees are isomorphic. The kernel checks all of this by itself. -/
namespace Treecsf.Examples

def path : Graph 5 := fun u v => u.val + 1 = v.val ∨ v.val + 1 = u.val
def star : Graph 5 := fun u v => u ≠ v ∧ (u = 0 ∨ v = 0)
def cycle : Graph 5 := fun u v => u + 1 = v ∨ v + 1 = u

/-- The path without its edge from 1 to 2. -/
def twoTrees : Graph 5 := fun u v => path u v ∧ (u < 2 ↔ v < 2)

theorem isTree_of_shape {G : Graph 5} (B : Shape)
    (h : B.vertices + 1 = 5 ∧ ∀ u v, B.graph 5 u v = G u v) : IsTree G :=
  funext (fun u => funext (h.2 u)) ▸ (B.represents_graph h.1).isTree

theorem path_isTree : IsTree path := isTree_of_shape (Nat.repeat (.cons · .nil) 4 .nil) (by decide)

theorem star_isTree : IsTree star := isTree_of_shape (Nat.repeat (.cons .nil) 4 .nil) (by decide)

/-- Their degrees differ. -/
theorem path_not_isomorphic_star : ¬ Isomorphic path star :=
  fun iso => absurd (iso.walkCounts_perm 1) (by decide)

/-- The walk 0, 1, 2, 3, 4 avoids the edge from 0 to 4. -/
theorem cycle_not_isTree : ¬ IsTree cycle := fun ⟨_, _, _, bridge⟩ =>
  bridge 0 4 (by decide) <| .inr <| .tail (b := 3)
    (.tail (b := 2) (.tail (b := 1) (.single (by decide)) (by decide)) (by decide)) (by decide)

/-- No walk leaves the vertices below 2. -/
theorem twoTrees_not_isTree : ¬ IsTree twoTrees := fun ⟨_, _, connected, _⟩ =>
  absurd ((connected 0 2).carry (· < 2) (by decide) (by decide)) (by decide)

end Treecsf.Examples
