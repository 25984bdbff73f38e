import Program.Basics.Lists
import Program.Rivals.Inverses
import Program.Rivals.Values
import Program.Rivals.Weights

/-! Step 4: the weights of the sieve.

The sieve sees the terms with at most `K` cuts, and never more than six: a weaker sieve only leaves
more rivals to separate. Polynomials are kept for the smaller trees alone. Those of the others are
computed anew. -/
namespace Treecsf
namespace Sieve

/-- A factor that makes the terms with more than `K` cuts vanish. -/
def mask (K : Nat) : Poly := Poly.t ^ (6 - K) * random 9

/-- An additive map to the words, which depends on all coefficients that the `mask` leaves. -/
@[inline] def read (mask f : Poly) : Word := .ofBits (mask * f).c6

end Sieve

namespace Table
open Sieve

/-- `f` of each level up to the height, with a task for each. -/
def byLevel (T : Table) (f : Nat → α) : Array α :=
  (inParallel f (List.range (T.height + 1))).toArray

/-- For each level `j` and each smaller tree, the coefficient of `z^j` in `z σ'/σ`. That is the sum
of the children's and the tree's rise, which below `z^(2b)` is `z (t U z^b / ρ)'`. -/
@[specialize] def gaps (T : Table) (mask : Poly) (tU : Tree → Poly) : Array (ByTree Word) :=
  let σ := T.sigmas tU
  let small := T.smallInverses σ
  let inverses := T.inversesUpTo small (T.height - 5)
  T.byLevel fun j => T.tabulate (n := j - 1) fun known t =>
    if 2 * size t ≤ j then read mask ((σ.at t).log.coeff j) else
      let inverse := T.inverse small inverses t (j - size t) (size t)
      T.foldChildren t (· + known.at ·) 0 + read mask (OfNat.ofNat j * (tU t * inverse))

/-- The sieve for the terms with at most `K` cuts. The gaps run as tasks beside `u`. -/
def weights (T : Table) (K : Nat) : Weights :=
  let mask := mask K
  let atY := Task.spawn fun _ => let values := T.atY; T.gaps mask (values[size ·]!)
  let known := T.keptUpTo (T.height - 4)
  let atC := Task.spawn fun _ => T.gaps mask (T.atC known)
  { u := .ofFn (n := T.height + 1) fun j =>
      T.row j fun t => read mask (OfNat.ofNat j.val * T.atC known t)
    atC := atC.get
    atY := atY.get }

end Treecsf.Table
