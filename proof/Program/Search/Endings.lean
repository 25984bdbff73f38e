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

def Tally.empty (N : Nat) : Tally := { rivals := .replicate (N + 1) 0 }

def Tally.count (tally : Tally) (n pairs : Nat) : Tally :=
  { tally with rivals := tally.rivals.modify n (· + pairs) }

/-- What two searches have met together. -/
def Tally.add (a b : Tally) : Tally := ⟨a.rivals.zipWith (· + ·) b.rivals, a.tie <|> b.tie⟩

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

def product (E : Endings) (F : Forest) : Triple :=
  F.foldl (E.first.attach E.table E.products) ⟨1, 1, 1⟩

/-- Some round gives different residues to the roots over `F` and `G`. -/
def separates (E : @& Endings) (F G : Forest) : Bool :=
  E.first.value (E.product F) != E.first.value (E.product G) ||
    LaterRound.residue E.table E.K E.later F != LaterRound.residue E.table E.K E.later G

/-- Separate the two trees on `n` vertices that `d` makes with a shared forest. -/
def compare (E : @& Endings) (n : Nat) (d : Difference) (shared : Forest) (tally : Tally) : Tally :=
  let F := E.table.rooted n (d.left ++ shared)
  let G := E.table.rooted n (d.right ++ shared)
  if E.separates F G then tally else { tally with tie := some (F, G) }

/-- The same, and count them, for each way to add `missing` vertices to the shared forest, in trees
that come `before` the `bound`. There are at most `fuel` such trees. -/
def oneByOne (E : @& Endings) (n : Nat) (d : Difference) (shared : Forest) (bound : Tree)
    (tally : Tally) : (missing fuel : Nat) → Tally
  | 0, _ => E.compare n d shared (tally.count n 1)
  | _, 0 => tally
  | missing, fuel + 1 =>
    (min missing (size bound) + 1).fold (init := tally) fun s _ tally =>
      E.table.foldTrees s (init := tally) fun tally t =>
        if before t bound then E.oneByOne n d (t :: shared) t tally (missing - s) fuel else tally

/-- The rivals on `n` vertices with one centroid. Their first residues differ by a dot product: of
`apart`, and the product of the shared forest. As a rule that product is stored, and the first round
is enough. -/
def oneCentroid (E : @& Endings) (n : Nat) (d : Difference) (apart : Triple) (tally : Tally) :
    Tally :=
  let missing := n - 1 - vertices d.left
  if h : missing < n / 2 ∧ missing + 1 < E.products.size then
    let shared := E.products[missing + 1]
    let tally := tally.count n shared.size
    if shared.all (apart.dot · != 0) then tally else
      E.table.foldTrees (missing + 1) (init := tally) fun tally t =>
        if apart.dot (E.products.at t) != 0 then tally else E.compare n d (E.table.children t) tally
  else
    let most := (n - 1) / 2
    E.oneByOne n d [] (name most (E.table.count most)) tally missing missing

/-- The rivals on `2 j` vertices with two centroids. At most one half is shared. -/
def twoCentroids (E : @& Endings) (j : Nat) (d : Difference) (tally : Tally) : Tally :=
  if d.left.length = 2 then E.compare (2 * j) d [] (tally.count (2 * j) 1)
  else E.table.foldTrees j (fun tally t => E.compare (2 * j) d [t] (tally.count (2 * j) 1)) tally

/-- Separate all rivals whose difference at their last level, `j`, is `d`. -/
def separate (E : @& Endings) (j : Nat) (d : Difference) (tally : Tally) : Tally :=
  if 2 * j < vertices d.left then tally else
    let apart := E.first.a * E.first.x * (E.product d.left - E.product d.right)
    let tally := if 2 * j < E.N then E.oneCentroid (2 * j + 1) d apart tally else tally
    if d.left.all (size · = j) then E.twoCentroids j d tally
    else if d.left.all (size · < j) ∧ vertices d.left < 2 * j then
      E.oneCentroid (2 * j) d apart tally
    else tally

end Treecsf.Endings
