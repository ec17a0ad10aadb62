"""One graph at many values of k_a or phi, each point starting from the one before."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ._engine.arguments import Combine, Lengths, VertexValues, read_model, read_priority
from ._engine.rounds import Model, Percolation
from ._support.compat import Graph, PropertyMap
from ._support.graphs import vertex_map
from ._support.numbers import (
    Array,
    Seed,
    as_list,
    generator,
    positive_grid,
    positive_number,
    probability_grid,
    spanning_grid,
)
from ._support.progress import progress
from .curves import Sweep
from .laws import LINEAR, Law

__all__ = ["cmp_coreness", "cmp_random_sweep", "cmp_sweep"]

# On paper, 0.1 + 0.2 of ten vertices is three of them.
_ROUNDING_OF_PHI = 1e-15


def cmp_sweep(
    g: Graph,
    k_a: ArrayLike | None = None,
    law: Law = LINEAR,
    *,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
) -> Sweep:
    """Compute the percolation curves of a graph as functions of `k_a`.

    Lowering `k_a` only ever merges clusters, so the points are computed from the highest down,
    each from the partition before. Every point equals the result of `cmp_partition`.

    Parameters
    ----------
    g, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors.
    k_a : array_like, optional
        Positive thresholds, in any order. The default is up to 30 values, evenly spaced in the
        logarithm from the smallest positive mass to the largest, and whole if the masses are.

    Returns
    -------
    Sweep
        The curves, as arrays in the order of `k_a`.

    See Also
    --------
    cmp_hierarchy, cmp_random_sweep, cmp_coreness, gt_cmp.plot.plot_sweep

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.collection import data
    >>> gt_cmp.cmp_sweep(data["karate"], [2, 5, 10]).giant_fraction.round(3)
    array([0.971, 0.294, 0.118])
    """
    grid = None if k_a is None else positive_grid("k_a", k_a)
    model = read_model(g, law, mass, active, weights, combine)
    grid = _default_grid(model) if grid is None else grid
    return _tabulate(grid, None, lower_k_a(model, grid))


def cmp_random_sweep(
    g: Graph,
    phi: ArrayLike,
    k_a: float,
    law: Law = LINEAR,
    *,
    rng: Seed = None,
    priority: VertexValues = None,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
) -> Sweep:
    """Compute the percolation curves of a graph under random activation, or under attack.

    Each vertex draws one uniform number, and takes part at every `phi` above it. So the sets of
    vertices are nested. One that takes part must still be heavy enough for `k_a`.

    Parameters
    ----------
    g, k_a, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors.
    phi : array_like
        Probabilities from 0 to 1, in any order.
    rng : int or numpy.random.Generator, optional
        The source of the draw, which is ``rng.random(g.num_vertices())``.
    priority : str, graph_tool.VertexPropertyMap, array_like, dict, Series or float, optional
        Finite numbers, in any form that `mass` takes. Vertices then take part from the highest
        priority down, with ties in the order of their draws, and at `phi` the first
        ``ceil(phi * N)`` of all N do. So ``priority=-degree`` is the attack on hubs. A `phi`
        within 1e-15 of a multiple of 1 / N counts as that multiple.

    Returns
    -------
    Sweep
        The arrays of `cmp_sweep` and ``phi``, in the order of `phi`.

    Examples
    --------
    Site percolation on the square lattice, whose threshold is 0.5927:

    >>> import gt_cmp, numpy as np
    >>> from graph_tool.generation import lattice
    >>> phi = np.linspace(0.3, 0.9, 7)
    >>> sweep = gt_cmp.cmp_random_sweep(lattice([200, 200]), phi, 1, gt_cmp.Constant(1), rng=1)
    >>> round(sweep.threshold(), 2)
    0.6
    """
    grid = probability_grid("phi", phi)
    k_a = positive_number("k_a", k_a)
    rng = generator(rng)
    model = read_model(g, law, mass, active, weights, combine)
    points = raise_phi(model, grid, k_a, draw_turns(model, rng, priority))
    return _tabulate(np.full(len(grid), k_a), grid, points)


def cmp_coreness(
    g: Graph,
    k_a: ArrayLike | None = None,
    law: Law = LINEAR,
    *,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
) -> PropertyMap:
    """Find the largest `k_a` of a grid at which each vertex lies in the largest cluster.

    It ranks vertices as ``kcore_decomposition`` does. The largest cluster can change its place
    as `k_a` falls, so a vertex need not lie in it at every lower value.

    This function keeps to its grid, so a value can be lower than the true one.
    `Hierarchy.coreness` needs no grid, and is exact.

    Parameters
    ----------
    g, k_a, law, mass, active, weights, combine
        As in `cmp_sweep`, and with the same default grid and errors.

    Returns
    -------
    graph_tool.VertexPropertyMap
        A map of type ``double``: the largest value of the grid at which the vertex lies in the
        largest cluster and that has two vertices or more, or 0 if there is none. Of clusters
        of equal size, the one with the lowest vertex counts as the largest.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.collection import data
    >>> gt_cmp.cmp_coreness(data["karate"], [2, 5, 10]).a[:6].tolist()
    [10.0, 5.0, 10.0, 5.0, 2.0, 2.0]
    """
    grid = None if k_a is None else positive_grid("k_a", k_a)
    model = read_model(g, law, mass, active, weights, combine)
    grid = _default_grid(model) if grid is None else grid
    coreness = np.zeros(model.network.size)
    for index, percolation in lower_k_a(model, grid):
        unranked = np.flatnonzero(percolation.active & (coreness == 0))
        clusters, largest = percolation.clusters, percolation.largest()
        if unranked.size and clusters.sizes(largest) > 1:
            coreness[unranked[clusters.find(unranked) == largest]] = grid[index]
    return vertex_map(g, model.network.vertices, "double", coreness)


def _default_grid(model: Model) -> Array:
    masses = model.mass[model.allowed & (model.mass >= 1 if model.multiply else model.mass > 0)]
    return spanning_grid(masses) if masses.size else np.ones(1)


def draw_turns(model: Model, rng: np.random.Generator, priority: VertexValues) -> Array:
    """For each vertex, the value of phi above which it takes part."""
    n = model.network.size
    values = None if priority is None else read_priority(model.network, priority)
    draw = rng.random(n)
    if values is not None:
        order = np.lexsort((-draw, values))[::-1]
        draw[order] = np.arange(n) / n + _ROUNDING_OF_PHI
    return draw


def lower_k_a(model: Model, k_a: Array) -> Iterator[tuple[int, Percolation]]:
    """The place of each value of `k_a` and the partition there, from the highest down."""
    return _visit(model, np.argsort(-k_a), lambda index: (k_a[index], model.allowed))


def raise_phi(
    model: Model, phi: Array, k_a: float, draw: Array
) -> Iterator[tuple[int, Percolation]]:
    """The place of each value of `phi` and the partition there, from the lowest up."""
    return _visit(model, np.argsort(phi), lambda index: (k_a, model.allowed & (draw < phi[index])))


def _visit(
    model: Model, order: Array, point: Callable[[int], tuple[float, Array]]
) -> Iterator[tuple[int, Percolation]]:
    """Advance one partition through the points, each a k_a and the vertices allowed there."""
    percolation = Percolation(model)
    with progress(len(order), "point") as step:
        for index in as_list(order):
            percolation.advance(*point(index))
            yield index, percolation
            step()


def _tabulate(k_a: Array, phi: Array | None, points: Iterator[tuple[int, Percolation]]) -> Sweep:
    rows = {index: _measure(percolation) for index, percolation in points}
    columns = zip(*(rows[index] for index in range(len(k_a))), strict=True)
    active, giant, second, count, susceptibility = map(np.array, columns)
    return Sweep(k_a, active, giant, second, count, susceptibility, phi)


def _measure(percolation: Percolation) -> tuple[float, float, float, int, float]:
    """One row of a Sweep."""
    n = percolation.model.network.size
    if n == 0:
        return 0.0, 0.0, 0.0, 0, 0.0
    sizes = percolation.clusters.sizes(percolation.roots)
    others = np.delete(sizes, sizes.argmax()) if sizes.size else sizes
    giant = sizes.max(initial=1)
    second = others.max(initial=int(giant < n))
    susceptibility = (others @ others) / others.sum() if others.size else 0.0
    return sizes.sum() / n, giant / n, second / n, len(sizes), susceptibility
