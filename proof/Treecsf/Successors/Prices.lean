import Program.Successors.Prices
import Treecsf.Basics.Lists
import Treecsf.Basics.Seen

/-! Step 8: putting prices in order loses no class, and makes none dearer. -/
namespace Treecsf

abbrev Ascending (prices : List Price) : Prop := prices.Pairwise (·.cost ≤ ·.cost)

theorem Ascending.first_le (order : Ascending (p :: rest)) (mem : q ∈ p :: rest) :
    p.cost ≤ q.cost :=
  (List.mem_cons.1 mem).elim (· ▸ .refl) (List.rel_of_pairwise_cons order)

/-- The class of the tag has a price, which is no more than the cost of the tag. -/
def Priced (prices : List Price) (tag : Word × Nat) : Prop :=
  ∃ p ∈ prices, tag.1 ∈ p.classes ∧ p.cost ≤ tag.2

private theorem costs_firstPrices :
    ((firstPrices seen prices).map (·.cost)).Sublist (prices.map (·.cost)) := by
  fun_induction firstPrices <;> simp [*]

private theorem priced_firstPrices {seen : Seen} {P : Word → Prop} (order : Ascending prices)
    (old : seen.All P) (h : Priced prices tag) :
    P tag.1 ∨ Priced (firstPrices seen prices) tag := by
  induction prices generalizing seen P with
  | nil => simp [Priced] at h
  | cons p rest ih =>
    have ⟨all, kept⟩ := unseen_spec (keys := p.classes) (i := 0)
      (new := .emptyWithCapacity p.classes.size) P fun key mem zero => .inl (old key mem zero)
    obtain ⟨q, mem, listed, le⟩ := h
    have := order.first_le mem
    have later := fun mem => ih order.of_cons all ⟨q, mem, listed, le⟩
    have now := fun (eq : q = p) => kept tag.1 (.inr (eq ▸ listed).val)
    rw [firstPrices]
    generalize unseen p.classes 0 .. = result at *
    obtain ⟨seen, new⟩ := result
    simp only [Array.isEmpty_iff] at later now ⊢
    have : (P tag.1 ∨ tag.1 ∈ new) ∨ Priced (firstPrices seen rest) tag :=
      (List.mem_cons.1 mem).elim (.inl <| now ·) later
    obtain (old | fresh) | later := this
    · exact .inl old
    · rw [if_neg (Array.ne_empty_of_mem fresh)]
      exact .inr ⟨_, .head _, fresh, by dsimp only; omega⟩
    · split
      · exact .inr later
      · exact .inr (later.imp fun _ => .imp_left (.tail _))

theorem Level.ordered_spec (L : Level) (prices : List Price) (once : Bool) :
    Ascending (L.ordered prices once) ∧
      ∀ tag, Priced prices tag → Priced (L.ordered prices once) tag := by
  unfold ordered
  split
  · simp
  · simp
  have ⟨perm, order⟩ := sortBy_spec (·.cost) prices
  have sorted (tag) (h : Priced prices tag) : Priced (sortBy (·.cost) prices) tag :=
    h.imp fun _ => .imp_left perm.mem_iff.2
  dsimp only
  split
  · exact ⟨List.pairwise_map.1 ((List.pairwise_map.2 order).sublist costs_firstPrices), fun tag h =>
      (priced_firstPrices (P := fun _ => False) order Seen.all_withRoomFor
        (sorted tag h)).resolve_left id⟩
  · exact ⟨order, sorted⟩

end Treecsf
