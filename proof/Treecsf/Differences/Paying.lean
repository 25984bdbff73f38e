import Program.Differences.Difference
import Treecsf.Basics.Multiset
import Treecsf.Rivals.Folds

/-! Step 3: what is left on each side, and of the room, when a tree's children are taken. -/
namespace Treecsf.Difference
variable (T : Table) (d : Difference) (t : Tree)

private theorem count_take (C : Forest) (c : Tree) :
    (C.foldl take d).left.count c = d.left.count c - C.count c ∧
    (C.foldl take d).right.count c = d.right.count c + (C.count c - d.left.count c) := by
  induction C generalizing d with
  | nil => simp
  | cons s C ih =>
    rw [List.foldl_cons, (ih _).1, (ih _).2, take]
    simp only [holds_eq, decide_eq_true_eq, ← List.count_pos_iff]
    by_cases same : s = c <;> split <;> simp_all [-List.count_pos_iff, List.count_erase] <;> omega

theorem count_pay_right : (d.pay T t).right.count c = d.left.count c - (T.children t).count c := by
  rw [pay, Table.foldChildren_eq]; exact (count_take ..).1

theorem count_pay_left :
    (d.pay T t).left.count c = d.right.count c + ((T.children t).count c - d.left.count c) := by
  rw [pay, Table.foldChildren_eq]; exact (count_take ..).2

/-- The other side gets the tree's outside, and its own loses the other children. -/
theorem vertices_pay :
    vertices (d.pay T t).left = vertices d.right + vertices (minus (T.children t) d.left) ∧
    vertices (d.pay T t).right + vertices (T.children t) =
      vertices d.left + vertices (minus (T.children t) d.left) := by
  simp only [← vertices_append]
  constructor <;> refine vertices_congr fun c => ?_
  · simp [count_pay_left]
  · simp [count_pay_right]; omega

/-- What the other side gets is taken from the room. -/
theorem room_pay : (d.pay T t).room = d.room - vertices (minus (T.children t) d.left) := by
  suffices ∀ C : Forest, ∃ more, vertices (C.foldl take d).right = vertices d.right + more ∧
      (C.foldl take d).room = d.room - more by
    obtain ⟨more, grown, room⟩ := this (T.children t)
    have := (d.vertices_pay T t).1
    simp only [pay, Table.foldChildren_eq, swap] at this ⊢
    omega
  intro C
  induction C generalizing d with
  | nil => exact ⟨0, rfl, rfl⟩
  | cons s C ih =>
    obtain ⟨more, grown, room⟩ := ih (d.take s)
    rw [List.foldl_cons, grown, room, take]
    split
    · exact ⟨more, rfl, rfl⟩
    · exact ⟨size s + more, by simp; omega, by simp; omega⟩

/-- What adding two trees takes of the room, less 1. -/
def cost (a b : Tree) : Nat :=
  vertices (minus (T.children a) d.left) + vertices (minus (T.children b) (d.pay T a).left)

end Treecsf.Difference
