import Records.N43Cuts7.Part0

set_option maxHeartbeats 0 in
theorem Treecsf.part1 : Treecsf.search 43 7 8 1 = true :=
  Treecsf.search_of_aloud (by native_decide)
