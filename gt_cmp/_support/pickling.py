"""A graph or view with its lengths, in a form that a pickle brings back with the same vertices.

graph-tool may renumber the vertices of a view that it pickles, and always renumbers edges. So the
hidden vertices are stored too, to be hidden again, and the lengths travel inside the graph.
"""

import pickle
from contextlib import suppress
from copy import deepcopy
from typing import Any

from .compat import Graph, GraphView, PropertyMap
from .numbers import Array

_WEIGHTS = "gt_cmp weights"  # The edge property that holds the lengths in a pickle.


def stored_graph(g: Graph, visible: Array, weights: PropertyMap | None) -> dict[str, Any]:
    """The arguments of `restored_graph`."""
    whole = g.num_vertices() == len(visible) == g.num_vertices(ignore_filter=True)
    if whole and weights is None:
        return {"graph": g, "indices": None}
    view = GraphView(g, skip_vfilt=True)
    if weights is not None:
        view.ep[_WEIGHTS] = view.own_property(weights)
    return {"graph": view, "indices": None if whole else visible}


def restored_graph(graph: Graph, indices: Array | None) -> tuple[Graph, PropertyMap | None]:
    """The graph, and the lengths that were stored with it."""
    weights = None
    if _WEIGHTS in graph.ep:
        weights = graph.ep[_WEIGHTS]
        del graph.ep[_WEIGHTS]
    if indices is None:
        return graph, weights
    visible = graph.new_vertex_property("bool")
    visible.a[indices] = True
    view = GraphView(graph, vfilt=visible)
    return view, None if weights is None else view.own_property(weights)


def deep_copy(result: Any, state: dict[str, Any], key: str, memo: dict[int, Any]) -> Any:
    """A result from a copy of its `state`, which has the `stored_graph` under `key`."""
    g = state[key]["graph"]
    # graph-tool copies the edge maps of a view slowly, and may crash on gaps among their indices.
    if id(g) not in memo and (g is not result.graph or g.num_edges() < g.edge_index_range):
        with suppress(Exception):  # A property may hold objects that cannot be pickled.
            memo[id(state[key])] = pickle.loads(pickle.dumps(state[key]))
    copy = object.__new__(type(result))
    copy.__setstate__(deepcopy(state, memo))
    return copy
