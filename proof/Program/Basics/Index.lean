import Program.Basics.Word
import Std.Data.HashMap

/-! The one index that serves classes, offers and joins. -/
namespace Treecsf

instance : Hashable Word := ⟨Word.bits⟩

/-- For each key, the items that have it, in the order in which they came. -/
abbrev Index (α : Type) := Std.HashMap Word (Array α)

namespace Index

@[inline] def find (index : Index α) (key : Word) : Array α := index.getD key #[]

def add (index : Index α) (key : Word) (item : α) : Index α :=
  index.alter key fun
    | none => some #[item]
    | some items => some (items.push item)

/-- Enter each item under each of its keys. -/
@[inline] def of (items : Array α) (keys : α → List Word) : Index α :=
  items.foldl (fun index item => (keys item).foldl (add · · item) index) ∅

end Treecsf.Index
