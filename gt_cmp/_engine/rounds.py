"""The rounds of search, merging and retirement that lead to the final partition.

The order of the merges does not matter, so all clusters can be served at once. A cluster is live
until it is known to be final. Each round grows the `cells` of the live clusters, merges those that
reach each other, and retires those that never can. docs/algorithm.rst has the proof.

A range is what the law gives. A reach is the longest distance that this range covers: the range
plus the tolerance for rounding, and a whole number if the edges have no lengths.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._support.numbers import Array
from ..errors import Message
from ..laws import Law
from ..laws._ranges import UNKNOWN_RANGE, Ranges, reach
from .by_name import vertex_name
from .cells import OPEN, Cells
from .network import Edges, Network
from .retirement import may_merge
from .search import Search
from .union_find import UnionFind, spanning_links

# Each union has a fixed cost, so it gets the edges of many chunks. This bounds its memory.
_CHUNKS_AT_ONCE = 32


@dataclass(frozen=True)
class Model:
    """All that defines the process but k_a. Arrays follow the network's vertices."""

    network: Network
    law: Law
    mass: Array
    allowed: Array
    multiply: bool


class Merges(NamedTuple):
    """Merges that were all possible at one moment: pairs of vertices, and their distances."""

    first: Array
    second: Array
    distance: Array


class Percolation:
    """The partition of one network, which each call of `advance` makes coarser."""

    def __init__(self, model: Model, record: bool = False) -> None:
        if record:  # Which of several equal merges is recorded must not depend on the tuning.
            model = replace(model, network=replace(model.network, shortcuts=False))
        self.model = model
        self.clusters = UnionFind(model.mass, model.multiply)
        self.ranges = Ranges(model.law)
        self.active = np.zeros(model.network.size, bool)
        self.roots: Array = np.zeros(0, np.intp)  # of the active clusters, in rising order
        self.history: list[Merges] | None = [] if record else None
        self._k_a = math.inf
        self._reach = np.zeros(model.network.size)  # by root
        self._search = Search(model.network)

    def advance(self, k_a: float, allowed: Array) -> None:
        """Merge to the end. From call to call `k_a` must not rise, nor `allowed` shrink."""
        new = self._activate(k_a, allowed)
        if self.model.network.lengths is None:
            self._merge_neighbours(new)
        self._run_rounds()
        if self.ranges.overflowed:
            self._check_that_overflow_changed_nothing()
        self.ranges.check_law()

    def ranges_of(self, roots: Array) -> Array:
        clusters = self.clusters
        return self.ranges.of(
            clusters.mass[roots], self._k_a, lambda i: clusters.log_mass(roots[i])
        )

    def largest(self) -> int:
        """The root of the cluster with most vertices; of equals, the lowest."""
        sizes = self.clusters.sizes(self.roots)
        return int(self.roots[sizes.argmax()]) if sizes.max(initial=1) > 1 else 0

    def _run_rounds(self) -> None:
        # Without lengths, neighbours are merged already so a reach of 1 is spent: it finds no more.
        spent = 1 if self.model.network.lengths is None else 0
        live = self._standing(self.roots)
        live = live[self._reach.take(live) > spent]
        if len(live) > 1:
            cells = self._first_cells(spent)
            while len(live) > 1:
                longest_merge = np.partition(self._reach.take(live), -2)[-2]
                cells.grow(min(cells.next_horizon(), longest_merge))
                self._merge(cells)
                live = self._retire(live, cells)
        self.roots = self._standing(self.roots)

    def _standing(self, roots: Array) -> Array:
        """Those of `roots` that have not been merged into another."""
        return roots[self.clusters.parent.take(roots) == roots]

    def _first_cells(self, spent: float) -> Cells:
        vertices = np.flatnonzero(self.active)
        roots = self.clusters.find(vertices)
        live = self._reach.take(roots) > spent
        return Cells(self.model.network, self._search, vertices[live], roots[live])

    def _activate(self, k_a: float, allowed: Array) -> Array:
        """Bring the ranges up to `k_a`, and return the vertices that become active."""
        mass = self.model.mass
        heavy_enough = mass >= self.ranges.lightest_active(k_a)
        new = np.flatnonzero(allowed & heavy_enough & ~self.active)
        changed = new if k_a == self._k_a else np.concatenate([self.roots, new])
        self._k_a = k_a
        self._update_reach(changed)
        new = new[self._reach.take(new) > 0]
        if self.model.multiply and (light := new[mass[new] < 1]).size:
            found = f", but {vertex_name(self.model.network, light[0])} has {mass[light[0]]:g}"
            demand = " must be at least 1 at active vertices when "
            raise ValueError(Message(("mass",), demand, ("combine", "product"), found))
        self.active[new] = True
        self.roots = np.sort(np.concatenate([self.roots, new]), kind="stable")
        return new

    def _merge_neighbours(self, new: Array) -> None:
        network = self.model.network
        # For a first or a large step, one pass over all edges beats looking them up by vertex.
        most = len(new) == len(self.roots) or 4 * len(new) > network.size
        if most and network.is_dense:
            # One edge a vertex joins nearly all that the others would, which a cheap test then
            # drops. That is the idea of Afforest (Sutton, Ben-Nun and Barak, IPDPS 2018).
            self._merge_along(network.edges(step=len(network.ends) // network.size), sift=False)
        self._merge_along(network.edges() if most else network.edges_at(new), network.is_dense)

    def _merge_along(self, chunks: Iterator[Edges], sift: bool) -> None:
        """Merge across the edges between active vertices. `sift` is for the cheap test."""
        active, parent = self.active, self.clusters.parent
        parts = (part.where(active.take(part.near) & active.take(part.far)) for part in chunks)
        if sift:
            parts = (part.where(parent.take(part.near) != parent.take(part.far)) for part in parts)
        while batch := [part[:2] for part in islice(parts, _CHUNKS_AT_ONCE)]:
            near, far = map(np.concatenate, zip(*batch, strict=True))
            self._unite(Merges(near, far, np.ones(len(near))))

    def _merge(self, cells: Cells) -> None:
        """Merge across the contacts until none is left that both sides reach."""
        find, reach, contacts = self.clusters.find, self._reach, cells.contacts
        if self.history is not None:  # Beyond the horizon, a shorter path may yet be found.
            contacts = contacts.at(np.flatnonzero(contacts.length <= cells.horizon))
        one, other = cells.cluster.take(contacts.near), cells.cluster.take(contacts.far)
        places: Array = np.arange(len(one))
        length = contacts.length
        while True:
            mutual = length <= np.minimum(reach.take(one), reach.take(other))
            if self.history is not None:
                mutual &= _shortest_of_either(one, other, length)
            if not mutual.any():
                return
            if self.history is None:
                self._update_reach(self.clusters.unite(one[mutual], other[mutual]))
            else:
                near, far, distance = contacts.at(places[mutual])
                self._unite(Merges(cells.source[near], cells.source[far], distance))
            one, other = find(one), find(other)
            apart = np.flatnonzero(one != other)
            places, length = places.take(apart), length.take(apart)
            one, other = one.take(apart), other.take(apart)

    def _retire(self, before: Array, cells: Cells) -> Array:
        """Return the clusters that stay live, and free the cells of the others."""
        roots = self.clusters.find(before)
        live = before[roots == before]
        number = np.empty(len(self.active), np.int32)  # by former root, the place in `live`
        number[live] = np.arange(len(live))
        number[before] = number.take(roots)

        near, far, length = cells.contacts
        one, other = number.take(cells.cluster.take(near)), number.take(cells.cluster.take(far))
        apart = one != other
        reach = self._reach.take(live)
        stays = may_merge(reach, one[apart], other[apart], length[apart], cells.horizon)
        if np.count_nonzero(stays) > 1:
            exposed = np.zeros(len(live), bool)
            exposed[number.take(cells.exposed())] = True
            stays &= exposed
            cells.update(before, np.where(stays.take(number.take(before)), roots, OPEN))
        return live[stays]

    def _unite(self, merges: Merges) -> None:
        one, other = self.clusters.find(merges.first), self.clusters.find(merges.second)
        if self.history is not None and (apart := np.flatnonzero(one != other)).size:
            links = apart[spanning_links(one[apart], other[apart])]
            self.history.append(Merges(*(column[links] for column in merges)))
        self._update_reach(self.clusters.unite(one, other))

    def _update_reach(self, roots: Array) -> None:
        longest = reach(self.ranges_of(roots))
        self._reach[roots] = np.floor(longest) if self.model.network.lengths is None else longest

    def _check_that_overflow_changed_nothing(self) -> None:
        """`Ranges` gave lower bounds where x overflowed. The upper ones must merge nothing more."""
        count = len(self.roots)
        self.ranges.upper_bound = True
        self._update_reach(self.roots)
        self._run_rounds()
        self.ranges.upper_bound = False
        self._update_reach(self.roots)
        if len(self.roots) != count:
            raise ValueError(UNKNOWN_RANGE)


def _shortest_of_either(one: Array, other: Array, length: Array) -> Array:
    """Which contacts are the shortest of one of their clusters.

    Only of those is it sure that the length is the distance between the two vertices.
    """
    clusters, position = np.unique(np.concatenate([one, other]), return_inverse=True)
    shortest = np.full(len(clusters), np.inf)
    np.minimum.at(shortest, position, np.tile(length, 2).astype(float))
    return (shortest[position].reshape(2, -1) == length).any(axis=0)
