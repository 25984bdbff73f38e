"""The streaming reader, with the limits of the format."""
