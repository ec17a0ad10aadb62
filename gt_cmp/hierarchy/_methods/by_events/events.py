"""An event-driven simulation of CMP, in which time passes from one event to the next.

An *agenda* holds the next time at which each cluster has to merge or to search further.

Each cluster runs Dijkstra's search (Numer. Math. 1, 269, 1959) from all its members at once. The
search *labels* a vertex with the length of the best path so far, and *settles* it by labelling its
neighbours. Its *front* is what it has labelled but not settled. A path that it finds to another
cluster is a *contact*, and the two merge at the first time at which both ranges cover that.

One heavy cluster in each component, the *leader*, is spared some or all of its search, since it
would cover most of the graph again after every merge.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any, NamedTuple

from ..clocks import ALWAYS, NEVER, Clock

Heap = list[tuple[float, int]]  # of a distance and a vertex
EdgeLists = list[tuple[tuple[float, int], ...]]  # by vertex, the length and far end of each edge


class Ground(NamedTuple):
    """The network as lists by vertex, which a loop in plain Python reads faster than arrays."""

    edges: EdgeLists
    component: list[int]
    mass: list[float]


class Cluster:
    """A cluster as it is now."""

    __slots__ = (
        *("contacts", "due", "front", "labels", "log_mass"),
        *("mass", "members", "reach", "settled", "unsearched"),
    )

    def __init__(self, vertex: int, mass: float, reach: float) -> None:
        self.members = [vertex]
        self.mass, self.log_mass = mass, math.log(mass) if mass else -math.inf
        self.reach = reach  # a distance that it is known to reach
        self.contacts: Heap = []  # those that it does not reach yet, each with the vertex beyond
        self.due = NEVER  # its time on the agenda
        self.front: Heap = []  # An entry is obsolete once its vertex has a lower label.
        # For `whole_ranges`: its labels by vertex, and the members that it has yet to start from.
        self.labels: dict[int, float] = {}
        self.unsearched = [vertex]
        self.settled: list[int] = []  # For `half_ranges`, whose labels are kept at the vertices.


class Events(ABC):
    """The clusters at one time. `links` gains two vertices and a time with each merge."""

    # A vertex at the distance d must be settled by the time that the range is this many times d.
    _stretch: int
    # A search that is due goes this many times as far as it must, which saves events.
    _ahead: float

    def __init__(self, ground: Ground, clock: Clock, step: Callable[[], object]) -> None:
        self.links: list[float] = []
        self._clock = clock
        self._step = step
        self._multiply = clock.model.multiply
        self._edges, self._component, self._mass = ground
        self._cluster_of: list[Any] = [None] * len(self._mass)  # a Cluster once it is active
        self._leaders: dict[int, Cluster] = {}  # by component
        self._now = ALWAYS
        self._agenda: dict[float, list[Cluster]] = {}
        self._times: list[float] = []  # a heap of the agenda's keys
        # Work is counted in edges looked at. One pass is the work of a search of everything.
        self._one_pass = len(self._mass) + clock.model.network.ends.size
        self._prepare()

    @abstractmethod
    def activate(self, vertex: int, reach: float) -> None:
        """Add a vertex that becomes active now, and reaches at least so far."""

    def run_until(self, end: float) -> None:
        """Do all that is due before the time `end`, and go to that time."""
        while self._times and self._times[0] < end:
            self._run_next()
        self._now = end

    @abstractmethod
    def _prepare(self) -> None:
        """Set up the searches."""

    @abstractmethod
    def _leads(self, cluster: Cluster) -> bool:
        """Whether it is the leader, or now becomes that. If not, its front is made ready."""

    @abstractmethod
    def _when_to_search(self, cluster: Cluster, needed: float) -> float:
        """A time no later than that at which it reaches the distance `needed`."""

    @abstractmethod
    def _search(self, cluster: Cluster, reach: float) -> None:
        """Settle the nearest vertex of the front, and others that a range of `reach` needs."""

    @abstractmethod
    def _join_searches(self, one: Cluster, other: Cluster, leads: bool) -> None:
        """Let `one`, which may be the leader, search for `other` too."""

    def _run_next(self) -> None:
        now = self._now = heappop(self._times)
        for cluster in self._agenda.pop(now):
            if cluster.due == now:
                cluster.due = NEVER
                self._catch_up(cluster)

    def _catch_up(self, cluster: Cluster) -> None:
        """Merge and search as far as the range goes, and put the next step on the agenda."""
        while True:
            cluster, due = self._meet_contacts(cluster)
            if self._leads(cluster) or not cluster.front:
                break
            needed = self._stretch * cluster.front[0][0]
            if cluster.contacts and cluster.contacts[0][0] <= needed:
                break  # The contact comes first, and even that is out of reach.
            if (time := self._when_to_search(cluster, needed)) > self._now:
                due = min(due, time)
                break
            self._search(cluster, max(self._ahead * needed, cluster.reach))
        if due != cluster.due:
            cluster.due = NEVER
            self._schedule(cluster, due)

    def _meet_contacts(self, cluster: Cluster) -> tuple[Cluster, float]:
        """Return the cluster after its merges, and when it will reach its next contact."""
        cluster_of, now = self._cluster_of, self._now
        while contacts := cluster.contacts:
            distance, vertex = contacts[0]
            if (other := cluster_of[vertex]) is cluster:
                heappop(contacts)
                continue
            if (ours := self._when(cluster, distance)) > now:
                return cluster, ours
            heappop(contacts)
            if (theirs := self._when(other, distance)) > now:
                heappush(other.contacts, (distance, cluster.members[0]))
                self._schedule(other, theirs)
                continue
            if now in (ours, theirs) and now > ALWAYS:
                last = cluster if ours == now else other
                self._clock.merged(now, last.mass, len(last.members), distance)
            cluster = self._merge(cluster, other)
        return cluster, NEVER

    def _when(self, cluster: Cluster, distance: float) -> float:
        """`Clock.when`, which need not be asked again about a distance that is in reach."""
        if distance <= cluster.reach:
            return ALWAYS
        now = self._now
        if (time := self._clock.when(cluster.mass, cluster.log_mass, distance, now)) < now:
            cluster.reach = distance
        return time

    def _merge(self, one: Cluster, other: Cluster) -> Cluster:
        """Add the smaller to the larger, or either to the leader, and return that."""
        self.links += one.members[0], other.members[0], self._now
        self._step()
        cluster_of, leader = self._cluster_of, self._leaders[self._component[one.members[0]]]
        if other is leader or (one is not leader and len(one.members) < len(other.members)):
            one, other = other, one
        other.due = NEVER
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

        self._join_searches(one, other, one is leader)
        if len(one.contacts) < len(other.contacts):
            one.contacts, other.contacts = other.contacts, one.contacts
        for contact in other.contacts:
            if cluster_of[contact[1]] is not one:
                heappush(one.contacts, contact)
        return one

    def _schedule(self, cluster: Cluster, time: float) -> None:
        if time < cluster.due:
            cluster.due = time
            if time in self._agenda:
                self._agenda[time].append(cluster)
            else:
                self._agenda[time] = [cluster]
                heappush(self._times, time)
