"""Places that come with coordinates, and become vertices beside their nearest junctions."""

from typing import Any

import numpy as np

from .._engine.network import Network
from .._support.compat import Graph
from .._support.graphs import claim, new_map
from .._support.lengths import remember_lengths
from .._support.names import in_any_case, told_apart
from .._support.numbers import Array, as_list
from ..errors import Message, OptionError
from ..readers._vertices._table import VertexTable
from ..readers.containers._source import Source, listed, shown
from ..readers.tables._values import NUMBER
from ._coordinates import LIMITS, as_pair, called_degrees, checked, read_coordinates, usual_pair
from ._nearest import nearest_junctions

DISTANCE = "distance_to_junction"


def attach(g: Graph, table: VertexTable, position: Any, degrees: bool | None) -> dict[int, str]:
    """Add a vertex and an edge for each row, and return the new vertices with their names."""
    source, network = table.source, Network.of(g)
    keys, columns = _find_coordinates(g, table, position := as_pair(position))
    labels = position if columns[0] == columns[1] else columns  # Points have no names of their own.
    if called_degrees("position", labels) and degrees is None and keys != labels:
        degrees = True  # The table says so, and a graph in metres must then be refused.
    junctions, _, in_degrees = read_coordinates(network, *keys, degrees, ["position"] * 2)
    places = np.column_stack([table.pop_numbers(name, i) for i, name in enumerate(columns)])
    names = _names(table)

    def fault(row: int, cause: str) -> ValueError:
        return source.fault(cause.format(shown(names[row])), table.lines[row])

    xy = np.concatenate([junctions, places := checked(places, in_degrees, fault)])
    if not (known := ~np.isnan(places[:, 0])).any():
        raise source.fault("has no place with both coordinates")
    if not known.all():
        source.note(f"gave no edge to {listed(names[~known])}, for want of coordinates")

    distance = np.full(len(xy), np.nan)
    if DISTANCE in g.vp:  # The places of an earlier call are no junctions.
        distance[: network.size] = g.vp[DISTANCE].a
    usable = np.where(np.isnan(distance[: network.size, None]), junctions, np.nan)
    placed = network.size + np.flatnonzero(known)
    nearest, distance[placed] = nearest_junctions(
        source, network, usable, places[known], names[known], in_degrees
    )
    if degrees is None and not in_degrees and _look_like_degrees(junctions):
        source.note(Message("took the coordinates as plane; if not, pass ", ("degrees", True)))

    g.add_vertex(len(table))
    _add_links(g, source, np.column_stack([placed, nearest]))
    g.vp[DISTANCE] = new_map(g, "v", distance)
    for i, (key, label) in enumerate(zip(keys, labels, strict=True)):
        # One name for both coordinates holds vectors.
        g.vp[key] = new_map(g, "v", xy if keys[0] == keys[1] else xy[:, i])
        if label.casefold() != key.casefold() and label not in labels[:i]:
            claim(g.vp, label, new_map(g, "v", xy if labels[0] == labels[1] else xy[:, i]))
    if in_degrees and "crs" not in g.gp:  # So that a map need not be told again.
        g.gp["crs"] = g.new_gp("string", "epsg:4326")
    return dict(enumerate(as_list(names), network.size))


def _find_coordinates(
    g: Graph, table: VertexTable, position: tuple[str, str]
) -> tuple[tuple[str, str], tuple[str, str]]:
    """The graph's and the table's names for the coordinates. `position` must fit one of them."""
    if not all(isinstance(key, str) for key in position):
        raise TypeError("position must hold two names of columns, such as ('lon', 'lat')")
    pairs: Any = [tuple(in_any_case(k, names) for k in position) for names in (g.vp, table.texts)]
    keys, columns = (pair if all(pair) else None for pair in pairs)
    usual = usual_pair(table.texts, table.words())
    if columns and columns[0] == columns[1] and columns[0] not in table.words():
        raise OptionError("position", position, f"needs two columns, but has {columns[0]!r} twice")
    if bool(keys) != bool(columns) or (not keys and usual and usual[0] == usual[1]):
        texts = {key: values for key, values in g.vp.items() if values.value_type() == "string"}
        keys, columns = keys or usual_pair(g.vp, texts), columns or usual
        if keys and columns:
            table.source.note(f"took {listed(columns)} for the graph's {listed(keys)}")
    if keys and columns:
        return keys, columns
    reason = f"must name the coordinates of both, but is {listed(position)}; "
    reason += f"the table has {listed(table.texts)}, the graph {listed(g.vp) or 'none'}"
    # Two columns of fractions may be coordinates by other names, and then ids are bad advice.
    numbers = [values for values in table.values.values() if isinstance(values, np.ndarray)]
    if keys and sum((values % 1 > 0).any() for values in numbers) < 2:
        reason += Message("; to match the rows by id, pass ", ("position", None))
    if columns:
        reason += Message("; a table of the junctions' coordinates goes to ", ("nodes",))
    raise table.source.misfit("position", position, reason)


def _names(table: VertexTable) -> Array:
    rows = range(1, len(table) + 1)
    given = table.pop_names(guess=True)
    names = told_apart([name or "place" for name in given], rows)
    if changed := [name for name, old in zip(names, given, strict=True) if name != old]:
        table.source.note(f"told places apart by their rows: {listed(changed)}")
    return np.array(names, object)


def _look_like_degrees(xy: Array) -> bool:
    """Whether all are in range and far from y = 0, where a plane of that size would start."""
    extent = np.nanmax(xy, axis=0) - np.nanmin(xy, axis=0)
    return bool(not (abs(xy) > LIMITS).any() and np.nanmin(abs(xy[:, 1])) > extent[1] / 2)


def _add_links(g: Graph, source: Source, ends: Array) -> None:
    """Add edges that have 0 in every property of numbers, even if it holds them as text."""
    first = next(iter(g.edges()))
    texts = [p for p in g.ep.values() if p.value_type() == "string" and NUMBER.fullmatch(p[first])]
    if not texts and all(values.a is None for values in g.ep.values()):
        claim(g.ep, "weight", g.new_ep("double", val=1))
        remember_lengths(g, "weight")
        source.note("made the lengths 'weight', with 1 for each edge of the network")
    for tail, head in as_list(ends):
        edge = g.add_edge(tail, head)
        for values in texts:
            values[edge] = "0"
