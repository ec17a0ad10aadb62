"""Each cluster but the leader searches its whole range, until it finds the others' members.

The leader is the heaviest, and does not search at all. `events` defines the terms.
"""

import math
from bisect import bisect
from heapq import heapify, heappop, heappush

from ..clocks import MARKS
from .events import Cluster, Events

# The ground is crowded after this many passes. Roads and paths take fewer than half as many.
_CROWDED_PASSES = 20
# On a road map, the front of a search is a line of about sqrt(N) vertices. One that gains this many
# times as many has entered a small world, which all will cross. Of such, one pass is too many.
_WIDE = 8


class Crowded(Exception):
    """So many searches cover the same vertices that the work could grow as their square."""


class WholeRanges(Events):
    _stretch, _ahead = 1, 1.5

    def _prepare(self) -> None:
        # For a vertex that is not yet active, a member of each cluster that has settled it.
        self._visitors: list[list[int]] = [[] for _ in self._edges]
        self._work_left = _CROWDED_PASSES * self._one_pass
        self._wide = _WIDE * math.sqrt(len(self._edges))

    def activate(self, vertex: int, reach: float) -> None:
        cluster_of, cluster = self._cluster_of, Cluster(vertex, self._mass[vertex], reach)
        contacts = cluster.contacts
        for edge in self._edges[vertex]:  # Most vertices join a neighbour, and need no search.
            if cluster_of[edge[1]] is not None:
                contacts.append(edge)
        for visitor in set(map(cluster_of.__getitem__, self._visitors[vertex])):
            if vertex in visitor.labels:
                contacts.append((visitor.labels[vertex], visitor.members[0]))
        heapify(contacts)
        cluster_of[vertex] = cluster
        self._catch_up(cluster)

    def _leads(self, cluster: Cluster) -> bool:
        component = self._component[cluster.members[0]]
        leader = self._leaders.setdefault(component, cluster)
        if leader is not cluster and cluster.log_mass > leader.log_mass:
            self._schedule(leader, self._now)
            leader = self._leaders[component] = cluster
        if leader is cluster:
            return True
        while cluster.unsearched:
            cluster.labels[vertex := cluster.unsearched.pop()] = 0.0
            heappush(cluster.front, (0.0, vertex))
        return False

    def _when_to_search(self, cluster: Cluster, needed: float) -> float:
        """A little early, at a round distance, for which a user's law is inverted only once."""
        return self._when(cluster, MARKS[bisect(MARKS, needed) - 1])

    def _search(self, cluster: Cluster, reach: float) -> None:
        labels, front = cluster.labels, cluster.front
        edges, cluster_of, visitors = self._edges, self._cluster_of, self._visitors
        known, inf, member = labels.get, math.inf, cluster.members[0]
        work, wide = 0, len(front) + self._wide
        while front and front[0][0] <= reach:
            distance, vertex = entry = heappop(front)
            if distance > labels[vertex]:
                continue
            owner = cluster_of[vertex]
            if owner is None:
                visitors[vertex].append(member)
            elif owner.log_mass < cluster.log_mass:  # Its own search will wake it in time.
                heappush(owner.contacts, (distance, member))
            elif owner is not cluster:
                heappush(cluster.contacts, entry)
                reach = -1  # They merge before any more is needed.
            work += len(edges[vertex])
            for length, neighbour in edges[vertex]:
                if (way := distance + length) < known(neighbour, inf):
                    labels[neighbour] = way
                    heappush(front, (way, neighbour))
        self._work_left -= work * _CROWDED_PASSES if len(front) > wide else work
        if self._work_left < 0:
            raise Crowded

    def _join_searches(self, one: Cluster, other: Cluster, leads: bool) -> None:
        if leads or not other.labels:  # The leader may never need the search.
            one.unsearched += other.members
            return
        one.unsearched += other.unsearched
        if len(one.labels) < len(other.labels):
            one.labels, other.labels = other.labels, one.labels
            one.front, other.front = other.front, one.front
        labels, known, inf = one.labels, one.labels.get, math.inf
        for entry in other.front:
            if entry[0] < known(entry[1], inf):
                heappush(one.front, entry)
        for vertex, distance in other.labels.items():
            if distance < known(vertex, inf):
                labels[vertex] = distance
