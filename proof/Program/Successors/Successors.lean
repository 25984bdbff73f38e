import Program.Successors.Relations
import Program.Successors.Rerootings

/-! Steps 9 and 10: from relations to trees, and all successors of a difference. -/
namespace Treecsf.Level

/-- For each class, its trees that cost this side at most `spare`. -/
def cheap (L : Level) (side : Forest) (spare : Nat) (us : Classes) : List (Array Peer) :=
  let marks := marks side
  us.map fun u => (L.classes.find u).filter fun a =>
    a.mayFit spare marks && excessBelow (L.table.children a.tree) side (spare + 1)

/-- The lists of one side without the trees that Lemma 5 rules out. The children of all trees in
the `opposite` lists stand for those of the trees that will be chosen. -/
def thinned (L : Level) (side : Forest) (own opposite : List (Array Peer)) : List (Array Peer) :=
  let offered := opposite.foldl (init := side) fun offered trees =>
    trees.foldl (fun offered b => (L.table.children b.tree).onto offered) offered
  let slack := L.limit - own.length * L.j
  own.map (·.filter fun a => excessBelow (L.table.children a.tree) offered (slack + 1))

/-- Step 9: `d`, with a tree from each list added to either side, in each way that fits. -/
def rootings (L : Level) (d : Difference) : (lefts rights : List (Array Peer)) → List Difference
  | left :: lefts, right :: rights =>
    left.gather fun a => (d.partners L.table a.tree right).gather fun b =>
      L.rootings (d.add L.table a.tree b) lefts rights
  | _, _ => [d]

/-- The successors of `d` that have this relation, each once. -/
def withRelation (L : Level) (d : Difference) (r : Relation) : List Difference :=
  let lefts := L.cheap d.left (d.room - r.1.length) r.1
  let rights := L.cheap d.right (d.room - r.2.length) r.2
  let lefts := L.thinned d.left lefts rights
  given (lefts.all (!·.isEmpty)) <|
    let rights := L.thinned d.right rights lefts
    distinct <| (distinct ((L.rootings d lefts rights).map (·.sorted))).gather fun e =>
      (L.closure e none).map (·.sorted)

/-- Step 10: the differences at this level whose parent is `d`. -/
def successors (L : Level) (d : Difference) : List Difference :=
  given (L.weights.gapY L.j d.left = L.weights.gapY L.j d.right) <|
    let gap := L.weights.gap L.j d.left - L.weights.gap L.j d.right
    let related := (List.range (min d.room (L.limit / L.j))).gather fun k =>
      given (k ≠ 0 ∨ gap ≠ 0) <| (L.relations d gap k).gather (L.withRelation d)
    related.reverseAux (given (gap = 0) (L.closure d none))

end Treecsf.Level
