"""The method that visits every tree: tables of forests, and kernels that sweep a shard."""
