import Treecsf.Statement
import Treecsf.Terms.Reach

/-! The claim for few cuts, from first principles. The second import only lets Lean compute
`Joined`, and has no bearing on the meaning. -/
namespace Treecsf

/-- Each edge once, as a pair `(u, v)` with `u < v`. -/
def edgeList (G : Graph n) : List (Fin n × Fin n) :=
  (List.finRange n).flatMap fun u => ((List.finRange n).filter fun v => u < v ∧ G u v).map (u, ·)

/-- All ways to divide a list in two: the deleted and the kept. -/
def divisions : List α → List (List α × List α)
  | [] => [([], [])]
  | e :: rest => (divisions rest).flatMap fun (deleted, kept) =>
      [(e :: deleted, kept), (deleted, e :: kept)]

/-- A walk along these edges, in either direction, leads from `u` to `v`. -/
abbrev Linked (edges : List (α × α)) (u v : α) : Prop :=
  Joined (fun a b => (a, b) ∈ edges ∨ (b, a) ∈ edges) u v

/-- The sizes of the components that these edges form. Each is counted at its least vertex. -/
def componentSizes (edges : List (Fin n × Fin n)) : List Nat :=
  ((List.finRange n).filter fun u => ∀ v, Linked edges u v → u ≤ v).map fun u =>
    (List.finRange n).countP fun v => Linked edges u v

/-- The number of ways to delete `k` edges and leave components with these sizes, in any order. -/
def cutCount (G : Graph n) (k : Nat) (sizes : List Nat) : Nat :=
  (divisions (edgeList G)).countP fun (deleted, kept) =>
    deleted.length = k ∧ (componentSizes kept).Perm sizes

/-- The counts agree wherever at most `K` edges are deleted. -/
def SameCuts (K : Nat) (G H : Graph n) : Prop :=
  ∀ k ≤ K, ∀ sizes, cutCount G k sizes = cutCount H k sizes

/-- Cuts of at most `K` edges tell apart all trees with at most `N` vertices. -/
def CutsDistinguish (K N : Nat) : Prop :=
  ∀ n ≤ N, ∀ S T : Graph n, IsTree S → IsTree T → SameCuts K S T → Isomorphic S T

end Treecsf
