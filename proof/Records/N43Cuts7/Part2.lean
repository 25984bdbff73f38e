import Records.N43Cuts7.Part1

set_option maxHeartbeats 0 in
theorem Treecsf.part2 : Treecsf.search 43 7 8 2 = true :=
  Treecsf.search_of_aloud (by native_decide)
