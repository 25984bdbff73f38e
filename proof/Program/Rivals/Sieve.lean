import Program.Basics.Poly
import Program.Basics.Series
import Program.Rivals.Recursion
import Program.Rivals.Weights

/-! Steps 1 and 4: the weights of the sieve.

A cut has the weight `Poly.t`, and `z` marks the weight of a term. The sieve sees the terms with at
most `K` cuts, and never more than six: a weaker sieve only leaves more rivals to separate.
Polynomials are kept for the smaller trees alone. Those of the others are computed anew. -/
namespace Treecsf
namespace Sieve

/-- A fixed polynomial that looks random. -/
def random (seed : Nat) : Poly :=
  let c (i : Nat) := (Word.scramble (7 * seed + i)).bits
  ⟨c 0 ||| 1, c 1, c 2, c 3, c 4, c 5, c 6⟩

/-- The point `c` is `p i = Σ a[m] * x[m] ^ i`. Each `x[m]` starts with an odd number, so that its
powers do not vanish. -/
def a : Vector Poly 4 := .ofFn fun m => random (2 * m)
def x : Vector Poly 4 := .ofFn fun m => random (2 * m + 1)

/-- The `y` of the point `(y, y, ...)`. -/
def y : Poly := random 8

/-- A factor that makes the terms with more than `K` cuts vanish. -/
def mask (K : Nat) : Poly := Poly.t ^ (6 - K) * random 9

/-- An additive map to the words, which depends on all coefficients that the `mask` leaves. -/
@[inline] def read (mask f : Poly) : Word := .ofBits (mask * f).c6

/-- What hangs from an edge, at each `x[m]`: the sum over all cuts with this edge kept, and a factor
`x[m]` for each vertex that stays joined to it. -/
@[inline] def kept (children : List (Vector Poly 4)) : Vector Poly 4 :=
  .ofFn fun m => x[m] * product (·[m]) children

/-- `t U`: the sum over all cuts with the edge cut. -/
@[inline] def cut (kept : Vector Poly 4) : Poly :=
  Poly.t * (a[0] * kept[0] + a[1] * kept[1] + a[2] * kept[2] + a[3] * kept[3])

/-- The two sums together. -/
def hanging (children : List (Vector Poly 4)) : Vector Poly 4 :=
  let kept := kept children
  let cut := cut kept
  kept.map (· + cut)

/-- `σ = ρ + t U z^b`, where `ρ` is the product of the children's `σ`. -/
def sigma (tU : Tree → Poly) (t : Tree) (children : List (Series Poly)) : Series Poly :=
  let ρ := product id children
  .of fun i => if i = 0 then 1 else if i = size t then ρ.coeff i + tU t else ρ.coeff i

/-- The coefficient of `z^i` in a sum of series. -/
def sumAt (i : Nat) : List (Series Poly) → Poly
  | [] => 0
  | f :: rest => f.coeff i + sumAt i rest

/-- The coefficient of `z^j` in the rise of a tree, `z^b t U (b - z ρ'/ρ) / σ`, from the children's
`z σ'/σ`. Here and in `sigma`, the first coefficient is spelt out to save time. -/
def rise (tU : Tree → Poly) (σ : Tree → Series Poly) (t : Tree) (children : List (Series Poly))
    (j : Nat) : Poly :=
  if j < size t then 0 else
    let rest : Series Poly :=
      .of fun i => if i = 0 then OfNat.ofNat (size t) else 0 - sumAt i children
    tU t * (rest / σ t).coeff (j - size t)

/-- `z σ'/σ`: the tree's rise, and those of all pendants below it. -/
def logarithm (tU : Tree → Poly) (σ : Tree → Series Poly) (t : Tree)
    (children : List (Series Poly)) : Series Poly :=
  .of fun j => sumAt j children + rise tU σ t children j

end Sieve

namespace Table
open Sieve

/-- Polynomials are kept for the trees with at most this many vertices. -/
def small (T : Table) : Nat := T.height - 4

/-- For each level `j` and each smaller tree, the coefficient of `z^j` in `z σ'/σ`. -/
def gaps (T : Table) (mask : Poly) (tU : Tree → Poly) : Array (ByTree Word) :=
  let stored step :=
    T.fill (fun t children => (step t children).store (T.height + 1 - size t)) T.small
  let sigmas := stored (sigma tU)
  let σ t := T.evaluate (sigma tU) sigmas t (size t)
  let logarithms := stored (logarithm tU σ)
  let log t := T.evaluate (logarithm tU σ) logarithms t (size t)
  .ofFn (n := T.height + 1) fun j => T.fill (n := j - 1) fun t children =>
    total id children + read mask (rise tU σ t ((T.children t).map log) j)

/-- `t U` at `c`, given what hangs from the small trees. -/
def atC (T : Table) (known : ByTree (Vector Poly 4)) (t : Tree) : Poly :=
  cut (kept ((T.children t).map fun c => T.evaluate (fun _ => hanging) known c (size c)))

/-- `t U` at `(y, y, ...)`, for each size. -/
def atY (T : Table) : Array Poly :=
  .ofFn (n := T.height + 1) fun b => Poly.t * y * (1 + Poly.t * y) ^ (b.val - 1)

/-- The sieve for the terms with at most `K` cuts. -/
def weights (T : Table) (K : Nat) : Weights :=
  let mask := mask K
  let known := T.fill (fun _ => hanging) T.small
  let atY := T.atY
  { u := .ofFn (n := T.height + 1) fun j =>
      T.row j fun t => read mask (OfNat.ofNat j.val * T.atC known t)
    atC := T.gaps mask (T.atC known)
    atY := T.gaps mask (atY[size ·]!) }

end Treecsf.Table
