import Program.Search.Exchanges
import Program.Successors.Successors

/-! Step 12: the differences whose parent is empty, one way round. -/
namespace Treecsf

/-- Some openings, not yet computed. The `tag` decides which part and which task takes them. -/
structure Job where
  tag : Word
  openings : Unit → List Difference

namespace Level

def empty (L : Level) : Difference := ⟨[], [], L.limit⟩

/-- The openings without a relation that have the first pair `a < b`. -/
def fromPair (L : Level) (a b : Tree) : List Difference :=
  L.closure (L.empty.add L.table a b) (L.u a).val

/-- The openings that have no relation. Small trees lead to the most work, and go pair by pair. -/
def pairJobs (L : Level) : List Job :=
  L.classes.toList.gather fun (u, peers) =>
    let pairs (_ : Unit) := peers.gather fun a => peers.gather fun b =>
      given (a.tree < b.tree) [(a.tree, b.tree)]
    if L.j ≤ 10 then (pairs ()).map fun (a, b) => ⟨.scramble (a * b + a), fun _ => L.fromPair a b⟩
    else [⟨u, fun _ => (pairs ()).gather fun (a, b) => L.fromPair a b⟩]

/-- The openings that have a relation with `k + 1` classes a side. -/
def relationJobs (L : Level) (k : Nat) : List Job :=
  let job (i : Nat) (relations : Unit → List Relation) : Job :=
    ⟨.scramble (name L.j (name k i)), fun _ => (relations ()).gather (L.withRelation L.empty)⟩
  if k = 1 ∧ L.slack ≤ 4 then [job 0 fun _ => L.exchanges] else
    let sums := Sums.of L.classes.keys k
    (List.range (2 ^ sums.bits)).map fun piece => job piece fun _ => sums.equal piece

def jobs (L : Level) : List Job :=
  L.pairJobs ++ (List.range' 1 (L.limit / L.j - 1)).gather L.relationJobs

end Treecsf.Level
