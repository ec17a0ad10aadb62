"""The vertices and edges of a held graph. A worker builds one model, and copies it for each sample.

Removed edges leave gaps among the edge indices, and a new edge takes its index from there. In the
model, a loop on a spare vertex holds each gap. A copy removes the spare vertices in such an order
that its new edges get the same indices as they would in the caller's graph.
"""

from typing import Any, NamedTuple

import numpy as np

from ..._support.compat import Graph, GraphView
from ..._support.numbers import Array, as_list


class Structure(NamedTuple):
    """A graph without its maps, filters and direction."""

    vertices: int
    indices: int  # The edges and the gaps together.
    # The source and the target, and the index, of each edge in the graph's order.
    ends: Array
    numbers: Array
    # The gaps that new edges would take, in that order. graph-tool 2.45 leaves some out for good.
    free: Array

    @staticmethod
    def of(g: Graph) -> "Structure":
        # All that `g` and its parent hold, with each edge as it was added.
        skipped = {"skip_properties": True, "skip_vfilt": True, "skip_efilt": True}
        whole = GraphView(g.base, directed=True, **skipped)
        whole.set_reversed(False)
        counts = whole.num_vertices(), whole.edge_index_range
        kind = np.int32 if sum(counts) < 2**31 else np.int64
        table = whole.get_edges([whole.edge_index]).reshape(-1, 3).astype(kind)
        return Structure(*counts, table[:, :2], table[:, 2], _free_indices(whole).astype(kind))

    def describes(self, g: Graph) -> bool:
        found = Structure.of(g)
        return found[:2] == self[:2] and all(map(np.array_equal, found[2:], self[2:]))

    def model(self) -> Graph:
        """A graph with these edges, their indices and their order, and a loop for each gap."""
        by_index = np.full((self.indices, 2), self.vertices, self.ends.dtype)
        by_index[self.numbers] = self.ends
        by_index[self.free] += 1 + np.arange(len(self.free))[:, None]
        g = Graph()
        g.add_vertex(self.vertices + 1 + len(self.free))
        if self.indices:
            g.add_edge_list(by_index)
        # A vertex lists its edges by rising index, unless one took the place of a removed edge.
        # From there on each is removed and added again: it goes last, and takes the one free index.
        source, index = self.ends[:, 0], self.numbers
        falls = np.cumsum(np.diff(index, prepend=index[:1]) < 0, dtype=index.dtype)
        late = falls > falls[np.searchsorted(source, source)]
        if late.any():
            by_number = {g.edge_index[edge]: edge for edge in g.edges()}
            for tail, head, number in as_list(np.c_[self.ends, index][late]):
                g.remove_edge(by_number[number])
                g.add_edge(tail, head)
        if not self.describes(self.copy(g)):  # graph-tool does not promise that.
            raise RuntimeError(
                "this graph-tool cannot rebuild the experiment's graph with the same edge indices; "
                "call g.reindex_edges() before you make any edge map, or build g in the experiment"
            )
        return g

    def copy(self, model: Graph, cls: Any = Graph) -> Graph:
        """A new graph of class `cls` that has this structure, from its `model`."""
        g = cls.__new__(cls)
        Graph.__init__(g, model)
        if len(self.free):
            # The vertices go from the last to the first, and the last index freed is taken first.
            Graph.set_fast_edge_removal(g, True)  # Without it, graph-tool 2.45 frees none.
            Graph.remove_vertex(g, self.vertices + 1 + np.arange(len(self.free)), fast=True)
            Graph.set_fast_edge_removal(g, False)
        Graph.remove_vertex(g, self.vertices, fast=True)
        return g


def _free_indices(whole: Graph) -> Array:
    """graph-tool does not tell them, so edges are added to a copy."""
    if not (gaps := whole.edge_index_range - whole.num_edges()):
        return np.arange(0)
    trial = Graph(whole)
    spare = int(trial.add_vertex())
    trial.add_edge_list(np.full((gaps, 2), spare))
    taken = trial.get_out_edges(spare, [trial.edge_index])[:, 2]
    return taken[taken < whole.edge_index_range]
