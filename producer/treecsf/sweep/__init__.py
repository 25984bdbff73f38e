"""The first round over all trees: tables of forests, and the kernels that sweep a shard."""
