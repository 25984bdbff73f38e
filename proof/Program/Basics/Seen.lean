import Program.Basics.Word

/-! Dropping the repeats among some keys, by a hash table that allocates nothing as it fills. -/
namespace Treecsf

/-- Some keys that have been seen. A slot that has none is 0. -/
structure Seen where
  slots : Array Word

namespace Seen

def withRoomFor (keys : Nat) : Seen := ⟨.replicate (3 * keys) 0⟩

/-- The first slot from `i` on that has the key or none. -/
def probe (seen : Seen) (key : Word) (i : Nat) : Nat :=
  if h : i < seen.slots.size then
    if seen.slots[i] = key ∨ seen.slots[i] = 0 then i else seen.probe key (i + 1)
  else i

end Seen

/-- Go through the keys from place `i` on. Add those that were not yet `seen` to it and to `new`. -/
def unseen (keys : Array Word) (i : Nat) (seen : Seen) (new : Array Word) : Seen × Array Word :=
  if h : i < keys.size then
    let key := keys[i]
    let slot := seen.probe key (key.slot seen.slots.size)
    if key ≠ 0 ∧ seen.slots.getD slot 0 = key then unseen keys (i + 1) seen new
    else unseen keys (i + 1) ⟨seen.slots.setIfInBounds slot key⟩ (new.push key)
  else (seen, new)

end Treecsf
