import Program.Report

set_option maxHeartbeats 0 in
theorem Treecsf.part0 : Treecsf.search 27 5 8 0 = true :=
  Treecsf.search_of_aloud (by native_decide)
