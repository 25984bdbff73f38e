/-! Step 2: the rooted trees with at most `h` vertices.

A tree is its *first* child, which is its greatest, and the *rest*: the tree without that child.
The trees of one size stand in the order of their first children, and then of their rests. So the
table holds only each tree's first child, and where the run of each first child starts. -/
namespace Treecsf

/-- The name of a rooted tree: 256 times its place among those of its size, plus that size. -/
abbrev Tree := Nat

/-- A multiset of rooted trees. -/
abbrev Forest := List Tree

@[inline] def size (t : Tree) : Nat := t.toUInt8.toNat
@[inline] def place (t : Tree) : Nat := t / 256
@[inline] def name (size place : Nat) : Tree := 256 * place + size

/-- The tree with one vertex. -/
@[inline] def leaf : Tree := 1

/-- The order of the trees: by size, and then by place. -/
@[inline] def before (s t : Tree) : Bool := size s < size t || size s == size t && s ≤ t

def vertices (F : Forest) : Nat := F.foldl (· + size ·) 0

/-- A value for each tree, by size and then by place. Row 0 is empty. -/
abbrev ByTree (α : Type) := Array (Array α)

@[inline] def ByTree.at [Inhabited α] (values : ByTree α) (t : Tree) : α :=
  if h : size t < values.size then values[size t].getD (place t) default else default

structure Table where
  /-- The first child of each tree. -/
  firsts : ByTree Tree
  /-- For each size, the place of the first tree that has a given first child. -/
  starts : Array (ByTree Nat)

namespace Table

/-- The most vertices in a tree. -/
@[inline] def height (T : Table) : Nat := T.firsts.size - 1

/-- How many trees have `j` vertices. -/
@[inline] def count (T : Table) (j : Nat) : Nat :=
  if h : j < T.firsts.size then T.firsts[j].size else 0

/-- The trees with `j` vertices. -/
def trees (T : Table) (j : Nat) : List Tree := (List.range (T.count j)).map (name j)

/-- A fold over them that builds no list. -/
@[inline] def foldTrees (T : Table) (j : Nat) (f : σ → Tree → σ) (init : σ) : σ :=
  (T.count j).fold (fun i _ state => f state (name j i)) init

@[inline] def first (T : Table) (t : Tree) : Tree := T.firsts.at t

@[inline] def start (T : Table) (j : Nat) (child : Tree) : Nat :=
  if h : j < T.starts.size then T.starts[j].at child else 0

/-- The tree `t` without its first child, `c`. -/
@[inline] def without (T : Table) (t c : Tree) : Tree :=
  if size t = size c + 1 then leaf else name (size t - size c) (place t - T.start (size t) c)

/-- The tree with the first child `c` and the rest `r`. -/
@[inline] def join (T : Table) (c r : Tree) : Tree :=
  name (size c + size r) (T.start (size c + size r) c + place r)

theorem size_without_lt {T : Table} (h : 1 < size t) (pos : 0 < size c) :
    size (T.without t c) < size t := by
  unfold without
  split <;> simp only [leaf, name, size, Nat.toUInt8, UInt8.toNat_ofNat'] at * <;> omega

/-- The children of a tree, the greatest first. -/
def children (T : Table) (t : Tree) : Forest :=
  if _ : 1 < size t then
    let c := T.first t
    if _ : 0 < size c then c :: T.children (T.without t c) else []
  else []
termination_by size t
decreasing_by exact size_without_lt ‹_› ‹_›

/-- A fold over them that builds no list. -/
@[specialize] def foldChildren (T : Table) (t : Tree) (f : σ → Tree → σ) (state : σ) : σ :=
  if _ : 1 < size t then
    let c := T.first t
    if _ : 0 < size c then T.foldChildren (T.without t c) f (f state c) else state
  else state
termination_by size t
decreasing_by exact size_without_lt ‹_› ‹_›

/-- The tree that has the children of both `s` and `t`. The `fuel` bounds their number. -/
def merge (T : Table) (s t : Tree) : (fuel : Nat := 256) → Tree
  | 0 => leaf
  | fuel + 1 =>
    if size s = 1 then t else if size t = 1 then s else
      let c := T.first s
      let d := T.first t
      if before d c then T.join c (T.merge (T.without s c) t fuel)
      else T.join d (T.merge s (T.without t d) fuel)

/-- The tree `t` with one more child. -/
def graft (T : Table) (t child : Tree) : Tree :=
  if size t ≤ size child || before (T.first t) child then T.join child t
  else T.merge t (T.join child leaf)

/-- The vertices in those children of `t` that are not `present`. -/
@[inline] def absent (T : Table) (t : Tree) (present : Tree → Bool) : Nat :=
  T.foldChildren t (fun n c => if present c then n else n + size c) 0

/-- The children of the root, for the tree on `n` vertices that has this forest. Of two halves, the
first holds the root. -/
def rooted (T : Table) (n : Nat) : Forest → Forest
  | [] => []
  | t :: rest => if 2 * size t = n then T.children t ++ rest else t :: rest

end Treecsf.Table
