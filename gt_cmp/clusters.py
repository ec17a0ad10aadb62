"""The CMP clusters of a graph at one value of k_a."""

from functools import partial
from itertools import accumulate

import numpy as np

from ._engine.arguments import Combine, Lengths, VertexValues, check_graph, check_map, read_model
from ._engine.by_property import length_map
from ._engine.rounds import Merges, Percolation
from ._support.compat import Graph, PropertyMap
from ._support.graphs import vertex_map
from ._support.numbers import Array, positive_number
from .laws import LINEAR, Law
from .partition import Partition

__all__ = ["cmp_partition", "label_cmp_clusters"]


def label_cmp_clusters(
    g: Graph,
    k_a: float,
    law: Law = LINEAR,
    *,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
    vprop: PropertyMap | None = None,
) -> PropertyMap:
    """Label the clusters of Cumulative Merging Percolation.

    A cluster of mass ``m`` has the range ``law(m / k_a)``. Two clusters merge when the distance
    between them, through any vertices of the graph, is at most the smaller of their ranges.
    Merging to the end gives one partition, whatever the order.

    Parameters
    ----------
    g : graph_tool.Graph
        The graph or view. Direction is ignored, and hidden vertices and edges carry no paths.
    k_a : float
        The unit of mass, positive and finite. Under the built-in laws a vertex is active if
        its mass is at least `k_a`. Without `weights`, it also needs a range of at least 1.
    law : callable, default Algebraic(1)
        The range as a function of ``x = mass / k_a``: `Algebraic`, `Logarithmic`, `Constant`,
        or any non-decreasing function of arrays or of scalars. It may return infinity. Ranges are
        in the unit of `weights`, and the ``scale`` of the first two laws multiplies them.
    mass : str, graph_tool.VertexPropertyMap, array_like, dict, pandas.Series or float, optional
        Finite, non-negative masses. The default is graph-tool's total degree, which counts
        every parallel edge, and a loop twice. For a filtered view, an array may cover the
        visible vertices or all of them. A dict or a Series is matched with ``g.vp["name"]``,
        but a Series with the default index is read in the order of the vertices. One number is
        the mass of every vertex. A string names a property, in any case, which may hold numbers as
        text. ``"degree"`` stands for the default, unless a property has just that name.
    active : str, graph_tool.VertexPropertyMap, array_like, dict or pandas.Series, optional
        Booleans, in the forms that `mass` takes. A named property may hold 1, 0, true, false, yes
        or no. A vertex that is marked false takes no part, but still carries paths.
    weights : str, graph_tool.EdgePropertyMap or False, optional
        Finite, non-negative edge lengths. They are not strengths: a larger weight puts two
        vertices further apart. Active vertices at a distance of 0 merge. Without weights every
        edge has length 1, and False says that this is meant.
    combine : {"sum", "product"}, default "sum"
        How the masses of a cluster's vertices give its own. A product needs masses of at
        least 1 at the active vertices.
    vprop : graph_tool.VertexPropertyMap, optional
        An ``int32_t`` or ``int64_t`` map to hold the labels. Its hidden entries are kept.

    Returns
    -------
    graph_tool.VertexPropertyMap
        The labels, from 0 in the order of each cluster's lowest vertex. An inactive vertex is
        a cluster of its own. A new map is of type ``int32_t``, with -1 at hidden vertices.

    Raises
    ------
    TypeError
        If an argument is of the wrong type, or a map of the wrong kind or value type.
    ValueError
        If a value is out of range, a map belongs to another graph, the names in `mass` or
        `active` are not those of the vertices, or `law` returns NaN or is seen to fall.

    Warns
    -----
    UserWarning
        If no vertex has any mass. Also if `weights` is left out, although `read_network`,
        `to_graph` or `add_places` gave the graph lengths.

    See Also
    --------
    cmp_partition : The same clusters with their sizes, masses, ranges and merges.
    cmp_hierarchy : The clusters at every value of `k_a` at once.
    cmp_sweep : The percolation curves on a grid of `k_a`.

    Notes
    -----
    The work is done in rounds of :math:`O(V + E)` each, or :math:`O((V + E) \\log V)` with
    weights. Few are needed as a rule; :doc:`/algorithm` gives the worst case.

    :doc:`/model` has the conventions, the tolerance of a range, and the papers to cite.

    Examples
    --------
    On a path, vertices 0 and 1 merge and so gain the range 2, which takes them to vertex 3.
    Vertex 6 is within their range of 4, but cannot reach back.

    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> path = lattice([7])
    >>> gt_cmp.label_cmp_clusters(path, k_a=1, mass=[1, 1, 0, 2, 0, 0, 1]).a.tolist()
    [0, 0, 1, 0, 2, 3, 4]
    """
    check_graph(g)
    k_a = positive_number("k_a", k_a)
    if vprop is not None:
        check_map("vprop", vprop, g, "v")
        if (kind := vprop.value_type()) not in ("int32_t", "int64_t") or not vprop.is_writable():
            raise TypeError(f"vprop must have value type int32_t or int64_t, but has {kind}")
    model = read_model(g, law, mass, active, weights, combine)
    percolation = Percolation(model)
    percolation.advance(k_a, model.allowed)
    labels, _ = _labels(percolation)
    if vprop is None:
        return vertex_map(g, model.network.vertices, "int32_t", labels, hidden=-1)
    g.own_property(vprop).a[model.network.vertices] = labels
    return vprop


def cmp_partition(
    g: Graph,
    k_a: float,
    law: Law = LINEAR,
    *,
    mass: VertexValues = None,
    active: VertexValues = None,
    weights: Lengths = None,
    combine: Combine = "sum",
    merges: bool = False,
) -> Partition:
    """Find the CMP clusters, with their sizes, masses and ranges.

    Parameters
    ----------
    g, k_a, law, mass, active, weights, combine
        As in `label_cmp_clusters`, and with the same errors.
    merges : bool, default False
        Whether to record the merges that lead to the result, which takes longer.

    Returns
    -------
    Partition
        Property maps by vertex, and arrays by cluster.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> p = gt_cmp.cmp_partition(lattice([7]), 1, mass=[1, 1, 0, 2, 0, 0, 1], merges=True)
    >>> p
    <Partition of 7 vertices at k_a=1: 4 active, largest cluster 3 (S=0.4286)>
    >>> p.cluster_range
    array([4., 0., 0., 0., 1.])
    >>> p.merges.tolist()
    [(0, 1, 1.0), (1, 3, 2.0)]
    """
    k_a = positive_number("k_a", k_a)
    model = read_model(g, law, mass, active, weights, combine)
    percolation = Percolation(model, record=merges)
    percolation.advance(k_a, model.allowed)

    network, clusters, history = model.network, percolation.clusters, percolation.history
    labels, roots = _labels(percolation)
    ranges = np.zeros(len(roots))
    allowed = model.allowed[roots]
    ranges[allowed] = percolation.ranges_of(roots[allowed])
    new_map = partial(vertex_map, g, network.vertices)
    return Partition(
        graph=g,
        k_a=k_a,
        law=law,
        weights=length_map(g, weights),
        combine=combine,
        label=new_map("int32_t", labels, hidden=-1),
        mass=new_map("double", model.mass),
        active=new_map("bool", percolation.active),
        giant=new_map("bool", roots[labels] == percolation.largest()),
        cluster_size=clusters.sizes(roots),
        cluster_mass=clusters.mass[roots],
        cluster_range=ranges,
        merges=None if history is None else _merge_table(history, network.vertices),
        _stage_ends=tuple(accumulate((len(stage.first) for stage in history or ()), initial=0)),
    )


def _labels(percolation: Percolation) -> tuple[Array, Array]:
    """The label of each vertex, and the root of each label."""
    is_root = ~percolation.active
    is_root[percolation.roots] = True
    labels = np.cumsum(is_root, dtype=np.int32) - 1
    members = np.flatnonzero(~is_root)
    labels[members] = labels[percolation.clusters.find(members)]
    return labels, np.flatnonzero(is_root)


def _merge_table(history: list[Merges], vertices: Array) -> Array:
    row = np.dtype([("u", np.int64), ("v", np.int64), ("distance", float)])
    if not history:
        return np.zeros(0, row)
    first, second, distance = map(np.concatenate, zip(*history, strict=True))
    table = np.zeros(len(first), row)
    table["u"] = vertices[np.minimum(first, second)]
    table["v"] = vertices[np.maximum(first, second)]
    table["distance"] = distance
    return table
