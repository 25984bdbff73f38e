import Program.Rivals.Weights
import Treecsf.Basics.Forest
import Treecsf.Terms.Shape

/-! The words in which the proof speaks of the table: forests of trees, and rivals. -/
namespace Treecsf

/-- `F` is the forest of a tree on `n` vertices: the branches at its centroid, or its two halves. -/
def Centred (n : Nat) (F : Forest) : Prop :=
  (vertices F + 1 = n ∧ ∀ t ∈ F, 2 * size t < n) ∨ (F.length = 2 ∧ ∀ t ∈ F, 2 * size t = n)

/-- The trees of `F` that have exactly `j` vertices. -/
def ofSize (j : Nat) (F : Forest) : Forest := F.filter (size · = j)

/-- What a forest adds to the gap at level `j`, at the point `c`. -/
def Weights.gap (W : Weights) (j : Nat) (F : Forest) : Word := total (W.atC.getD j #[]).at F

/-- The same at `(y, y, ...)`. -/
def Weights.gapY (W : Weights) (j : Nat) (F : Forest) : Word := total (W.atY.getD j #[]).at F

namespace Table

/-- `t` names a tree of the table. -/
def Has (T : Table) (t : Tree) : Prop := place t < T.count (size t)

/-- The table holds rooted trees, and each that has at most `T.height` vertices once. -/
structure Valid (T : Table) : Prop where
  height_lt : T.height < 256
  size_pos : T.Has t → 0 < size t
  has_child : T.Has t → c ∈ T.children t → T.Has c
  vertices_children : T.Has t → vertices (T.children t) + 1 = size t
  complete : (∀ t ∈ F, T.Has t) → vertices F < T.height →
    ∃ t, T.Has t ∧ (T.children t).Perm F
  unique : T.Has s → T.Has t → (T.children s).Perm (T.children t) → s = t
  has_leaf : 0 < T.height → T.Has leaf
  split : T.Has t → 1 < size t → T.Has (T.without t (T.first t)) ∧
    T.children t = T.first t :: T.children (T.without t (T.first t))
  merge : T.Has s → T.Has t → size s + size t ≤ T.height + 1 →
    T.Has (T.merge s t) ∧ (T.children (T.merge s t)).Perm (T.children s ++ T.children t)
  graft : T.Has t → T.Has c → size t + size c ≤ T.height →
    T.Has (T.graft t c) ∧ (T.children (T.graft t c)).Perm (c :: T.children t)

/-- The rooted trees that a forest names. -/
def shape (T : Table) : Forest → Shape
  | [] => .nil
  | t :: rest =>
    if _ : vertices (T.children t) < size t then .cons (T.shape (T.children t)) (T.shape rest)
    else .nil
termination_by F => vertices F
decreasing_by all_goals simp only [vertices_cons]; omega

/-- From the `j`-fringe to the `(j - 1)`-fringe: a tree with `j` vertices becomes its children. -/
def lower (T : Table) (j : Nat) (F : Forest) : Forest :=
  F.flatMap fun t => if size t = j then T.children t else [t]

/-- Two forests without a tree above `j` vertices meet the three conditions on rivals up to `j`. -/
def Alike (T : Table) (W : Weights) : (j : Nat) → Forest → Forest → Prop
  | 0, _, _ => True
  | j + 1, F, G =>
    let F' := T.lower (j + 1) F
    let G' := T.lower (j + 1) G
    (ofSize (j + 1) F).length = (ofSize (j + 1) G).length ∧
    W.gap (j + 1) F' + total W.u.at (ofSize (j + 1) F) =
      W.gap (j + 1) G' + total W.u.at (ofSize (j + 1) G) ∧
    W.gapY (j + 1) F' = W.gapY (j + 1) G' ∧
    T.Alike W j F' G'

end Treecsf.Table
