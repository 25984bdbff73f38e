import Program.Basics.Multiset
import Treecsf.Basics.Forest
import Treecsf.Basics.Lists
import Treecsf.Basics.Word

/-! The operations on forests, in terms of counts. -/
namespace Treecsf
variable {F G H P : Forest}

/-- What `F` has more of than `G`. -/
def minus : (F G : Forest) → Forest
  | [], _ => []
  | t :: F, G => if lacks G t F then t :: minus F G else minus F G

@[simp] theorem copies_eq : copies t F = F.count t := by
  suffices ∀ n, F.foldl (fun n s => if s = t then n + 1 else n) n = n + F.count t by
    simpa [copies] using this 0
  induction F <;> grind

@[simp] theorem holds_eq : holds t F = decide (t ∈ F) := by induction F <;> grind [holds]

@[simp] theorem remove_eq : remove t F = F.erase t := by induction F <;> grind [remove]

theorem lacks_iff : lacks G t F ↔ G.count t ≤ F.count t := by simp +contextual [lacks]

@[simp] theorem count_minus : (minus F G).count t = F.count t - G.count t := by
  induction F <;> grind [minus, lacks_iff]

@[simp] theorem excess_eq : excess F G = vertices (minus F G) := by
  induction F <;> grind [minus, excess, vertices_cons, vertices_nil]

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

/-- The trees that a test finds absent from `G` are part of what `G` lacks. -/
theorem vertices_absent_le {present : Tree → Bool} (h : ∀ t ∈ G, present t) :
    vertices (F.filter (!present ·)) ≤ vertices (minus F G) :=
  vertices_mono fun t => by
    by_cases mem : t ∈ G
    · simp [List.count_eq_zero.2 (show t ∉ F.filter (!present ·) by simp [h t mem])]
    · simpa [List.count_eq_zero.2 mem] using List.filter_sublist.count_le t

end Treecsf
