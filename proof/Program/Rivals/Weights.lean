import Program.Basics.Word
import Program.Rivals.Table

/-! All that the search knows of the sieve: numbers that it adds and compares. -/
namespace Treecsf

/-- The logarithms of step 4, each turned into one number by an additive map. -/
structure Weights where
  /-- What a tree adds to the gap at its own level. Trees with one size and one `u` are a class. -/
  u : ByTree Word
  /-- For each level, what each smaller tree, with all its pendants, adds to the gap at `c`. -/
  atC : Array (ByTree Word)
  /-- The same at `(y, y, ...)`, where no tree of the level can close the gap. -/
  atY : Array (ByTree Word)

end Treecsf
