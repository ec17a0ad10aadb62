"""Tables of vertices: their layout, their column of ids, and joining one to a network."""
