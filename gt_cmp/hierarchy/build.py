"""The calls that build a hierarchy: exactly, or on a grid."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._engine.arguments import Combine, VertexValues, copy_weights, read_model
from .._engine.rounds import Percolation
from .._support.compat import Graph, PropertyMap
from .._support.numbers import (
    Array,
    Seed,
    generator,
    positive_grid,
    positive_number,
    probability_grid,
)
from ..errors import Message, OptionError
from ..laws import LINEAR, Law
from ..sweep import draw_turns, lower_k_a, raise_phi
from ._clocks import FallingKa, RisingPhi
from ._exact import grow
from ._forest import Forest, Links
from ._model import KeptModel
from ._tree import events
from ._vertices import Vertices
from .result import Hierarchy

__all__ = ["cmp_hierarchy", "cmp_random_hierarchy"]


def cmp_hierarchy(
    g: Graph,
    law: Law = LINEAR,
    *,
    grid: ArrayLike | None = None,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: PropertyMap | None = None,
    combine: Combine = "sum",
) -> Hierarchy:
    """Find the CMP clusters of a graph at every `k_a` at once.

    Clusters only merge as `k_a` falls, so all the partitions form one forest. This builds it.

    Parameters
    ----------
    g, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors. `weights` need a `grid`. A law of
        your own is inverted numerically, so it must take any positive number.
    grid : array_like, optional
        Positive values of `k_a`, in any order. The hierarchy then answers for these only.
        Without them it is exact at every value.

    Returns
    -------
    Hierarchy
        The labels, curves, coreness and merges, for any `k_a`.

    See Also
    --------
    cmp_random_hierarchy : The same under random activation.

    Notes
    -----
    The work is one search for each distance at which clusters merge. Small worlds and lattices
    have few of those, but a range that grows on a path has thousands: pass a `grid` there.
    :doc:`/hierarchy` has the conventions and the cost.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> h = gt_cmp.cmp_hierarchy(lattice([7]), mass=[1, 1, 0, 2, 0, 0, 1])
    >>> h.levels.round(3)
    array([0.333, 1.   ])
    >>> h.labels(0.5).a.tolist()
    [0, 0, 1, 0, 2, 3, 4]
    >>> h.join_level(0, 6)
    0.3333333333333333
    """
    _check_exact_without_weights(grid, weights)
    values = None if grid is None else np.unique(positive_grid("grid", grid))[::-1]
    model = read_model(g, law, mass, active, weights, combine)
    if values is None:
        clock = FallingKa(model)
        forest, wake = grow(model.network, clock)
        stops = clock.stops(events(forest, wake))
    else:
        stops = -values
        forest, wake = _record(model.network.size, stops, lower_k_a(model, values))
    vertices = Vertices(g, model.network.vertices)
    kept = KeptModel(law, model.mass, model.allowed, copy_weights(g, weights), combine, None)
    return Hierarchy(
        vertices, forest, wake, k_a=None, stops=stops, on_grid=grid is not None, model=kept
    )


def cmp_random_hierarchy(
    g: Graph,
    k_a: float,
    law: Law = LINEAR,
    *,
    rng: Seed = None,
    priority: VertexValues = None,
    grid: ArrayLike | None = None,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: PropertyMap | None = None,
    combine: Combine = "sum",
) -> Hierarchy:
    """Find the CMP clusters of a graph under random activation, at every phi at once.

    Each vertex draws one uniform number, and takes part at every phi above it. One that takes
    part must still be heavy enough for `k_a`.

    Parameters
    ----------
    g, k_a, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors. `weights` need a `grid`.
    rng, priority
        The source of the draw, and an order such as an attack, as in `cmp_random_sweep`.
    grid : array_like, optional
        Values of phi from 0 to 1, in any order. The hierarchy then answers for these only.
        Without them it is exact at every value.

    Returns
    -------
    Hierarchy
        The labels, curves, coreness and merges, for any phi.

    See Also
    --------
    cmp_hierarchy : The same as `k_a` varies, with notes on the cost.

    Examples
    --------
    Site percolation on the square lattice, whose threshold is 0.5927:

    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> h = gt_cmp.cmp_random_hierarchy(lattice([200, 200]), 1, gt_cmp.Constant(1), rng=1)
    >>> phi, size = h.largest_jump()
    >>> round(phi, 1)
    0.6
    """
    _check_exact_without_weights(grid, weights)
    k_a, rng = positive_number("k_a", k_a), generator(rng)
    stops = None if grid is None else np.unique(probability_grid("grid", grid))
    model = read_model(g, law, mass, active, weights, combine)
    draw = draw_turns(model, rng, priority)
    if stops is None:
        forest, wake = grow(model.network, RisingPhi(model, k_a, draw))
    else:
        forest, wake = _record(model.network.size, stops, raise_phi(model, stops, k_a, draw))
    vertices = Vertices(g, model.network.vertices)
    kept = KeptModel(law, model.mass, model.allowed, copy_weights(g, weights), combine, draw)
    return Hierarchy(
        vertices, forest, wake, k_a=k_a, stops=stops, on_grid=grid is not None, model=kept
    )


def _check_exact_without_weights(grid: object, weights: object) -> None:
    if weights is not None and grid is None:
        reason = Message(
            *("need a ", ("grid",), ", since the hierarchy is exact only for edges of length 1; "),
            "pass the values that you want answers for",
        )
        raise OptionError("weights", weights, reason)


def _record(
    size: int, stops: Array, points: Iterator[tuple[int, Percolation]]
) -> tuple[Forest, Array]:
    """The forest of the engine's partitions, and the time at which each vertex becomes active."""
    wake, roots, links = np.full(size, np.inf), np.zeros(0, np.intp), []
    for index, percolation in points:
        new = np.flatnonzero(percolation.active & (wake == np.inf))
        wake[new] = stops[index]
        before = np.concatenate([roots, new])
        after = percolation.clusters.find(before)
        moved = before != after
        links.append(Links(before[moved], after[moved], np.full(moved.sum(), stops[index])))
        roots = before[~moved]
    return Forest.of(size, Links.joined(links)), wake
