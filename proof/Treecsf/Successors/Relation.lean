import Program.Successors.Relations
import Treecsf.Basics.Lists

/-! Relations, whatever the order of their classes. -/
namespace Treecsf

/-- `r` has the classes `us` on the left, and `vs` on the right. -/
def Relation.Is (r : Relation) (us vs : Classes) : Prop := r.1.Perm us ∧ r.2.Perm vs

theorem Relation.Is.perm {r : Relation} (h : r.Is us vs) (left : us.Perm us')
    (right : vs.Perm vs') : r.Is us' vs' :=
  ⟨h.1.trans left, h.2.trans right⟩

theorem Relation.exists_mem_of (h : ∀ u ∈ us, u ∉ vs) : ∃ r ∈ Relation.of us vs, r.Is us vs :=
  ⟨_, mem_given.2 ⟨by simpa, List.mem_singleton_self _⟩,
    (sortBy_spec ..).1, (sortBy_spec ..).1⟩

end Treecsf
