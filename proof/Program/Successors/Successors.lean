import Program.Successors.Relations
import Program.Successors.Rerootings

/-! Steps 9 and 10: from relations to trees, and all successors of a difference. -/
namespace Treecsf.Level

/-- For each class, its trees that cost this side at most `spare`. -/
def cheap (L : @& Level) (side : Forest) (spare : Nat) (us : Classes) : List (Array Peer) :=
  let marks := marks side
  us.map fun u => (L.classes.find u).filter fun a =>
    a.mayFit spare marks && L.table.absent a.tree (holds · side) ≤ spare

/-- The trees of a side, the children of all trees in the lists, and a few more. -/
def offered (L : Level) (side : Forest) (lists : List (Array Peer)) : Filter :=
  let add (filter : Filter) (t : Tree) := filter.add (.scramble t)
  lists.foldl (init := side.foldl add (.withRoomFor 64)) fun filter trees =>
    trees.foldl (fun filter b => L.table.foldChildren b.tree add filter) filter

/-- The lists of one side without the trees that Lemma 5 rules out. The children of all trees in
the `opposite` lists stand for those of the trees that will be chosen. -/
def thinned (L : Level) (side : Forest) (own opposite : List (Array Peer)) : List (Array Peer) :=
  let offered := L.offered side opposite
  let slack := L.limit - own.length * L.j
  own.map (·.filter fun a => L.table.absent a.tree (offered.has <| .scramble ·) ≤ slack)

/-- Step 9: `d`, with a tree from each list added to either side, in each way that fits. The trees
of one class ascend. -/
def rootings (L : Level) (d : Difference) : (lefts rights : List (Array Peer)) → List Difference
  | left :: lefts, right :: rights =>
    left.gather fun a => given (!holds a.tree d.right ∧ L.follows d.left a.tree) <|
      (d.pay L.table a.tree).partners L.table a.tree right fun b e =>
        given (L.follows d.right b) (L.rootings e lefts rights)
  | _, _ => [d]

/-- The successors of `d` that have this relation. Each comes once, since the relation has the
least trees of each class. -/
def withRelation (L : @& Level) (d : Difference) (r : Relation) : List Difference :=
  let lefts := L.cheap d.left (d.room - r.1.length) r.1
  let rights := L.cheap d.right (d.room - r.2.length) r.2
  let lefts := L.thinned d.left lefts rights
  given (lefts.all (!·.isEmpty)) <|
    let rights := L.thinned d.right rights lefts
    (L.rootings d lefts rights).foldl (fun found e => L.closure e 0 found) []

/-- The gap of `d` at this level, by the weights of one point. -/
def gap (L : Level) (weights : Array (ByTree Word)) (d : Difference) : Word :=
  if h : L.j < weights.size then total weights[L.j].at d.left - total weights[L.j].at d.right else 0

/-- Step 10: the differences at this level whose parent is `d`. -/
def successors (L : @& Level) (d : Difference) : List Difference :=
  given (L.gap L.weights.atY d = 0) <|
    let gap := L.gap L.weights.atC d
    let related := (min d.room (L.limit / L.j)).gather fun k =>
      given (k ≠ 0 ∨ gap ≠ 0) <| (L.relations d gap k).gather (L.withRelation d)
    if gap = 0 then L.closure d 0 related else related

end Treecsf.Level
