import Std.Data.HashSet

/-! Lists in which the order does not matter. -/
namespace Treecsf

/-- All that `f` makes of the items, in any order. Unlike `flatMap`, it allocates nothing itself. -/
@[inline] def _root_.List.gather (items : List α) (f : α → List β) : List β :=
  items.foldl (fun found x => (f x).reverseAux found) []

@[inline, inherit_doc List.gather]
def _root_.Array.gather (items : Array α) (f : α → List β) : List β :=
  items.foldl (fun found x => (f x).reverseAux found) []

/-- The list if the condition holds, and otherwise nothing. -/
@[macro_inline] def given (condition : Prop) [Decidable condition] (found : List α) : List α :=
  if condition then found else []

/-- Each item once. -/
@[specialize] def distinct [BEq α] [Hashable α] : List α → List α
  | [] => []
  | items => (items.foldl (·.insert ·) (∅ : Std.HashSet α)).toList

end Treecsf
