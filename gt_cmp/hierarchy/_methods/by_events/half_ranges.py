"""Each cluster searches half its range, and two that reach each other meet in the middle.

This is bidirectional search. Clusters of one range that search the same vertex are within range of
each other and merge, so few searches overlap. The leader need only search half as far as the
longest range of any other cluster. `events` defines the terms.
"""

import math
from collections import defaultdict
from heapq import heappop, heappush
from operator import attrgetter

from ...._support.warn import warn
from ....errors import Message
from .events import Cluster, Events, Heap
from .labels import Contacts, Labels

# Searches pass over an ordinary graph up to some 30 times. Work beyond both limits gets a warning.
_PASSES_TO_WARN = 100
_LITTLE_WORK = 10**6
_OUTGROWN = Message(
    f"the exact hierarchy has searched this graph {_PASSES_TO_WARN} times over, and its time and "
    "memory may grow as the square of the graph's size. If some values are enough, pass them as ",
    ("grid",),
)
_weight = attrgetter("mass", "log_mass")  # The logarithm tells products apart that overflow.


class _Followers:
    """The clusters of one component other than its leader.

    The leader searches by the range of the `heaviest`. That one may since have joined it, which
    only makes it search too far.
    """

    __slots__ = ("clusters", "heaviest", "next_review", "out_of_reach")

    def __init__(self) -> None:
        self.clusters: dict[Cluster, None] = {}  # a set that keeps its order
        self.heaviest: Cluster | None = None
        self.next_review = 0  # the work after which it pays to look for the heaviest again
        self.out_of_reach: Heap = []  # the part of the leader's front that none needs yet


class HalfRanges(Events):
    _stretch, _ahead = 2, 1.05

    def _prepare(self) -> None:
        self._labels = Labels(self._edges)
        self._followers: dict[int, _Followers] = defaultdict(_Followers)  # by component
        self._leaders_due: dict[int, None] = {}  # the components whose leaders may have work now
        self._most_work: float = max(_PASSES_TO_WARN * self._one_pass, _LITTLE_WORK)

    def activate(self, vertex: int, reach: float) -> None:
        labels, cluster = self._labels, Cluster(vertex, self._mass[vertex], reach)
        self._cluster_of[vertex] = cluster
        if leader := self._leaders.get(self._component[vertex]):
            # Most vertices join the leader, and need no search if its labels show that.
            self._post(leader, labels.search_leader(leader, 0))
            if labels.from_leader[vertex] < reach:
                self._merge(leader, cluster)
                return
        labels.start(cluster)
        self._catch_up(cluster)

    def run_until(self, end: float) -> None:
        """At each time the leaders search last, and so once for all who join them then."""
        while self._now < end:
            if self._leaders_due and self._now not in self._agenda:
                self._lead(self._leaders_due.popitem()[0])
            elif self._times and self._times[0] < end:
                self._run_next()
            else:
                self._now = end

    def _catch_up(self, cluster: Cluster) -> None:
        super()._catch_up(cluster)
        cluster = self._cluster_of[member := cluster.members[0]]
        followers = self._followers[component := self._component[member]]
        if cluster is not self._leaders[component]:
            followers.clusters[cluster] = None
            if followers.heaviest and _weight(cluster) < _weight(followers.heaviest):
                return
            followers.heaviest = cluster
        self._leaders_due[component] = None

    def _leads(self, cluster: Cluster) -> bool:
        component = self._component[cluster.members[0]]
        if (leader := self._leaders.get(component)) is cluster:
            return True
        if leader and not self._outweighs(cluster, leader):
            return False
        self._labels.end(cluster)
        if leader:
            self._labels.end_leader(leader)
            self._labels.start(leader)
            self._schedule(leader, self._now)
        self._leaders[component] = cluster
        self._labels.start_leader(cluster, cluster.members)
        self._followers[component].clusters.pop(cluster, None)
        self._followers[component].out_of_reach.clear()
        return True

    def _outweighs(self, cluster: Cluster, leader: Cluster) -> bool:
        """Any cluster could lead, and the heaviest is best. But a change costs two searches."""
        if self._multiply:
            return cluster.log_mass > 2 * leader.log_mass
        return cluster.mass > 2 * leader.mass

    def _when_to_search(self, cluster: Cluster, needed: float) -> float:
        """Barely early, since a sum of lengths rounds differently from the two ends of a path."""
        return self._when(cluster, needed * (1 - 1e-9))

    def _search(self, cluster: Cluster, reach: float) -> None:
        leader = self._leaders[self._component[cluster.members[0]]]
        self._post(cluster, self._labels.search(cluster, leader, reach / 2))

    def _lead(self, component: int) -> None:
        """Let a leader search half as far as the heaviest of its followers reaches."""
        leader, followers = self._leaders[component], self._followers[component]
        if leader.contacts:
            self._schedule(*self._meet_contacts(leader))
        work = self._labels.work
        if followers.heaviest not in followers.clusters and work >= followers.next_review:
            followers.heaviest = max(followers.clusters, key=_weight, default=None)
            followers.next_review = work + len(followers.clusters)
        if (heaviest := followers.heaviest) is None:
            return
        # A heap is quicker while it is short, so the front holds only what is due.
        front, rest, radius = leader.front, followers.out_of_reach, heaviest.reach / 2
        while True:
            self._post(leader, self._labels.search_leader(leader, radius))
            while front:
                heappush(rest, front.pop())
            if not rest:
                return
            if (time := self._when_to_search(heaviest, 2 * rest[0][0])) > self._now:
                self._schedule(leader, time)
                return
            radius = self._ahead * rest[0][0]
            while rest and rest[0][0] <= radius:
                heappush(front, heappop(rest))

    def _post(self, cluster: Cluster, found: Contacts) -> None:
        """Leave each new contact with the lighter cluster, which is the later to reach it.

        A contact may spare a follower its search. So equals both get it, a follower keeps one
        that is in its reach, and the leader keeps none.
        """
        follows = cluster is not self._leaders[self._component[cluster.members[0]]]
        for other, distance in found.items():
            if follows and (other.mass >= cluster.mass or distance <= cluster.reach):
                heappush(cluster.contacts, (distance, other.members[0]))
            if not follows or other.mass <= cluster.mass:
                heappush(other.contacts, entry := (distance, cluster.members[0]))
                if other.contacts[0] is entry:
                    self._schedule(other, max(self._now, self._when(other, distance)))
        if self._labels.work > self._most_work:
            self._most_work = math.inf
            warn(_OUTGROWN)

    def _join_searches(self, one: Cluster, other: Cluster, leads: bool) -> None:
        component = self._component[one.members[0]]
        self._followers[component].clusters.pop(other, None)
        if not leads:
            self._labels.join(one, other)
            return
        # The leader searches from its new members, and so finds their contacts again.
        other.contacts.clear()
        self._labels.end(other)
        self._labels.start_leader(one, other.members)
        self._leaders_due[component] = None
