import Records.N27Cuts5.Part1

set_option maxHeartbeats 0 in
theorem Treecsf.part2 : Treecsf.search 27 5 8 2 = true :=
  Treecsf.search_of_aloud (by native_decide)
