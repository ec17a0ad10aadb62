"""The nearest junction of each place, and what a user should know about it.

A k-d tree of the junctions answers for all places at once. Degrees go into it as points on a
sphere, where the nearest through space is also the nearest along the surface, and 180° is no seam.
"""

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from .._engine.network import Network
from .._support.numbers import Array
from .._support.warn import warn
from ..readers.containers._source import Source, counted, listed

_EARTH_RADIUS = 6371.0  # km
_EDGES_SAMPLED = 100_000


def nearest_junctions(
    source: Source, network: Network, junctions: Array, places: Array, names: Array, degrees: bool
) -> tuple[Array, Array]:
    """For each place, the nearest vertex with an edge and coordinates, and how far that is."""

    def points(xy: Array) -> Array:
        if not degrees:
            return xy
        lon, lat = np.radians(xy).T
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    def length(line: Any) -> Any:
        return 2 * _EARTH_RADIUS * np.arcsin(np.minimum(line / 2, 1)) if degrees else line

    def shown(distance: float) -> str:
        return f"{float(f'{distance:.3g}'):g}" + " km" * degrees

    usable = np.flatnonzero(~np.isnan(junctions[:, 0]) & (network.degrees() > 0))
    if not len(usable):
        raise ValueError("g must have a junction to join places to: a vertex with an edge")
    tree = KDTree(points(junctions[usable]), balanced_tree=False, compact_nodes=False)
    line, found = tree.query(points(places))
    nearest, moved = usable[found], length(line)
    if moved.any():
        source.note(
            f"moved {counted(len(places), 'place')} to the nearest junction, by a median of "
            f"{shown(np.median(moved))} and at most {shown(moved.max())}"
        )
    piece = network.components()[nearest]
    if len(apart := names[piece != np.bincount(piece).argmax()]):
        source.note(f"no path leads from most places to {listed(apart)}")

    ends = network.ends[:: 1 + len(network.ends) // _EDGES_SAMPLED]
    spans = np.linalg.norm(points(junctions[ends[:, 0]]) - points(junctions[ends[:, 1]]), axis=1)
    limit = np.quantile(spans[spans > 0], 0.99) if (spans > 0).any() else np.inf
    if (far := line > limit).any():
        worst = np.argsort(-line)[: min(far.sum(), 5)]
        which = ", ".join(f"{names[i]!r} ({shown(moved[i])})" for i in worst)
        swapped = (tree.query(points(places[worst, ::-1]))[0] <= limit).any()
        warn(
            f"{source.label}: {counted(far.sum(), 'place')} {'lies' if far.sum() == 1 else 'lie'} "
            f"far off the network, where 99% of the edges span at most "
            f"{shown(length(limit))}: {which}"
            + ", ..." * bool(far.sum() > len(worst))
            + "; are the coordinates swapped?" * bool(swapped)
        )
    return nearest, moved
