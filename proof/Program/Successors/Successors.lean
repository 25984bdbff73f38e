import Program.Successors.Relations
import Program.Successors.Rerootings

/-! Steps 9 and 10: from relations to trees, and all successors of a difference. -/
namespace Treecsf.Level

/-- Each class of `us` without the trees that Lemma 5 rules out; none if a class loses all. The
children of all trees in the classes `vs` stand for those of the trees that will be chosen. -/
def thinned (L : Level) (side : Forest) (us vs : Classes) : Option (List (Array Tree)) :=
  let offered := vs.foldl (init := side) fun offered v =>
    (L.classes.find v).foldl (fun offered b => (L.table.children b).reverseAux offered) offered
  let slack := L.limit - us.length * L.j
  us.mapM fun u =>
    let trees := (L.classes.find u).filter fun a =>
      excessBelow (L.table.children a) offered (slack + 1)
    if trees.isEmpty then none else some trees

/-- Step 9: `d`, with a tree from each list added to either side, in each way that fits. -/
def rootings (L : Level) (d : Difference) : (lefts rights : List (Array Tree)) → List Difference
  | left :: lefts, right :: rights =>
    left.gather fun a => (d.partners L.table a right).gather fun b =>
      L.rootings (d.add L.table a b) lefts rights
  | _, _ => [d]

/-- The successors of `d` that have this relation, each once. -/
def withRelation (L : Level) (d : Difference) (r : Relation) : List Difference :=
  match L.thinned d.left r.1 r.2 with
  | none => []
  | some lefts =>
    match L.thinned d.right r.2 r.1 with
    | none => []
    | some rights =>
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
