"""The visible part of a graph as arrays, with its vertices numbered from 0."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, pairwise, repeat
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from .._support.compat import Graph, is_filtered
from .._support.numbers import Array, as_list

# Temporary arrays of so many entries stay in the processor's cache, and their memory is reused.
_EDGES_AT_ONCE = 1 << 15
_VERTICES_AT_ONCE = 1 << 13
# A graph counts as dense, and gets shortcuts, if it has more edges than so many a vertex, plus a
# few. They trade work for look-ups by vertex, which pays only while those stay in the cache.
_DENSE = 3
_FEW_EDGES = 10_000
_CACHED_VERTICES = 1 << 18
_PASSES_BEFORE_SORTING = 6  # They cost about as much as the sorting.
# Vertices are counted in 32 bits, and so are those that a search adds to them.
MOST_VERTICES = 2**30 - 1


class Edges(NamedTuple):
    """Edges as seen from one end. Without `lengths`, each has length 1."""

    near: Array
    far: Array
    lengths: Array | None

    def where(self, chosen: Array) -> "Edges":
        places = chosen.nonzero()[0]
        lengths = None if self.lengths is None else self.lengths.take(places)
        return Edges(self.near.take(places), self.far.take(places), lengths)

    def across(self, distance: Array) -> Array:
        """The distances of the far ends by way of the near ones, from `distance` by vertex."""
        return distance.take(self.near) + (1 if self.lengths is None else self.lengths)


@dataclass(frozen=True)
class Network:
    """Edge i joins `tails[i]` and `heads[i]`, and has length `lengths[i]`, or else 1."""

    graph: Graph
    vertices: Array  # the index in `graph` of each of our vertices
    ends: Array  # a row for each edge
    lengths: Array | None
    shortcuts: bool = True  # whether to take those for a dense graph
    _passes: Iterator[int] = field(default_factory=count, init=False)

    @classmethod
    def of(cls, g: Graph, length_by_edge_index: Array | None = None) -> Self:
        lengths = None
        if length_by_edge_index is None:
            edges = g.get_edges()
        else:
            edges = g.get_edges([g.edge_index])
            lengths = length_by_edge_index[edges[:, 2].astype(np.intp)].astype(float)
        ends = edges[:, :2].astype(np.int32, order="C")
        del edges

        total = g.num_vertices(ignore_filter=True)
        if g.num_vertices() == total:
            return cls(g, np.arange(total, dtype=np.int32), ends, lengths)
        vertices = g.get_vertices().astype(np.int32)
        number = np.empty(total, np.int32)
        number[vertices] = np.arange(len(vertices))
        return cls(g, vertices, number[ends], lengths)

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def is_dense(self) -> bool:
        many = len(self.ends) > _DENSE * self.size + _FEW_EDGES
        return self.shortcuts and many and self.size < _CACHED_VERTICES

    @property
    def tails(self) -> Array:
        return self.ends[:, 0]

    @property
    def heads(self) -> Array:
        return self.ends[:, 1]

    def degrees(self) -> Array:
        """Total degrees as graph-tool counts them: every parallel edge, and a loop twice."""
        if is_filtered(self.graph):  # graph-tool would go through the hidden edges too.
            return np.bincount(self.ends.ravel(), minlength=self.size)
        return self.graph.get_total_degrees(self.vertices).astype(np.int64)

    def edges(self, step: int = 1) -> Iterator[Edges]:
        """Every edge once, or one in `step`, chunk by chunk."""
        ends = self.ends[::step]
        lengths = None if self.lengths is None else self.lengths[::step]
        for chunk in _chunks(len(ends), _EDGES_AT_ONCE):
            near, far = ends[chunk].T.astype(np.intp, order="C")
            yield Edges(near, far, None if lengths is None else lengths[chunk])

    def edges_from(self, vertices: Array, wanted: Array | None = None) -> Iterator[Edges]:
        """As `edges_at`, in any order. It may leave out those whose far end is not `wanted`."""
        # A dense graph mostly takes a round or two, for which sorting its edges does not pay.
        if not self.is_dense or next(self._passes) >= _PASSES_BEFORE_SORTING:
            yield from self.edges_at(vertices)
            return
        chosen = np.zeros(self.size, bool)
        chosen[vertices] = True
        for tails, heads, lengths in self.edges():
            for near, far in (tails, heads), (heads, tails):
                fits = chosen.take(near) if wanted is None else chosen.take(near) & wanted.take(far)
                yield Edges(near, far, lengths).where(fits)

    def edges_at(self, vertices: Array) -> Iterator[Edges]:
        """The edges at each of `vertices` in turn, chunk by chunk."""
        starts, neighbours, lengths = self._adjacency
        for chunk in _chunks(len(vertices), _VERTICES_AT_ONCE // (4 if self.is_dense else 1)):
            centres = vertices[chunk].astype(np.intp, copy=False)
            ends = starts[1:].take(centres)
            degrees = np.subtract(ends, starts.take(centres), dtype=np.intp)
            row = np.arange(len(centres)).repeat(degrees)
            places = (ends - degrees.cumsum()).take(row)
            places += np.arange(len(row))
            far = neighbours.take(places).astype(np.intp)
            yield Edges(centres.take(row), far, None if lengths is None else lengths.take(places))

    def neighbour_lists(self) -> list[tuple[tuple[float, int], ...]]:
        """For each vertex the length and the far end of its edges, for a loop in plain Python."""
        starts, neighbours, lengths = self._adjacency
        far = as_list(np.arange(self.size).astype(object)[neighbours])  # One int object a vertex.
        pairs = tuple(zip(repeat(1.0) if lengths is None else as_list(lengths), far, strict=False))
        return [pairs[start:stop] for start, stop in pairwise(as_list(starts))]

    def components(self) -> Array:
        """A number from 0 for the connected component of each vertex."""
        return connected_components(self._matrix(), directed=False)[1].astype(np.intp)

    def renumbered_by_nearness(self) -> tuple[Array, "Network"]:
        """An order of the vertices in which neighbours are close, and the network in that order."""
        order = reverse_cuthill_mckee(self._matrix()) if self.size else self.vertices
        number = np.empty(self.size, np.int32)
        number[order] = np.arange(self.size)
        return order, replace(self, vertices=self.vertices[order], ends=number[self.ends])

    def shortest(self, vertices: Array) -> Array | int:
        """The length of the shortest edge at each of `vertices`."""
        return 1 if self.lengths is None else self._extremes[0].take(vertices)

    def longest(self, vertices: Array) -> Array | int:
        """The length of the longest edge at each of `vertices`."""
        return 1 if self.lengths is None else self._extremes[1].take(vertices)

    @cached_property
    def typical_length(self) -> float:
        if self.lengths is None or self.lengths.size == 0:
            return 1
        sample = np.sort(self.lengths[:: 1 + len(self.lengths) // 1000])
        return float(sample[len(sample) // 2])

    def _matrix(self) -> csr_array:
        entries = np.ones(len(self.tails), bool), (self.tails, self.heads)
        return csr_array(entries, shape=(self.size, self.size))

    @cached_property
    def _extremes(self) -> Array:
        starts, _, lengths = self._adjacency
        extremes, used = np.zeros((2, self.size)), np.flatnonzero(np.diff(starts))
        if lengths is not None and used.size:
            extremes[0, used] = np.minimum.reduceat(lengths, starts[used])
            extremes[1, used] = np.maximum.reduceat(lengths, starts[used])
        return extremes

    @cached_property
    def _adjacency(self) -> tuple[Array, Array, Array | None]:
        """Where each vertex's neighbours start, the neighbours, and the lengths to them."""
        # Transposing the incidence matrix is a counting sort of the edges' ends.
        count = len(self.tails)
        others = np.column_stack([self.heads, self.tails]).ravel()
        rows = np.arange(0, 2 * count + 1, 2, dtype=np.int32 if count < 10**9 else np.int64)
        by_vertex = csr_array((others, self.ends.ravel(), rows), shape=(count, self.size)).tocsc()
        lengths = None if self.lengths is None else self.lengths.take(by_vertex.indices)
        return by_vertex.indptr, by_vertex.data, lengths


def _chunks(total: int, size: int) -> Iterator[slice]:
    """Slices of `size` that cover `total` entries, and one empty slice if there are none."""
    return (slice(start, start + size) for start in range(0, total or 1, size))
