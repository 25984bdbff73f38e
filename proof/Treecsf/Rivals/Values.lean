import Program.Rivals.Values
import Treecsf.Rivals.Recursion
import Treecsf.Rivals.Series

/-! Step 1: the program computes `t U` at the two points of the sieve. -/
namespace Treecsf
open Lean.Grind.Semiring Sieve

/-- The four polynomials, by their numbers. -/
def Quad.get (q : Quad) : Fin 4 → Poly
  | 0 => q.a
  | 1 => q.b
  | 2 => q.c
  | 3 => q.d

theorem Sieve.get_hang : ∀ m, (hang child root).get m = (child.get m + cut child) * root.get m
  | 0 | 1 | 2 | 3 => by rw [hang]; rfl

/-- The point `c`. -/
def Sieve.c (i : Nat) : Poly := sumOver (List.finRange 4) fun m => a.get m * x.get m ^ i

namespace Table
variable {T : Table} (hT : T.Valid)

/-- `tU` gives `t U` at the point `p`. -/
def Gives (T : Table) (p : Nat → Poly) (tU : Tree → Poly) : Prop :=
  ∀ t, T.Has t → tU t = Poly.t * T.value Poly.t p (T.children t)

/-- `q` holds the sums that `kept` computes. -/
def Sums (T : Table) (t : Tree) (q : Quad) : Prop :=
  ∀ m, q.get m = x.get m * (T.shape (T.children t)).atRoot Poly.t c (x.get m)

theorem Sums.cut_eq (sums : T.Sums t q) : cut q = Poly.t * T.value Poly.t c (T.children t) := by
  rw [value, Shape.value_of_powers (p := c) fun _ => rfl]
  simp only [mul_assoc, ← sums _]
  simp [cut, Quad.dot, List.finRange_succ, add_assoc, add_zero, Quad.get]

include hT

theorem sums_kept (knows : T.Knows known T.Sums) (ht : T.Has t) (le : size t ≤ fuel) :
    T.Sums t (T.kept known t fuel) := by
  induction fuel generalizing t with
  | zero => have := hT.size_pos ht; omega
  | succ fuel ih =>
    obtain ⟨one, children⟩ | ⟨more, c, r, first, rest, children, hc, hr, _, _⟩ := hT.cases ht
    · simp [kept, one, Sums, children, Shape.atRoot_nil, mul_one]
    simp only [kept, if_neg more, first, rest]
    split
    · exact knows t ht ‹_›
    · intro m
      have child := ih hc (by omega)
      rw [get_hang, child.cut_eq, child, ih hr (by omega), children, shape_cons hT hc,
        Shape.atRoot_cons, value]
      exact Lean.Grind.CommSemiring.mul_left_comm ..

theorem gives_atC : T.Gives c (T.atC (T.keptUpTo n)) := fun _ ht => by
  have knows : T.Knows (T.keptUpTo n) T.Sums :=
    knows_tabulate hT fun _ _ ht _ _ knows => sums_kept hT knows ht (Nat.le_refl _)
  rw [atC, (sums_kept hT knows ht (Nat.le_refl _)).cut_eq]

omit hT in
/-- At `(y, y, ...)`, only the number of edges matters. -/
theorem value_const {R : Type} [CommRing R] (t y : R) (B : Shape) :
    B.value t (fun _ => y) = y * (1 + t * y) ^ B.vertices := by
  induction B with
  | nil => rw [Shape.value, Shape.overCuts_nil, Shape.vertices]; grind
  | cons A F below rest =>
    have scale (k : R) : A.overCuts t (fun _ => y) (fun _ => y * k) = A.value t (fun _ => y) * k :=
      Shape.overCuts_mul
    rw [Shape.value] at rest
    rw [Shape.value, Shape.overCuts_cons, rest, scale, below, Shape.vertices]
    grind

theorem gives_atY : T.Gives (fun _ => y) (T.atY[size ·]!) := fun t ht => by
  have := hT.vertices_children ht
  simp only [value, value_const, vertices_shape hT fun _ => hT.has_child ht]
  rw [getElem!_pos _ _ (by simpa [atY, Nat.lt_succ_iff] using ht.size_le)]
  simp [atY, ← this, mul_assoc]

end Treecsf.Table
