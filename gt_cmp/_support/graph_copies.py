"""Copies of a user's graph with its maps. They are all made here, because of three traps.

- graph-tool copies a map of Python objects in several threads, which race on the objects'
  reference counts. The interpreter then frees objects that are in use, and crashes.
- Its ordinary copy takes an edge map some 50 times longer than it need, and may crash on gaps
  among the edge indices. Given an order of the vertices, it does neither.
- Given that order, it turns the edges of a reversed view round, and marks the copy as reversed too.
"""

from contextlib import AbstractContextManager, nullcontext
from copy import deepcopy
from typing import Any

import numpy as np

from .compat import Graph, GraphView, PropertyMap
from .openmp import one_thread


def visible_copy(g: Graph) -> Graph:
    """A graph of all that `g` shows, with its properties. Python objects in them are shared."""
    order = g.new_vp("int", vals=np.arange(g.num_vertices()))
    with _guarding_objects(g):
        copy = Graph(g, prune=True, vorder=order)
    copy.set_reversed(False)
    return copy


def whole_copy(g: Graph) -> Graph:
    """A graph that also has what `g` hides. It lists its edges in the same order."""
    as_stored = unfiltered(g)
    as_stored.set_reversed(False)
    copy = visible_copy(as_stored)
    copy.set_reversed(g.is_reversed())
    return copy


def deep_copy(g: Graph, memo: dict[int, Any], has_lengths: bool) -> Graph:
    """A copy with Python objects of its own, as part of a ``copy.deepcopy``.

    graph-tool's own copy is shared with whatever else holds `g`. So it is taken if it has been made
    already, or if it is safe and quick.
    """
    is_unsafe = isinstance(g, GraphView) or g.num_edges() < g.edge_index_range
    is_slow = has_lengths and bool(g.ep)
    if id(g) in memo or not (is_unsafe or is_slow):
        with _guarding_objects(g):
            return deepcopy(g, memo)
    copy = whole_copy(g)
    for values in _object_maps(copy):
        owners = {"g": [copy], "v": copy.vertices(), "e": copy.edges()}[values.key_type()]
        for owner in owners:
            values[owner] = deepcopy(values[owner], memo)
    return copy


def unfiltered(g: Graph) -> GraphView:
    """A view with the maps and the direction of `g`, which hides nothing."""
    return GraphView(g, skip_vfilt=True, skip_efilt=True)


def _object_maps(g: Graph) -> list[PropertyMap]:
    return [values for values in g.properties.values() if values.value_type() == "python::object"]


def _guarding_objects(g: Graph) -> AbstractContextManager[None]:
    return one_thread() if _object_maps(g) else nullcontext()
