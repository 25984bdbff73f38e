"""The function of one tree: its residues, its exact expansion and their notation."""
