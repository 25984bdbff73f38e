import Program.Rivals.Table

/-! Building the table, and testing it. The proof rests on the test alone. -/
namespace Treecsf.Table

/-- No child of `r` is greater than `c`. -/
@[inline] def leads (T : Table) (c r : Tree) : Bool := size r = 1 || before (T.first r) c

/-- How many trees with `s` vertices `c` leads. They are the first of their row. -/
def led (T : Table) (c : Tree) (s : Nat) : Nat :=
  if s ≤ size c then T.count s else T.foldTrees s (fun n r => if T.leads c r then n + 1 else n) 0

/-- Add the trees with one more vertex, to a table that has the leaf. -/
def grow (T : Table) : Table :=
  let j := T.height + 1
  let runs (i : Nat) (firsts : Array Tree) := T.foldTrees i (init := (firsts, #[]))
    fun (firsts, starts) c =>
      let starts := starts.push firsts.size
      ((T.led c (j - i)).repeat (·.push c) firsts, starts)
  let (firsts, starts) := j.fold (init := (#[], #[])) fun i _ (firsts, starts) =>
    let (firsts, row) := runs i firsts
    (firsts, starts.push row)
  ⟨T.firsts.push firsts, T.starts.push starts⟩

/-- The table of all rooted trees with at most `h` vertices, for `h < 256`. -/
def upTo : (h : Nat) → Table
  | 0 => ⟨#[#[]], #[#[]]⟩
  | 1 => ⟨#[#[], #[0]], #[#[], #[]]⟩
  | h + 1 => (upTo h).grow

/-- `t` names a tree of the table. -/
@[inline] def has (T : Table) (t : Tree) : Bool := place t < T.count (size t)

@[inline] def allTrees (T : Table) (j : Nat) (test : Tree → Bool) : Bool :=
  (T.count j).all fun i _ => test (name j i)

/-- `t` is the join of its first child and its rest, which are trees, and the first leads. -/
def splits (T : Table) (t : Tree) : Bool :=
  let c := T.first t
  let r := T.without t c
  T.has c && T.has r && size c < size t && T.leads c r && T.join c r = t

/-- If `c` leads `r`, their join is a tree with the first child `c` and the rest `r`. -/
@[inline] def joins (T : Table) (c r : Tree) : Bool :=
  let t := T.join c r
  !T.leads c r || T.has t && T.first t = c && T.without t c = r

/-- The table holds each rooted tree with at most `h` vertices once. -/
def reaches (T : Table) (h : Nat) : Bool :=
  h < 256 && T.height = h && T.count 0 = 0 && T.count 1 = min h 1 &&
    (h + 1).all fun j _ => j ≤ 1 ||
      T.allTrees j T.splits && j.all fun i _ => T.allTrees i fun c => T.allTrees (j - i) (T.joins c)

end Treecsf.Table
