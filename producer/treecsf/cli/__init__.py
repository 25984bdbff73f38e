"""The commands `produce` and `csf`: they parse, call and print."""
