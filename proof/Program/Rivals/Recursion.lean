import Program.Rivals.Table

/-! Functions of a tree that follow, by a `step`, from their values at its children. -/
namespace Treecsf.Table
variable [Inhabited α] (T : Table)

/-- The values of `f` at the trees with `j` vertices. -/
@[inline] def row (j : Nat) (f : Tree → α) : Array α := Array.ofFn (n := T.count j) (f <| name j ·)

/-- The values at the trees with at most `n` vertices. -/
@[specialize] def fill (step : Tree → List α → α) : (n : Nat) → ByTree α
  | 0 => #[#[]]
  | n + 1 =>
    let known := fill step n
    known.push (T.row (n + 1) fun t => step t ((T.children t).map known.at))

/-- The value at a tree with at most `fuel` vertices, from those that are `known`. -/
@[specialize] def evaluate (step : Tree → List α → α) (known : ByTree α) (t : Tree) :
    (fuel : Nat) → α
  | 0 => default
  | fuel + 1 =>
    if size t < known.size then known.at t
    else step t ((T.children t).map (evaluate step known · fuel))

end Treecsf.Table
