"""Vertices and edges that come one by one, each with its id and its attributes."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..._support.numbers import Array
from .._network import RawNetwork, Values
from ..containers._limits import check_room
from ..containers._source import Source, shown


class Mentions:
    """The ids in the order of first mention, each of which must be declared once."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: dict[str, int] = {}
        self._undeclared: dict[str, int | None] = {}

    def declare(self, name: str | None, line: int | None = None) -> int:
        if name is None:
            raise self._source.fault("a node has no id", line)
        if name in self._index and name not in self._undeclared:
            raise self._source.fault(f"a second node has the id {shown(name)}", line)
        self._undeclared.pop(name, None)
        return self._index.setdefault(name, len(self._index))

    def refer(self, name: str | None, line: int | None = None) -> int:
        if name is None:
            raise self._source.fault("an edge lacks its source or its target", line)
        if name not in self._index:
            self._undeclared[name] = line
        return self._index.setdefault(name, len(self._index))

    def ids(self) -> list[str]:
        for name, line in self._undeclared.items():
            raise self._source.fault(f"an edge leads to {shown(name)}, which is no node", line)
        return list(self._index)


def from_networkx(source: Source, graph: Any) -> RawNetwork:
    index = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = [(index[tail], index[head]) for tail, head, _ in edges]
    vertices = [attributes for _, attributes in graph.nodes(data=True)]
    return from_records(source, index, ends, vertices, [edge[2] for edge in edges], graph.graph)


def from_igraph(source: Source, graph: Any) -> RawNetwork:
    vertices, edges = ([item.attributes() for item in items] for items in (graph.vs, graph.es))
    values = {key: graph[key] for key in graph.attributes()}
    return from_records(source, range(len(vertices)), graph.get_edgelist(), vertices, edges, values)


def from_records(
    source: Source,
    ids: Iterable[object],
    ends: Sequence[Sequence[int]],
    vertices: Sequence[Mapping[Any, Any]],
    edges: Sequence[Mapping[Any, Any]],
    graph: Mapping[Any, Any],
) -> RawNetwork:
    """A network with a property for each key that any vertex or edge has."""
    mentions = Mentions(source)
    for name in ids:
        mentions.declare(str(name))
    return RawNetwork(
        mentions.ids(),
        np.array(ends, np.int64).reshape(-1, 2),
        None,
        [("source", None), ("target", None), *_columns(source, edges)],
        _columns(source, vertices),
        [(str(key), _one_value(value)) for key, value in graph.items() if value is not None],
    )


def _columns(source: Source, records: Sequence[Mapping[Any, Any]]) -> list[tuple[str, Values]]:
    keys = dict.fromkeys(key for record in records for key in record)
    check_room(source, 16 * len(keys) * len(records), "its attributes")
    return [(str(key), as_values([record.get(key) for record in records])) for key in keys]


def _one_value(value: object) -> object:
    values = as_values([value])
    return values.tolist()[0] if values.ndim == 1 else str(value)


def as_values(cells: list[Any]) -> Array:
    """Booleans, integers, floats or vectors if the cells allow, else strings. None is missing."""
    kinds = set(map(type, cells))
    given = kinds - {type(None)}
    if given and all(issubclass(kind, Real | np.bool_) for kind in given):
        numbers = _as_numbers(cells, kinds)
        if numbers is not None:
            return numbers
    elif kinds and kinds <= {tuple, list, np.ndarray} and _are_vectors(cells):
        return np.array(cells, float)
    strings = np.empty(len(cells), object)
    strings[:] = ["" if cell is None else str(cell) for cell in cells]
    return strings


def _as_numbers(cells: list[Any], kinds: set[type]) -> Array | None:
    """Numbers of these `kinds` in the plainest type that holds them, or None if none does."""
    if kinds <= {bool, np.bool_}:
        return np.array(cells, bool)
    largest = max((abs(int(cell)) for cell in cells if isinstance(cell, Integral)), default=0)
    if largest < 2**63 and all(issubclass(kind, Integral) for kind in kinds):
        return np.array(cells, np.int64)
    if largest <= 2**53:
        return np.array([np.nan if cell is None else cell for cell in cells], float)
    return None


def _are_vectors(cells: list[Any]) -> bool:
    if any(getattr(cell, "ndim", 1) != 1 for cell in cells) or len(set(map(len, cells))) > 1:
        return False
    numbers = [number for cell in cells for number in cell]
    return bool(numbers) and all(isinstance(n, Real) and abs(float(n)) < 2**53 for n in numbers)
