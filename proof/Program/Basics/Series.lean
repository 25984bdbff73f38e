import Program.Basics.Ring

/-! Power series in `z`, whose coefficients are computed when they are asked for. -/
namespace Treecsf

structure Series (R : Type) where
  coeff : Nat → R
  /-- Without a second field, the compiler treats a series as a bare function, and repeats the work
  of `store` at each call. -/
  box : Unit

namespace Series

@[inline] def of (coeff : Nat → R) : Series R := ⟨coeff, ()⟩

variable {R : Type} [CommRing R]

/-- The coefficient of `z^n` in the product of `g` and the coefficients of `f` from `i` on. -/
@[specialize R] def convolve (f g : Series R) (i : Nat) : (n : Nat) → R
  | 0 => f.coeff i * g.coeff 0
  | n + 1 => f.coeff i * g.coeff (n + 1) + convolve f g (i + 1) n

/-- The coefficient of `z^n` in `f / g`, by long division, if `g` starts with 1. -/
@[specialize R] def divide (f g : Series R) : (n : Nat) → R
  | 0 => f.coeff 0
  | n + 1 =>
    let first := f.coeff 0
    divide (of fun i => f.coeff (i + 1) - first * g.coeff (i + 1)) g n

/-- `c * z^n`. -/
@[macro_inline] def monomial (c : R) (n : Nat) : Series R := of fun i => if i = n then c else 0

@[inline] instance : OfNat (Series R) n := ⟨monomial (OfNat.ofNat n) 0⟩
instance : Inhabited (Series R) := ⟨0⟩
@[inline] instance : Add (Series R) := ⟨fun f g => of fun i => f.coeff i + g.coeff i⟩
@[inline] instance : Sub (Series R) := ⟨fun f g => of fun i => f.coeff i - g.coeff i⟩
@[inline] instance : Mul (Series R) := ⟨fun f g => of (convolve f g 0)⟩
@[inline] instance : Div (Series R) := ⟨fun f g => of (divide f g)⟩

/-- The same series, with its first `n` coefficients computed once and for all. -/
@[noinline] def store (f : Series R) (n : Nat) : Series R :=
  let known := Array.ofFn (n := n) (f.coeff ·)
  of fun i => if h : i < known.size then known[i] else f.coeff i

/-- `z f'`. -/
@[inline] def derive (f : Series R) : Series R := of fun n => OfNat.ofNat n * f.coeff n

/-- `z f'/f`, for a series that starts with 1. -/
@[inline] def log (f : Series R) : Series R := derive f / f

/-- The coefficient of `z^(n + 1)` in the product of two series that start with 1, from their other
coefficients. -/
@[inline] def productAt (f g : Nat → R) (n : Nat) : R :=
  n.fold (fun k _ sum => sum + f (k + 1) * g (n - k)) (f (n + 1) + g (n + 1))

end Treecsf.Series
