import Records.N43Cuts7.Part2

set_option maxHeartbeats 0 in
theorem Treecsf.part3 : Treecsf.search 43 7 8 3 = true :=
  Treecsf.search_of_aloud (by native_decide)
