"""The labels of the searches to half the range, kept at the vertices so that searches can meet.

As a cluster settles a vertex, each label of another cluster there gives a contact, as long as the
two labels together. `events` defines the terms.
The leader does most of the searching, so its labels have one array, which is quicker than dicts.
"""

import math
from array import array
from heapq import heappop, heappush

from .events import Cluster, EdgeLists

Contacts = dict[Cluster, float]

# A vertex with more labels is crowded. This changes the time, but not the result.
_CROWD = 4


class Labels:
    """The labels of all searches. `work` counts the edges and labels that they have looked at."""

    def __init__(self, edges: EdgeLists) -> None:
        self._edges = edges
        self._at: list[dict[Cluster, float]] = [{} for _ in self._edges]
        self.from_leader = array("d", [math.inf]) * len(edges)
        self.work = 0

    def start(self, cluster: Cluster) -> None:
        """Begin the search of a cluster that does not lead."""
        for vertex in cluster.members:
            self._at[vertex][cluster] = 0.0
            heappush(cluster.front, (0.0, vertex))

    def search(self, cluster: Cluster, leader: Cluster, radius: float) -> Contacts:
        """Settle the nearest vertices of the front, and go on to `radius` or to a crowd."""
        edges, labels, from_leader, inf = self._edges, self._at, self.from_leader, math.inf
        front, settled, nearest = cluster.front, cluster.settled, cluster.front[0][0]
        found: Contacts = {}
        to_leader, work = inf, 0
        while front and front[0][0] <= radius:
            distance, vertex = entry = heappop(front)
            here = labels[vertex]
            if distance > here[cluster]:
                continue
            if (way := distance + from_leader[vertex]) < to_leader:
                found[leader] = to_leader = way
                radius = min(radius, way / 2)
            count = len(here)
            if distance > nearest and (count > _CROWD or distance >= radius):
                heappush(front, entry)
                break
            if count > 1:
                for other in here:
                    way = here[other] + distance
                    if other is not cluster and way < found.get(other, inf):
                        found[other] = way
                        if other.mass >= cluster.mass:  # They merge before any more is needed.
                            radius = min(radius, way / 2)
            settled.append(vertex)
            work += count + len(edges[vertex])
            for length, neighbour in edges[vertex]:
                if (way := distance + length) < labels[neighbour].get(cluster, inf):
                    labels[neighbour][cluster] = way
                    heappush(front, (way, neighbour))
        self.work += work
        return found

    def join(self, one: Cluster, other: Cluster) -> None:
        """Give `one` those labels of `other` that are better than its own, and remove the rest."""
        labels, inf = self._at, math.inf
        for entry in other.front:
            distance, here = entry[0], labels[entry[1]]
            if here.get(other) == distance and here.pop(other) < here.get(one, inf):
                here[one] = distance
                heappush(one.front, entry)
        for vertex in other.settled:
            here = labels[vertex]
            if (distance := here.pop(other, inf)) < here.get(one, inf):
                here[one] = distance
                one.settled.append(vertex)

    def end(self, cluster: Cluster) -> None:
        """End the search of a cluster that does not lead."""
        labels = self._at
        for _, vertex in cluster.front:
            labels[vertex].pop(cluster, None)
        for vertex in cluster.settled:
            labels[vertex].pop(cluster, None)
        cluster.front.clear()
        cluster.settled.clear()

    def start_leader(self, leader: Cluster, vertices: list[int]) -> None:
        """Let the leader's search start from these members too."""
        for vertex in vertices:
            self.from_leader[vertex] = 0.0
            heappush(leader.front, (0.0, vertex))

    def search_leader(self, leader: Cluster, radius: float) -> Contacts:
        """Settle all vertices up to `radius`."""
        edges, labels, from_leader, inf = self._edges, self._at, self.from_leader, math.inf
        found: Contacts = {}
        front, work = leader.front, 0
        while front and front[0][0] <= radius:
            distance, vertex = heappop(front)
            if distance > from_leader[vertex]:
                continue
            if here := labels[vertex]:
                work += len(here)
                for other in here:
                    if (way := here[other] + distance) < found.get(other, inf):
                        found[other] = way
            work += len(edges[vertex])
            for length, neighbour in edges[vertex]:
                if (way := distance + length) < from_leader[neighbour]:
                    from_leader[neighbour] = way
                    heappush(front, (way, neighbour))
        self.work += work
        return found

    def end_leader(self, leader: Cluster) -> None:
        """End the leader's search. Labelled vertices lead from each of its labels to a member."""
        from_leader, stack = self.from_leader, leader.members.copy()
        while stack:
            if from_leader[vertex := stack.pop()] < math.inf:
                from_leader[vertex] = math.inf
                stack += [neighbour for _, neighbour in self._edges[vertex]]
        leader.front.clear()
