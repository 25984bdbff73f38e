import Records.N43Cuts7.Part5

set_option maxHeartbeats 0 in
theorem Treecsf.part6 : Treecsf.search 43 7 8 6 = true :=
  Treecsf.search_of_aloud (by native_decide)
