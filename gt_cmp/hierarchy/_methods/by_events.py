"""The forest for any lengths, one merge after another. docs/hierarchy-method.rst has the proof."""

import gc
import math
from bisect import bisect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np

from ..._engine.network import Network
from ..._support.numbers import Array, as_list
from ..._support.progress import progress
from .._forest import Links, sorting_order
from .clocks import ALWAYS, LADDER, NEVER, Clock, InReach

Heap = list[tuple[float, int]]  # of a distance or a time, and a vertex

_MOST_EDGES = 16


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The work makes millions of objects and no cycles. Looking for some adds a fifth to it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def links(clock: Clock, activation: InReach) -> Links:
    """The merges of vertices that become active at these times, and then reach so far."""
    # The work is bound by memory, so neighbours had better be near each other there too.
    vertices, network = clock.model.network.renumbered_by_nearness()
    mass, start = clock.model.mass[vertices], activation.time[vertices]
    order = sorting_order(start)[: np.count_nonzero(start < NEVER)]
    with progress(len(order), " merges") as step:
        events, reach = _Events(network, mass, clock, step), float(activation.longest)
        for vertex, time in zip(as_list(order), as_list(start[order]), strict=True):
            events.run_until(time)
            events.activate(vertex, time, reach)
        events.run_until(NEVER)
    first, second, time = np.array(events.links).reshape(-1, 3).T
    return Links(first.astype(np.intp), second.astype(np.intp), time).renamed(vertices)


def _split_hubs(edges: list[tuple[tuple[float, int], ...]]) -> None:
    """Let a search take the edges of a hub a few at a time, the shortest first.

    Else each of its neighbours would list all the others. The rest of the edges start from a
    new vertex, which is never active and lies as far along as the shortest of them.
    """
    for vertex in [vertex for vertex, own in enumerate(edges) if len(own) > _MOST_EDGES]:
        ordered, along = sorted(edges[vertex]), 0.0
        for stop in range(_MOST_EDGES, len(ordered) + _MOST_EDGES, _MOST_EDGES):
            onward = [(length, len(edges)) for length, _ in ordered[stop : stop + 1]]
            part = ordered[stop - _MOST_EDGES : stop] + onward
            edges[vertex] = tuple((length - along, far) for length, far in part)
            if onward:
                along, vertex = onward[0]
                edges.append(())


class _Search:
    """A Dijkstra search from all members of a cluster, which goes on as its range grows."""

    __slots__ = ("front", "radius", "seen")

    def __init__(self) -> None:
        self.seen: dict[int, float] = {}
        self.front: Heap = []
        self.radius = 0.0  # how far it goes, which is a little beyond the range

    def start_from(self, vertices: list[int]) -> None:
        for vertex in vertices:
            self.seen[vertex] = 0.0
            heappush(self.front, (0.0, vertex))

    def joined(self, other: "_Search") -> "_Search":
        """The larger of the two, with the smaller added to it."""
        if len(self.seen) < len(other.seen):
            return other.joined(self)
        seen, known, inf = self.seen, self.seen.get, math.inf
        for entry in other.front:
            if entry[0] < known(entry[1], inf):
                heappush(self.front, entry)
        for vertex, distance in other.seen.items():
            if distance < known(vertex, inf):
                seen[vertex] = distance
        self.radius = max(self.radius, other.radius)
        return self


class _Cluster:
    """`unsearched` are the members that its `search` has yet to start from."""

    __slots__ = ("contacts", "due", "log_mass", "mass", "members", "reach", "search", "unsearched")

    def __init__(self, vertex: int, mass: float, reach: float, contacts: Heap) -> None:
        self.members, self.unsearched = [vertex], [vertex]
        self.mass, self.log_mass = mass, math.log(mass) if mass else -math.inf
        self.reach = reach  # the longest distance that it is known to reach
        self.search: _Search | None = None
        self.contacts = contacts  # active vertices at known distances, which it has yet to reach
        self.due = NEVER  # its time on the agenda


class _Events:
    """The clusters at one time, and the agenda of the times at which each has more to do."""

    def __init__(
        self, network: Network, mass: Array, clock: Clock, step: Callable[[], object]
    ) -> None:
        self.links: list[tuple[int, int, float]] = []
        self._clock, self._step = clock, step
        self._mass, self._multiply = as_list(mass), clock.model.multiply
        self._edges = network.neighbour_lists()
        _split_hubs(self._edges)
        self._cluster_of: list[Any] = [None] * len(self._edges)  # a _Cluster once it is active
        # The clusters whose searches have passed a vertex that is not yet active.
        self._visitors: list[list[int]] = [[] for _ in self._edges]
        # One cluster of each component need not search, since the others find it.
        self._component = as_list(network.components())
        self._heaviest: dict[int, int] = {}
        self._agenda: Heap = []

    def activate(self, vertex: int, now: float, reach: float) -> None:
        cluster_of, contacts = self._cluster_of, []
        for edge in self._edges[vertex]:  # Most vertices join a neighbour, and need no search.
            if cluster_of[edge[1]] is not None:
                contacts.append(edge)
        for visitor in set(map(cluster_of.__getitem__, self._visitors[vertex])):
            if visitor.search and vertex in visitor.search.seen:
                contacts.append((visitor.search.seen[vertex], visitor.members[0]))
        heapify(contacts)
        cluster = cluster_of[vertex] = _Cluster(vertex, self._mass[vertex], reach, contacts)
        self._catch_up(cluster, now)

    def run_until(self, end: float) -> None:
        agenda = self._agenda
        while agenda and agenda[0][0] < end:
            now, vertex = heappop(agenda)
            cluster = self._cluster_of[vertex]
            if cluster.due == now:
                cluster.due = NEVER
                self._catch_up(cluster, now)

    def _catch_up(self, cluster: _Cluster, now: float) -> None:
        """Merge and search as far as the range goes, and put the next step on the agenda."""
        while True:
            cluster, due = self._meet_contacts(cluster, now)
            if self._is_heaviest(cluster, now):
                break
            search = cluster.search = cluster.search or _Search()
            if cluster.unsearched:
                search.start_from(cluster.unsearched)
                cluster.unsearched = []
            if not search.front:
                break
            distance = search.front[0][0]
            if cluster.contacts and cluster.contacts[0][0] <= distance:
                break  # Even that is out of reach.
            if distance >= search.radius:
                rung = bisect(LADDER, distance)
                if (time := self._when(cluster, LADDER[rung - 1], now)) > now:
                    due = min(due, time)
                    break
                search.radius = LADDER[rung]
            self._explore(cluster, search)
        if due != cluster.due:
            cluster.due = NEVER
            self._schedule(cluster, due)

    def _meet_contacts(self, cluster: _Cluster, now: float) -> tuple[_Cluster, float]:
        """Return the cluster after its merges, and when it will reach its next contact."""
        cluster_of = self._cluster_of
        while contacts := cluster.contacts:
            distance, vertex = contacts[0]
            if (other := cluster_of[vertex]) is cluster:
                heappop(contacts)
                continue
            if (ours := self._when(cluster, distance, now)) > now:
                return cluster, ours
            heappop(contacts)
            if (theirs := self._when(other, distance, now)) > now:
                heappush(other.contacts, (distance, cluster.members[0]))
                self._schedule(other, theirs)
                continue
            if now in (ours, theirs) and now > ALWAYS:
                last = cluster if ours == now else other
                self._clock.merged(now, last.mass, len(last.members), distance)
            cluster = self._merge(cluster, other, now)
        return cluster, NEVER

    def _when(self, cluster: _Cluster, distance: float, now: float) -> float:
        if distance <= cluster.reach:
            return ALWAYS
        if (time := self._clock.when(cluster.mass, cluster.log_mass, distance, now)) < now:
            cluster.reach = distance
        return time

    def _explore(self, cluster: _Cluster, search: _Search) -> None:
        """Search up to the radius, or to a heavier cluster: they merge if it gets that far."""
        seen, front, contacts, radius = search.seen, search.front, cluster.contacts, search.radius
        edges, cluster_of, visitors = self._edges, self._cluster_of, self._visitors
        known, inf, member = seen.get, math.inf, cluster.members[0]
        while front and front[0][0] < radius:
            distance, vertex = entry = heappop(front)
            if distance > seen[vertex]:
                continue
            owner = cluster_of[vertex]
            if owner is None:
                visitors[vertex].append(member)
            elif owner is not cluster:
                heappush(contacts, entry)
                if owner.mass >= cluster.mass:
                    radius = distance
            for length, neighbour in edges[vertex]:
                if (way := distance + length) < known(neighbour, inf):
                    seen[neighbour] = way
                    heappush(front, (way, neighbour))

    def _merge(self, one: _Cluster, other: _Cluster, now: float) -> _Cluster:
        """Add the smaller to the larger, or either to the heaviest, and return that."""
        self.links.append((one.members[0], other.members[0], now))
        self._step()
        cluster_of = self._cluster_of
        heaviest = cluster_of[self._heaviest[self._component[one.members[0]]]]
        if other is heaviest or (one is not heaviest and len(one.members) < len(other.members)):
            one, other = other, one
        if one is heaviest or not other.search:  # The heaviest may never need the search.
            one.unsearched += other.members
        else:
            one.unsearched += other.unsearched
            one.search = one.search.joined(other.search) if one.search else other.search
        for vertex in other.members:
            cluster_of[vertex] = one
        one.members += other.members
        if other.reach > one.reach:
            one.reach = other.reach
        if self._multiply:
            one.mass *= other.mass
            one.log_mass += other.log_mass
        elif other.mass:
            one.mass += other.mass
            one.log_mass = math.log(one.mass)

        if len(one.contacts) < len(other.contacts):
            one.contacts, other.contacts = other.contacts, one.contacts
        for contact in other.contacts:
            if cluster_of[contact[1]] is not one:
                heappush(one.contacts, contact)
        return one

    def _is_heaviest(self, cluster: _Cluster, now: float) -> bool:
        """Whether it is the heaviest of its component. One that it overtakes must search again."""
        component = self._component[cluster.members[0]]
        heaviest = self._cluster_of[self._heaviest.setdefault(component, cluster.members[0])]
        if heaviest is not cluster:
            if cluster.log_mass <= heaviest.log_mass:
                return False
            self._heaviest[component] = cluster.members[0]
            self._schedule(heaviest, now)
        return True

    def _schedule(self, cluster: _Cluster, time: float) -> None:
        if time < cluster.due:
            cluster.due = time
            heappush(self._agenda, (time, cluster.members[0]))
