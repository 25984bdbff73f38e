import Records.N41Cuts6.Part1

set_option maxHeartbeats 0 in
theorem Treecsf.part2 : Treecsf.search 41 6 8 2 = true :=
  Treecsf.search_of_aloud (by native_decide)
