import Records.N27Cuts5.Part5

set_option maxHeartbeats 0 in
theorem Treecsf.part6 : Treecsf.search 27 5 8 6 = true :=
  Treecsf.search_of_aloud (by native_decide)
