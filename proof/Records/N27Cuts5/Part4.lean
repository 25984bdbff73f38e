import Records.N27Cuts5.Part3

set_option maxHeartbeats 0 in
theorem Treecsf.part4 : Treecsf.search 27 5 8 4 = true :=
  Treecsf.search_of_aloud (by native_decide)
