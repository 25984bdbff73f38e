import Treecsf.Examples.SixCuts
import Treecsf.Examples.Small
import Treecsf.FiveCuts
import Treecsf.Theorem

/-! All that `lake build` proves. -/
