"""The graph of a result, with its lengths, in a form that any graph-tool unpickles.

A pickle holds one plain graph and some arrays, but no view and no property map. graph-tool 3 cannot
open a view that version 2 pickled, and the versions differ in where they put the values of a map.
All of them renumber the edges but keep their order, so arrays list the edges in that order.
"""

from typing import Any

import numpy as np

from .compat import Graph, GraphView, PropertyMap, is_filtered
from .graph_copies import deep_copy, unfiltered, whole_copy
from .numbers import Array

# The edge property that has the lengths in a pickle of version 1.1 or earlier.
_EARLIER_WEIGHTS = "gt_cmp weights"


class StoredGraph:
    """Pickled or deeply copied, this becomes a dict of the arguments of `restored_graph`."""

    def __init__(self, g: Graph, visible: Array, weights: PropertyMap | None) -> None:
        self.whole = unfiltered(g) if isinstance(g, GraphView) or is_filtered(g) else g
        self.arrays = {
            "indices": visible if len(visible) < self.whole.num_vertices() else None,
            "shown_edges": _shown_edges(g, self.whole),
            "lengths": None if weights is None else _lengths(self.whole, weights),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        is_view = isinstance(self.whole, GraphView)
        return self.reduced(whole_copy(self.whole) if is_view else self.whole)

    def __deepcopy__(self, memo: dict[int, Any]) -> dict[str, Any]:
        has_lengths = self.arrays["lengths"] is not None
        return {"graph": deep_copy(self.whole, memo, has_lengths), **self.arrays}

    def reduced(self, graph: Graph) -> tuple[Any, ...]:
        """How to pickle it with `graph` in the place of `whole`."""
        return dict, ({"graph": graph, **self.arrays},)


def restored_graph(
    graph: Graph,
    indices: Array | None,
    shown_edges: Array | None = None,
    lengths: tuple[str, Array] | None = None,
) -> tuple[Graph, PropertyMap | None]:
    """The graph or view, and the lengths that were stored with it."""
    weights = None
    if lengths is not None:
        weights = _edge_map(graph, *lengths)
    elif _EARLIER_WEIGHTS in graph.ep:
        weights = graph.ep[_EARLIER_WEIGHTS]
        del graph.ep[_EARLIER_WEIGHTS]

    filters = {}
    if indices is not None:
        filters["vfilt"] = graph.new_vertex_property("bool")
        filters["vfilt"].a[indices] = True
    if shown_edges is not None:
        filters["efilt"] = _edge_map(graph, "bool", shown_edges)
    if not filters:
        return graph, weights
    view = GraphView(graph, **filters)
    return view, None if weights is None else view.own_property(weights)


def _edge_order(g: Graph) -> Array:
    """The index of each edge, in the order in which `g` lists them."""
    return g.get_edges([g.edge_index]).reshape(-1, 3)[:, 2].astype(np.intp)


def _shown_edges(g: Graph, whole: Graph) -> Array | None:
    """Which edges the edge filter lets through, or None if it hides none."""
    if not is_filtered(g):
        return None
    shown = np.zeros(whole.edge_index_range, bool)
    shown[_edge_order(GraphView(g, skip_vfilt=True, skip_properties=True))] = True
    shown = shown[_edge_order(whole)]
    return None if shown.all() else shown


def _lengths(whole: Graph, weights: PropertyMap) -> tuple[str, Array]:
    """The type of the lengths, and their values."""
    order = _edge_order(whole)
    if not weights.is_writable():  # The edge index, whose values a pickle would change.
        return "int64_t", order
    weights = whole.own_property(weights)
    return weights.value_type(), np.asarray(weights.a)[order]


def _edge_map(g: Graph, value_type: str, values: Array) -> PropertyMap:
    new = g.new_edge_property(value_type)
    new.a[_edge_order(g)] = values
    return new
