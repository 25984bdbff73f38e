import Records.N27Cuts5.Part2

set_option maxHeartbeats 0 in
theorem Treecsf.part3 : Treecsf.search 27 5 8 3 = true :=
  Treecsf.search_of_aloud (by native_decide)
