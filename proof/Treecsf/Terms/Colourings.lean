import Treecsf.Terms.Components
import Treecsf.Terms.PowerSums

/-! The colourings that are constant on each component sum to a product of power sums. -/
namespace Treecsf.Terms
open List

theorem colourings_succ :
    colourings k (n + 1) = (colourings k n).flatMap fun rest => (range k).map (· :: rest) := rfl

theorem mem_colourings : c ∈ colourings k n ↔ c.length = n ∧ ∀ i ∈ c, i < k := by
  induction n generalizing c with
  | zero => simp +contextual [colourings, Nat.repeat]
  | succ n ih => cases c <;> simp [colourings_succ, ih]; grind

theorem nodup_colourings : (colourings k n).Nodup := by
  induction n with
  | zero => simp [colourings, Nat.repeat]
  | succ n ih =>
    exact pairwise_flatMap.2 ⟨fun _ _ => nodup_range.map _ (by simp), ih.imp (by grind)⟩

section
variable [DecidableEq α]

/-- All ways to give each block one of `k` colours. Vertices in no block get the colour 0. -/
def paintings (k : Nat) : List (List α) → List (α → Nat)
  | [] => [fun _ => 0]
  | b :: A => (paintings k A).flatMap fun c => (range k).map fun i v => if v ∈ b then i else c v

theorem mem_paintings {A : List (List α)} (nodup : A.flatten.Nodup) :
    c ∈ paintings k A ↔ (∀ v, v ∉ A.flatten → c v = 0) ∧ ∀ b ∈ A, ∃ i < k, ∀ v ∈ b, c v = i := by
  induction A generalizing c with
  | nil => simp [paintings, funext_iff]
  | cons b A ih =>
    obtain ⟨-, nodup, apart⟩ := nodup_append.1 nodup
    have apart a (ha : a ∈ A) v (hv : v ∈ a) : v ∉ b :=
      fun h => apart v h v (mem_flatten_of_mem ha hv) rfl
    simp only [paintings, mem_flatMap, mem_map, mem_range, ih nodup, forall_mem_cons, flatten_cons]
    constructor
    · rintro ⟨c, ⟨zero, constant⟩, i, hi, rfl⟩
      exact ⟨by grind, ⟨i, by grind⟩, fun a ha => (constant a ha).imp (by grind)⟩
    · rintro ⟨zero, ⟨i, hi⟩, constant⟩
      exact ⟨fun v => if v ∈ b then 0 else c v,
        ⟨by grind, fun a ha => (constant a ha).imp (by grind)⟩, i, hi.1, by grind⟩

theorem nodup_paintings {A : List (List α)} (nodup : A.flatten.Nodup) (nonempty : ∀ b ∈ A, b ≠ []) :
    (paintings k A).Nodup := by
  induction A with
  | nil => simp [paintings]
  | cons b A ih =>
    obtain ⟨-, nodup, apart⟩ := nodup_append.1 nodup
    obtain ⟨v, hv⟩ := exists_mem_of_ne_nil b (nonempty b mem_cons_self)
    refine pairwise_flatMap.2 ⟨fun c _ => nodup_range.map _ fun i j ne h => ?_, ?_⟩
    · simpa [hv, ne] using congrFun h v
    · refine (ih nodup (by grind)).imp_of_mem fun {c d} hc hd ne => ?_
      simp only [forall_mem_map]
      refine fun i _ j _ h => ne (funext fun u => ?_)
      have := ((mem_paintings nodup).1 hc).1 u
      have := ((mem_paintings nodup).1 hd).1 u
      have := congrFun h u
      grind

/-- How often each colour is used: each block raises one exponent by its size. -/
theorem map_paintings {A : List (List α)} (nodup : A.flatten.Nodup) :
    (paintings k A).map (fun c => (range k).map (A.flatten.map c).count) =
      monomials k (A.map length) := by
  induction A with
  | nil => simp [paintings, monomials, eq_replicate_iff]
  | cons b A ih =>
    obtain ⟨-, nodup, apart⟩ := nodup_append.1 nodup
    simp only [paintings, map_cons, monomials, ← ih nodup, map_flatMap, flatMap_map, map_map]
    congr; funext c; congr; funext i
    have here : b.map (fun v => if v ∈ b then i else c v) = replicate b.length i :=
      map_eq_replicate_iff.2 (by simp +contextual)
    have rest : A.flatten.map (fun v => if v ∈ b then i else c v) = A.flatten.map c :=
      map_congr_left fun v hv => if_neg fun h => apart v h v hv rfl
    simp only [Function.comp, flatten_cons, map_append, here, rest]
    refine ext_getElem (by simp) fun j _ _ => ?_
    by_cases h : i = j <;> simp [count_replicate, h, Nat.add_comm]

end

/-- The two ends of the edge have the same colour. -/
def clash (e : Fin n × Fin n) (c : List Nat) : Bool := c[e.1.val]! = c[e.2.val]!

/-- The colourings in which all edges clash are those that give each component one colour. -/
theorem Components.paintings_perm (h : Components (finRange n) E A) :
    (colourings k n).filter (fun c => E.all (clash · c)) ~
      (paintings k A).map (finRange n).map := by
  have nodup := h.cover.nodup_iff.2 (nodup_finRange n)
  refine (perm_ext_iff_of_nodup (nodup_colourings.filter _)
    ((nodup_paintings nodup h.nonempty).map _ (by simp [funext_iff]))).2 fun c => ?_
  simp only [mem_filter, mem_colourings, mem_map, mem_paintings nodup, all_eq_true, clash,
    decide_eq_true_eq]
  constructor
  · rintro ⟨⟨rfl, small⟩, same⟩
    refine ⟨fun v => c[v.val]!, ⟨by simp [h.cover.mem_iff], fun b hb => ?_⟩, ?_⟩
    · obtain ⟨u, hu⟩ := exists_mem_of_ne_nil b (h.nonempty b hb)
      refine ⟨c[u.val]!, small _ (by simp), fun v hv => ?_⟩
      refine (h.linked b hb u hu v hv).carry (fun w => c[w.val]! = c[u.val]!) ?_ rfl
      exact fun _ _ he => (he.elim (same _ · |>.symm) (same _)).trans
    · apply ext_getElem <;> simp
  · rintro ⟨c, ⟨-, constant⟩, rfl⟩
    refine ⟨⟨by simp, forall_mem_map.2 fun v hv => ?_⟩, fun e he => ?_⟩
    · obtain ⟨b, hb, hv⟩ := mem_flatten.1 (h.cover.mem_iff.2 hv)
      obtain ⟨i, hi, same⟩ := constant b hb
      exact same v hv ▸ hi
    · obtain ⟨b, hb, ends⟩ := h.inside e he
      obtain ⟨i, -, same⟩ := constant b hb
      simp [same, ends]

/-- The colourings that give the colour `i` to `a[i]` vertices. -/
def colouringsWith (n : Nat) (a : List Nat) : List (List Nat) :=
  (colourings a.length n).filter fun c => (range a.length).map c.count = a

/-- Those in which all edges clash are counted by the product of power sums for the components. -/
theorem Components.countP_clash (h : Components (finRange n) E A) :
    (colouringsWith n a).countP (fun c => E.all (clash · c)) =
      (monomials a.length (A.map length)).count a := by
  rw [colouringsWith, countP_filter]
  simp only [Bool.and_comm (E.all _)]
  rw [← countP_filter, h.paintings_perm.countP_eq,
    ← map_paintings (h.cover.nodup_iff.2 (nodup_finRange n)), count, countP_map, countP_map]
  exact countP_congr fun c _ => by
    simp only [Function.comp, (h.cover.map c).count_eq, decide_eq_true_eq, beq_iff_eq]

end Treecsf.Terms
