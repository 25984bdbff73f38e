import Program.Basics.Ring
import Program.Rivals.Recursion

/-! Step 15: the two rounds that separate rivals.

Each evaluates `U` at a point `p i = Σ a * x ^ i`, so a tree needs only one number for each term of
that sum, and joining trees multiplies them place by place. A cut has a weight `t` whose power
`K + 1` is 0, so the residue depends only on the terms with at most `K` cuts. -/
namespace Treecsf

structure Triple where
  (x y z : UInt64)
  deriving Inhabited

@[inline] instance : Mul Triple := ⟨fun a b => ⟨a.x * b.x, a.y * b.y, a.z * b.z⟩⟩
@[inline] instance : Sub Triple := ⟨fun a b => ⟨a.x - b.x, a.y - b.y, a.z - b.z⟩⟩
@[inline] def Triple.dot (a b : Triple) : UInt64 := a.x * b.x + a.y * b.y + a.z * b.z

/-- The first round is fast: three terms, modulo 2^64. -/
structure FirstRound where
  a : Triple
  x : Triple
  t : UInt64

namespace FirstRound

/-- `U` of a root, from the product of what hangs from it. -/
@[inline] def value (R : FirstRound) (below : Triple) : UInt64 := (R.a * R.x).dot below

/-- Hang one more tree from a root. The edge between them is either kept or cut. -/
@[inline] def hang (R : FirstRound) (product below : Triple) : Triple :=
  let kept := R.x * below
  let cut := R.t * R.value below
  product * ⟨kept.x + cut, kept.y + cut, kept.z + cut⟩

/-- The product of the trees that hang from a root, given each one's own product. -/
@[inline] def product (R : FirstRound) (below : α → Triple) (trees : List α) : Triple :=
  trees.foldl (fun product t => R.hang product (below t)) ⟨1, 1, 1⟩

/-- For each tree but the largest, the product of its children. -/
def products (R : FirstRound) (T : Table) : ByTree Triple :=
  T.fill (fun _ => R.product id) (T.height - 1)

/-- `R.hang product (products.at t)`, in a form that takes no reference to the stored product. -/
@[inline] def hangStored (R : FirstRound) (products : ByTree Triple) (product : Triple) (t : Tree) :
    Triple :=
  if h : size t < products.size then
    if h : place t < products[size t].size then R.hang product products[size t][place t]
    else R.hang product default
  else R.hang product default

/-- The same for any tree. -/
@[inline] def attach (R : FirstRound) (T : Table) (products : ByTree Triple) (product : Triple)
    (t : Tree) : Triple :=
  if size t < products.size then R.hangStored products product t
  else R.hang product (T.foldChildren t (R.hangStored products) ⟨1, 1, 1⟩)

end FirstRound

namespace LaterRound

/-- The later round is thorough: any number of terms, modulo a power of this prime, which is `t`. -/
def prime : Nat := 2 ^ 31 - 1

instance : NeZero prime := ⟨by decide⟩

variable {R : Type} [CommRing R] (t : R) (terms : List (R × R))

/-- `U` of a root, from the product of what hangs from it at each term. -/
def value (below : List R) : R := (terms.zipWith (fun (a, x) b => a * x * b) below).sum

/-- The product of the trees that hang from a root, for a forest with at most `fuel` vertices. -/
def product (T : Table) : (fuel : Nat) → Forest → List R
  | fuel + 1, tree :: rest =>
    let below := product T fuel (T.children tree)
    let cut := t * value terms below
    (terms.zipWith (fun (_, x) b => x * b + cut) below).zipWith (· * ·) (product T fuel rest)
  | _, _ => terms.map fun _ => 1

/-- The residue of a root over `F`. -/
def residue (T : Table) (K : Nat) (terms : List (Nat × Nat)) (F : Forest) : Fin (prime ^ (K + 1)) :=
  let terms := terms.map fun (a, x) => (Fin.ofNat _ a, Fin.ofNat _ x)
  value terms (product (Fin.ofNat _ prime) terms T (vertices F) F)

end LaterRound

/-- The points of the two rounds. The search is sound for any. -/
structure Rounds where
  a : Triple
  x : Triple
  later : List (Nat × Nat)

def Rounds.first (rounds : Rounds) (K : Nat) : FirstRound :=
  ⟨rounds.a, rounds.x, 2 ^ (63 / (K + 1) + 1)⟩

/-- Points that look random. The first round's are odd, since powers of even numbers vanish. The
later round has terms enough to make any `p 1, ..., p N`. -/
def Rounds.standard (N : Nat) : Rounds :=
  let odd (i : Nat) := (Word.scramble i).bits ||| 1
  { a := ⟨odd 0, odd 1, odd 2⟩
    x := ⟨odd 3, odd 4, odd 5⟩
    later := (List.range (N / 2 + 1)).map fun m =>
      ((odd (2 * m + 6)).toNat, (odd (2 * m + 7)).toNat) }

end Treecsf
