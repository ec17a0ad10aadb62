"""What a drawing or a map joins by lines: the edges, and the merges of a partition."""

from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .._engine.network import Network
from .._support.numbers import Array
from ..clusters import cmp_partition
from ..partition import Partition, check_partition


class MergeLinks:
    """Pairs of positions among the visible vertices. Merges are computed if there are none."""

    def __init__(self, partition: Partition) -> None:
        check_partition(partition)
        self.partition = _with_merges(partition)
        self.network = network = Network.of(partition.graph)
        merges = self.partition.merges
        assert merges is not None
        self._merges = np.searchsorted(network.vertices, [merges["u"], merges["v"]]).T
        key = np.array([network.size, 1], np.int64)
        ends = np.sort(np.column_stack([network.tails, network.heads]))
        edges = np.unique(ends[ends[:, 0] != ends[:, 1]] @ key)
        self.edges = np.column_stack(np.divmod(edges, network.size))
        self._distant = ~np.isin(np.sort(self._merges) @ key, edges)

    def distant(self, count: int | None = None) -> Array:
        """Those of the first `count` merges that follow no edge."""
        return self._merges[:count][self._distant[:count]]

    def clusters(self, count: int) -> Array:
        """Each vertex's cluster after `count` merges."""
        shape = self.network.size, self.network.size
        joined = coo_array((np.ones(count), tuple(self._merges[:count].T)), shape=shape)
        return connected_components(joined, directed=False)[1]


def _with_merges(p: Partition) -> Partition:
    if p.merges is not None:
        return p
    model: dict[str, Any] = {"mass": p.mass, "active": p.active, "combine": p.combine}
    model["weights"] = False if p.weights is None else p.weights
    again = cmp_partition(p.graph, p.k_a, p.law, merges=True, **model)
    if not np.array_equal(again.label.a, p.label.a):
        raise ValueError("partition is out of date, since its graph or weights have changed")
    return again
