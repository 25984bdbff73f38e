import Treecsf.Examples.FewCuts

/-! Two trees on 32 vertices that agree through five cuts. The pair is from A. Romman's collection
`aliromman/math`, `conjectures/RestrictedUMinimum`. -/
namespace Treecsf

theorem not_cutsDistinguish_5_32 : ¬ CutsDistinguish 5 32 :=
  Examples.not_cutsDistinguish
    (.ofLevels [0, 1, 1, 1, 2, 3, 1, 2, 2, 2, 2, 1, 2, 3, 2, 3,
      1, 2, 3, 2, 3, 3, 2, 3, 3, 3, 4, 2, 3, 3, 3, 4])
    (.ofLevels [0, 1, 1, 1, 2, 3, 1, 2, 2, 2, 3, 1, 2, 2, 2, 3,
      1, 2, 3, 2, 3, 3, 2, 3, 3, 3, 3, 2, 3, 4, 3, 4])
    (by native_decide)

end Treecsf
