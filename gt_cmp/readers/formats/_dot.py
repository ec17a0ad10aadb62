"""dot, made safe for graph-tool.

Its loader crashes on deep nesting, expands ``{...} -- {...}`` without bound, and fails on
HTML labels, on unquoted names beyond ASCII and on subgraphs without the keyword.
"""

import re
from collections import Counter
from typing import NamedTuple

from .._network import Loaded
from .._options import Options
from ..containers._limits import MAX_DEPTH, check_room
from ..containers._source import Source, shown
from ..containers._text import line_at
from ._load import load

_TOKEN = re.compile(
    r'(?P<comment>//.*+|(?m:^)[ \t]*+#.*+|/\*(?s:.*?)\*/)|(?P<name>"(?:[^"\\]|\\(?s:.))*+"'
    r"|<(?:[^<>]|<[^<>]*+>)*+>|-?[\w.\x80-\U0010ffff]++)|(?P<edge>--|->)|[{}\[\]=;,:+]|(?P<other>\S)"
)
# What the parser keeps for one vertex or edge, and for each attribute that any of them has.
_BYTES_PER_ITEM = 500
_BYTES_PER_KEY = 32


def read_dot(source: Source, text: str, options: Options) -> Loaded:
    g = load(source, _Copier(source, text).safe_copy(), "dot")
    if "vertex_name" not in g.vp:
        return Loaded(g)
    names = g.vp["vertex_name"]
    del g.vp["vertex_name"]
    return Loaded(g, names)


class _Group(NamedTuple):
    """An open subgraph, with what `_Size` had counted of the one around it."""

    name: str
    outer_vertices: int
    outer_tails: int


class _Size:
    """An upper bound on the vertices and edges. An *operand* is a vertex or a subgraph."""

    def __init__(self) -> None:
        self.items = 0
        self.groups: list[_Group] = []
        self._by_name: Counter[str] = Counter()  # The vertices of each subgraph.
        self._vertices = 0  # Those of the open subgraph.
        self._operand = 0  # Those of the last operand.
        self._tails = 0  # Those of the operand before a "--", until the next one comes.

    def open_group(self, name: str) -> None:
        self.groups.append(_Group(name, self._vertices, self._tails))
        self._vertices = self._tails = 0

    def close_group(self) -> None:
        group = self.groups.pop()
        earlier = self._by_name[group.name] if group.name else 0  # A name may be opened again.
        vertices = self._by_name[group.name] = earlier + self._vertices
        self._vertices, self._tails = group.outer_vertices, group.outer_tails
        if vertices:
            self.add_operand(vertices)

    def add_operand(self, vertices: int) -> None:
        self.items += 1 + self._tails * vertices
        self._vertices += vertices
        self._operand = vertices
        self._tails = 0

    def mention_group(self, name: str) -> None:
        """A subgraph that is named again stands for the vertices that it has."""
        self._operand = self._by_name[name]
        self.items += self._tails * self._operand

    def begin_edge(self) -> None:
        self._tails = self._operand


class _Copier:
    """Copies the tokens, without comments and in the forms that the loader takes."""

    def __init__(self, source: Source, text: str) -> None:
        self._source = source
        self._text = text
        self._output: list[str] = []
        self._size = _Size()
        self._keys: set[str] = set()
        self._default_bytes = 0  # Every vertex or edge gets a copy of the defaults.
        self._in_attributes = False
        self._in_defaults = False
        self._is_closed = False

    def safe_copy(self) -> bytes:
        for match in _TOKEN.finditer(self._text):
            if match.lastgroup == "comment" or (self._is_closed and match[0] == ";"):
                continue
            self._check_place(match)
            self._output.append(self._take(match))
        if not self._is_closed:
            cause = "the graph never closes; the file is truncated or is not dot"
            raise self._fault(cause, len(self._text.rstrip()))
        each = _BYTES_PER_ITEM + _BYTES_PER_KEY * len(self._keys) + self._default_bytes
        check_room(self._source, self._size.items * each, "its edges and attributes")
        return " ".join(self._output).encode()

    def _check_place(self, match: re.Match[str]) -> None:
        closes_nothing = match[0] == "}" and (self._in_attributes or not self._size.groups)
        if self._is_closed or closes_nothing or match.lastgroup == "other":
            cause = "follows the graph" if self._is_closed else "is out of place or never closes"
            raise self._fault(f"truncated or corrupt dot: {shown(match[0])} {cause}", match.start())

    def _take(self, match: re.Match[str]) -> str:
        """Take account of a token, and return it as the loader needs it."""
        token = match[0]
        if match.lastgroup == "name":
            token = _quoted(token)
            self._take_name(token)
        elif match.lastgroup == "edge":
            self._size.begin_edge()
        elif token == "[":
            self._in_attributes = True
            self._in_defaults = self._in_defaults or self._before(1) in ("node", "edge")
        elif token == "]":
            self._in_attributes = self._in_defaults = False
        elif token == "=":
            self._keys.update(self._output[-1:])
        elif token == "{":
            self._open_group(match.start())
        elif token == "}":
            self._size.close_group()
            self._is_closed = not self._size.groups
        return token

    def _take_name(self, name: str) -> None:
        if self._in_attributes:
            if self._in_defaults:
                self._default_bytes += len(name)
        elif self._before(1) == "subgraph":
            self._size.mention_group(name.strip('"'))
        elif name.lower() != "subgraph":
            self._size.add_operand(1)

    def _open_group(self, position: int) -> None:
        if len(self._size.groups) >= MAX_DEPTH:
            raise self._fault(f"nests deeper than the limit of {MAX_DEPTH}", position)
        is_named = self._before(2) == "subgraph"
        name = self._output[-1].strip('"') if is_named else ""
        if self._size.groups and not is_named and self._before(1) != "subgraph":
            self._output.append("subgraph")
        self._size.open_group(name)

    def _before(self, steps: int) -> str:
        """An earlier token in lower case, or ""."""
        return self._output[-steps].lower() if len(self._output) >= steps else ""

    def _fault(self, cause: str, position: int) -> ValueError:
        return self._source.fault(cause, line_at(self._text, position))


def _quoted(name: str) -> str:
    """An HTML label, or a name beyond ASCII, as a string in quotes."""
    if name[0] == "<":
        return '"' + name[1:-1].replace("\\", "&#92;").replace('"', '\\"') + '"'
    if not name.isascii() and name[0] != '"':
        return f'"{name}"'
    return name
