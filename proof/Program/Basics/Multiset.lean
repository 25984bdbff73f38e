import Program.Basics.Lists
import Program.Basics.Word
import Program.Rivals.Table

/-! Forests as multisets. They are short lists, in no order. -/
namespace Treecsf

@[inline] def copies (t : Tree) (F : Forest) : Nat :=
  F.foldl (fun n s => if s = t then n + 1 else n) 0

/-- `t ∈ F`. -/
def holds (t : Tree) : Forest → Bool
  | [] => false
  | s :: F => s = t || holds t F

/-- `F` with one copy of `t` less. -/
def remove (t : Tree) : Forest → Forest
  | [] => []
  | s :: F => if s = t then F else s :: remove t F

/-- `t :: F` has more copies of `t` than `G` has. -/
@[inline] def lacks (G : Forest) (t : Tree) (F : Forest) : Bool :=
  let n := copies t G
  n = 0 || n ≤ copies t F

/-- The vertices in what `F` has more of than `G`. -/
def excess : (F G : Forest) → Nat
  | [], _ => 0
  | t :: F, G => if lacks G t F then size t + excess F G else excess F G

/-- A key that does not depend on the order of the trees. -/
def fingerprint (F : Forest) : Word := total Word.scramble F

end Treecsf
