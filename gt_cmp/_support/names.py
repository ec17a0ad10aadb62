"""The names of a graph's vertices, and a vertex from its name or index.

Names stand in ``g.vp["name"]``. Where a reader had to put a file's ids there, since the file's own
words for its vertices have gaps or repeats, those words are *captions*, in ``g.vp["caption"]``.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import Message, OptionError
from .compat import Graph, GraphView, PropertyMap
from .numbers import Array, as_list

SEVERAL = -1
_LABELS = ("name", "Name", "label", "Label")


def as_name(key: Any) -> str:
    """Names are compared as text, since a file's id 7 is "7" in a graph and 7 in a data frame."""
    return str(int(key) if isinstance(key, float | np.floating) and key.is_integer() else key)


def in_any_case(name: str, keys: Collection[str]) -> str | None:
    """The key `name`, or else the only one that has it in another case."""
    found = [name] if name in keys else [key for key in keys if key.casefold() == name.casefold()]
    return found[0] if len(found) == 1 else None


def names_of(g: Graph, key: str = "name") -> list[str]:
    """The names by vertex index, those of hidden vertices too."""
    whole = GraphView(g, skip_vfilt=True, skip_efilt=True)
    return list(map(as_name, whole.vp[key]))


def names_or_indices(g: Graph, vertices: Array) -> Array:
    """A column of a table: the names of these vertices, or their indices if `g` has no names."""
    if "name" not in g.vp:
        return vertices
    return np.fromiter(map(g.vp["name"].__getitem__, as_list(vertices)), object, len(vertices))


def index_names(named: Iterable[tuple[int, str]]) -> dict[str, int]:
    """The vertex of each name, or `SEVERAL`, from pairs of a vertex and its name."""
    index: dict[str, int] = {}
    for vertex, name in named:
        index[name] = SEVERAL if name in index else vertex
    return index


def caption(g: Graph, vertex: int) -> str:
    """What people call a vertex: its caption, or else its name, or else its index."""
    words = (str(g.vp[key][vertex]) for key in ("caption", "name") if key in g.vp)
    return next(filter(None, words), str(vertex))


def told_apart(captions: list[str], ids: Iterable[object]) -> list[str]:
    """The captions, with the id behind each that repeats, as in "Newport (17)". Gaps stay."""
    counts = Counter(filter(None, captions))
    pairs = zip(captions, ids, strict=True)
    return [f"{text} ({id})" if counts[text] > 1 else text for text, id in pairs]


def naming_keys(g: Graph, *types: str) -> Iterator[str]:
    """The file's names and labels that tell the vertices apart, as text, integers or `types`."""
    types += "string", "int16_t", "int32_t", "int64_t"
    for key in filter(g.vp.__contains__, _LABELS):
        if g.vp[key].value_type() in types and len(set(g.vp[key]) - {""}) == g.num_vertices():
            yield key


def add_captions(g: Graph, ids: PropertyMap) -> None:
    """Make captions of a file's names or labels, if at least half of those given are unique."""
    for key in _LABELS:
        if "caption" not in g.vp and key in g.vp and g.vp[key].value_type() == "string":
            texts = list(g.vp[key])
            counts = Counter(filter(None, texts))
            if 2 * list(counts.values()).count(1) >= counts.total() > 0:
                g.vp["caption"] = g.new_vp("string", vals=told_apart(texts, ids))


class VertexFinder:
    """Finds what a user calls a vertex among `indices`, the visible vertices of `graph`."""

    def __init__(self, graph: Graph, indices: Array) -> None:
        self.graph, self.indices = graph, indices
        self.total = graph.num_vertices(ignore_filter=True)
        self._known: dict[str, tuple[str, int]] = {}  # For each name, its property and its vertex.

    def positions(self, argument: str, vertices: Any) -> Array:
        """The place in `indices` of a vertex, an index or a name, or of any array of them."""
        if isinstance(vertices, Iterable) and not hasattr(vertices, "__len__"):
            vertices = list(vertices)
        indices = np.asarray(vertices)
        if indices.dtype.kind not in "iu":
            # As objects, since among names numpy would turn an index into text.
            given = np.asarray(vertices, object)
            indices = np.array([self._index(argument, each) for each in given.flat], np.int64)
            indices = indices.reshape(given.shape)
        wanted: Array = indices.astype(np.int64).ravel()
        if len(self.indices) == self.total:
            place, missing = wanted, (wanted < 0) | (wanted >= self.total)
        else:
            place = np.searchsorted(self.indices, wanted)
            missing = np.searchsorted(self.indices, wanted, side="right") == place
        if missing.any():
            index = int(indices.flat[missing.argmax()])
            reason = f"must be a visible vertex of the graph, but is {index}"
            if "name" in self.graph.vp:
                reason += f"; to mean a name, pass '{index}'"
            raise OptionError(argument, index, reason)
        return place.reshape(indices.shape)

    def _index(self, argument: str, vertex: Any) -> int:
        if isinstance(vertex, str) and "name" in self.graph.vp:
            return self._index_of_name(argument, str(vertex))
        # Each kind of view has its own class of descriptors, with no documented base.
        is_index = isinstance(vertex, Integral) and not isinstance(vertex, bool)
        if is_index or hasattr(vertex, "out_degree"):
            return int(vertex)
        reason = f" must be a vertex, its index, its name or an array of them, but is {vertex!r}"
        if isinstance(vertex, str):
            reason += ", and the graph has no vertex property 'name', which gt_cmp.to_graph makes"
        raise TypeError(Message((argument,), reason))

    def _index_of_name(self, argument: str, name: str) -> int:
        key, index = self._known.get(name, ("", SEVERAL))
        if index == SEVERAL or as_name(self.graph.vp[key][index]) != name:
            self._read_names()  # On first use, and again if they have changed.
        if name not in self._known:
            reason = f"is {name!r}, but no visible vertex has that name"
            if longer := [repr(known) for known in self._known if known.startswith(f"{name} (")]:
                reason += f"; did you mean {' or '.join(longer[:5])}?"
            raise OptionError(argument, name, reason)
        if (index := self._known[name][1]) == SEVERAL:
            reason = f"is {name!r}, but several vertices have that name; pass an index"
            raise OptionError(argument, name, reason)
        return index

    def _read_names(self) -> None:
        self._known = {}
        for key in filter(self.graph.vp.__contains__, ("caption", "name")):  # The later one wins.
            names = names_of(self.graph, key)
            found = index_names((each, names[each]) for each in as_list(self.indices))
            self._known |= {name: (key, vertex) for name, vertex in found.items()}
