"""Edge lists: one edge a row."""

from ._ends import find_ends
from ._read import edge_network, read_edge_list, refuse_transposed

__all__ = ["edge_network", "find_ends", "read_edge_list", "refuse_transposed"]
