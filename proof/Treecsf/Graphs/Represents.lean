import Treecsf.Statement
import Treecsf.Terms.Shape

/-! What it means for a graph to have the shape of a rooted tree. -/
namespace Treecsf

/-- A `Shape` with a label at each vertex. -/
inductive Labelled (α : Type)
  | nil
  | cons (label : α) (below rest : Labelled α)

namespace Labelled

def shape : Labelled α → Shape
  | nil => .nil
  | cons _ below rest => .cons below.shape rest.shape

/-- The labels in preorder. -/
def labels : Labelled α → List α
  | nil => []
  | cons v below rest => v :: (below.labels ++ rest.labels)

/-- The edges, each from parent to child, if the trees hang from `root`. -/
def edges (root : α) : Labelled α → List (α × α)
  | nil => []
  | cons v below rest => (root, v) :: (below.edges v ++ rest.edges root)

end Labelled

/-- `G` is the tree whose root has the children `B`, under some labelling. -/
def Represents (G : Graph n) (B : Shape) : Prop :=
  ∃ (root : Fin n) (L : Labelled (Fin n)), L.shape = B ∧
    (root :: L.labels).Perm (List.finRange n) ∧
    ∀ u v, G u v ↔ (u, v) ∈ L.edges root ∨ (v, u) ∈ L.edges root

end Treecsf
