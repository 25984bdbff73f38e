import Program.Basics.Lists
import Program.Basics.Word
import Program.Rivals.Table

/-! Forests as multisets. They are short lists, in no order. -/
namespace Treecsf

@[inline] def copies (t : Tree) (F : Forest) : Nat :=
  F.foldl (fun n s => if s = t then n + 1 else n) 0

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
    if lacks G t F then size t < bound && excessBelow F G (bound - size t)
    else excessBelow F G bound

/-- A key that does not depend on the order of the trees. -/
def fingerprint (F : Forest) : Word := total Word.scramble F

/-- `f` of each part of `F` that is less than `room` short of `wanted` vertices: of its fingerprint
added to `key`, and of the vertices that it is short. Each part comes once. -/
@[inline] def gatherParts (F : Forest) (key : Word) (wanted room : Nat)
    (f : Word → Nat → List α) : List α :=
  given (0 < room ∧ wanted < vertices F + room) (go F [] key (vertices F + room - wanted) wanted [])
where
  /-- Take each tree or omit it, and with it all its later copies. Fewer than `spare` vertices may
  still be omitted, and at most `wanted` taken. -/
  @[specialize] go : (F omitted : Forest) → Word → (spare wanted : Nat) → List α → List α
    | [], _, key, _, wanted, found => (f key wanted).onto found
    | t :: F, omitted, key, spare, wanted, found =>
      let found :=
        if size t < spare then go F (t :: omitted) key (spare - size t) wanted found else found
      if size t ≤ wanted ∧ copies t omitted = 0 then
        go F omitted (key + .scramble t) spare (wanted - size t) found
      else found

end Treecsf
