import Records.N41Cuts6.Part2

set_option maxHeartbeats 0 in
theorem Treecsf.part3 : Treecsf.search 41 6 8 3 = true :=
  Treecsf.search_of_aloud (by native_decide)
