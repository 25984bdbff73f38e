import Records.N41Cuts6.Part4

set_option maxHeartbeats 0 in
theorem Treecsf.part5 : Treecsf.search 41 6 8 5 = true :=
  Treecsf.search_of_aloud (by native_decide)
