import Records.N27Cuts5.Part4

set_option maxHeartbeats 0 in
theorem Treecsf.part5 : Treecsf.search 27 5 8 5 = true :=
  Treecsf.search_of_aloud (by native_decide)
