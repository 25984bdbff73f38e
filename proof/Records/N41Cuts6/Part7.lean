import Records.N41Cuts6.Part6

set_option maxHeartbeats 0 in
theorem Treecsf.part7 : Treecsf.search 41 6 8 7 = true :=
  Treecsf.search_of_aloud (by native_decide)
