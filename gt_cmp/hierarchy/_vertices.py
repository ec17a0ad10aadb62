"""The vertices that a hierarchy is about, and their indices and names in the user's graph."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any, Self

import numpy as np

from .._engine.by_name import as_name, names_of
from .._support.compat import Graph, GraphView, PropertyMap
from .._support.graphs import vertex_map
from .._support.numbers import Array, as_list
from ..errors import Message, OptionError

_WEIGHTS = "gt_cmp weights"  # The edge property that they are in a pickle.
_SEVERAL = -1


class Vertices:
    """Vertex i of the hierarchy is `indices[i]` of `graph`."""

    def __init__(self, graph: Graph, indices: Array) -> None:
        self.graph, self.indices = graph, indices
        self._total = graph.num_vertices(ignore_filter=True)
        self._by_name: dict[str, int] = {}

    def check_unchanged(self) -> None:
        if (total := self.graph.num_vertices(ignore_filter=True)) != self._total:
            raise ValueError(
                f"the graph had {self._total} vertices when its hierarchy was built, but has "
                f"{total} now; build the hierarchy again"
            )

    def new_map(self, value_type: str, values: Array, hidden: float) -> PropertyMap:
        return vertex_map(self.graph, value_type, self.indices, values, hidden)

    def positions(self, argument: str, vertices: Any) -> Array:
        """Our numbers of a vertex, an index or a name, or of any array or iterable of them."""
        if isinstance(vertices, Iterable) and not hasattr(vertices, "__len__"):
            vertices = list(vertices)
        indices = np.asarray(vertices)
        if indices.dtype.kind not in "iu":
            # As objects, since among names numpy would turn an index into text.
            given = np.asarray(vertices, object)
            indices = np.array([self._index(argument, each) for each in given.flat], np.int64)
            indices = indices.reshape(given.shape)
        wanted: Array = indices.astype(np.int64).ravel()
        if len(self.indices) == self._total:
            place, missing = wanted, (wanted < 0) | (wanted >= self._total)
        else:
            place = np.searchsorted(self.indices, wanted)
            missing = np.searchsorted(self.indices, wanted, side="right") == place
        if missing.any():
            index = int(indices.flat[missing.argmax()])
            reason = f"must be a visible vertex of the graph, but is {index}"
            reason += f"; to mean a name, pass '{index}'" * ("name" in self.graph.vp)
            raise OptionError(argument, index, reason)
        return place.reshape(indices.shape)

    def stored(self, weights: PropertyMap | None) -> dict[str, Any]:
        """The arguments of `restored`, for a pickle."""
        self.check_unchanged()
        whole = self.graph.num_vertices() == len(self.indices) == self._total
        if whole and weights is None:
            return {"graph": self.graph, "indices": None}
        # Whether a view keeps its indices in a pickle is up to graph-tool, so ours has them all.
        view = GraphView(self.graph, skip_vfilt=True)
        if weights is not None:
            view.ep[_WEIGHTS] = view.own_property(weights)
        return {"graph": view, "indices": None if whole else self.indices}

    @classmethod
    def restored(cls, graph: Graph, indices: Array | None) -> tuple[Self, PropertyMap | None]:
        """The vertices, and the weights that were stored with them."""
        weights = None
        if _WEIGHTS in graph.ep:
            weights = graph.ep[_WEIGHTS]
            del graph.ep[_WEIGHTS]
        if indices is None:
            return cls(graph, np.arange(graph.num_vertices())), weights
        visible = graph.new_vertex_property("bool")
        visible.a[indices] = True
        view = GraphView(graph, vfilt=visible)
        return cls(view, indices), None if weights is None else view.own_property(weights)

    def _index(self, argument: str, vertex: Any) -> int:
        if isinstance(vertex, str) and "name" in self.graph.vp:
            return self._index_of_name(argument, str(vertex))
        # Each kind of view has its own class of descriptors, with no documented base.
        is_index = isinstance(vertex, Integral) and not isinstance(vertex, bool)
        if is_index or hasattr(vertex, "out_degree"):
            return int(vertex)
        reason = f" must be a vertex, its index, its name or an array of them, but is {vertex!r}"
        reason += ", and the graph has no vertex property 'name'" * isinstance(vertex, str)
        raise TypeError(Message((argument,), reason))

    def _index_of_name(self, argument: str, name: str) -> int:
        index = self._by_name.get(name, _SEVERAL)
        if index == _SEVERAL or as_name(self.graph.vp["name"][index]) != name:
            # The names are read on first use, and again if they have changed.
            names, self._by_name = names_of(self.graph), {}
            for each in as_list(self.indices):
                self._by_name[names[each]] = _SEVERAL if names[each] in self._by_name else each
        if name not in self._by_name:
            raise OptionError(argument, name, f"is {name!r}, but no visible vertex has that name")
        if self._by_name[name] == _SEVERAL:
            reason = f"is {name!r}, but several vertices have that name; pass an index"
            raise OptionError(argument, name, reason)
        return self._by_name[name]
