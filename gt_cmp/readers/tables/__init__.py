"""Rows of fields: edge lists, matrices and adjacency lists."""
