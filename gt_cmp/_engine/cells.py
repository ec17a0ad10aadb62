"""Voronoi cells around the live clusters, which show who is near whom without a search for each.

A vertex belongs to the cell of its source: the nearest vertex of a live cluster. An edge between
the cells of two clusters is a contact, and a shortest path between clusters crosses only contacts
no longer than itself (Mehlhorn, Inf. Process. Lett. 27, 125, 1988). Our cells stop at a radius,
and are kept from round to round. A vertex in no cell is open.
"""

import math
from sys import float_info
from typing import NamedTuple

import numpy as np

from .._support.numbers import Array
from .network import Network
from .search import Search

OPEN = -1
# Sums of lengths round differently from the two ends of a path, so the radius has a margin.
_OVERLAP = 1 + 1e-9
# A round's fixed costs are those of a search of about this many vertices.
_OVERHEAD = 1000
# A round's passes over all vertices cost as much as searching one in this many of them.
_WIDE = 64


class Contacts(NamedTuple):
    """Edges between the cells of two clusters, and the length of the path across each."""

    near: Array
    far: Array
    length: Array

    def at(self, places: Array) -> "Contacts":
        return Contacts(*(column.take(places) for column in self))


class Cells:
    """`cluster` holds the root of each vertex's source, or OPEN. The rim is where cells can grow.

    The `horizon` is about twice the radius: a path of at most that length between two live clusters
    runs through cells alone.
    """

    def __init__(self, network: Network, search: Search, sources: Array, roots: Array) -> None:
        self._network, self._search = network, search
        self._weighted = network.lengths is not None
        self.cluster: Array = np.full(network.size, OPEN, np.int32)
        self.cluster[sources] = roots
        self.source = np.empty(network.size, np.int32)  # valid in the cells only
        self.source[sources] = sources
        self._unreached = math.inf if self._weighted else np.iinfo(np.int32).max
        self._distance = np.full(
            network.size, self._unreached, float if self._weighted else np.int32
        )
        self._distance[sources] = 0

        self._count = len(sources)  # of the vertices in cells
        self._rim = sources  # includes every vertex in a cell that has an open neighbour
        self._freed = sources[:0]  # by retired clusters; no other open one is within the radius
        self._gained = network.size // 4  # vertices that the last round added; at first, a guess
        self.contacts = Contacts(sources[:0], sources[:0], self._distance[:0])
        # Without lengths no other vertex lies at distance 0, and active neighbours are merged.
        self._radius: float = -1 if self._weighted else 0
        self.horizon: float = 0
        if self._weighted:
            self._scan(sources[:0], sources)

    def next_horizon(self) -> float:
        """How far the next round should look. Any rising choice gives the same clusters."""
        network, rim = self._network, self._rim
        if self.horizon == math.inf or rim.size == 0:
            return math.inf
        if self._weighted:
            # Small steps waste little ground, but pay only where a round has much to search.
            growth = 1.5 if self._gained > _OVERHEAD + len(rim) // 8 else 4
            across = (self._distance.take(rim) + network.longest(rim)).min()
            return max(growth * max(self.horizon, network.typical_length), float(across))
        # A layer is one more edge of radius. Take as many as would double the cells, but only one
        # if that alone adds a third, as on a small world, or a fair share of the whole network.
        layers = max(self._radius // 4, self._count // len(rim))
        if layers <= 2 or len(rim) > _OVERHEAD + network.size // _WIDE:
            layers = 1
        return 2 * (self._radius + layers) + 1

    def grow(self, horizon: float) -> None:
        """Extend the cells to half of `horizon`, and find the contacts that this makes."""
        if self._weighted:
            radius = min(horizon / 2 * _OVERLAP, float_info.max)
        else:
            # No path is longer than this, and the search counts its steps in 32 bits.
            radius = int(min(horizon, 2 * self._network.size)) // 2
            horizon = 2 * radius + 1
        if self._weighted or radius != self._radius + 1:
            new = self._fill(self._rim, radius)
        else:
            # On a small world one more layer is most of the graph, and slow to search. So search
            # only the freed vertices, up to the old radius, and read the new layer off the edges.
            again = self._fill(self._rim, self._radius)
            outer = np.concatenate([self._rim, again])
            outer = outer[self._distance.take(outer) == self._radius]
            new = np.concatenate([again, self._fill(outer, radius)])
        self._radius = radius
        self.horizon = horizon
        self._freed = new[:0]
        self._count, self._gained = self._count + len(new), len(new)
        self._scan(self._rim, new)

    def exposed(self) -> Array:
        """The clusters, with repeats, that border on an open vertex or on another cluster."""
        ends = np.concatenate([self._rim, self.contacts.near, self.contacts.far])
        return self.cluster.take(ends)

    def update(self, clusters: Array, successors: Array) -> None:
        """Hand the cells of each of `clusters` to its successor, which may be OPEN."""
        successor = np.empty(self._network.size + 1, np.int32)
        successor[clusters], successor[OPEN] = successors, OPEN
        cluster = successor.take(self.cluster)
        self._freed = np.flatnonzero((cluster == OPEN) & (self.cluster != OPEN))
        self.cluster, self._count = cluster, self._count - len(self._freed)
        self._distance[self._freed] = self._unreached

        near, far, _ = self.contacts
        one, other = cluster.take(near), cluster.take(far)
        on_rim = np.zeros(self._network.size, bool)
        on_rim[self._rim] = on_rim[near[other == OPEN]] = on_rim[far[one == OPEN]] = True
        on_rim[self._freed] = False
        self._rim = np.flatnonzero(on_rim)
        self.contacts = self.contacts.at(
            np.flatnonzero((one != other) & (one != OPEN) & (other != OPEN))
        )

    def _fill(self, rim: Array, radius: float) -> Array:
        """Extend the cells from `rim` up to `radius`, and return their new vertices."""
        distance, source = self._distance, self.source
        rim = self._able(rim, radius)
        if rim.size == 0:
            return rim
        # Direct neighbours are read off the edges, and graph-tool searches on from them.
        is_open = self.cluster == OPEN
        for edges in self._network.edges_from(rim, is_open):
            way = edges.across(distance)
            shorter = ((way < distance.take(edges.far)) & (way <= radius)).nonzero()[0]
            near, far = edges.near.take(shorter), edges.far.take(shorter)
            self._offer(far, source.take(near), way.take(shorter))
        new = np.flatnonzero(is_open & (distance <= radius))

        if (starts := self._able(new, radius)).size:
            ground = is_open
            if radius <= self._radius:  # Only freed vertices can be so near, and they may be few.
                ground = np.zeros(self._network.size, bool)
                ground[self._freed] = is_open.take(self._freed)
            reached, start, way = self._search.through(
                ground, starts, distance.take(starts), radius
            )
            nearer = np.flatnonzero(way < distance.take(reached))
            reached = reached.take(nearer)
            source[reached], distance[reached] = source.take(start.take(nearer)), way.take(nearer)
            new = np.flatnonzero(is_open & (distance <= radius))
        self.cluster[new] = self.cluster.take(source.take(new))
        return new

    def _able(self, vertices: Array, radius: float) -> Array:
        """Those of `vertices` that may have an edge which ends within `radius`."""
        return vertices[self._distance.take(vertices) + self._network.shortest(vertices) <= radius]

    def _offer(self, vertices: Array, sources: Array, ways: Array) -> None:
        """Give each of `vertices`, which may repeat, its shortest way and that way's source."""
        self._distance[vertices], self.source[vertices] = ways, sources
        shorter = np.flatnonzero(ways < self._distance.take(vertices))
        if shorter.size:
            shorter = shorter.take(np.argsort(-ways.take(shorter)))  # The last to write stays.
            vertices = vertices.take(shorter)
            self._distance[vertices], self.source[vertices] = ways[shorter], sources[shorter]

    def _scan(self, rim: Array, new: Array) -> None:
        """Bring the contacts and the rim up to date with the `new` vertices beyond `rim`."""
        network, cluster, distance = self._network, self.cluster, self._distance
        touched = np.concatenate([rim, new])
        # To find a contact, it is enough to read the edges at one of its ends. So if one cluster,
        # the giant, owns most of the vertices, skip those: the other end is another cluster's.
        # Otherwise skip the old rim, since one end is new. But a skipped vertex may stay on the
        # rim for nothing, so read the old rim too once it is twice as large as what is new.
        sample = np.sort(cluster.take(touched[:: 1 + len(touched) // 64]))
        giant = sample[len(sample) // 2] if sample.size else OPEN
        if 2 * np.count_nonzero(sample == giant) > len(sample):
            is_seen = cluster.take(touched) != giant
        else:
            is_seen = np.arange(len(touched)) >= (len(rim) if 2 * len(new) > len(rim) else 0)
        seen, unseen = touched[is_seen], touched[~is_seen]

        on_rim = np.zeros(network.size, bool)
        on_rim[unseen[distance.take(unseen) + network.longest(unseen) > self._radius]] = True
        scanned = np.zeros(network.size, bool)
        scanned[seen] = True
        old = self.contacts
        found = [old.at(np.flatnonzero(~(scanned.take(old.near) | scanned.take(old.far))))]
        for edges in network.edges_from(seen):
            edges = edges.where(cluster.take(edges.near) != cluster.take(edges.far))
            is_open = cluster.take(edges.far) == OPEN
            on_rim[edges.near[is_open]] = True
            edges = edges.where(~is_open & ((edges.near < edges.far) | ~scanned.take(edges.far)))
            length = edges.across(distance) + distance.take(edges.far)
            found.append(Contacts(edges.near, edges.far, length))
        self._rim = np.flatnonzero(on_rim)
        self.contacts = Contacts(*map(np.concatenate, zip(*found, strict=True)))
        if self._rim.size == 0:
            self.horizon = math.inf
