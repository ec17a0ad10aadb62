"""One search from all active vertices at once, in which the earliest source wins."""

from collections.abc import Callable

import numpy as np

from ..._engine.network import Network
from ..._support.numbers import Array
from .._forest import Links, sorting_order


class Front:
    """Each vertex holds the earliest source within the radius, which grows by one at a time.

    The front is the vertices whose source is new to them. Only they have anything to pass on.
    """

    def __init__(self, network: Network, time: Array) -> None:
        """The sources are the vertices whose `time` is not "never"."""
        self._network, n = network, network.size
        self._vertices = sources = np.flatnonzero(time < np.inf)
        self._next = sources[:0], sources[:0]
        self._held = np.full(n, n)  # n stands for no source
        self._held[sources] = sources
        self._time = np.full(n + 1, np.inf)  # by source
        self._place = np.full(n, -1)
        self.set_times(sources, time[sources])

    def __len__(self) -> int:
        return len(self._vertices)

    def set_times(self, sources: Array, time: Array) -> None:
        """Give `sources` later times. Those whose time is "never" leave the front."""
        self._time[sources] = time
        time = self._time.take(self._held.take(self._vertices))
        # With the latest first, the last offer that is written to a vertex is the best.
        order = sorting_order(time)[: np.count_nonzero(time < np.inf)][::-1]
        self._vertices = self._vertices.take(order)

    def links(self, length: int) -> Links:
        """The links between sources that are `length` apart: twice the radius plus 1 or 2.

        Once all sources that are nearer to each other are joined, these join all that are so far
        apart, at the later of their times.
        """
        front, held, place, time = self._vertices, self._held, self._place, self._time
        if length % 2:
            # An edge between two vertices of the front is the middle of an odd path.
            place[front] = np.arange(len(front))
            near, far = self._edges(lambda near, far: place.take(near) < place.take(far))
            place[front] = -1
            return Links(later := held.take(near), held.take(far), time.take(later))

        # A vertex with several better offers is the middle of an even path.
        near, far = self._edges(
            lambda near, far: time.take(held.take(near)) < time.take(held.take(far))
        )
        offered, own = held.take(near), np.arange(len(far))
        place[far] = own
        best = place.take(far)
        place[far] = -1
        won, lost = (best == own).nonzero()[0], (best != own).nonzero()[0]
        self._next = far.take(won), offered.take(won)
        return Links(later := offered.take(lost), offered.take(best.take(lost)), time.take(later))

    def advance(self) -> None:
        """Accept the best offers of the last call for an even length."""
        self._vertices, sources = self._next
        self._held[self._vertices] = sources

    def _edges(self, chosen: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
        parts = [
            edges.where(chosen(edges.near, edges.far))[:2]
            for edges in self._network.edges_at(self._vertices)
        ]
        near, far = map(np.concatenate, zip(*parts, strict=True))
        return near, far
