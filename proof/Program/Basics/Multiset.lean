import Program.Basics.Word
import Program.Rivals.Table

/-! Forests as multisets. They are short lists, in no order. -/
namespace Treecsf

@[inline] def copies (t : Tree) (F : Forest) : Nat := F.foldl (fun n s => if s = t then n + 1 else n) 0

/-- `t :: F` has more copies of `t` than `G` has. -/
@[inline] def lacks (G : Forest) (t : Tree) (F : Forest) : Bool :=
  let n := copies t G
  n = 0 || n ≤ copies t F

/-- What `F` has more of than `G`. -/
def minus : (F G : Forest) → Forest
  | [], _ => []
  | t :: F, G => if lacks G t F then t :: minus F G else minus F G

/-- The vertices of `minus F G`. -/
def excess : (F G : Forest) → Nat
  | [], _ => 0
  | t :: F, G => if lacks G t F then size t + excess F G else excess F G

/-- Whether `excess F G < bound`. As a rule, the first tree decides. -/
def excessBelow : (F G : Forest) → (bound : Nat) → Bool
  | [], _, bound => 0 < bound
  | t :: F, G, bound =>
    if lacks G t F then size t < bound && excessBelow F G (bound - size t) else excessBelow F G bound

/-- A key that does not depend on the order of the trees. -/
def fingerprint (F : Forest) : Word := total Word.scramble F

/-- The parts of `F` that have at least `least` and at most `most` vertices, each once. -/
def parts (F : Forest) (least most : Nat) : List Forest :=
  if vertices F < least then [] else go F [] [] (vertices F - least) most []
where
  /-- Take each tree or omit it, and with it all its later copies. `spare` vertices may still be
  omitted, and `most` taken. -/
  go : (F taken omitted : Forest) → (spare most : Nat) → (found : List Forest) → List Forest
    | [], taken, _, _, _, found => taken :: found
    | t :: F, taken, omitted, spare, most, found =>
      let found :=
        if size t ≤ spare then go F taken (t :: omitted) (spare - size t) most found else found
      if size t ≤ most ∧ copies t omitted = 0 then
        go F (t :: taken) omitted spare (most - size t) found
      else found

end Treecsf
