"""Gephi's GEXF. NetworkX is not used, since it refuses open spells and loses some attributes."""

from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from ..._support.graphs import free_name
from .._network import RawNetwork
from .._options import Options
from ..containers._source import Source, listed, shown
from ..containers._xml import XmlWalk, without_declaration
from ..tables._values import NUMBER
from ._records import Mentions, from_records

# Any other type, such as a date, stays text.
_TYPES: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("integer", "int", "long", "byte", "short", "biginteger"), int),
    **dict.fromkeys(("float", "double", "bigdecimal"), float),
    "boolean": lambda text: ("false", "true", "0", "1").index(text.strip().lower()) % 2 == 1,
}


def read_gexf(source: Source, text: str, options: Options) -> RawNetwork:
    XmlWalk(source).run(text)
    with source.blamed("is not valid GEXF"):  # The walk knows no namespaces.
        root = fromstring(without_declaration(text))
    if root.tag.rpartition("}")[2] != "gexf" or len(graphs := root.findall("{*}graph")) != 1:
        raise source.fault("must hold one <graph> inside <gexf>")
    graph, mentions = graphs[0], Mentions(source)
    nodes, edges = list(_nodes(graph)), graph.findall(".//{*}edge")
    for node in nodes:
        mentions.declare(node.get("id"))
    ends = [[mentions.refer(edge.get(end)) for end in ("source", "target")] for edge in edges]
    vertices, links = _records(source, graph, "node", nodes), _records(source, graph, "edge", edges)
    titles = {key for link in links for key in link if key.lower() == "weight"}
    for number, link in enumerate(links):
        link.setdefault("id", str(number))
        if "weight" in (titles or [options.weights]):  # Gephi leaves out a weight of 1.
            link.setdefault("weight", link.get("weight_in_file", 1.0))
    vertices = [vertex | {"label": vertex.get("label")} for vertex in vertices]
    values = {key: graph.get(key) or None for key in ("name", "start", "end")}
    values["mode"] = graph.get("mode") or "static"
    return from_records(source, mentions.ids(), ends, vertices, links, values)


def _nodes(parent: Element) -> Iterator[Element]:
    """The nodes, each behind those inside it, which get it as their `pid`."""
    for node in parent.iterfind("{*}nodes/{*}node"):
        for inner in _nodes(node):
            inner.attrib.setdefault("pid", node.get("id", ""))
            yield inner
        yield node


def _records(source: Source, graph: Element, kind: str, items: list[Element]) -> list[Any]:
    """For each node or edge, its built-in fields and the values of its declared attributes."""
    clock = graph.get("timeformat", "double")
    records = [_built_in(source, item, kind, clock) for item in items]
    taken = {key for record in records for key in record}
    # By the id of each attribute: the name of its property, its type, and whether it has a history.
    declared = {"weight": ("weight_in_file" if "weight" in taken else "weight", "double", False)}
    defaults, changing = {}, set()
    for group in graph.iterfind(f"{{*}}attributes[@class='{kind}']"):
        for attribute in group.iterfind("{*}attribute"):
            key, dynamic = attribute.get("id", ""), group.get("mode") == "dynamic"
            title = attribute.get("title") or key
            if kind == "edge" and dynamic and "weight" in (key, title.lower()):
                declared[key] = "weight", "double", False  # It replaces the fixed weight.
            elif (kind, key) != ("edge", "weight"):
                taken.add(name := free_name(taken, title + "_in_file" * (title in taken)))
                declared[key] = name, attribute.get("type", ""), dynamic
            name, type, _ = declared[key]
            if default := attribute.findtext("{*}default"):
                defaults[name] = _parse(source, default, type)

    found: list[dict[str, Any]] = [{} for _ in items]
    for item, record in zip(items, found, strict=True):
        starts: dict[str, tuple[Any, ...]] = {}
        for given in item.iterfind("{*}attvalues/{*}attvalue"):
            if (key := given.get("for") or given.get("id", "")) not in declared:
                raise source.fault(f"is not valid GEXF: the attribute {shown(key)} is not declared")
            name, type, dynamic = declared[key]
            value = _parse(source, given.get("value"), type)
            if dynamic:
                record.setdefault(name, []).append((value, *_period(source, given, clock)))
            elif value is not None:
                if record.get(name, value) != value:
                    changing.add(name)
                start = _start(given)
                if start >= starts.get(name, ()):
                    record[name], starts[name] = value, start
    if changing:
        source.note(f"kept the last value of {listed(sorted(changing))}, which changes in time")
    return [defaults | fixed | given for fixed, given in zip(records, found, strict=True)]


def _start(value: Element) -> tuple[Any, ...]:
    """When a value begins to hold, in a form that sorts by time. Dates sort as text."""
    start = value.get("start") or value.get("startopen") or value.get("timestamp")
    if start is None:
        return ()
    return (0, float(start)) if NUMBER.fullmatch(start) and "," not in start else (1, start)


def _built_in(source: Source, item: Element, kind: str, clock: str) -> dict[str, Any]:
    types = {"label": "", "start": clock, "end": clock, "timestamp": clock}
    types |= {"pid": ""} if kind == "node" else {"id": "", "weight": "double"}
    fields = {key: _parse(source, item.get(key), type) for key, type in types.items()}
    spells, parents = item.findall("{*}spells/{*}spell"), item.findall("{*}parents/{*}parent")
    fields["spells"] = [_period(source, spell, clock) for spell in spells] or None
    fields["parents"] = [parent.get("for") for parent in parents] or None
    return {key: value for key, value in fields.items() if value is not None}


def _period(source: Source, item: Element, clock: str) -> tuple[object, ...]:
    """The start and the end, with None for an open one. A moment starts and ends at once."""
    limits = (item.get(key) or item.get(f"{key}open") for key in ("start", "end"))
    return tuple(_parse(source, limit or item.get("timestamp"), clock) for limit in limits)


def _parse(source: Source, text: str | None, type: str) -> object:
    if text is None or type.lower() not in _TYPES:
        return text
    try:
        return None if text.strip() in ("", "null") else _TYPES[type.lower()](text)
    except ValueError:
        raise source.fault(f"is not valid GEXF: {shown(text)} is no {type}") from None
