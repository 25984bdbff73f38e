import Program.Basics.Multiset

/-! Step 5: the parts of a side that can become children of a new tree. -/
namespace Treecsf.Table

/-- `f` of each part of `F` that is less than `room` short of `wanted` vertices: of the tree that
has that part and the children of `base`, and of the vertices that it is short. Each comes once. -/
@[inline] def gatherParts (T : Table) (F : Forest) (base : Tree) (wanted room : Nat)
    (f : Tree → Nat → List α) : List α :=
  let all := vertices F
  given (0 < room ∧ wanted < all + room) (go F [] base (all + room - wanted) wanted [])
where
  /-- Take each tree or omit it, and with it all its later copies. Fewer than `spare` vertices may
  still be omitted, and at most `wanted` taken. -/
  @[specialize] go : (F omitted : Forest) → Tree → (spare wanted : Nat) → List α → List α
    | [], _, base, _, wanted, found => (f base wanted).onto found
    | t :: F, omitted, base, spare, wanted, found =>
      let found :=
        if size t < spare then
          go F (if holds t F then t :: omitted else omitted) base (spare - size t) wanted found
        else found
      if size t ≤ wanted ∧ !holds t omitted then
        go F omitted (T.graft base t) spare (wanted - size t) found
      else found

end Treecsf.Table
