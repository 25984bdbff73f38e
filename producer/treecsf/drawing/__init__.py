"""Pictures of trees, for `csf draw`."""
