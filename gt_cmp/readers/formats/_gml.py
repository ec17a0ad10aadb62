"""GML.

graph-tool's loader is not used: it crashes on deep nesting, cuts ids to 32 bits, garbles
underscores in keys, and fails on a key with both numbers and strings.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._support.compat import Graph, PropertyMap
from ..._support.graphs import new_map, text_map, undirected_graph
from .._network import Loaded
from .._options import Options
from ..containers._limits import MAX_DEPTH, check_room
from ..containers._source import Source, shown
from ..tables._values import Column
from ._records import Mentions

_ENTRY = re.compile(
    r"(?:\s|#.*+)*+(?:(?P<close>\])|(?P<key>[^\W\d][\w.-]*+)(?:\s|#.*+)*+"
    # Some writers escape a quote with a backslash; for others, a string may end in one.
    r'(?P<value>\[|"(?:[^"\\]|\\"(?![ \t]*(?:\n|\]))|\\)*+"|[^\s\[\]"]++)|(?P<other>\S++)|\Z)'
)
_DOUBLE = re.compile(
    r"[-+]?(([0-9]{1,15}|[0-9]+\.[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,2})?|inf|nan)", re.IGNORECASE
)
_ENTITY = re.compile(r"&#?\w{1,12};")
_KINDS = {"graph": "g", "node": "v", "edge": "e"}


class _Record(NamedTuple):
    """A node, an edge or the graph."""

    owner: str
    line: int
    values: dict[str, list[str]]  # A nested list gives keys such as "graphics.x".


def read_gml(source: Source, text: str, options: Options) -> Loaded:
    mentions = Mentions(source)
    ends: list[list[int]] = []
    cells: dict[tuple[str, str], dict[int, str]] = {}  # Of each property, by vertex or edge.
    for owner, line, lists in _Parser(source).records(text):
        values = {key: _joined(parts) for key, parts in lists.items()}
        if owner == "node":
            index = mentions.declare(_plain(values.pop("id", None)), line)
        elif owner == "edge":
            index = len(ends)
            names = [_plain(values.pop(end, None)) for end in ("source", "target")]
            ends.append([mentions.refer(name, line) for name in names])
        else:
            index = 0
            values.pop("directed", None)
        for key, value in values.items():
            cells.setdefault((_KINDS[owner], key), {})[index] = value
    ids = mentions.ids()
    sizes = {"v": len(ids), "e": len(ends), "g": 1}
    check_room(source, 32 * sum(sizes[kind] for kind, _ in cells), "its properties")

    g = undirected_graph(len(ids), [np.array(ends, np.int64)])
    for (kind, key), given in cells.items():
        g.properties[kind, key] = _property(g, kind, given, sizes[kind])
    return Loaded(g, new_map(g, "v", ids))


def _property(g: Graph, kind: str, given: dict[int, str], size: int) -> PropertyMap:
    """A map of doubles if all that is `given` is numbers, and else one of text."""
    are_doubles = all(map(_DOUBLE.fullmatch, given.values()))
    column = Column.sparse(given, size, "0" if are_doubles else "")
    texts = [str(_plain(value)) for value in column.values]
    if kind == "g":
        value = float(texts[0]) if are_doubles else texts[0]
        return g.new_graph_property("double" if are_doubles else "string", value)
    if are_doubles:
        return new_map(g, kind, np.array(texts, float)[column.codes])
    return text_map(g, kind, texts, column.codes)


class _Parser:
    """Follows the nested lists of a file."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._line = 1
        self._path: list[str] = []  # The keys of the open lists.
        self._open: list[_Record] = []  # The graph, and an open node or edge.
        self._has_graph = False

    def records(self, text: str) -> Iterator[_Record]:
        """The nodes and edges, and last the graph."""
        position = 0
        for entry in _ENTRY.finditer(text):
            if entry.lastgroup is None:  # The end of the text.
                break
            start = entry.start("key" if entry["key"] else entry.lastgroup)
            self._line += text.count("\n", position, start)
            position = start
            if entry["value"] == "[":
                self._open_list(entry["key"])
            elif entry["key"]:
                self._add(entry["key"], entry["value"])
            elif entry["close"] and self._path:
                if len(self._path) == len(self._open):
                    yield self._open.pop()
                self._path.pop()
            else:
                found = shown(entry["other"] or "]")
                raise self._fault(f"truncated or corrupt GML: expected a key and value at {found}")
        if self._path:
            last = shown(self._path[-1])
            raise self._fault(f"the list {last} never closes; the file is truncated")
        if not self._has_graph:
            raise self._source.fault("has no 'graph [' list, so it is not GML")

    def _open_list(self, key: str) -> None:
        path = self._path
        path.append(key)
        if len(path) > MAX_DEPTH:
            raise self._fault(f"nests deeper than the limit of {MAX_DEPTH}")
        if path in (["node"], ["edge"]):
            raise self._fault(f"this {key} stands outside the graph")
        if path == ["graph"]:
            if self._has_graph:
                raise self._fault("a second graph begins; keep one to a file")
            self._has_graph = True
        if path in (["graph"], ["graph", "node"], ["graph", "edge"]):
            self._open.append(_Record(key, self._line, {}))

    def _add(self, key: str, value: str) -> None:
        if self._open:  # Outside the graph stand only its creator and the like.
            name = ".".join([*self._path[len(self._open) :], key])
            self._open[-1].values.setdefault(name, []).append(value)

    def _fault(self, cause: str) -> ValueError:
        return self._source.fault(cause, self._line)


def _joined(values: list[str]) -> str:
    """One value for a key that may be repeated, which is how GML writes a list."""
    return values[0] if len(values) == 1 else f'"{", ".join(map(_bare, values))}"'


def _bare(value: str) -> str:
    return value[1:-1] if value.startswith('"') else value


def _plain(value: str | None) -> str | None:
    """A value without its quotes and escapes."""
    if value is None:
        return None
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), _bare(value).replace('\\"', '"'))
