"""Adjacency and incidence matrices as text, with or without the names of rows and columns."""
