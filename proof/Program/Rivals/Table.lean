/-! Step 2: the rooted trees with at most `h` vertices. -/
namespace Treecsf

/-- The name of a rooted tree: 256 times its place among those of its size, plus that size. -/
abbrev Tree := Nat

/-- A multiset of rooted trees. -/
abbrev Forest := List Tree

@[inline] def size (t : Tree) : Nat := t % 256
@[inline] def place (t : Tree) : Nat := t / 256
@[inline] def name (size place : Nat) : Tree := 256 * place + size

def vertices (F : Forest) : Nat := F.foldl (· + size ·) 0

/-- A value for each tree, by size and then by place. Row 0 is empty. -/
abbrev ByTree (α : Type) := Array (Array α)

@[inline] def ByTree.at [Inhabited α] (values : ByTree α) (t : Tree) : α :=
  (values.getD (size t) #[]).getD (place t) default

/-- The children of each tree. Row `s + 1` thus holds the forests with `s` vertices. -/
structure Table where
  rows : ByTree Forest

namespace Table

@[inline] def children (T : Table) (t : Tree) : Forest := T.rows.at t

/-- The most vertices in a tree. -/
@[inline] def height (T : Table) : Nat := T.rows.size - 1

/-- How many trees have `j` vertices. -/
@[inline] def count (T : Table) (j : Nat) : Nat := (T.rows.getD j #[]).size

/-- The trees with `j` vertices. -/
def trees (T : Table) (j : Nat) : List Tree := (List.range (T.count j)).map (name j)

/-- No tree of the forest, whose greatest stands first, is greater than `t`. -/
@[inline] def leads (t : Tree) : Forest → Bool
  | [] => true
  | first :: _ => size first < size t || size first == size t && first ≤ t

/-- The forests with `s` vertices in trees of at most `most`, given all such forests with fewer
vertices. Each has its greatest tree first. -/
@[inline] def grow (T : Table) (smaller : Nat → Array Forest) (most s : Nat) : Array Forest :=
  if s = 0 then #[[]] else
    (List.range' 1 (min s most)).toArray.flatMap fun i => (T.trees i).toArray.flatMap fun t =>
      (smaller (s - i)).filterMap fun rest => if leads t rest then some (t :: rest) else none

/-- The forests with `s` vertices in trees of at most `most`. The table need not reach `s`. -/
def forests (T : Table) (most s : Nat) : Array Forest :=
  let rows := (s + 1).fold (init := #[]) fun s _ rows => rows.push (T.grow (rows.getD · #[]) most s)
  rows.getD s #[]

/-- The table of all rooted trees with at most `h` vertices, for `h < 256`. -/
def upTo : (h : Nat) → Table
  | 0 => ⟨#[#[]]⟩
  | h + 1 =>
    let T := upTo h
    ⟨T.rows.push (T.grow (fun s => T.rows.getD (s + 1) #[]) h h)⟩

/-- The children of the root, for the tree on `n` vertices that has this forest. Of two halves, the
first holds the root. -/
def rooted (T : Table) (n : Nat) : Forest → Forest
  | [] => []
  | t :: rest => if 2 * size t = n then T.children t ++ rest else t :: rest

end Treecsf.Table
