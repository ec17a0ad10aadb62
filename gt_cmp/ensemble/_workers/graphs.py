"""Pickling graphs, views, property maps and their arrays so that they arrive as they were.

graph-tool's own pickle renumbers the edges, and makes each view a graph of its own. Here a graph
travels as its structure, and as its maps, filters, direction and attributes. Every unpickling gives
new objects for all of them. What is slow to build is copied from a model that the worker keeps.
"""

import io
import pickle
import time
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ..._support.compat import Graph, GraphView, PropertyMap, graph_tool
from ..._support.numbers import Array
from ..._support.pickling import StoredGraph
from .kept import kept
from .structure import Structure

_OBJECTS = "python::object"
# What graph-tool takes for a vertex, an edge, or an empty string or vector: 24 or 32 bytes, and the
# room that its lists and the allocator leave.
_BYTES_AN_ITEM = 48


class Reducer:
    """The ``reducer_override`` of one pickle. Maps that share their values go on sharing them."""

    def __init__(self, label: str) -> None:
        self._names = ((label, number) for number in count())  # The keys of what is kept.
        self._models: dict[int, _Call] = {}
        self._stores: dict[int, _Call] = {}
        # The bytes and the time that each graph has taken, maps included, by its id.
        self.sizes: Counter[int] = Counter()
        self.seconds: defaultdict[int, float] = defaultdict(float)
        self.memory = 0  # An estimate of the bytes that they all take once they are unpickled.

    def __call__(self, value: object) -> Any:
        if isinstance(value, graph_tool.PropertyArray):
            return _reduce_array(value)
        if isinstance(value, StoredGraph):  # The view in a result keeps its parent, as others do.
            return value.reduced(value.whole)
        if not isinstance(value, Graph | PropertyMap):
            return NotImplemented
        start = time.perf_counter()
        reduced = self._reduce_graph(value) if isinstance(value, Graph) else self._reduce_map(value)
        g = value if isinstance(value, Graph) else value.get_graph()
        self.seconds[id(g.base)] += time.perf_counter() - start
        return reduced

    def _model_of(self, g: Graph) -> "_Call":
        if id(g) not in self._models:
            structure = Structure.of(g)
            self._models[id(g)] = _Call(_model, (next(self._names), structure))
            self.sizes[id(g)] += structure.ends.nbytes + structure.numbers.nbytes
            self.memory += _BYTES_AN_ITEM * (structure.vertices + structure.indices)
        return self._models[id(g)]

    def _reduce_graph(self, g: Graph) -> tuple[Any, ...]:
        if isinstance(g, GraphView):
            make: tuple[Any, ...] = _new_view, (type(g), g.base)
        else:
            model = self._model_of(g)
            make = _new_graph, (type(g), model.arguments[1], model, _switches(g))
        usual = vars(GraphView(Graph()))
        added = {k: v for k, v in vars(g).items() if k not in usual and not k.startswith("_Graph")}
        filters = g.get_vertex_filter(), g.get_edge_filter()
        # These lead back to the graph, so they follow it as its state.
        state = g.is_directed(), g.is_reversed(), filters, list(g.properties.items()), added
        return *make, state, None, None, _set_state

    def _reduce_map(self, values: PropertyMap) -> tuple[Any, ...]:
        g, key = values.get_graph(), values.key_type()
        if g is None:
            raise ValueError("the graph of a property map no longer exists")
        if not values.is_writable():
            return getattr, (g, "vertex_index" if key == "v" else "edge_index")
        size = {"g": 1, "v": g.num_vertices(ignore_filter=True), "e": g.edge_index_range}[key]
        if key == "g":  # It has no address to ask for.
            address = id(getattr(values, "_PropertyMap__map", values))
        else:
            values.reserve(size)  # Storage grows on demand, and may move when it does.
            address = values.data_ptr() or id(values)
        if address not in self._stores:
            model, contents = self._model_of(g.base), _contents(values, size)
            arguments = next(self._names), model, key, values.value_type(), contents
            self._stores[address] = _Call(_new_map, arguments)
            nbytes = getattr(contents, "nbytes", len(contents))
            self.sizes[id(g.base)] += nbytes
            self.memory += nbytes + (0 if hasattr(contents, "nbytes") else _BYTES_AN_ITEM * size)
        return Graph.own_property, (g, self._stores[address])


@dataclass(eq=False)
class _Call:
    """Unpickles as the result of a call."""

    function: Any
    arguments: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.function, self.arguments


def are_alike(loaded: Graph, g: Any) -> bool:
    """Tell whether `g` is still like a graph that has just been `loaded` from a file."""

    def outline(g: Graph) -> tuple[Any, ...]:
        maps = [(key, values.value_type()) for key, values in g.properties.items()]
        return list(vars(g)), maps, _switches(g)

    if type(g) is not Graph or outline(g) != outline(loaded):
        return False
    # graph-tool's own pickle has the direction, the filters and the values, but no edge indices.
    return Structure.of(loaded).describes(g) and pickle.dumps(g) == pickle.dumps(loaded)


def _switches(g: Graph) -> list[str]:
    """The settings that are on. Older versions of graph-tool lack the second."""
    names = "fast_edge_removal", "fast_edge_lookup"
    return [name for name in names if hasattr(g, f"get_{name}") and getattr(g, f"get_{name}")()]


def _model(name: Hashable, structure: Structure) -> Graph:
    return kept.once(name, structure.model)


def _new_graph(cls: Any, structure: Structure, model: Graph, switches: list[str]) -> Graph:
    kept.graphs.append(g := structure.copy(model, cls))
    for name in switches:
        getattr(Graph, f"set_{name}")(g, True)
    return g


def _new_view(cls: Any, base: Graph) -> Graph:
    kept.graphs.append(view := cls.__new__(cls))
    GraphView.__init__(view, base, skip_properties=True, skip_vfilt=True, skip_efilt=True)
    return view


def _set_state(g: Graph, state: tuple[Any, ...]) -> None:
    directed, reverse, filters, properties, added = state
    g.set_directed(directed)
    g.set_reversed(reverse)
    for install, held in zip((g.set_vertex_filter, g.set_edge_filter), filters, strict=True):
        # Older versions of graph-tool pair the map with a flag that inverts it.
        arguments = held if isinstance(held, tuple) else (held,)
        if arguments[0] is not None:
            install(*arguments)
    for key, values in properties:
        g.properties[key] = values
    vars(g).update(added)


def _carrier(key: str, size: int) -> tuple[Graph, Any]:
    """A graph with `size` vertices or edges, and those in the order of their indices."""
    g = Graph()
    if key == "v":
        g.add_vertex(size)
    elif key == "e" and size:
        g.add_edge_list(np.zeros((size, 2), np.int8))
    return g, [g] if key == "g" else g.vertices() if key == "v" else g.edges()


def _contents(values: PropertyMap, size: int) -> Array | bytes | list[Any]:
    """The values by index: numbers as an array, strings and vectors as bytes, else a list."""
    key, kind = values.key_type(), values.value_type()
    is_vector = kind.startswith("vector")
    if key != "g" and not is_vector and kind not in ("string", _OBJECTS):
        return np.array(values.a)
    carrier, items = _carrier(key, size)
    values = carrier.properties[key, "values"] = carrier.own_property(values)
    if key == "g" or kind == _OBJECTS:
        return [list(values[item]) if is_vector else values[item] for item in items]
    with io.BytesIO() as file:  # graph-tool's own format needs no Python loop.
        carrier.save(file, fmt="gt")
        return file.getvalue()


def _new_map(name: Hashable, model: Graph, key: str, kind: str, contents: Any) -> PropertyMap:
    """New storage with these `contents`, which `own_property` then gives to the sample's graph.

    It belongs to the model, since a graph that loses a vertex shifts the values once for each of
    its own maps, even if two share them.
    """

    def load() -> PropertyMap:
        carrier = graph_tool.load_graph(io.BytesIO(contents), fmt="gt")
        return model.own_property(carrier.properties[key, "values"])

    if isinstance(contents, bytes):
        return kept.once(name, load).copy()
    values = model.new_property(key, kind)
    if isinstance(contents, np.ndarray):
        values.a[: len(contents)] = contents
    else:
        carrier, items = _carrier(key, len(contents))
        carried = carrier.own_property(values)
        for item, value in zip(items, contents, strict=True):
            carried[item] = value
    return values


def _reduce_array(array: Array) -> Any:
    """Keep ``map.a``, or a slice of it, a window on its map."""
    holder: Any = array
    while isinstance(holder, np.ndarray) and getattr(holder, "prop_map", None) is None:
        holder = holder.base
    owner = getattr(holder, "prop_map", None)
    if owner is None or owner.get_graph() is None or not np.may_share_memory(array, owner.a):
        return NotImplemented
    offset = array.ctypes.data - owner.a.ctypes.data
    return _new_array, (owner, array.shape, array.dtype, offset, array.strides)


def _new_array(owner: PropertyMap, shape: Any, dtype: Any, offset: int, strides: Any) -> Array:
    return graph_tool.PropertyArray(np.ndarray(shape, dtype, owner.a, offset, strides), owner)
