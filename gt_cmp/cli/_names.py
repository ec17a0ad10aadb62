"""How a summary refers to a vertex."""

from typing import Any

from ._messages import printable

_LONGEST = 40


def vertex_text(g: Any, vertex: int) -> str:
    """A vertex's name, or its index if it has none. A bare number is always the index."""
    index = str(vertex)
    name = str(g.vp["name"][vertex]) if "name" in g.vp else index
    text = printable(name if len(name) <= _LONGEST else f"{name[: _LONGEST - 3]}...")
    return f'"{text}"' if name.strip().isdecimal() and name != index else text
