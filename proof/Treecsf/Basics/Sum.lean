import Program.Basics.Ring

/-! Sums over lists, in a commutative ring. -/
namespace Treecsf
variable {R : Type} [CommRing R] {f g : α → R} {l m : List α}

/-- The sum of `f` over a list. -/
def sumOver (l : List α) (f : α → R) : R := (l.map f).sum

@[simp] theorem sumOver_nil : sumOver [] f = 0 := rfl
@[simp] theorem sumOver_cons : sumOver (a :: l) f = f a + sumOver l f := rfl

theorem sumOver_map {l : List β} {h : β → α} : sumOver (l.map h) f = sumOver l fun a => f (h a) :=
  congrArg List.sum List.map_map

theorem sumOver_congr (h : ∀ a ∈ l, f a = g a) : sumOver l f = sumOver l g :=
  congrArg List.sum (List.map_congr_left h)

theorem sumOver_append : sumOver (l ++ m) f = sumOver l f + sumOver m f := by
  induction l <;> simp <;> grind

theorem sumOver_flatMap {l : List β} {h : β → List α} :
    sumOver (l.flatMap h) f = sumOver l fun a => sumOver (h a) f := by
  induction l <;> simp [sumOver_append, *]

theorem sumOver_perm (h : l.Perm m) : sumOver l f = sumOver m f := by
  induction h <;> grind [sumOver_cons]

theorem sumOver_zero : sumOver l (fun _ => (0 : R)) = 0 := by induction l <;> simp <;> grind

theorem sumOver_add : sumOver l f + sumOver l g = sumOver l fun a => f a + g a := by
  induction l <;> simp <;> grind

theorem mul_sumOver (c : R) : c * sumOver l f = sumOver l fun a => c * f a := by
  induction l <;> simp <;> grind

theorem sumOver_mul (c : R) : sumOver l f * c = sumOver l fun a => f a * c := by
  induction l <;> simp <;> grind

end Treecsf
