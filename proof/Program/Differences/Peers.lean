import Program.Rivals.Table

/-! A quick test that rules out most trees of a class, without a look at the table. A tree can only
be added cheaply to a side that has its first child, which is its greatest. -/
namespace Treecsf

/-- One of 64 bits. -/
@[inline] def mark (t : Tree) : Nat := (place t + 11 * size t) % 64

/-- The marks of all trees in a forest. -/
def marks (F : Forest) : UInt64 := F.foldl (fun bits t => bits ||| 1 <<< (mark t).toUInt64) 0

/-- A tree, with the size and the mark of its first child, packed into one number. -/
abbrev Peer := Nat

namespace Peer

def of (T : Table) (t : Tree) : Peer :=
  let first := if 1 < size t then T.first t else 0
  name (size first) (name (mark first) t)

@[inline] def tree (p : Peer) : Tree := place (place p)

/-- The first child has at most `most` vertices, or has one of these marks. -/
@[inline] def mayFit (p : Peer) (most : Nat) (marks : UInt64) : Bool :=
  size p ≤ most || (marks >>> (size (place p)).toUInt64) &&& 1 != 0

end Treecsf.Peer
