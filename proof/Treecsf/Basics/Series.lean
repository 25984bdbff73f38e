import Program.Basics.Series

/-! Power series form a ring, and the map `f ↦ z f'/f` turns products into sums. -/
namespace Treecsf.Series
open Lean.Grind.Semiring
variable {R : Type} {f g h : Series R}

@[ext] theorem ext (h : ∀ n, f.coeff n = g.coeff n) : f = g := by
  cases f; cases g; congr; exact funext h

@[simp] theorem coeff_of {c : Nat → R} : (of c).coeff = c := rfl

@[simp] theorem store_eq : f.store n = f := by ext; simp [store]

/-- The series without its first coefficient. -/
def tail (f : Series R) : Series R := of fun i => f.coeff (i + 1)

variable [CommRing R] {c : R}

@[simp] theorem coeff_add : (f + g).coeff n = f.coeff n + g.coeff n := rfl
@[simp] theorem coeff_sub : (f - g).coeff n = f.coeff n - g.coeff n := rfl
@[simp] theorem coeff_monomial : (monomial c k).coeff n = if n = k then c else 0 := rfl
theorem coeff_zero : (0 : Series R).coeff n = 0 := ite_self _
theorem ofNat_eq : (no_index OfNat.ofNat k : Series R) = monomial (OfNat.ofNat k) 0 := rfl

/-! ### The ring -/

theorem coeff_mul_zero : (f * g).coeff 0 = f.coeff 0 * g.coeff 0 := rfl

theorem coeff_mul_succ :
    (f * g).coeff (n + 1) = f.coeff 0 * g.coeff (n + 1) + (f.tail * g).coeff n := by
  have shift (i) : convolve f g (i + 1) n = convolve f.tail g i n := by
    induction n generalizing i <;> simp [convolve, tail, *]
  exact congrArg (_ + ·) (shift 0)

theorem coeff_monomial_mul :
    (monomial c k * f).coeff n = if n < k then 0 else c * f.coeff (n - k) := by
  induction n generalizing c k with
  | zero => simp [coeff_mul_zero]; grind
  | succ n ih =>
    have : (monomial c k).tail = monomial (if k = 0 then 0 else c) (k - 1) := by
      ext; simp [tail]; grind
    rw [coeff_mul_succ, this, ih]
    cases k <;> simp <;> grind

private theorem coeff_linear_mul : (of (fun i => c * f.coeff i + g.coeff i) * h).coeff n =
    c * (f * h).coeff n + (g * h).coeff n := by
  induction n generalizing f g with
  | zero => simp only [coeff_mul_zero, coeff_of]; grind
  | succ n ih =>
    have := @ih f.tail g.tail
    simp only [coeff_mul_succ, tail, coeff_of] at this ⊢
    grind

private theorem comm (f g : Series R) : f * g = g * f := by
  ext n
  induction n using Nat.strongRecOn generalizing f g with | _ n ih
  match n with
  | 0 => grind [coeff_mul_zero]
  | 1 => simp only [coeff_mul_succ, coeff_mul_zero, tail, coeff_of]; grind
  | n + 2 =>
    rw [coeff_mul_succ, ih _ (by omega), coeff_mul_succ, ih _ (by omega),
      coeff_mul_succ (f := g), ih _ (by omega) g.tail, coeff_mul_succ]
    simp only [tail, coeff_of]
    grind

private theorem assoc (f g h : Series R) : f * g * h = f * (g * h) := by
  ext n
  induction n generalizing f with
  | zero => simp only [coeff_mul_zero]; grind
  | succ n ih =>
    have : (f * g).tail = of fun i => f.coeff 0 * g.tail.coeff i + (f.tail * g).coeff i :=
      ext fun _ => coeff_mul_succ
    simp only [coeff_mul_succ, this, coeff_linear_mul, ih, coeff_mul_zero]
    grind

private theorem distrib (f g h : Series R) : f * (g + h) = f * g + f * h := by
  ext n
  induction n generalizing f <;> simp [coeff_mul_zero, coeff_mul_succ, *] <;> grind

instance : Neg (Series R) := ⟨fun f => of (-f.coeff ·)⟩

instance : CommRing (Series R) :=
  have coeff_neg (f : Series R) (n) : (-f).coeff n = -f.coeff n := rfl
  ringOfLaws _
    (fun n => by ext; simp only [ofNat_eq, coeff_add, coeff_monomial]; split
                 · exact ofNat_succ n
                 · grind)
    (fun f g h => by and_intros <;> ext <;> simp [ofNat_eq, coeff_neg] <;> grind)
    (fun f g h => by
      refine ⟨comm 1 f ▸ ?_, ?_, comm .., assoc .., distrib ..⟩ <;> ext <;>
        simp [ofNat_eq, coeff_monomial_mul] <;> grind)

theorem div_mul (hg : g.coeff 0 = 1) (f : Series R) : f / g * g = f := by
  ext n
  induction n generalizing f with
  | zero => exact show f.coeff 0 * g.coeff 0 = _ by grind
  | succ n ih =>
    have : (f / g).coeff 0 = f.coeff 0 ∧
      (f / g).tail = (of fun i => f.coeff (i + 1) - f.coeff 0 * g.coeff (i + 1)) / g := ⟨rfl, rfl⟩
    simp only [coeff_mul_succ, this, ih, coeff_of]
    grind

/-! ### Logarithms -/

theorem derive_add : derive (f + g) = derive f + derive g := by ext; simp [derive]; grind

theorem derive_monomial : derive (monomial c k) = OfNat.ofNat k * monomial c k := by
  ext n
  rw [ofNat_eq, coeff_monomial_mul]
  by_cases h : n = k <;> simp [derive, h, mul_zero]

theorem derive_mul : derive (f * g) = derive f * g + f * derive g := by
  ext n
  induction n generalizing f with
  | zero => simp only [derive, coeff_mul_zero, coeff_add, coeff_of]; grind
  | succ n ih =>
    have succ := ofNat_succ (α := R)
    have : (derive f).tail * g = derive f.tail * g + f.tail * g := by
      rw [← right_distrib]
      congr; ext i
      simp only [derive, tail, coeff_of, coeff_add]
      rw [succ i, right_distrib, one_mul]
    have ih := @ih f.tail
    simp only [coeff_add, coeff_mul_succ, this] at ih ⊢
    simp only [derive, coeff_of, coeff_mul_succ, succ n] at ih ⊢
    generalize (OfNat.ofNat n : R) = k at ih ⊢
    grind

theorem log_eq (hf : f.coeff 0 = 1) (h : g * f = derive f) : log f = g := by
  have := div_mul hf 1
  have := div_mul hf (derive f)
  grind [log]

theorem log_one : log (1 : Series R) = 0 :=
  log_eq rfl (by rw [ofNat_eq (k := 1), derive_monomial])

theorem log_mul (hf : f.coeff 0 = 1) (hg : g.coeff 0 = 1) : log (f * g) = log f + log g := by
  have := div_mul hf (derive f)
  have := div_mul hg (derive g)
  exact log_eq (by grind [coeff_mul_zero]) (by grind [log, derive_mul])

/-- The rise: what one more term adds to the logarithm. -/
theorem log_add_monomial (hf : f.coeff 0 = 1) (hk : 0 < k) : log (f + monomial c k) =
    log f + monomial c k * ((OfNat.ofNat k - log f) / (f + monomial c k)) := by
  have start : (f + monomial c k).coeff 0 = 1 := by simp; grind
  have := div_mul start (OfNat.ofNat k - log f)
  have : log f * f = derive f := div_mul hf _
  refine log_eq start ?_
  rw [derive_add, derive_monomial]
  generalize (OfNat.ofNat k : Series R) = b at *
  grind

/-! ### Series that agree at first -/

/-- The coefficients up to `z^n` agree, once multiplied by `s`. -/
def Agree (s : R) (n : Nat) (f g : Series R) : Prop := ∀ i ≤ n, s * f.coeff i = s * g.coeff i

theorem Agree.mul_right (agree : Agree s n f g) (h : Series R) : Agree s n (f * h) (g * h) := by
  intro i hi
  induction i generalizing f g n with
  | zero => have := agree 0 hi; grind [coeff_mul_zero]
  | succ i ih =>
    have := agree 0 (by omega)
    have := @ih f.tail g.tail i (fun k hk => agree (k + 1) (by omega)) (by omega)
    simp only [coeff_mul_succ]
    grind

theorem Agree.mul {f' g' : Series R} (first : Agree s n f f') (second : Agree s n g g') :
    Agree s n (f * g) (f' * g') := fun i hi => by
  rw [first.mul_right g i hi, comm, second.mul_right f' i hi, comm]

/-- Series that agree have logarithms that agree. -/
theorem Agree.log (agree : Agree s n f g) (hf : f.coeff 0 = 1) (hg : g.coeff 0 = 1) :
    Agree s n (log f) (log g) := by
  have derived : Agree s n (derive f) (derive g) := fun i hi => by
    have := agree i hi
    simp only [derive, coeff_of]
    generalize (OfNat.ofNat i : R) = k
    grind
  have := (derived.mul fun i hi => (agree i hi).symm).mul_right (1 / f * (1 / g))
  have inverses := And.intro (div_mul hf 1) (div_mul hg 1)
  rwa [log_eq hf (g := derive f * g * (1 / f * (1 / g))) (by grind),
    log_eq hg (g := derive g * f * (1 / f * (1 / g))) (by grind)]

end Treecsf.Series
