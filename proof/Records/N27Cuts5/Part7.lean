import Records.N27Cuts5.Part6

set_option maxHeartbeats 0 in
theorem Treecsf.part7 : Treecsf.search 27 5 8 7 = true :=
  Treecsf.search_of_aloud (by native_decide)
