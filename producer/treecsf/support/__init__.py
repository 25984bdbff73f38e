"""What knows nothing of trees: files, sizes, memory and compiling."""
