"""The order that --attack names."""

import math
from typing import Any

from gt_cmp import Message, OptionError


def degrees_of(g: Any) -> Any:
    return g.get_total_degrees(g.get_vertices()).astype(float)


def priority_of(g: Any, name: str, lengths: Any) -> Any:
    """The priority under which the highest values fail first. A property of that name leads."""
    if name in g.vp:
        return -_property(g, name)
    if name == "degree":
        return -degrees_of(g)
    if name == "betweenness":
        return -_betweenness(g, lengths)
    known = ", ".join(map(repr, g.vp.keys())) or "none"
    reason = f"must be degree, betweenness or a vertex property, but is {name!r}; the graph has "
    raise OptionError("attack", name, reason + known)


def _betweenness(g: Any, lengths: Any) -> Any:
    from graph_tool.centrality import betweenness

    if lengths is not None and not (lengths.fa > 0).all():
        reason = Message("betweenness needs positive ", ("weights",), " to count shortest paths")
        raise OptionError("attack", "betweenness", reason)
    of_vertices, _ = betweenness(g, weight=lengths)
    # Threads add in any order. Rounded, equal values stay ties, and a seed gives one result.
    return of_vertices.fa.astype("float32")


def _property(g: Any, name: str) -> Any:
    import numpy as np

    def number(value: object) -> float:
        try:
            return float(str(value))
        except ValueError:
            return math.nan

    values = g.vp[name]
    if values.value_type().startswith("vector"):
        raise OptionError("attack", name, f"needs one value a vertex, but {name!r} holds vectors")
    is_text = values.value_type().startswith(("string", "python"))
    numbers = np.array([number(value) for value in values] if is_text else values.fa, float)
    if not np.isfinite(numbers).all():
        vertex = int(g.get_vertices()[np.isfinite(numbers).argmin()])
        who = g.vp["name"][vertex] if "name" in g.vp else vertex
        found = f"but in {name!r} vertex {who!r} has {values[vertex]!r}"
        raise ValueError(Message(("attack",), f" needs finite numbers, {found}"))
    return numbers
