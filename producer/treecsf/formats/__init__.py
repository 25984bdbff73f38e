"""The formats that trees are read from and written in."""
