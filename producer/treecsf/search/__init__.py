"""The method that lists the rivals without visiting every tree (docs/method.md)."""
