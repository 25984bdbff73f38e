import Program.Successors.Level

/-! Step 8: the classes that one side can afford, and what each costs at least. -/
namespace Treecsf

/-- Some classes, each of which has a tree with at most this cost. -/
structure Price where
  cost : Nat
  classes : Array Word

/-- Each class only where it comes first, and not at all if it was `seen`. -/
def firstPrices (seen : Seen) : List Price → List Price
  | [] => []
  | p :: rest =>
    let (seen, new) := unseen p.classes 0 seen (.emptyWithCapacity p.classes.size)
    if new.isEmpty then firstPrices seen rest else ⟨p.cost, new⟩ :: firstPrices seen rest

namespace Level

/-- The prices in order of cost. To have each class `once` pays if several are to be chosen. -/
def ordered (L : @& Level) (prices : List Price) (once : Bool) : List Price :=
  match prices with
  | [] | [_] => prices
  | _ =>
    let prices := sortBy (·.cost) prices
    if once then
      firstPrices (.withRoomFor (min L.classes.size (prices.foldl (· + ·.classes.size) 0))) prices
    else prices

/-- The classes that cost this side at most `spare`. -/
def pricesOn (L : @& Level) (side : Forest) (spare : Nat) (once : Bool) : List Price :=
  L.ordered (L.bases side (spare + 1) fun base cost => [⟨cost, L.classesOver base cost⟩]) once

/-- The same for the trees that have the side's tree `anchor` among their children. -/
def pricesWith (L : @& Level) (side : Forest) (anchor : Tree) (spare : Nat) (once : Bool) :
    List Price :=
  L.ordered (L.anchored side anchor (spare + 1) fun base cost => [⟨cost, L.classesOver base cost⟩])
    once

end Treecsf.Level
