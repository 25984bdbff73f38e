import Treecsf.Examples.SixCuts
import Treecsf.Examples.Small

/-! All that `lake build` proves. -/
