import Program.Search.Rounds
import Treecsf.Rivals.Recursion
import Treecsf.Terms.Value

/-! Step 15: each round computes the value of `U` at a point, and so cannot separate two trees that
agree in their terms with at most `K` cuts. -/
namespace Treecsf
open Shape
variable {T : Table} {F G : Forest}

/-- The point `p i = Σ a * x ^ i` of a round with these terms `(a, x)`. -/
def point {R : Type} [CommRing R] (terms : List (R × R)) (i : Nat) : R :=
  sumOver terms fun m => m.1 * m.2 ^ i

theorem Table.Valid.eq_nil (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) (h : vertices F = 0) : F = [] :=
  List.eq_nil_iff_forall_not_mem.2 fun t mem => by
    have := hT.size_pos (hF t mem)
    have := size_le_vertices mem
    omega

theorem Triple.mul_def (a b : Triple) : a * b = ⟨a.x * b.x, a.y * b.y, a.z * b.z⟩ := rfl
theorem Triple.sub_def (a b : Triple) : a - b = ⟨a.x - b.x, a.y - b.y, a.z - b.z⟩ := rfl

namespace FirstRound
variable {R : FirstRound}

def p (R : FirstRound) : Nat → UInt64 := point [(R.a.x, R.x.x), (R.a.y, R.x.y), (R.a.z, R.x.z)]

/-- What the round keeps of a rooted tree. -/
def atRoots (R : FirstRound) (B : Shape) : Triple :=
  ⟨atRoot R.t R.p R.x.x B, atRoot R.t R.p R.x.y B, atRoot R.t R.p R.x.z B⟩

theorem value_atRoots : R.value (R.atRoots B) = Shape.value R.t R.p B := by
  rw [value_of_powers (p := R.p) fun _ => rfl]
  simp [value, atRoots, Triple.dot, Triple.mul_def, UInt64.add_assoc]

theorem product_append {F G : List α} :
    R.product below (F ++ G) = R.product below F * R.product below G := by
  rw [product, List.foldl_append, product, product, ← List.foldl_hom (_ * ·)]
  · congr 1
    simp [Triple.mul_def]
  · simp [hang, Triple.mul_def, UInt64.mul_assoc]

theorem product_eq (hT : T.Valid)
    (h : ∀ t ∈ F, T.Has t ∧ below t = R.atRoots (T.shape (T.children t))) :
    R.product below F = R.atRoots (T.shape F) := by
  induction F with
  | nil => simp [product, atRoots, atRoot_nil]
  | cons t F ih =>
    have ⟨⟨ht, first⟩, rest⟩ := List.forall_mem_cons.1 h
    rw [Table.shape_cons hT ht, ← List.singleton_append, product_append, ih rest]
    simp only [product, List.foldl, hang, first, value_atRoots]
    simp [atRoots, atRoot_cons, Triple.mul_def]

theorem products_at {t : Tree} (hT : T.Valid) (ht : T.Has t) (le : size t ≤ T.height - 1) :
    (R.products T).at t = R.atRoots (T.shape (T.children t)) :=
  Table.fill_eq (f := fun t => R.atRoots (T.shape (T.children t))) hT
    (fun _ ht _ => List.foldl_map.trans (product_eq hT fun _ hc => ⟨hT.has_child ht hc, rfl⟩))
    ht le

theorem hangStored_eq : R.hangStored stored = fun product t => R.hang product (stored.at t) := by
  funext product t
  simp only [hangStored, ByTree.at, Array.getD]
  repeat' split
  all_goals rfl

theorem foldl_attach (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) :
    F.foldl (R.attach T (R.products T)) ⟨1, 1, 1⟩ = R.atRoots (T.shape F) := by
  have stored : (R.products T).size = T.height - 1 + 1 := Table.size_fill
  let below (t : Tree) := if size t < (R.products T).size then (R.products T).at t
    else R.product (R.products T).at (T.children t)
  rw [← product_eq (below := below) hT fun t mem => ⟨hF t mem, ?_⟩, product]
  · congr; funext product t
    simp only [attach, hangStored_eq, Table.foldChildren_eq, below]
    split <;> rfl
  have ht := hF t mem
  simp only [below]
  split
  · exact products_at hT ht (by omega)
  · refine product_eq hT fun c child =>
      ⟨hT.has_child ht child, products_at hT (hT.has_child ht child) ?_⟩
    have := Table.size_child_lt hT ht child
    have := ht.size_le
    omega

end FirstRound

theorem Rounds.first_pow (rounds : Rounds) : (rounds.first K).t ^ (K + 1) = 0 := by
  have power (k : Nat) (x : UInt64) : (x ^ k).toNat = x.toNat ^ k % 2 ^ 64 := by
    induction k <;> simp [UInt64.pow_succ, Nat.pow_succ, *]
  rw [← UInt64.toNat_inj, first, power, power, ← Nat.pow_mod, ← Nat.pow_mul, Nat.mul_comm]
  exact Nat.mod_eq_zero_of_dvd (Nat.pow_dvd_pow 2 (Nat.lt_mul_div_succ 63 K.succ_pos))

/-- The first round cannot separate two trees with the same terms. -/
theorem Rounds.first_eq (rounds : Rounds) {A B : Shape} (same : SameTerms K A B) :
    let R := rounds.first K
    R.value (R.atRoots A) = R.value (R.atRoots B) := by
  simpa only [FirstRound.value_atRoots] using same.value_eq rounds.first_pow _

namespace LaterRound
variable {R : Type} [CommRing R] {t : R} {terms : List (R × R)}

theorem value_atRoots : value terms (terms.map fun m => atRoot t (point terms) m.2 B) =
    Shape.value t (point terms) B := by
  rw [value_of_powers (p := point terms) fun _ => rfl]
  simp [value, sumOver, List.zipWith_map_right]

theorem product_eq (hT : T.Valid) (hF : ∀ c ∈ F, T.Has c) (enough : vertices F ≤ fuel) :
    product t terms T fuel F = terms.map fun m => atRoot t (point terms) m.2 (T.shape F) := by
  induction fuel generalizing F with
  | zero =>
    obtain rfl := hT.eq_nil hF (by omega)
    simp [product, atRoot_nil]
  | succ fuel ih =>
    obtain _ | ⟨c, F⟩ := F
    · simp [product, atRoot_nil]
    have ⟨hc, hF⟩ := List.forall_mem_cons.1 hF
    have := hT.vertices_children hc
    rw [vertices_cons] at enough
    rw [product, ih hF (by omega), ih (fun _ => hT.has_child hc) (by omega), value_atRoots]
    simp [Table.shape_cons hT hc, atRoot_cons, List.zipWith_map_right, List.zipWith_map_left]

/-- Nor can the later round. -/
theorem residue_eq (hT : T.Valid) (hF : ∀ t ∈ F, T.Has t) (hG : ∀ t ∈ G, T.Has t)
    (same : SameTerms K (T.shape F) (T.shape G)) : residue T K later F = residue T K later G := by
  have power (m a k : Nat) [NeZero m] : (Fin.ofNat m a ^ k).val = a ^ k % m := by
    induction k with
    | zero => rfl
    | succ k ih => simp [Lean.Grind.Semiring.pow_succ, Fin.val_mul, ih]
  simp only [residue, product_eq hT hF (Nat.le_refl _), product_eq hT hG (Nat.le_refl _),
    value_atRoots]
  exact same.value_eq (Fin.ext ((power ..).trans (by simp))) _

end Treecsf.LaterRound
