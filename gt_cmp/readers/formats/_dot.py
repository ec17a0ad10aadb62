"""dot, made safe for graph-tool.

Its loader crashes on deep nesting, expands ``{...} -- {...}`` without bound, and fails on
HTML labels, on unquoted names beyond ASCII and on subgraphs without the keyword.
"""

import re
from collections import Counter

from .._network import Loaded
from .._options import Options
from ..containers._limits import MAX_DEPTH, check_room
from ..containers._source import Source, shown
from ..containers._text import line_at
from ._gt import load

_TOKEN = re.compile(
    r'(?P<comment>//.*+|(?m:^)[ \t]*+#.*+|/\*(?s:.*?)\*/)|(?P<name>"(?:[^"\\]|\\(?s:.))*+"'
    r"|<(?:[^<>]|<[^<>]*+>)*+>|-?[\w.\x80-\U0010ffff]++)|(?P<edge>--|->)|[{}\[\]=;,:+]|(?P<other>\S)"
)
_BYTES_PER_ITEM = 500  # What the parser keeps for one vertex or edge, before attributes.


def read_dot(source: Source, text: str, options: Options) -> Loaded:
    g = load(source, _safe_copy(source, text), "dot")
    if "vertex_name" not in g.vp:
        return Loaded(g)
    names = g.vp["vertex_name"]
    del g.vp["vertex_name"]
    return Loaded(g, names)


def _safe_copy(source: Source, text: str) -> bytes:
    """The graph's tokens, without comments and in the forms that the loader takes."""
    output: list[str] = []
    # Upper bounds on the vertices of each open subgraph, and of the left operand of an edge in it.
    groups: list[tuple[str, int, int]] = []
    named: Counter[str] = Counter()
    size = operand = pending = items = default_size = 0
    keys: set[str] = set()
    in_list = in_defaults = closed = False

    def fault(cause: str) -> ValueError:
        return source.fault(cause, line_at(text, match.start()))

    for match in _TOKEN.finditer(text):
        kind, token = match.lastgroup, match[0]
        if kind == "comment" or (closed and token == ";"):
            continue
        before = [word.lower() for word in output[-2:]]
        if kind == "other" or closed or (token == "}" and (in_list or not groups)):
            cause = "follows the graph" if closed else "is out of place or never closes"
            raise fault(f"truncated or corrupt dot: {shown(token)} {cause}")
        vertices = 0
        if token in ("[", "]"):
            in_list = token == "["
            in_defaults = in_list and (in_defaults or before[-1:] in (["node"], ["edge"]))
        elif token == "=" and output:
            keys.add(output[-1])
        elif token == "{":
            if len(groups) >= MAX_DEPTH:
                raise fault(f"nests deeper than the limit of {MAX_DEPTH}")
            name = output[-1].strip('"') if before[:1] == ["subgraph"] else ""
            if groups and "subgraph" not in before:
                output.append("subgraph")
            groups.append((name, size, pending))
            size = pending = 0
        elif token == "}":
            name, outer, pending = groups.pop()
            named[name] = size + (named[name] if name else 0)
            vertices, size, closed = named[name], outer, not groups
        elif kind == "edge":
            pending = operand
        elif kind == "name":
            if token[0] == "<":
                token = '"' + token[1:-1].replace("\\", "&#92;").replace('"', '\\"') + '"'
            elif not token.isascii() and token[0] != '"':
                token = f'"{token}"'
            if in_list:
                default_size += len(token) * in_defaults
            elif before[-1:] == ["subgraph"]:
                operand = named[token.strip('"')]
                items += pending * operand
            elif token.lower() != "subgraph":
                vertices = 1
        if vertices:
            items += 1 + pending * vertices
            size, operand, pending = size + vertices, vertices, 0
        output.append(token)
    if not closed:
        raise source.fault(
            "the graph never closes; the file is truncated or is not dot",
            line_at(text, len(text.rstrip())),
        )
    size = items * (_BYTES_PER_ITEM + 32 * len(keys) + default_size)
    check_room(source, size, "its edges and attributes")
    return " ".join(output).encode()
