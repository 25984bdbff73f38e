import Records.N41Cuts6.Part5

set_option maxHeartbeats 0 in
theorem Treecsf.part6 : Treecsf.search 41 6 8 6 = true :=
  Treecsf.search_of_aloud (by native_decide)
