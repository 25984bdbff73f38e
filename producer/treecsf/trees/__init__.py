"""Trees: level sequences, named graphs and enumeration."""
