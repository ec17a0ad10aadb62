"""Node-link JSON, as NetworkX writes it and D3 reads it."""

import json
from typing import Any

from .._network import RawNetwork
from .._options import Options
from ..containers._limits import check_room
from ..containers._source import Source, shown
from ._records import from_records

_WAY_OUT = 'only node-link JSON is, with a list of "nodes" and one of "links" or "edges"'


def read_json(source: Source, text: str, options: Options) -> RawNetwork:
    check_room(source, 64 * (text.count("{") + text.count("[")), "its objects")
    try:
        return _network(source, _parse(source, text))
    except RecursionError:
        raise source.fault("nests deeper than Python can follow") from None


def _network(source: Source, document: Any) -> RawNetwork:
    top = document if isinstance(document, dict) else {}
    nodes = top.get("nodes")
    links = top.get("links", top.get("edges"))
    if not (isinstance(nodes, list) and isinstance(links, list)):
        raise source.foreign("JSON of another kind", _WAY_OUT)
    nodes = [dict(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    key = _key_of_ids(source, nodes)
    if key is None:
        ids = list(map(str, range(len(nodes))))
    else:
        ids = [_spelled(node.pop(key)) for node in nodes]

    mentions = [name for link in links for name in _pop_ends(source, link)]
    ends = _find_vertices(source, mentions, ids, key)
    pairs = list(zip(ends[::2], ends[1::2], strict=True))
    graph = top["graph"] if isinstance(top.get("graph"), dict) else {}
    return from_records(source, ids, pairs, nodes, links, graph)


def _key_of_ids(source: Source, nodes: list[dict[str, Any]]) -> str | None:
    """The key under which every node has its id, or None if they go by their places."""
    for key in "id", "key", "name":
        if all(key in node for node in nodes):
            return key
    if any("id" in node for node in nodes):
        raise source.fault("a node has no id")
    return None


def _find_vertices(
    source: Source, mentions: list[Any], ids: list[str], key: str | None
) -> list[int]:
    """The vertex of each end that the links mention."""
    index = {name: i for i, name in enumerate(ids)}
    if _are_places(mentions, ids, key):
        by_name = [index.get(str(place)) for place in mentions]
        if None not in by_name and by_name != mentions:
            source.note(
                "took the ends of its links for places in the list of nodes, not names "
                "(to go by the names, call them 'id')"
            )
        return mentions
    try:
        return [index[_spelled(name)] for name in mentions]
    except KeyError as error:
        raise source.fault(f"an edge leads to {shown(error.args[0])}, which is no node") from None


def _are_places(mentions: list[Any], ids: list[str], key: str | None) -> bool:
    """D3's older files give an end by the place of its node, unless the nodes have numeric ids."""
    if not all(type(name) is int and 0 <= name < len(ids) for name in mentions):
        return False
    has_numbers = any(name.lstrip("-").isdecimal() for name in ids)
    return not (key in ("id", "key") and has_numbers)


def _parse(source: Source, text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError as error:
        cause = getattr(error, "msg", str(error))
        if cause == "Extra data":
            raise source.foreign("a series of JSON documents", _WAY_OUT) from None
        line = getattr(error, "lineno", None)
        raise source.fault(f"truncated or corrupt JSON: {cause}", line) from None


def _pop_ends(source: Source, link: Any) -> list[Any]:
    for pair in (("source", "target"), ("from", "to")):
        if isinstance(link, dict) and all(key in link for key in pair):
            return [link.pop(key) for key in pair]
    raise source.fault("an edge lacks its source or its target")


def _spelled(name: Any) -> str:
    """An id as text. JSON turns NetworkX's tuples into lists, and D3 ends into their nodes."""
    if isinstance(name, dict) and "id" in name:
        name = name["id"]
    return str(tuple(name) if isinstance(name, list) else name)
