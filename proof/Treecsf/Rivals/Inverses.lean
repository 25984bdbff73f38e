import Program.Rivals.Inverses
import Treecsf.Basics.Inverse
import Treecsf.Rivals.Values

/-! Step 1: the program computes `σ` of the small trees, and the first coefficients of `1/ρ`. -/
namespace Treecsf.Table
open Series
variable {T : Table} {p : Nat → Poly} {tU : Tree → Poly} (hT : T.Valid)

/-- `small` holds `1/σ` of the trees up to half the height. -/
def Inverts (T : Table) (p : Nat → Poly) (small : ByTree (Series Poly)) : Prop :=
  ∀ t, T.Has t → size t ≤ T.height / 2 → small.at t = 1 / T.sigma Poly.t p t

/-- `known` holds coefficients of `1/ρ`, from that of `z` on. -/
def Begins (T : Table) (p : Nat → Poly) (t : Tree) (known : Array Poly) : Prop :=
  ∀ i (_ : i < known.size), known[i] = (1 / T.series Poly.t p (T.children t)).coeff (i + 1)

include hT

theorem sigma_eq (gives : T.Gives p tU) (ht : T.Has t) (le : size t ≤ T.height / 2) :
    Sieve.sigma tU (T.rhos tU) t = T.sigma Poly.t p t := by
  rw [Sieve.sigma, sigma, gives t ht]
  refine congrArg (· + _) (tabulate_eq (f := fun t => T.series Poly.t p (T.children t)) hT
    (fun known t ht _ knows => ?_) ht le)
  obtain ⟨one, children⟩ | ⟨more, c, r, first, rest, children, hc, hr, ltc, ltr⟩ := hT.cases ht
  · rw [if_pos one, children, series_nil]
  · simp only [if_neg more, first, rest, children, store_eq, series_cons hT hc, Sieve.sigma, sigma,
      knows c hc ltc, knows r hr ltr, gives c hc]

theorem sigmas_eq (gives : T.Gives p tU) (ht : T.Has t) (le : size t ≤ T.height / 2) :
    (T.sigmas tU).at t = T.sigma Poly.t p t :=
  tabulate_eq hT (fun _ _ ht le _ => by rw [store_eq, sigma_eq hT gives ht le]) ht le

theorem smallInverses_eq (gives : T.Gives p tU) :
    T.Inverts p (T.smallInverses (T.sigmas tU)) := fun _ ht le =>
  tabulate_eq (f := fun t => 1 / T.sigma Poly.t p t) hT
    (fun _ _ ht le _ => by rw [store_eq, sigmas_eq hT gives ht le]) ht le

theorem inverse_of_knows (inverts : T.Inverts p small) (knows : T.Knows known (T.Begins p))
    (ht : T.Has t) (low : i ≤ T.height / 2) (le : size t ≤ fuel) :
    T.inverse small known t i fuel = (1 / T.series Poly.t p (T.children t)).coeff i := by
  induction fuel generalizing t i with
  | zero => have := hT.size_pos ht; omega
  | succ fuel ih =>
    obtain _ | i := i
    · rfl
    obtain ⟨one, children⟩ | ⟨more, c, r, first, rest, children, hc, hr, _, _⟩ := hT.cases ht
    · rw [inverse, if_pos one, children, series_nil, inverse_one]; rfl
    simp only [inverse, if_neg more, first, rest]
    split
    next stored =>
      refine knows t ht (Nat.lt_of_not_le fun outside => ?_) i stored
      rw [ByTree.at, dif_neg (by omega)] at stored
      contradiction
    next =>
      rw [children, series_cons hT hc, inverse_mul (sigma_starts hT hc) series_starts]
      refine productAt_eq inverse_starts inverse_starts (fun k _ => ?_)
        fun k _ => ih hr (by omega) (by omega)
      split
      · rw [ih hc (by omega) (by omega), sigma, coeff_inverse_add_monomial series_starts ‹_›]
      · rw [inverts c hc (by omega)]

theorem inverse_eq (inverts : T.Inverts p small) (ht : T.Has t) (low : i ≤ T.height / 2) :
    T.inverse small (T.inversesUpTo small n) t i (size t) =
      (1 / T.series Poly.t p (T.children t)).coeff i := by
  refine inverse_of_knows hT inverts (knows_tabulate hT fun _ _ ht _ _ knows i lt => ?_) ht low
    (Nat.le_refl _)
  rw [Array.getElem_ofFn]
  rw [Array.size_ofFn] at lt
  exact inverse_of_knows hT inverts knows ht (show i + 1 ≤ _ by omega) (Nat.le_refl _)

end Treecsf.Table
