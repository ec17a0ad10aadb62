"""The calls that build a hierarchy: exactly, or on a grid."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._engine.arguments import Combine, Lengths, VertexValues, copy_weights, read_model
from .._engine.rounds import Percolation
from .._support.compat import Graph
from .._support.names import VertexFinder
from .._support.numbers import (
    Array,
    Seed,
    generator,
    positive_grid,
    positive_number,
    probability_grid,
)
from ..laws import LINEAR, Law
from ..sweep import draw_turns, lower_k_a, raise_phi
from ._forest import Forest, Links
from ._methods import exact_forest
from ._methods.clocks import FallingKa, RisingPhi
from ._model import KeptModel
from ._tree import events
from .result import Hierarchy

__all__ = ["cmp_hierarchy", "cmp_random_hierarchy"]


def cmp_hierarchy(
    g: Graph,
    law: Law = LINEAR,
    *,
    grid: ArrayLike | None = None,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
) -> Hierarchy:
    """Find the CMP clusters of a graph at every `k_a` at once.

    Clusters only merge as `k_a` falls, so all the partitions form one forest. This builds it.

    Parameters
    ----------
    g, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors. A law of
        your own is inverted numerically, so it must take any positive number. A product needs a
        mass of at least 1 at every vertex that ever becomes active.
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
    Without lengths, a large random network takes a few times as long as ``label_components``, and
    other graphs some tens of times. With lengths, and on long paths, merges are taken one by one,
    in the time of a few sweeps of 30 points. A `grid` is then the quick way for a large graph, and
    a warning says so if the work outgrows the graph. :doc:`/performance` has the times, and
    :doc:`/hierarchy-method` the rules for levels.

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
    values = None if grid is None else np.unique(positive_grid("grid", grid))[::-1]
    model = read_model(g, law, mass, active, weights, combine)
    if values is None:
        clock = FallingKa(model)
        forest, activation = exact_forest(clock)
        cuts = clock.levels.reported(events(forest, activation))
    else:
        cuts = -values
        forest, activation = _record(model.network.size, cuts, lower_k_a(model, values))
    vertices = VertexFinder(g, model.network.vertices)
    kept = KeptModel(law, model.mass, model.allowed, copy_weights(g, weights), combine, None)
    return Hierarchy(
        vertices, forest, activation, k_a=None, cuts=cuts, on_grid=grid is not None, model=kept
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
    weights: Lengths = None,
    combine: Combine = "sum",
) -> Hierarchy:
    """Find the CMP clusters of a graph under random activation, at every phi at once.

    Each vertex draws one uniform number, and takes part at every phi above it: its level is the
    next float above its draw. One that takes part must still be heavy enough for `k_a`.

    Parameters
    ----------
    g, k_a, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors.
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
    k_a, rng = positive_number("k_a", k_a), generator(rng)
    cuts = None if grid is None else np.unique(probability_grid("grid", grid))
    model = read_model(g, law, mass, active, weights, combine)
    draw = draw_turns(model, rng, priority)
    if cuts is None:
        forest, activation = exact_forest(RisingPhi(model, k_a, draw))
    else:
        forest, activation = _record(model.network.size, cuts, raise_phi(model, cuts, k_a, draw))
    vertices = VertexFinder(g, model.network.vertices)
    kept = KeptModel(law, model.mass, model.allowed, copy_weights(g, weights), combine, draw)
    return Hierarchy(
        vertices, forest, activation, k_a=k_a, cuts=cuts, on_grid=grid is not None, model=kept
    )


def _record(
    size: int, cuts: Array, points: Iterator[tuple[int, Percolation]]
) -> tuple[Forest, Array]:
    """The forest of the engine's partitions, and the time at which each vertex becomes active."""
    activation = np.full(size, np.inf)
    roots = np.zeros(0, np.intp)
    links = []
    for index, percolation in points:
        new = np.flatnonzero(percolation.active & (activation == np.inf))
        activation[new] = cuts[index]
        before = np.concatenate([roots, new])
        after = percolation.clusters.find(before)
        moved = before != after
        links.append(Links(before[moved], after[moved], np.full(moved.sum(), cuts[index])))
        roots = before[~moved]
    return Forest.of(activation, Links.joined(links)), activation
