import Program.Rivals.Table

/-! Functions of a tree that follow, by a `step`, from their values at smaller trees. -/
namespace Treecsf.Table
variable [Inhabited α] (T : Table)

/-- The values of `f` at the trees with `j` vertices. -/
@[inline] def row (j : Nat) (f : Tree → α) : Array α :=
  T.foldTrees j (fun row t => row.push (f t)) (.emptyWithCapacity (T.count j))

/-- The values at the trees with at most `n` vertices, each from those of the smaller trees. -/
@[specialize] def tabulate (step : ByTree α → Tree → α) : (n : Nat) → ByTree α
  | 0 => #[#[]]
  | n + 1 =>
    let known := tabulate step n
    known.push (T.row (n + 1) (step known))

/-- The same, each from the values at its children. -/
@[inline] def fill (step : Tree → List α → α) (n : Nat) : ByTree α :=
  T.tabulate (fun known t => step t ((T.children t).map known.at)) n

end Treecsf.Table
