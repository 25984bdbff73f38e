import Program.Basics.Lists
import Program.Basics.Word

/-! The places at which two arrays have equal keys, by a hash table in two arrays of numbers. -/
namespace Treecsf

/-- The places of an array that share a slot form a chain. A link is 1 more than a place, or 0. -/
structure Chains where
  /-- For each slot, the link to its last place. -/
  last : Array Nat
  /-- For each place, the link to the one before it in its slot. -/
  earlier : Array Nat

namespace Chains

/-- Enter the keys that are not yet in the chains. -/
def extend (keys : Array Word) (last earlier : Array Nat) : Chains :=
  if h : earlier.size < keys.size then
    let i := earlier.size
    let slot := keys[i].slot last.size
    let earlier := earlier.push (last.getD slot i)
    extend keys (last.setIfInBounds slot (i + 1)) earlier
  else ⟨last, earlier⟩
termination_by keys.size - earlier.size
decreasing_by simp; omega

def of (keys : Array Word) : Chains :=
  extend keys (.replicate (4 * keys.size) 0) (.emptyWithCapacity keys.size)

/-- `f` of each place that has the key, from the `link` down its chain. -/
@[specialize] def follow (C : Chains) (keys : Array Word) (key : Word) (f : Nat → List α) :
    (link : Nat) → (found : List α) → List α
  | 0, found => found
  | i + 1, found =>
    C.follow keys key f (min i (C.earlier.getD i 0))
      (if keys.getD i 0 = key then (f i).onto found else found)
termination_by link => link
decreasing_by omega

end Chains

/-- `f` of each place in `left` and each in `right` that have the same key. -/
@[inline] def gatherEqual (left right : Array Word) (f : Nat → Nat → List α) : List α :=
  let C := Chains.of left
  right.size.fold (init := []) fun i _ found =>
    C.follow left right[i] (f · i) (C.last.getD (right[i].slot C.last.size) left.size) found

end Treecsf
