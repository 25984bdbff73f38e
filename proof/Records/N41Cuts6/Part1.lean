import Records.N41Cuts6.Part0

set_option maxHeartbeats 0 in
theorem Treecsf.part1 : Treecsf.search 41 6 8 1 = true :=
  Treecsf.search_of_aloud (by native_decide)
