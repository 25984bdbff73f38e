"""Workers, cluster, memory, receipts, progress and records."""
