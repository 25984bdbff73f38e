import Program.Basics.Poly
import Program.Basics.Series
import Program.Rivals.Recursion

/-! Step 1: the series of the trees, in which `z` marks the weight of a term.

A tree with `b` vertices has `σ = ρ + t U z^b`, where `ρ` is the `σ` of its first child times the
`ρ` of its rest. Only the trees up to half the height need their whole series. Of the others, the
sieve needs the first coefficients of `1/ρ`. -/
namespace Treecsf

/-- `σ`, from the trees' `t U` and `ρ`. -/
def Sieve.sigma (tU : Tree → Poly) (rhos : ByTree (Series Poly)) (t : Tree) : Series Poly :=
  rhos.at t + .monomial (tU t) (size t)

namespace Table

/-- `ρ`, for the trees up to half the height. -/
def rhos (T : Table) (tU : Tree → Poly) : ByTree (Series Poly) :=
  T.tabulate (n := T.height / 2) fun known t =>
    if size t = 1 then 1 else
      let c := T.first t
      (Sieve.sigma tU known c * known.at (T.without t c)).store (T.height + 1)

/-- `σ`, for the same trees. -/
def sigmas (T : Table) (tU : Tree → Poly) : ByTree (Series Poly) :=
  let rhos := T.rhos tU
  T.tabulate (fun _ t => (Sieve.sigma tU rhos t).store (T.height + 1)) (T.height / 2)

/-- `1/σ`, for the same trees. -/
def smallInverses (T : Table) (σ : ByTree (Series Poly)) : ByTree (Series Poly) :=
  T.tabulate (fun _ t => (1 / σ.at t).store (T.height / 2 + 1)) (T.height / 2)

/-- The coefficient of `z^i` in `1/ρ`, for a tree with at most `fuel` vertices. Some are `known`.
Below `z^b`, a child's `1/σ` is its `1/ρ`; further coefficients come from the `small` trees'
series. -/
def inverse (T : Table) (small : ByTree (Series Poly)) (known : ByTree (Array Poly)) (t : Tree) :
    (i fuel : Nat) → Poly
  | 0, _ | _, 0 => 1
  | i + 1, fuel + 1 =>
    if size t = 1 then 0 else if h : i < (known.at t).size then (known.at t)[i] else
      let c := T.first t
      let r := T.without t c
      Series.productAt
        (fun k => if k < size c then T.inverse small known c k fuel else (small.at c).coeff k)
        (fun k => T.inverse small known r k fuel) i

/-- For the trees with at most `n` vertices, the coefficients of `1/ρ` that the sieve needs, from
that of `z` on. -/
def inversesUpTo (T : Table) (small : ByTree (Series Poly)) (n : Nat) : ByTree (Array Poly) :=
  T.tabulate (n := n) fun known t =>
    .ofFn (n := min (T.height - size t) (T.height / 2)) fun i =>
      T.inverse small known t (i + 1) (size t)

end Treecsf.Table
