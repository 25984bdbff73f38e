import Records.N27Cuts5.Part0

set_option maxHeartbeats 0 in
theorem Treecsf.part1 : Treecsf.search 27 5 8 1 = true :=
  Treecsf.search_of_aloud (by native_decide)
