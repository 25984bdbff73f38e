import Treecsf.Soundness
import Records.N27Cuts5.Part0
import Records.N27Cuts5.Part1
import Records.N27Cuts5.Part2
import Records.N27Cuts5.Part3
import Records.N27Cuts5.Part4
import Records.N27Cuts5.Part5
import Records.N27Cuts5.Part6
import Records.N27Cuts5.Part7

/-! `lake build Records.N27Cuts5` runs the parts of the search, and joins their answers. -/
namespace Treecsf

theorem allParts : ∀ part < 8, search 27 5 8 part = true
  | 0, _ => part0
  | 1, _ => part1
  | 2, _ => part2
  | 3, _ => part3
  | 4, _ => part4
  | 5, _ => part5
  | 6, _ => part6
  | 7, _ => part7
  | _ + 8, small => absurd small (Nat.not_lt.2 (Nat.le_add_left ..))

theorem cutsDistinguish_5_27 : CutsDistinguish 5 27 ∧ Distinguishes 27 :=
  have proved := sound_cuts (by decide) allParts
  ⟨proved, proved.distinguishes⟩

end Treecsf

-- The build fails unless the theorem rests on exactly these.
/-- info: 'Treecsf.cutsDistinguish_5_27' depends on axioms: [propext,
 Classical.choice,
 Quot.sound,
 Treecsf.part0._native.native_decide.ax_1_1,
 Treecsf.part1._native.native_decide.ax_1_1,
 Treecsf.part2._native.native_decide.ax_1_1,
 Treecsf.part3._native.native_decide.ax_1_1,
 Treecsf.part4._native.native_decide.ax_1_1,
 Treecsf.part5._native.native_decide.ax_1_1,
 Treecsf.part6._native.native_decide.ax_1_1,
 Treecsf.part7._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in
#print axioms Treecsf.cutsDistinguish_5_27

#print axioms Treecsf.cutsDistinguish_5_27
open Treecsf in #check cutsDistinguish_5_27
