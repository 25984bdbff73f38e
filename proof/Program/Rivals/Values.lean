import Program.Basics.Quad
import Program.Basics.Word
import Program.Rivals.Recursion

/-! Step 1: the two points of the sieve, and `t U` of each tree there. A cut has the weight `t`. -/
namespace Treecsf
namespace Sieve

/-- A fixed polynomial that looks random. -/
def random (seed : Nat) : Poly :=
  let c (i : Nat) := (Word.scramble (7 * seed + i)).bits
  ⟨c 0 ||| 1, c 1, c 2, c 3, c 4, c 5, c 6⟩

/-- The point `c` is `p i = Σ a * x ^ i`, with four terms. Each `x` starts with an odd number, so
that its powers do not vanish. -/
def a : Quad := .of (random 0) (random 2) (random 4) (random 6)
def x : Quad := .of (random 1) (random 3) (random 5) (random 7)

/-- The `y` of the point `(y, y, ...)`. -/
def y : Poly := random 8

/-- `t U`, from the sums that `Table.kept` gives: the edge above the tree is cut. -/
@[inline] def cut (kept : Quad) : Poly := Poly.t * a.dot kept

/-- Hang one more `child` from a root. The edge to it is kept or cut. The root is borrowed, so
that the result can take the place of the child. -/
def hang (child : Quad) (root : @& Quad) : Quad :=
  let cut := cut child
  .of ((child.a + cut) * root.a) ((child.b + cut) * root.b) ((child.c + cut) * root.c)
    ((child.d + cut) * root.d)

end Sieve

namespace Table
open Sieve

/-- At each `x`, the sum over all cuts of a tree with at most `fuel` vertices, with a factor `x` for
each vertex that stays joined to the root. It is `known` for the smaller trees. -/
def kept (T : Table) (known : ByTree Quad) (t : Tree) : (fuel : Nat) → Quad
  | 0 => x
  | fuel + 1 =>
    if size t = 1 then x else if size t < known.size then known.at t else
      let c := T.first t
      hang (T.kept known c fuel) (T.kept known (T.without t c) fuel)

/-- Those sums, for the trees with at most `n` vertices. -/
def keptUpTo (T : Table) (n : Nat) : ByTree Quad :=
  T.tabulate (fun known t => T.kept known t (size t)) n

/-- `t U` at `c`. -/
@[inline] def atC (T : Table) (known : ByTree Quad) (t : Tree) : Poly :=
  cut (T.kept known t (size t))

/-- `t U` at `(y, y, ...)`, for each size. -/
def atY (T : Table) : Array Poly :=
  .ofFn (n := T.height + 1) fun b => Poly.t * y * (1 + Poly.t * y) ^ (b.val - 1)

end Treecsf.Table
