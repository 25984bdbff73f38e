import Treecsf.Examples.FewCuts

/-! Two trees on 42 vertices that agree through six cuts. The pair is from A. Romman's collection
`aliromman/math`, `conjectures/RestrictedUMinimum`. -/
namespace Treecsf

theorem not_cutsDistinguish_6_42 : ¬ CutsDistinguish 6 42 :=
  Examples.not_cutsDistinguish
    (.ofLevels [0, 1, 2, 2, 2, 2, 1, 2, 3, 2, 3, 1, 2, 2, 2, 2, 1, 2, 3, 2, 3,
      1, 2, 3, 3, 3, 4, 2, 3, 3, 3, 4, 2, 3, 3, 3, 4, 2, 3, 3, 3, 4])
    (.ofLevels [0, 1, 2, 2, 2, 2, 1, 2, 3, 2, 3, 1, 2, 2, 2, 3, 1, 2, 2, 2, 3,
      1, 2, 3, 3, 3, 4, 2, 3, 3, 3, 4, 2, 3, 3, 3, 3, 2, 3, 4, 3, 4])
    (by native_decide)

end Treecsf
