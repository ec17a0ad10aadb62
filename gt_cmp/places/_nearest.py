"""The nearest junction of each place, and what a user should know about it.

A k-d tree of the junctions answers for all places at once. Degrees go into it as points on a
sphere, where the nearest through space is also the nearest along the surface, and 180° is no seam.
"""

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from .._engine.network import Network
from .._support.numbers import Array
from .._support.output import counted
from .._support.warn import warn
from ..readers.containers._source import Source, listed

_EARTH_RADIUS = 6371.0  # km
_EDGES_SAMPLED = 100_000
_FAR_PLACES_NAMED = 5


class Junctions:
    """The junctions of a network: its vertices with an edge and with coordinates in `xy`.

    A *line* is a straight distance in the tree, which for degrees cuts through the globe.
    """

    def __init__(self, network: Network, xy: Array, in_degrees: bool) -> None:
        self.network = network
        self._xy = xy
        self._in_degrees = in_degrees
        self._junctions = np.flatnonzero(~np.isnan(xy[:, 0]) & (network.degrees() > 0))
        if not len(self._junctions):
            raise ValueError("g must have a junction to join places to: a vertex with an edge")
        points = self._points(xy[self._junctions])
        self._tree = KDTree(points, balanced_tree=False, compact_nodes=False)

    def nearest(self, places: Array) -> tuple[Array, Array]:
        """The nearest junction of each place, and the line to it."""
        lines, found = self._tree.query(self._points(places))
        return self._junctions[found], lines

    def long_edge(self) -> float:
        """The line that the ends of 99% of the edges do not exceed."""
        ends = self.network.ends[:: 1 + len(self.network.ends) // _EDGES_SAMPLED]
        tails, heads = self._points(self._xy[ends[:, 0]]), self._points(self._xy[ends[:, 1]])
        lines = np.linalg.norm(tails - heads, axis=1)
        return float(np.quantile(lines[lines > 0], 0.99)) if (lines > 0).any() else np.inf

    def distance(self, line: Any) -> Any:
        """The distance that a line stands for, in km for degrees."""
        if not self._in_degrees:
            return line
        return 2 * _EARTH_RADIUS * np.arcsin(np.minimum(line / 2, 1))

    def spelled(self, distance: float) -> str:
        rounded = float(f"{distance:.3g}")
        return f"{rounded:g} km" if self._in_degrees else f"{rounded:g}"

    def _points(self, xy: Array) -> Array:
        if not self._in_degrees:
            return xy
        lon, lat = np.radians(xy).T
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def nearest_junctions(
    source: Source, ground: Junctions, places: Array, names: Array
) -> tuple[Array, Array]:
    """For each place, the nearest junction, and how far that is."""
    nearest, lines = ground.nearest(places)
    moved = ground.distance(lines)
    if moved.any():
        source.note(
            f"moved {counted(len(places), 'place')} to the nearest junction, by a median of "
            f"{ground.spelled(np.median(moved))} and at most {ground.spelled(moved.max())}"
        )
    piece = ground.network.components()[nearest]
    apart = names[piece != np.bincount(piece).argmax()]
    if len(apart):
        source.note(f"no path leads from most places to {listed(apart)}")
    if far_off := _far_off(ground, places, names, lines):
        warn(f"{source.label}: {far_off}")
    return nearest, moved


def _far_off(ground: Junctions, places: Array, names: Array, lines: Array) -> str | None:
    """What to say of the places that are further from their junction than a long edge spans."""
    limit = ground.long_edge()
    count = int(np.count_nonzero(lines > limit))
    if not count:
        return None
    worst = np.argsort(-lines)[: min(count, _FAR_PLACES_NAMED)]
    which = [f"{names[i]!r} ({ground.spelled(ground.distance(lines[i]))})" for i in worst]
    if count > len(worst):
        which.append("...")
    text = (
        f"{counted(count, 'place')} {'lies' if count == 1 else 'lie'} far off the network, where "
        f"99% of the edges span at most {ground.spelled(ground.distance(limit))}: "
        + ", ".join(which)
    )
    _, if_swapped = ground.nearest(places[worst, ::-1])
    return text + "; are the coordinates swapped?" if (if_swapped <= limit).any() else text
