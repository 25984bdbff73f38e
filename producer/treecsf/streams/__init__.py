"""Long streams of graph6 and sparse6, in compiled code and with the results of the plain path."""
