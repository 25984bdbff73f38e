"""The pieces of grammar that several formats share."""
