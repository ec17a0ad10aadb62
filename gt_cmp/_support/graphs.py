"""Graphs and property maps from arrays."""

from collections.abc import Iterable
from itertools import count
from typing import Any

import numpy as np

from .compat import Graph, PropertyMap, graph_tool
from .numbers import Array


def undirected_graph(n: int, chunks: Iterable[Array]) -> Graph:
    """A graph of `n` vertices, whose edges are indexed in the order of the rows of `chunks`."""
    g = Graph(directed=False)
    if n:
        g.add_vertex(n)
    for edges in chunks:
        if len(edges):
            g.add_edge_list(edges)
    return g


def text_map(g: Graph, kind: str, texts: Any, codes: Array | None = None) -> PropertyMap:
    """A vertex ("v") or edge ("e") map of `texts` by index, or with `codes` of ``texts[codes]``."""
    places = new_map(g, kind, np.arange(len(texts)) if codes is None else codes)
    strings = g.new_property(kind, "string")
    graph_tool.map_property_values(places, strings, texts.__getitem__)
    return strings


def new_map(g: Graph, kind: str, values: Array | list[str]) -> PropertyMap:
    """A vertex ("v") or edge ("e") map of `values` by index: text, vectors or numbers."""
    if isinstance(values, list) or values.dtype == object:
        return text_map(g, kind, values)
    if values.ndim > 1:
        vectors = g.new_property(kind, "vector<double>")
        if values.size:
            columns = [new_map(g, kind, column) for column in values.T]
            graph_tool.group_vector_property(columns, vprop=vectors)
        return vectors
    numbers = g.new_property(kind, {"f": "double", "b": "bool"}.get(values.dtype.kind, "int64_t"))
    if len(values):
        numbers.a[:] = values
    return numbers


def vertex_map(
    g: Graph, vertices: Array, value_type: str, values: Array, hidden: float = 0
) -> PropertyMap:
    """A new map of `g` that has `values` at `vertices`, and `hidden` at all others."""
    vprop = g.new_vertex_property(value_type)
    vprop.a[:] = hidden
    vprop.a[vertices] = values
    # graph-tool's maps hold their graph weakly, and fail once a temporary one is gone.
    vprop._gt_cmp_graph = g
    return vprop


def free_name(maps: Any, name: str) -> str:
    """`name`, with a number after it if it is taken."""
    names = (name if i == 1 else f"{name}_{i}" for i in count(1))
    return next(candidate for candidate in names if candidate not in maps)


def claim(maps: Any, name: str, ours: PropertyMap, origin: str = "") -> None:
    """Put `ours` under `name`. What was there gets another name, unless it is their `origin`."""
    if name in maps and name != origin:
        # `g.gp[name]` gives the value, whereas the items are the maps themselves.
        maps[free_name(maps, f"{name}_in_file")] = dict(maps.items())[name]
        del maps[name]
    maps[name] = ours
