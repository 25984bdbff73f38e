import Program.Basics.Multiset
import Treecsf.Basics.Forest
import Treecsf.Basics.Word

/-! The operations on forests, in terms of counts. -/
namespace Treecsf
variable {F G H P : Forest}

@[simp] theorem copies_eq : copies t F = F.count t := by
  suffices ∀ n, F.foldl (fun n s => if s = t then n + 1 else n) n = n + F.count t by
    simpa [copies] using this 0
  induction F <;> grind

theorem lacks_iff : lacks G t F ↔ G.count t ≤ F.count t := by simp +contextual [lacks]

@[simp] theorem count_minus : (minus F G).count t = F.count t - G.count t := by
  induction F <;> grind [minus, lacks_iff]

@[simp] theorem excess_eq : excess F G = vertices (minus F G) := by
  induction F <;> grind [minus, excess, vertices_cons, vertices_nil]

@[simp] theorem excessBelow_iff : excessBelow F G bound ↔ vertices (minus F G) < bound := by
  induction F generalizing bound <;> grind [minus, excessBelow, vertices_cons, vertices_nil]

/-- An equation between counts is one between vertices. -/
theorem vertices_congr (h : ∀ t, F.count t = G.count t) : vertices F = vertices G :=
  vertices_perm (List.perm_iff_count.2 h)

/-- An inequality between counts is one between vertices. -/
theorem vertices_mono (h : ∀ t, F.count t ≤ G.count t) : vertices F ≤ vertices G := by
  rw [vertices_congr (F := G) (G := F ++ minus G F) fun t => by have := h t; simp; omega]
  simp

theorem fingerprint_perm (h : F.Perm G) : fingerprint F = fingerprint G := total_perm h

private theorem go_keeps (h : P ∈ found) : P ∈ parts.go F taken omitted spare most found := by
  induction F generalizing taken omitted spare most found <;> grind [parts.go]

private theorem go_finds (within : ∀ t, P.count t ≤ F.count t) (fresh : ∀ t ∈ P, t ∉ omitted)
    (low : vertices F ≤ vertices P + spare) (high : vertices P ≤ most) :
    ∃ Q ∈ parts.go F taken omitted spare most found, Q.Perm (P ++ taken) := by
  induction F generalizing P taken omitted spare most found with
  | nil =>
    obtain rfl : P = [] := List.eq_nil_iff_forall_not_mem.2 fun t => by
      simpa [List.count_eq_zero] using within t
    simp [parts.go]
  | cons t F ih =>
    simp only [parts.go, vertices_cons] at low ⊢
    by_cases mem : t ∈ P
    · have perm := List.perm_cons_erase mem
      have split : vertices P = size t + vertices (P.erase t) := by simp [vertices_perm perm]
      rw [if_pos ⟨by omega, by simpa [List.count_eq_zero] using fresh t mem⟩]
      refine (ih (P := P.erase t) (by grind) (fun s h => fresh s (List.mem_of_mem_erase h))
        (by omega) (by omega)).imp fun Q h => ⟨h.1, ?_⟩
      exact (h.2.trans List.perm_middle).trans (perm.symm.append_right _)
    · have within (s) : P.count s ≤ F.count s := by grind [List.count_eq_zero]
      have := vertices_mono within
      obtain ⟨Q, h, perm⟩ := ih (taken := taken) (omitted := t :: omitted) (found := found)
        (spare := spare - size t) within (by grind) (by omega) high
      exact ⟨Q, by grind [go_keeps], perm⟩

/-- Each sub-multiset within the bounds is among the parts. -/
theorem exists_mem_parts (within : ∀ t, P.count t ≤ F.count t) (low : least ≤ vertices P)
    (high : vertices P ≤ most) : ∃ Q ∈ parts F least most, Q.Perm P := by
  have := vertices_mono within
  rw [parts, if_neg (by omega)]
  simpa using go_finds (taken := []) (omitted := []) (found := []) within (by simp) (by omega) high

end Treecsf
