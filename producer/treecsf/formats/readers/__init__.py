"""One module for each format. Each opens with its grammar, and offers `read(source)`."""
