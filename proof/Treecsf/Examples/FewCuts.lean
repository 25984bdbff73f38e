import Treecsf.Examples.Explicit
import Treecsf.Terms.Cuts

/-! A test that two explicit trees refute `CutsDistinguish`. It expands only the terms with few
cuts, and adds up like terms as it goes. -/
namespace Treecsf.Examples

open Terms

/-- Entries of `Shape.cuts`, each with how often it occurs. -/
abbrev Tally := List ((Nat × List Nat) × Nat)

/-- Add up neighbours with equal entries. -/
def merge (W : Tally) : Tally :=
  W.foldr (init := []) fun
    | (x, c), [] => [(x, c)]
    | (x, c), (y, d) :: rest => if x = y then (x, c + d) :: rest else (x, c) :: (y, d) :: rest

/-- Keep the entries with at most `K` parts, and add up those that differ only in their order. -/
def tidy (K : Nat) (W : Tally) : Tally :=
  let kept := (W.filter (·.1.2.length ≤ K)).map fun ((a, l), c) => ((a, l.mergeSort), c)
  merge (kept.mergeSort fun ((a, l), _) ((b, m), _) => a < b || a == b && l ≤ m)

/-- `Shape.cuts`, for at most `K` cuts. -/
def fewCuts (K : Nat) : Shape → Tally
  | .nil => [((0, []), 1)]
  | .cons below rest =>
    let others := fewCuts K rest
    tidy K <| (fewCuts K below).flatMap fun ((a, l), c) => others.flatMap fun ((b, m), d) =>
      [((a + 1 + b, l ++ m), c * d), ((b, (a + 1) :: (l ++ m)), c * d)]

/-- `Shape.terms`, for at most `K` cuts. The root's component joins the parts. -/
def fewTerms (K : Nat) (B : Shape) : Tally :=
  tidy (K + 1) <| (fewCuts K B).map fun ((a, l), c) => ((0, (a + 1) :: l), c)

/-- Both trees have `n` vertices and agree through `K` cuts, but not in their walks of 4 edges. -/
def refutes (K n : Nat) [NeZero n] (B C : Shape) : Bool :=
  B.vertices + 1 = n ∧ C.vertices + 1 = n ∧ fewTerms K B = fewTerms K C ∧
    ¬ (walkCounts (B.graph n) 4).Perm (walkCounts (C.graph n) 4)

/-- The sum of `f` over the entries, with their repeats. -/
def weigh (W : Tally) (f : Nat → List Nat → Int) : Int := sumOver W fun w => w.2 * f w.1.1 w.1.2

/-- `f` cannot see what `tidy K` does. -/
structure Blind (K : Nat) (f : Nat → List Nat → Int) : Prop where
  order : ∀ a l m, l.Perm m → f a l = f a m
  long : ∀ a l, K < l.length → f a l = 0

theorem weigh_merge (W : Tally) : weigh (merge W) f = weigh W f := by
  induction W with
  | nil => rfl
  | cons w W ih =>
    rw [merge, List.foldr_cons, ← merge]
    split <;> grind [weigh, sumOver]

theorem weigh_perm {V W : Tally} (h : V.Perm W) : weigh V f = weigh W f := by
  induction h <;> grind [weigh, sumOver]

theorem weigh_tidy (blind : Blind K f) (W : Tally) : weigh (tidy K W) f = weigh W f := by
  rw [tidy, weigh_merge, weigh_perm (List.mergeSort_perm ..)]
  simp only [weigh, sumOver_map, blind.order _ _ _ (List.mergeSort_perm ..)]
  induction W <;> grind [sumOver, blind.long]

/-- `fewCuts` gives the same sums as `cuts`. -/
theorem weigh_fewCuts (B : Shape) (blind : Blind K f) :
    weigh (fewCuts K B) f = sumOver B.cuts fun x => f x.1 x.2 := by
  induction B generalizing f with
  | nil => simp [weigh, fewCuts, Shape.cuts, sumOver]
  | cons below rest inBelow inRest =>
    let both a l b m := f (a + 1 + b) (l ++ m) + f b ((a + 1) :: (l ++ m))
    have order (a b) {l l' m m'} (p : l.Perm l') (q : m.Perm m') :
        both a l b m = both a l' b m' := by
      simp only [both, blind.order _ _ _ (p.append q), blind.order _ _ _ ((p.append q).cons _)]
    have long (a b l m) (h : K < l.length + m.length) : both a l b m = 0 := by
      grind [blind.long]
    calc
      _ = weigh (fewCuts K below) fun a l => weigh (fewCuts K rest) (both a l) := by
        rw [fewCuts, weigh_tidy blind]
        simp only [weigh, sumOver_flatMap, sumOver]
        congr; funext x
        induction fewCuts K rest <;> grind [sumOver]
      _ = weigh (fewCuts K below) fun a l => sumOver rest.cuts fun y => both a l y.1 y.2 := by
        congr; funext a l
        exact inRest ⟨fun _ _ _ => order _ _ .rfl, fun _ _ _ => long _ _ _ _ (by omega)⟩
      _ = sumOver below.cuts fun x => sumOver rest.cuts fun y => both x.1 x.2 y.1 y.2 :=
        inBelow ⟨fun _ _ _ p => by simp only [order _ _ p .rfl], fun _ _ _ => by
          induction rest.cuts <;> grind [sumOver]⟩
      _ = _ := by simp [Shape.cuts, sumOver, both]

/-- `fewTerms` holds the coefficient of each term with at most `K` cuts. -/
theorem weigh_fewTerms (B : Shape) {parts : List Nat} (short : parts.length ≤ K + 1) :
    weigh (fewTerms K B) (fun _ l => if l.Perm parts then 1 else 0) =
      B.terms.countP (·.Perm parts) := by
  have blind : Blind (K + 1) fun _ l => if l.Perm parts then 1 else 0 :=
    ⟨by grind, fun _ l _ => if_neg fun p => by have := p.length_eq; omega⟩
  rw [fewTerms, weigh_tidy blind, countP_eq_sumOver]
  simpa [weigh, Shape.terms] using weigh_fewCuts (K := K) B
    ⟨fun a _ _ p => blind.order a _ _ (p.cons (a + 1)),
      fun a l long => blind.long a ((a + 1) :: l) (Nat.succ_lt_succ long)⟩

theorem not_cutsDistinguish [NeZero n] (B C : Shape) (test : refutes K n B C) :
    ¬ CutsDistinguish K n := fun distinguish => by
  obtain ⟨totalB, totalC, same, differ⟩ := of_decide_eq_true test
  have hB := B.represents_graph totalB
  have hC := C.represents_graph totalC
  have cuts := (sameCuts_iff (K := K) hB hC).2 fun parts short => Int.natCast_inj.1 <| by
    rw [← weigh_fewTerms B short, same, weigh_fewTerms C short]
  exact differ ((distinguish n (Nat.le_refl n) _ _ hB.isTree hC.isTree cuts).walkCounts_perm 4)

end Treecsf.Examples
