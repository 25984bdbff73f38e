import Treecsf.Soundness
import Records.N43Cuts7.Part0
import Records.N43Cuts7.Part1
import Records.N43Cuts7.Part2
import Records.N43Cuts7.Part3
import Records.N43Cuts7.Part4
import Records.N43Cuts7.Part5
import Records.N43Cuts7.Part6
import Records.N43Cuts7.Part7

/-! `lake build Records.N43Cuts7` runs the parts of the search, and joins their answers. -/
namespace Treecsf

theorem allParts : ∀ part < 8, search 43 7 8 part = true
  | 0, _ => part0
  | 1, _ => part1
  | 2, _ => part2
  | 3, _ => part3
  | 4, _ => part4
  | 5, _ => part5
  | 6, _ => part6
  | 7, _ => part7
  | _ + 8, small => absurd small (Nat.not_lt.2 (Nat.le_add_left ..))

theorem cutsDistinguish_7_43 : CutsDistinguish 7 43 ∧ Distinguishes 43 :=
  have proved := sound_cuts (by decide) allParts
  ⟨proved, proved.distinguishes⟩

end Treecsf

-- The build fails unless the theorem rests on exactly these.
/-- info: 'Treecsf.cutsDistinguish_7_43' depends on axioms: [propext,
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
#print axioms Treecsf.cutsDistinguish_7_43

#print axioms Treecsf.cutsDistinguish_7_43
open Treecsf in #check cutsDistinguish_7_43
