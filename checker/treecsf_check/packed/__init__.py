"""The fast sweep."""
