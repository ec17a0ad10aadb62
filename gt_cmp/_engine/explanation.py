"""Why two vertices share a cluster, or why they do not.

The merges that build a cluster form a tree on its vertices, so just one chain of them leads from
one vertex to another. Two clusters that stay apart have a nearest pair of vertices, and the range
of at least one of them falls short of that distance.
"""

from collections.abc import Callable
from contextlib import suppress
from operator import add, mul
from sys import float_info
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order

from .._support.names import caption, names_or_indices
from .._support.numbers import Array, as_list
from ..laws._ranges import Ranges, reach
from ..table import Table
from .rounds import Merges, Model, Percolation
from .search import Search

_COLUMNS = ("u", "v", "distance", "mass_u", "mass_v", "range_u", "range_v")


def explain(model: Model, k_a: float, labels: Array, u: int, v: int) -> Table:
    """Run the process again, which must end in `labels`. Vertices are those of the network."""
    network, together = model.network, u != v and labels[u] == labels[v]
    run = Percolation(model, record=together)
    run.advance(k_a, model.allowed)
    roots = run.clusters.find(np.arange(network.size))
    if not np.array_equal(np.unique(roots, return_inverse=True)[1], labels):
        raise ValueError("partition is out of date, since its graph, weights or law have changed")
    if run.history:
        ends, numbers = _chain(model, k_a, run.history, u, v)
    else:
        ends, numbers = np.zeros((2, 0), int), np.zeros((5, 0))
    g, ends = network.graph, network.vertices[ends].astype(np.int64)
    names = [names_or_indices(g, column) for column in ends]
    if "caption" in g.vp:  # The names are then a file's ids.
        names = [np.array([caption(g, vertex) for vertex in column], object) for column in ends]
    table = Table(zip(_COLUMNS, [*names, *numbers], strict=True))
    table.reason = None if together else _why_no_chain(run, k_a, roots, u, v)
    return table


def _chain(model: Model, k_a: float, history: list[Merges], u: int, v: int) -> tuple[Array, Array]:
    """The two columns of vertices, and the five of numbers."""
    first, second, distance = map(np.concatenate, zip(*history, strict=True))
    pairs = np.array([first, second], np.int32)
    forest = coo_array((np.ones(len(first)), tuple(pairs)), shape=(model.network.size,) * 2)
    towards_v = breadth_first_order(forest.tocsr(), v, directed=False)[1]
    way = [u]
    while way[-1] != v:
        way.append(towards_v[way[-1]])
    ends = np.array([way[:-1], way[1:]])

    # With v as the root, each merge leads up from one of its two vertices. Find it by that one.
    forward = towards_v[first] == second
    merge_from = np.empty(model.network.size, int)
    merge_from[np.where(forward, first, second)] = np.arange(len(first))
    rows = merge_from[ends[0]]
    pairs = np.where(forward, pairs, pairs[::-1])[:, : rows.max() + 1]

    mass = _as_they_merge(pairs, model.mass, mul if model.multiply else add)[:, rows].ravel()

    def log_mass(huge: Array) -> Array:
        if not (model.multiply and huge.size):
            return np.log(mass[huge])
        logs = _as_they_merge(pairs, np.log(np.maximum(model.mass, 1)), add)
        return logs[:, rows].ravel()[huge]

    ranges = Ranges(model.law).of(mass, k_a, log_mass)
    return ends, np.concatenate([distance[rows], mass, ranges]).reshape(5, -1)


def _as_they_merge(pairs: Array, own: Array, combine: Callable[[Any, Any], Any]) -> Array:
    """For each pair of vertices in turn, what their two clusters hold just before they merge."""
    from scipy.cluster.hierarchy import DisjointSet  # Its package is slow to import.

    clusters = DisjointSet(as_list(np.unique(pairs)))
    held = as_list(own)
    found = []
    for one, other in as_list(pairs.T):
        found.append((held[clusters[one]], held[clusters[other]]))
        clusters.merge(one, other)
        held[clusters[one]] = combine(*found[-1])
    return np.transpose(found)


def _why_no_chain(run: Percolation, k_a: float, roots: Array, u: int, v: int) -> str:
    model, network = run.model, run.model.network

    def name(vertex: int) -> str:
        text = caption(network.graph, network.vertices[vertex])
        return repr(text) if "name" in network.graph.vp else f"vertex {text}"

    def inactive(vertex: int) -> str:
        own: Any = np.inf
        with suppress(ValueError):  # A user's law need not hold for a vertex that was left out.
            (own,) = run.ranges_of(np.array([vertex]))
        if own > 0 and (network.lengths is not None or reach(own) >= 1):
            return f"{name(vertex)} is inactive, since it was left out by active or phi."
        return (
            f"{name(vertex)} is inactive: at k_a = {k_a:.12g}, its mass of "
            f"{model.mass[vertex]:.12g} gives it "
            + (f"a range of {own:.10g}, less than one edge." if own > 0 else "no range.")
        )

    if u == v:
        return f"Both are {name(u)}, so no merge is needed."
    if not run.active[[u, v]].all():
        return "\n".join(inactive(each) for each in (u, v) if not run.active[each])

    starts, ground = np.flatnonzero(roots == roots[u]), np.ones(network.size, bool)
    radius = network.size if network.lengths is None else float_info.max
    found = Search(network).through(ground, starts, np.zeros(len(starts), int), radius)
    clusters = f"The clusters of {name(u)} and {name(v)}"
    if not (theirs := np.flatnonzero(roots[found.vertices] == roots[v])).size:
        return f"{clusters} are apart, since no path leads from one to the other."
    far, near, gap = (column[theirs[found.distance[theirs].argmin()]] for column in found)
    ranges = run.ranges_of(roots[[u, v]])
    digits = next(n for n in range(4, 18) if f"{gap:.{n}g}" != f"{ranges.min():.{n}g}")
    verdicts = (
        f"The cluster of {name(each)} has the range {own:.{digits}g}, which "
        + ("falls short." if reach(own) < gap else "is enough.")
        for each, own in zip((u, v), ranges, strict=True)
    )
    apart = f"{clusters} lie {gap:.{digits}g} apart, from {name(near)} to {name(far)}."
    return "\n".join([apart, *verdicts])
