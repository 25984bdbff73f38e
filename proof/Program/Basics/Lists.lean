import Std.Data.HashSet

/-! Lists in which the order does not matter. -/
namespace Treecsf

/-- `reverseAux`, without a call where the first list is empty, as it mostly is. -/
@[inline] def _root_.List.onto : (items found : List α) → List α
  | [], found => found
  | x :: rest, found => rest.reverseAux (x :: found)

/-- All that `f` makes of the items, in any order. Unlike `flatMap`, it allocates nothing itself. -/
@[inline] def _root_.List.gather (items : List α) (f : α → List β) : List β :=
  items.foldl (fun found x => (f x).onto found) []

@[inline, inherit_doc List.gather]
def _root_.Array.gather (items : Array α) (f : α → List β) : List β :=
  items.foldl (fun found x => (f x).onto found) []

/-- The same for the numbers below `n`. -/
@[inline] def _root_.Nat.gather (n : Nat) (f : Nat → List β) : List β :=
  n.fold (fun i _ found => (f i).onto found) []

/-- `gather` from place `i` on, until an item fails the `test`. -/
@[specialize] def _root_.Array.gatherWhile (items : Array α) (test : α → Bool) (f : α → List β)
    (i : Nat := 0) (found : List β := []) : List β :=
  if h : i < items.size then
    if test items[i] then items.gatherWhile test f (i + 1) ((f items[i]).onto found) else found
  else found

/-- The list if the condition holds, and otherwise nothing. -/
@[macro_inline] def given (condition : Prop) [Decidable condition] (found : List α) : List α :=
  if condition then found else []

/-- Sort a short list by insertion. -/
@[inline] def sortBy (key : α → Nat) (items : List α) : List α :=
  items.foldl (fun sorted x => insert x sorted) []
where
  @[specialize] insert (x : α) : List α → List α
    | [] => [x]
    | y :: rest => if key x ≤ key y then x :: y :: rest else y :: insert x rest

/-- `items.map f`, with a task for each item. The last items start first. -/
@[noinline] def inParallel (f : α → β) (items : List α) : List β :=
  (items.reverse.map fun x => Task.spawn fun _ => f x).reverse.map Task.get

/-- Each item once. -/
@[specialize] def distinct [BEq α] [Hashable α] : List α → List α
  | [] => []
  | [x] => [x]
  | items => (items.foldl (·.insert ·) (∅ : Std.HashSet α)).toList

end Treecsf
