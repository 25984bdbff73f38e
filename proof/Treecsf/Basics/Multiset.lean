import Program.Basics.Multiset
import Treecsf.Basics.Forest
import Treecsf.Basics.Lists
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

theorem vertices_minus (F G : Forest) :
    vertices (minus F G) + vertices G = vertices (minus G F) + vertices F := by
  simpa using vertices_congr (F := minus F G ++ G) (G := minus G F ++ F) fun t => by simp; omega

theorem size_le_minus (mem : t ∈ F) (absent : t ∉ G) : size t ≤ vertices (minus F G) :=
  size_le_vertices <| List.count_pos_iff.1 <| by simpa [List.count_eq_zero.2 absent]

variable {f : Word → Nat → List α}

private theorem go_keeps (h : y ∈ found) :
    y ∈ gatherParts.go f F omitted key spare wanted found := by
  induction F generalizing omitted key spare wanted found <;> grind [gatherParts.go, List.onto_eq]

private theorem go_finds (within : ∀ t, P.count t ≤ F.count t) (fresh : ∀ t ∈ P, t ∉ omitted)
    (low : vertices F < vertices P + spare) (high : vertices P ≤ wanted) :
    f (key + fingerprint P) (wanted - vertices P) ⊆
      gatherParts.go f F omitted key spare wanted found := by
  induction F generalizing P omitted key spare wanted found with
  | nil =>
    obtain rfl : P = [] := List.eq_nil_iff_forall_not_mem.2 fun t => by
      simpa [List.count_eq_zero] using within t
    have : key + fingerprint [] = key := by rw [fingerprint, total_nil]; grind only
    simp +contextual [gatherParts.go, this, List.subset_def]
  | cons t F ih =>
    simp only [gatherParts.go, vertices_cons] at low ⊢
    by_cases mem : t ∈ P
    · have perm := List.perm_cons_erase mem
      have split : vertices P = size t + vertices (P.erase t) := by simp [vertices_perm perm]
      rw [if_pos ⟨by omega, by simpa [List.count_eq_zero] using fresh t mem⟩, split,
        fingerprint_perm perm, fingerprint, total_cons, ← Lean.Grind.Semiring.add_assoc,
        ← Nat.sub_sub]
      exact ih (by grind) (fun s h => fresh s (List.mem_of_mem_erase h)) (by omega) (by omega)
    · have within (s) : P.count s ≤ F.count s := by grind [List.count_eq_zero]
      have := vertices_mono within
      have := ih (key := key) (omitted := t :: omitted) (found := found)
        (spare := spare - size t) within (by grind) (by omega) high
      grind [go_keeps]

/-- Each sub-multiset within the bounds is among the parts. -/
theorem subset_gatherParts (within : ∀ t, P.count t ≤ F.count t) (sum : vertices P + short = wanted)
    (lt : short < room) : f (key + fingerprint P) short ⊆ gatherParts F key wanted room f := by
  have := vertices_mono within
  obtain rfl : short = wanted - vertices P := by omega
  rw [gatherParts, given, if_pos (by omega)]
  exact go_finds within (by simp) (by omega) (by omega)

end Treecsf
