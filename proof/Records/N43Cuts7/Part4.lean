import Records.N43Cuts7.Part3

set_option maxHeartbeats 0 in
theorem Treecsf.part4 : Treecsf.search 43 7 8 4 = true :=
  Treecsf.search_of_aloud (by native_decide)
