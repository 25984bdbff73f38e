import Records.N43Cuts7.Part4

set_option maxHeartbeats 0 in
theorem Treecsf.part5 : Treecsf.search 43 7 8 5 = true :=
  Treecsf.search_of_aloud (by native_decide)
