import Program.Differences.Difference
import Program.Search.Rounds

/-! Steps 14 and 15: from a difference to pairs of rivals, each of which must be separated. -/
namespace Treecsf

/-- What the search has met so far. Only `tie` bears on its answer. -/
structure Tally where
  /-- For each number of vertices, the pairs of rivals. -/
  rivals : Array Nat
  /-- The children of two roots that no round separates. -/
  tie : Option (Forest × Forest) := none

@[inline] def Tally.count (tally : Tally) (n pairs : Nat) : Tally :=
  { tally with rivals := tally.rivals.modify n (· + pairs) }

/-- What is needed to separate the rivals with at most `N` vertices by at most `K` cuts. -/
structure Endings where
  (N K : Nat)
  table : Table
  first : FirstRound
  products : ByTree Triple
  later : List (Nat × Nat)

def Endings.of (N K : Nat) (T : Table) (rounds : Rounds) : Endings :=
  { N, K, table := T, first := rounds.first K, products := (rounds.first K).products T,
    later := rounds.later }

namespace Endings

def product (E : Endings) (F : Forest) : Triple := E.first.product E.products.at F

/-- Some round gives different residues to the roots over `F` and `G`. -/
def separates (E : Endings) (F G : Forest) : Bool :=
  E.first.value (E.product F) != E.first.value (E.product G) ||
    LaterRound.residue E.table E.K E.later F != LaterRound.residue E.table E.K E.later G

/-- Separate the trees on `n` vertices that `d` makes with each shared forest, one by one. -/
def oneByOne (E : Endings) (n : Nat) (d : Difference) (shared : Array Forest) (tally : Tally) :
    Tally :=
  shared.foldl (init := tally.count n shared.size) fun tally W =>
    let F := E.table.rooted n (d.left ++ W)
    let G := E.table.rooted n (d.right ++ W)
    if E.separates F G then tally else { tally with tie := some (F, G) }

/-- The rivals on `n` vertices with one centroid. Their first residues differ by a dot product: of
`apart`, and the product of the shared forest. As a rule that forest is in the table, and the first
round is enough. -/
def oneCentroid (E : Endings) (n : Nat) (d : Difference) (apart : Triple) (tally : Tally) : Tally :=
  let missing := n - 1 - vertices d.left
  let shared := E.products.getD (missing + 1) #[]
  if missing < n / 2 ∧ shared.all (apart.dot · != 0) then tally.count n shared.size
  else E.oneByOne n d (E.table.forests ((n - 1) / 2) missing) tally

/-- The rivals on `2 j` vertices with two centroids. At most one half is shared. -/
def twoCentroids (E : Endings) (j : Nat) (d : Difference) (tally : Tally) : Tally :=
  let shared := if d.left.length = 2 then #[[]] else (E.table.trees j).toArray.map ([·])
  E.oneByOne (2 * j) d shared tally

/-- Separate all rivals whose difference at their last level, `j`, is `d`. -/
def separate (E : Endings) (j : Nat) (d : Difference) (tally : Tally) : Tally :=
  if 2 * j < vertices d.left then tally else
    let apart := E.first.a * E.first.x * (E.product d.left - E.product d.right)
    let tally := if 2 * j < E.N then E.oneCentroid (2 * j + 1) d apart tally else tally
    if d.left.all (size · = j) then E.twoCentroids j d tally
    else if d.left.all (size · < j) ∧ vertices d.left < 2 * j then
      E.oneCentroid (2 * j) d apart tally
    else tally

end Treecsf.Endings
