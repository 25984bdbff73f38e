import Program.Basics.Seen
import Program.Rivals.Recursion
import Program.Rivals.Weights
import Program.Successors.Overlaps
import Program.Successors.Parts

/-! Steps 2 and 5: the trees of one size, by class and by their children. -/
namespace Treecsf

/-- What is stored of the *extensions* of a base: the level's trees that have all its children.
Each is computed when it is first needed. -/
structure Offer where
  /-- Their classes, once each. -/
  classes : Thunk (Array Word)
  /-- Those that have a large overlap, the largest first. -/
  overlapping : Thunk (Array Tree)
  deriving Inhabited

/-- What the search needs to add trees with `j` vertices. -/
structure Level where
  table : Table
  weights : Weights
  j : Nat
  /-- The most vertices on a side of a difference. -/
  limit : Nat
  /-- For each `u`, its class. -/
  classes : Index Peer
  /-- The same classes, by the place of each tree. -/
  peers : Array (Array Peer)
  /-- By place, the overlap of each tree. -/
  overlaps : ByteArray
  /-- The offer of each base that is `large` or more vertices short of the level. -/
  offers : ByTree Offer

/-- Below this cost, a base has at most two extensions. One tree in ten has such an overlap. -/
@[inline] def large : Nat := 3

/-- The extensions of `base` by `cost` vertices. -/
@[inline] def Table.extensions (T : Table) (base : Tree) (cost : Nat) : Array Tree :=
  T.row (cost + 1) (T.merge base ·)

@[inline] def Offer.of (T : Table) (u : Tree → Word) (overlap : Tree → Nat) (base : Tree)
    (cost : Nat) : Offer where
  classes := .mk fun _ =>
    let trees := T.extensions base cost
    (unseen (trees.map u) 0 (.withRoomFor trees.size) #[]).2
  overlapping := .mk fun _ =>
    let trees := (T.extensions base cost).filter (large ≤ overlap ·)
    (trees.toList.mergeSort (overlap · ≥ overlap ·)).toArray

def Level.of (T : Table) (W : Weights) (limit j : Nat) : Level :=
  let classes := Index.of (T.row j (Peer.of T)) ([W.u.at ·.tree])
  let peers := T.row j fun a => classes.find (W.u.at a)
  let overlaps := T.overlaps j classes
  let offers := Array.ofFn (n := j + 1 - large) fun s => T.row s fun base =>
    Offer.of T W.u.at (fun a => (overlaps.get! (place a)).toNat) base (j - s)
  { table := T, weights := W, j, limit, classes, peers, overlaps, offers }

namespace Level

@[inline] def u (L : Level) (t : Tree) : Word := L.weights.u.at t

@[inline] def overlap (L : Level) (t : Tree) : Nat := (L.overlaps.get! (place t)).toNat

/-- Step 5: `f` of some bases, each with a cost below `room`. A tree of the level is an extension
of one of them, at the cost that it has on this side, and perhaps of others at higher costs. -/
@[inline] def bases (L : Level) (side : Forest) (room : Nat)
    (f : (base : Tree) → (cost : Nat) → List α) : List α :=
  L.table.gatherParts side leaf (L.j - 1) room f

/-- The same for the trees that have the side's tree `anchor` among their children. -/
@[inline] def anchored (L : Level) (side : Forest) (anchor : Tree) (room : Nat)
    (f : (base : Tree) → (cost : Nat) → List α) : List α :=
  let base := L.table.graft leaf anchor
  L.table.gatherParts (remove anchor side) base (L.j - 1 - size anchor) room f

/-- `f` of the extensions of `base` that have an overlap of at least `least`. -/
@[inline] def extensions (L : Level) (base : Tree) (cost least : Nat) (f : Tree → List α) :
    List α :=
  if least < large then
    (L.table.count (cost + 1)).gather fun i =>
      let a := L.table.merge base (name (cost + 1) i)
      given (least = 0 ∨ least ≤ L.overlap a) (f a)
  else (L.offers.at base).overlapping.get.gatherWhile (least ≤ L.overlap ·) f

/-- The classes of the extensions of `base`. -/
def classesOver (L : @& Level) (base : Tree) (cost : Nat) : Array Word :=
  if cost < large then L.table.row (cost + 1) fun t => L.u (L.table.merge base t)
  else (L.offers.at base).classes.get

/-- Of the trees in its class, `t` is no less than any that the side has. -/
def follows (L : Level) (side : Forest) (t : Tree) : Bool :=
  side.all fun s => s ≤ t || size s ≠ L.j || L.u s ≠ L.u t

end Treecsf.Level
