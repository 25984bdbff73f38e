import Program.Differences.Difference
import Program.Successors.Level
import Treecsf.Rivals.Definitions

/-! The words in which the proof speaks of differences and levels. -/
namespace Treecsf

/-- `F` is a sub-multiset of `G`. -/
def Forest.Within (F G : Forest) : Prop := ∀ t, F.count t ≤ G.count t

/-- `d` is what `F` and `G` do not share, and it has all the room that `limit` leaves. -/
structure Difference.Of (d : Difference) (limit : Nat) (F G : Forest) : Prop where
  left : ∀ t, d.left.count t = F.count t - G.count t
  right : ∀ t, d.right.count t = G.count t - F.count t
  room : limit ≤ d.room + vertices d.left ∧ limit ≤ d.room + vertices d.right

/-- `F` can be a `j`-fringe: it has at most `limit` vertices, in trees of at most `j`. -/
structure Table.Fringe (T : Table) (limit j : Nat) (F : Forest) : Prop where
  trees : ∀ t ∈ F, T.Has t ∧ size t ≤ j
  fits : vertices F ≤ limit

namespace Level

/-- `t` is a tree of the level. -/
def Holds (L : Level) (t : Tree) : Prop := L.table.Has t ∧ size t = L.j

/-- The children of all these trees. -/
def below (L : Level) (A : Forest) : Forest := A.flatMap L.table.children

/-- No class has a tree in both `A` and `B`. -/
def Unrelated (L : Level) (A B : Forest) : Prop := ∀ a ∈ A, ∀ b ∈ B, L.u a ≠ L.u b

/-- `t` has the children of `base`, and `cost` more vertices. -/
structure Extends (L : Level) (t base : Tree) (cost : Nat) : Prop where
  has : L.table.Has base
  size : size base + cost = L.j
  listed : t ∈ L.table.extensions base cost

/-- The level's indexes hold what they should. -/
structure Valid (L : Level) : Prop where
  table : L.table.Valid
  pos : 0 < L.j
  le_height : L.j ≤ L.table.height
  mem_classes : L.Holds t → Peer.of L.table t ∈ L.classes.find (L.u t)
  peers_eq : L.Holds t → L.peers.getD (place t) #[] = L.classes.find (L.u t)
  offers_eq : L.table.Has base → size base + cost = L.j → large ≤ cost →
    L.offers.at base = .of L.table L.u L.overlap base cost
  le_overlap : L.Holds a → L.Holds b → a ≠ b → L.u a = L.u b →
    L.j - 1 ≤ L.overlap a + excess (L.table.children b) (L.table.children a)

end Treecsf.Level
