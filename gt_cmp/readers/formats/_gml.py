"""GML.

graph-tool's loader is not used: it crashes on deep nesting, cuts ids to 32 bits, garbles
underscores in keys, and fails on a key with both numbers and strings.
"""

import html
import re
from collections.abc import Iterator

import numpy as np

from ..._support.graphs import new_map, undirected_graph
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


def read_gml(source: Source, text: str, options: Options) -> Loaded:
    mentions = Mentions(source)
    ends: list[list[int]] = []
    cells: dict[tuple[str, str], dict[int, str]] = {}  # Of each property, by vertex or edge.
    for owner, line, lists in _records(source, text):
        # GML writes a list by repeating its key.
        values = {k: f'"{", ".join(map(_bare, v))}"' if v[1:] else v[0] for k, v in lists.items()}
        if owner == "node":
            kind, index = "v", mentions.declare(_plain(values.pop("id", None)), line)
        elif owner == "edge":
            kind, index = "e", len(ends)
            names = [_plain(values.pop(end, None)) for end in ("source", "target")]
            ends.append([mentions.refer(name, line) for name in names])
        else:
            kind, index = "g", 0
            values.pop("directed", None)
        for key, value in values.items():
            cells.setdefault((kind, key), {})[index] = value
    ids = mentions.ids()
    sizes = {"v": len(ids), "e": len(ends), "g": 1}
    check_room(source, 32 * sum(sizes[kind] for kind, _ in cells), "its properties")

    g = undirected_graph(len(ids), [np.array(ends, np.int64)])
    for (kind, key), given in cells.items():
        doubles = all(map(_DOUBLE.fullmatch, given.values()))
        column = Column.sparse(given, sizes[kind], "0" if doubles else "")
        column.values = [str(_plain(value)) for value in column.values]
        if kind == "g":
            value_type, only = ("double", float(column[0])) if doubles else ("string", column[0])
            g.gp[key] = g.new_graph_property(value_type, only)
        else:
            typed = np.array(column.values, float if doubles else object)[column.codes]
            g.properties[kind, key] = new_map(g, kind, typed)
    return Loaded(g, new_map(g, "v", ids))


def _records(source: Source, text: str) -> Iterator[tuple[str, int, dict[str, list[str]]]]:
    """The nodes and edges, and last the graph. A nested list gives keys such as "graphics.x"."""
    path: list[str] = []
    owners: list[tuple[str, int, dict[str, list[str]]]] = []  # The graph, and an open node or edge.
    line, position, graphs = 1, 0, 0
    for entry in _ENTRY.finditer(text):
        if entry.lastgroup is None:
            break
        start = entry.start("key" if entry["key"] else entry.lastgroup)
        line, position = line + text.count("\n", position, start), start
        key, value = entry["key"], entry["value"]
        if entry["other"] or (entry["close"] and not path):
            found = shown(entry["other"] or "]")
            raise source.fault(
                f"truncated or corrupt GML: expected a key and value at {found}", line
            )
        if entry["close"]:
            if len(path) == len(owners):
                yield owners.pop()
            path.pop()
        elif value == "[":
            path.append(key)
            if len(path) > MAX_DEPTH:
                raise source.fault(f"nests deeper than the limit of {MAX_DEPTH}", line)
            if path in (["graph"], ["graph", "node"], ["graph", "edge"]):
                owners.append((key, line, {}))
            elif path in (["node"], ["edge"]):
                raise source.fault(f"this {key} stands outside the graph", line)
            if (graphs := graphs + (path == ["graph"])) > 1:
                raise source.fault("a second graph begins; keep one to a file", line)
        elif owners:
            owners[-1][2].setdefault(".".join([*path[len(owners) :], key]), []).append(value)
    if path:
        raise source.fault(f"the list {shown(path[-1])} never closes; the file is truncated", line)
    if not graphs:
        raise source.fault("has no 'graph [' list, so it is not GML")


def _bare(value: str) -> str:
    return value[1:-1] if value.startswith('"') else value


def _plain(value: str | None) -> str | None:
    return value and _ENTITY.sub(lambda e: html.unescape(e[0]), _bare(value).replace('\\"', '"'))
