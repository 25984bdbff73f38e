"""Certificates: their parts, and writing, reading and searching them."""
