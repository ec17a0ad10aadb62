"""Gephi's GEXF. NetworkX is not used, since it refuses open spells and loses some attributes."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring

from ..._support.graphs import free_name
from .._network import RawNetwork
from .._options import Options
from ..containers._source import Source, listed, shown
from ..containers._xml import XmlWalk, without_declaration
from ..tables._values import NUMBER
from ._records import Mentions, from_records


def _boolean(text: str) -> bool:
    spelled = text.strip().lower()
    if spelled not in ("false", "true", "0", "1"):
        raise ValueError(text)
    return spelled in ("true", "1")


# Any other type, such as a date, stays text.
_TYPES: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("integer", "int", "long", "byte", "short", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
    "boolean": _boolean,
}


class _Attribute(NamedTuple):
    name: str  # That of its property.
    type: str
    has_history: bool = False  # Whether all its values are kept, each with its period.


def read_gexf(source: Source, text: str, options: Options) -> RawNetwork:
    graph = _graph_element(source, text)
    nodes = list(_nodes(graph))
    edges = graph.findall(".//{*}edge")
    mentions = Mentions(source)
    for node in nodes:
        mentions.declare(node.get("id"))
    ends = [[mentions.refer(edge.get(end)) for end in ("source", "target")] for edge in edges]

    vertices = _Records(source, graph, "node").read(nodes)
    for vertex in vertices:
        vertex.setdefault("label", None)
    links = _Records(source, graph, "edge").read(edges)
    _fill_in_edges(links, options)
    values = {key: graph.get(key) or None for key in ("name", "start", "end")}
    values["mode"] = graph.get("mode") or "static"
    return from_records(source, mentions.ids(), ends, vertices, links, values)


def _graph_element(source: Source, text: str) -> Element:
    XmlWalk(source).run(text)
    with source.blamed("is not valid GEXF"):  # The walk knows no namespaces.
        root = fromstring(without_declaration(text))
    graphs = root.findall("{*}graph")
    if root.tag.rpartition("}")[2] != "gexf" or len(graphs) != 1:
        raise source.fault("must hold one <graph> inside <gexf>")
    return graphs[0]


def _nodes(parent: Element) -> Iterator[Element]:
    """The nodes, each behind those inside it, which get it as their `pid`."""
    for node in parent.iterfind("{*}nodes/{*}node"):
        for inner in _nodes(node):
            inner.attrib.setdefault("pid", node.get("id", ""))
            yield inner
        yield node


def _fill_in_edges(links: list[dict[str, Any]], options: Options) -> None:
    """Give each edge an id. Gephi leaves out a weight of 1, so give that too if any is in use."""
    spellings = {key for link in links for key in link if key.lower() == "weight"}
    needs_weight = "weight" in spellings if spellings else options.weights == "weight"
    for number, link in enumerate(links):
        link.setdefault("id", str(number))
        if needs_weight:
            link.setdefault("weight", link.get("weight_in_file", 1.0))


class _Records:
    """Reads the built-in fields and the declared attributes of one `kind`: "node" or "edge"."""

    def __init__(self, source: Source, graph: Element, kind: str) -> None:
        self._source = source
        self._graph = graph
        self._kind = kind
        self._clock = graph.get("timeformat", "double")  # The type of times.
        self._declared: dict[str, _Attribute] = {}  # By their ids.
        self._defaults: dict[str, object] = {}
        self._changing: set[str] = set()  # Those without a history that have several values.

    def read(self, items: list[Element]) -> list[dict[str, Any]]:
        built_in = list(map(self._built_in, items))
        self._declare(taken={key for fields in built_in for key in fields})
        pairs = zip(built_in, items, strict=True)
        records = [self._defaults | fields | self._values(item) for fields, item in pairs]
        if self._changing:
            names = listed(sorted(self._changing))
            self._source.note(f"kept the last value of {names}, which changes in time")
        return records

    def _built_in(self, item: Element) -> dict[str, Any]:
        types = {"label": "", "start": self._clock, "end": self._clock, "timestamp": self._clock}
        types |= {"pid": ""} if self._kind == "node" else {"id": "", "weight": "double"}
        fields = {key: self._parse(item.get(key), type) for key, type in types.items()}
        if spells := item.findall("{*}spells/{*}spell"):
            fields["spells"] = list(map(self._period, spells))
        if parents := item.findall("{*}parents/{*}parent"):
            fields["parents"] = [parent.get("for") for parent in parents]
        return {key: value for key, value in fields.items() if value is not None}

    def _declare(self, taken: set[str]) -> None:
        """Read the declarations. An attribute gives way to the fields whose names are `taken`."""
        # Values may refer to the weight without any declaration.
        weight = "weight_in_file" if "weight" in taken else "weight"
        self._declared["weight"] = _Attribute(weight, "double")
        for group in self._graph.iterfind(f"{{*}}attributes[@class='{self._kind}']"):
            is_dynamic = group.get("mode") == "dynamic"
            for element in group.iterfind("{*}attribute"):
                key = element.get("id", "")
                attribute = self._declared[key] = self._attribute(element, is_dynamic, taken)
                if default := element.findtext("{*}default"):
                    self._defaults[attribute.name] = self._parse(default, attribute.type)

    def _attribute(self, element: Element, is_dynamic: bool, taken: set[str]) -> _Attribute:
        key = element.get("id", "")
        title = element.get("title") or key
        if self._kind == "edge" and is_dynamic and "weight" in (key, title.lower()):
            return _Attribute("weight", "double")  # It replaces the fixed weight.
        if self._kind == "edge" and key == "weight":
            return self._declared["weight"]
        name = free_name(taken, f"{title}_in_file" if title in taken else title)
        taken.add(name)
        return _Attribute(name, element.get("type", ""), has_history=is_dynamic)

    def _values(self, item: Element) -> dict[str, Any]:
        """The attributes of a node or an edge. Without a history, each has its latest value."""
        values: dict[str, Any] = {}
        starts: dict[str, tuple[Any, ...]] = {}
        for given in item.iterfind("{*}attvalues/{*}attvalue"):
            name, type, has_history = self._declaration(given)
            value = self._parse(given.get("value"), type)
            if has_history:
                values.setdefault(name, []).append((value, *self._period(given)))
            elif value is not None:
                if values.get(name, value) != value:
                    self._changing.add(name)
                start = _start(given)
                if start >= starts.get(name, ()):
                    values[name] = value
                    starts[name] = start
        return values

    def _declaration(self, value: Element) -> _Attribute:
        key = value.get("for") or value.get("id", "")
        if key not in self._declared:
            cause = f"is not valid GEXF: the attribute {shown(key)} is not declared"
            raise self._source.fault(cause)
        return self._declared[key]

    def _period(self, item: Element) -> tuple[object, ...]:
        """The start and the end, with None for an open one. A moment starts and ends at once."""
        return tuple(self._parse(_time(item, limit), self._clock) for limit in ("start", "end"))

    def _parse(self, text: str | None, type: str) -> object:
        if text is None or type.lower() not in _TYPES:
            return text
        try:
            return None if text.strip() in ("", "null") else _TYPES[type.lower()](text)
        except ValueError:
            raise self._source.fault(f"is not valid GEXF: {shown(text)} is no {type}") from None


def _time(item: Element, limit: str) -> str | None:
    """The "start" or the "end" of a spell or a value."""
    return item.get(limit) or item.get(f"{limit}open") or item.get("timestamp")


def _start(value: Element) -> tuple[Any, ...]:
    """When a value begins to hold, in a form that sorts by time. Dates sort as text."""
    start = _time(value, "start")
    if start is None:
        return ()
    return (0, float(start)) if NUMBER.fullmatch(start) and "," not in start else (1, start)
