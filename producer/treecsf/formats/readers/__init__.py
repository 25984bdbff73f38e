"""One module for each family of formats. Each opens with the grammars that it reads."""
