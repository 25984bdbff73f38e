/-! Rooted trees without labels, and the terms of their functions in the power sums. -/
namespace Treecsf

/-- A list of rooted trees. It also stands for one rooted tree: the root that has these children. -/
inductive Shape
  | nil
  /-- A first tree, whose root has the children `below`, and then the `rest`. -/
  | cons (below rest : Shape)

namespace Shape

/-- The vertices of the list. The tree that it stands for has one more. -/
def vertices : Shape → Nat
  | nil => 0
  | cons below rest => below.vertices + 1 + rest.vertices

/-- The same, but for the order of children. -/
inductive Iso : Shape → Shape → Prop
  | nil : Iso nil nil
  | cons : Iso a a' → Iso b b' → Iso (cons a b) (cons a' b')
  | swap : Iso (cons a (cons b c)) (cons b (cons a c))
  | trans : Iso a b → Iso b c → Iso a c

/-- For each set of edges to cut: how many vertices stay joined to the root, and the sizes of the
other components. -/
def cuts : Shape → List (Nat × List Nat)
  | nil => [(0, [])]
  | cons below rest =>
    below.cuts.flatMap fun (a, l) => rest.cuts.flatMap fun (b, m) =>
      [(a + 1 + b, l ++ m), (b, (a + 1) :: (l ++ m))]

/-- For each set of edges to cut, the sizes of all components: the `λ` of a term `p_λ`. -/
def terms (B : Shape) : List (List Nat) := B.cuts.map fun (a, l) => (a + 1) :: l

/-- The two trees agree in all terms that come from at most `K` cuts. -/
def SameTerms (K : Nat) (B C : Shape) : Prop :=
  ∀ parts : List Nat, parts.length ≤ K + 1 →
    B.terms.countP (·.Perm parts) = C.terms.countP (·.Perm parts)

end Treecsf.Shape
