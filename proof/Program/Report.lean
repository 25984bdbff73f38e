import Program.Search

/-! The search again, printing what it met on the way. What it prints is no part of the proof. -/
namespace Treecsf

/-- The level sequence of a root at `depth` over `F`, which has at most `fuel` vertices. -/
def Table.levelSequence (T : Table) : (fuel depth : Nat) → (F : Forest) → List Nat
  | 0, depth, _ => [depth]
  | fuel + 1, depth, F =>
    depth :: F.flatMap fun t => T.levelSequence fuel (depth + 1) (T.children t)

/-- A line of JSON: the rivals on `0, 1, ...` vertices, and the two trees of a tie or none. -/
def Tally.report (tally : Tally) (T : Table) (part : Nat) : String :=
  let tie := tally.tie.toList.flatMap fun (F, G) =>
    [T.levelSequence (vertices F) 0 F, T.levelSequence (vertices G) 0 G]
  s!"\{\"part\": {part}, \"rivals\": {tally.rivals.toList}, \"tie\": {tie}}"

/-- `search`, which also prints its report. To the logic, `dbgTrace text f` is `f ()`. -/
def searchAloud (N K parts part : Nat) (rounds : Rounds := .standard N) : Bool :=
  let T := Table.upTo (N / 2)
  0 < K && T.reaches (N / 2) &&
    let tally := survey T N K parts part rounds
    dbgTrace (tally.report T part) fun _ => tally.tie.isNone

theorem search_of_aloud {N K parts part : Nat} {rounds : Rounds}
    (h : searchAloud N K parts part rounds = true) : search N K parts part rounds = true := h

end Treecsf
