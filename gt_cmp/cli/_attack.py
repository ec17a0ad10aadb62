"""The order that --attack names."""

from typing import Any

import gt_cmp
from gt_cmp import Message, OptionError


def degrees_of(g: Any) -> Any:
    return g.get_total_degrees(g.get_vertices()).astype(float)


def priority_of(g: Any, name: str, lengths: Any) -> Any:
    """The priority under which the highest values fail first. A property of that name leads."""
    if name in g.vp or name not in ("degree", "betweenness"):
        return -gt_cmp.from_properties(g, priority=name)["priority"]
    return -(degrees_of(g) if name == "degree" else _betweenness(g, lengths))


def _betweenness(g: Any, lengths: Any) -> Any:
    from graph_tool.centrality import betweenness

    if lengths is not None and not (lengths.fa > 0).all():
        reason = Message("betweenness needs positive ", ("weights",), " to count shortest paths")
        raise OptionError("attack", "betweenness", reason)
    of_vertices, _ = betweenness(g, weight=lengths)
    # Threads add in any order. Rounded, equal values stay ties, and a seed gives one result.
    return of_vertices.fa.astype("float32")
