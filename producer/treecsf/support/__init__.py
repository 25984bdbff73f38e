"""What knows nothing of trees: files, sizes and compiling."""
