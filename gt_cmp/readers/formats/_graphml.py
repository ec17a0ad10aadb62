"""GraphML, made safe for graph-tool.

Its loader unpickles, takes a truncated file for a whole one, allocates as many vertices as the id
"n9000000000" implies, and refuses yEd's keys and NetworkX's mixed types. It therefore gets a flat
copy with nothing but what was checked here, on the same lines as in the file.
"""

import re
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from ..._support.graphs import new_map
from .._network import Loaded
from .._options import Options
from ..containers._limits import check_room
from ..containers._source import Source, shown
from ..containers._xml import XmlWalk
from ._load import load
from ._records import Mentions

_INTEGERS = {"short", "int", "long"}
_NUMBERS = _INTEGERS | {"float", "double"}
_PLAIN_TYPE = re.compile(r"(vector_)?(boolean|short|int|long|float|double|string)")
# Who gets the default of a key, by what the key is for.
_OWNERS = {"graph": ["graph"], "node": ["node"], "edge": ["edge"], "all": ["node", "edge"]}
_WHITE_SPACE = str.maketrans({"\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})


@dataclass(eq=False)
class _Key:
    name: str
    type: str | None  # None if its values are left out.
    owner: str
    default: str = ""


class _Element(NamedTuple):
    """An element that is open. Inside a value its `tag` is "", since nothing there is read."""

    tag: str
    opening: str = ""  # How the copy opens it, if it is a node or an edge.


_EDGE_ID = _Key("_graphml_edge_id", "string", "edge")


def read_graphml(source: Source, text: str, options: Options) -> Loaded:
    copier = _Copier(source)
    copier.run(text)
    if copier.graph is None:
        raise source.fault("has no <graph> element")
    ids = copier.mentions.ids()
    numbered = copier.graph.get("parse.nodeids") == "canonical"
    if numbered and all(name == f"n{i}" for i, name in enumerate(ids)):
        ids = [name[1:] for name in ids]
    g = load(source, copier.copy(len(ids)), "graphml")
    return Loaded(g, new_map(g, "v", ids))


class _Copier(XmlWalk):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.mentions = Mentions(source)
        self.graph: dict[str, str] | None = None  # Its attributes.
        self.keys: dict[str, _Key] = {}
        # For each owner and name of a property: its key in the copy, and the keys behind it.
        self.properties: dict[tuple[str, str], tuple[str, list[_Key]]] = {}
        self.stack: list[_Element] = []
        self.key: _Key | None = None  # That of the value being read.
        self.text: list[str] = []
        self.parser.CharacterDataHandler = self.text.append
        self.graph_data: list[str] = []
        self.output: list[str] = []
        self.edges = 0
        self.line = 1  # The one that the output has reached.
        self.opening = ""  # That of the node or edge that is open in the output.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        super().start(tag, attributes)
        self.text.clear()
        self.stack.append(self.open_element(tag.rpartition(":")[2], attributes))

    def open_element(self, tag: str, attributes: dict[str, str]) -> _Element:
        if not self.stack:
            if tag != "graphml":
                raise self.source.foreign(f"XML with the root {shown(tag)}")
        elif self.stack[-1].tag in ("data", "default", ""):
            self.key = None  # Drawing instructions, as yEd writes them.
            return _Element("")
        elif tag == "node":
            return _Element(tag, self.open_node(attributes))
        elif tag == "edge":
            return _Element(tag, self.open_edge(attributes))
        elif tag == "data":
            self.key = self.declared_key(attributes.get("key", ""))
        elif tag == "key":
            self.key = self.keys[attributes.get("id", "")] = self.read_key(attributes)
        elif tag == "graph" and len(self.stack) == 1:
            if self.graph is not None:
                raise self.fault("a second graph begins; keep one to a file")
            self.graph = attributes
        elif tag == "hyperedge" or (tag == "graph" and self.stack[-1].tag == "edge"):
            raise self.fault("has a hyperedge or a graph inside an edge, which cannot be held")
        return _Element(tag)

    def open_node(self, attributes: dict[str, str]) -> str:
        vertex = self.mentions.declare(attributes.get("id"), self.parser.CurrentLineNumber)
        opening = f'<node id="n{vertex}">'
        self.write(opening)
        return opening

    def open_edge(self, attributes: dict[str, str]) -> str:
        tail = self.mentions.refer(attributes.get("source"), self.parser.CurrentLineNumber)
        head = self.mentions.refer(attributes.get("target"), self.parser.CurrentLineNumber)
        opening = f'<edge id="e{self.edges}" source="n{tail}" target="n{head}">'
        self.write(opening)
        self.edges += 1
        if "id" in attributes and (self.graph or {}).get("parse.edgeids") != "canonical":
            self.write(opening, self.data("edge", _EDGE_ID, attributes["id"]))
        return opening

    def declared_key(self, name: str) -> _Key:
        if name not in self.keys:
            raise self.fault(f"the key {shown(name)} is not declared")
        return self.keys[name]

    def read_key(self, attributes: dict[str, str]) -> _Key:
        name = attributes.get("attr.name") or attributes.get("id", "")
        kind = attributes.get("attr.type", "string").replace("integer", "int")
        if kind == "python_object":
            self.source.note(f"left out the property {shown(name)}, which holds pickled objects")
        elif not _PLAIN_TYPE.fullmatch(kind):
            raise self.fault(f"the key {shown(name)} has the unknown type {shown(kind)}")
        left_out = kind == "python_object" or "yfiles.type" in attributes
        return _Key(name, None if left_out else kind, attributes.get("for", "all"))

    def end(self, tag: str) -> None:
        super().end(tag)
        holds_value = self.stack.pop().tag in ("data", "default")
        if holds_value and self.key and self.key.type:
            value = _cleaned("".join(self.text), self.key.type)
            if value:
                self.keep(self.key, value)

    def keep(self, key: _Key, value: str) -> None:
        """Give a value to the element that is open: as a default, or as its own."""
        parent, opening = self.stack[-1]
        if parent == "key":
            key.default = value
            for owner in _OWNERS.get(key.owner, ()):  # The property exists, even if none has it.
                self.data(owner, key, value)
        elif opening:
            self.write(opening, self.data(parent, key, value))
        elif parent == "graph" and len(self.stack) == 2:
            self.graph_data.append(self.data(parent, key, value))

    def data(self, owner: str, key: _Key, value: str) -> str:
        """The element for a value. It also declares the property of this `owner`."""
        alias, keys = self.properties.setdefault(
            (owner, key.name), (f"k{len(self.properties)}", [])
        )
        if key not in keys:
            keys.append(key)
        return f'<data key="{alias}">{_escaped(value)}</data>'

    def write(self, opening: str, piece: str = "") -> None:
        """Write a piece inside a node or an edge, after closing any other."""
        if opening != self.opening:
            closing = f"</{self.opening[1:5]}>" if self.opening else ""  # "node" or "edge"
            piece = closing + opening + piece
            self.opening = opening
        self.output.append("\n" * (self.parser.CurrentLineNumber - self.line) + piece)
        self.line = self.parser.CurrentLineNumber

    def copy(self, vertices: int) -> bytes:
        head = ['<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
        counts = {"graph": 1, "node": vertices, "edge": self.edges}
        size = 0
        for (owner, name), (alias, keys) in self.properties.items():
            default = next((key.default for key in keys if key.default), "")
            content = f"<default>{_escaped(default)}</default>" if default else ""
            head.append(
                f'<key id="{alias}" for="{owner}" attr.name="{_escaped(name)}" '
                f'attr.type="{_common_type(keys)}">{content}</key>'
            )
            size += counts[owner] * (32 + len(default))
        check_room(self.source, size, "its properties")
        head.append('<graph edgedefault="undirected" parse.nodeids="canonical"')
        head.append(' parse.edgeids="canonical">')
        self.write("", "</graph></graphml>")
        return "".join(head + self.graph_data + self.output).encode()


def _common_type(keys: list[_Key]) -> str:
    """NetworkX declares a key for each type that the values of a property have."""
    types = {str(key.type) for key in keys}
    if len(types) == 1:
        return types.pop()
    if types <= _INTEGERS:
        return "long"
    return "float" if types <= _NUMBERS else "string"


def _escaped(value: str) -> str:
    return escape(value).translate(_WHITE_SPACE)


def _cleaned(value: str, kind: str) -> str:
    value = value if kind.endswith("string") else value.strip()
    if kind.startswith("vector") and value[:1] + value[-1:] == "()":
        return value[1:-1]  # graph-tool 2.91 writes these, and reads them as content.
    return value.lower() if kind == "boolean" else value
