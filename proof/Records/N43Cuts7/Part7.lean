import Records.N43Cuts7.Part6

set_option maxHeartbeats 0 in
theorem Treecsf.part7 : Treecsf.search 43 7 8 7 = true :=
  Treecsf.search_of_aloud (by native_decide)
