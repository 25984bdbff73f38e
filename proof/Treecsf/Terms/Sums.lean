import Treecsf.CutsStatement

/-! Sums of integers over a list, and over the ways to cut a list of edges. -/
namespace Treecsf.Terms

def sumOver : List α → (α → Int) → Int
  | [], _ => 0
  | a :: l, f => f a + sumOver l f

@[simp] theorem sumOver_append : sumOver (l ++ m) f = sumOver l f + sumOver m f := by
  induction l <;> simp [sumOver, Int.add_assoc, *]

@[simp] theorem sumOver_map {l : List α} : sumOver (l.map g) f = sumOver l fun a => f (g a) := by
  induction l <;> simp [sumOver, *]

@[simp] theorem sumOver_flatMap {l : List α} :
    sumOver (l.flatMap g) f = sumOver l fun a => sumOver (g a) f := by
  induction l <;> simp [sumOver, *]

theorem sumOver_add : sumOver l (fun a => f a + g a) = sumOver l f + sumOver l g := by
  induction l <;> grind [sumOver]

theorem sumOver_comm {f : α → β → Int} :
    sumOver l (fun a => sumOver m (f a)) = sumOver m fun b => sumOver l (f · b) := by
  induction l with
  | nil => induction m <;> grind [sumOver]
  | cons a l ih => simp [sumOver, sumOver_add, ih]

theorem countP_eq_sumOver (l : List α) : l.countP p = sumOver l fun a => if p a then 1 else 0 := by
  induction l <;> grind [sumOver]

/-- The sum, over all ways to delete edges, of `f` at the number deleted and the edges kept. -/
def overCuts (E : List α) (f : Nat → List α → Int) : Int :=
  sumOver (divisions E) fun d => f d.1.length d.2

@[simp] theorem overCuts_nil : overCuts [] f = f 0 [] := by simp [overCuts, divisions, sumOver]

@[simp] theorem overCuts_cons :
    overCuts (e :: E) f = overCuts E fun k kept => f (k + 1) kept + f k (e :: kept) := by
  simp [overCuts, divisions, sumOver]

theorem overCuts_append : overCuts (E ++ F) f =
    overCuts E fun j left => overCuts F fun k right => f (j + k) (left ++ right) := by
  induction E generalizing f with
  | nil => simp
  | cons e E ih =>
    simp only [List.cons_append, overCuts_cons, ih]
    simp [overCuts, sumOver_add, Nat.add_right_comm]

theorem overCuts_map {E : List α} :
    overCuts (E.map g) f = overCuts E fun k kept => f k (kept.map g) := by
  induction E generalizing f <;> simp [*]

theorem overCuts_perm {E F : List α} (h : E.Perm F) (hf : ∀ k l m, l.Perm m → f k l = f k m) :
    overCuts E f = overCuts F f := by
  induction h generalizing f with
  | nil => rfl
  | cons e _ ih =>
    simp only [overCuts_cons]
    exact ih fun k l m h => by rw [hf _ _ _ h, hf _ _ _ (h.cons e)]
  | swap a b E =>
    simp only [overCuts_cons, hf _ _ _ (.swap a b _)]
    congr; funext k kept; omega
  | trans _ _ ih ih' => exact (ih hf).trans (ih' hf)

/-- Inclusion and exclusion: what passes no test, by what passes all the tests that are kept. -/
theorem inclusion_exclusion (test : α → β → Bool) (E : List α) (l : List β) (s : Int) :
    overCuts E (fun k kept => (-1) ^ k * s * l.countP fun c => kept.all (test · c)) =
      (-1) ^ E.length * s * l.countP fun c => E.all (!test · c) := by
  induction E generalizing l s with
  | nil => simp
  | cons e E ih =>
    refine Eq.trans ?_ ((ih (l.filter (!test e ·)) (-s)).trans ?_)
    · rw [overCuts_cons]
      congr; funext k kept
      have := l.countP_eq_countP_filter_add (fun c => kept.all (test · c)) (test e)
      simp only [List.countP_filter, List.all_cons, Bool.and_comm (test e _)] at this ⊢
      rw [this]; grind
    · simp only [List.countP_filter, List.all_cons, Bool.and_comm (!test e _)]
      grind

end Treecsf.Terms
