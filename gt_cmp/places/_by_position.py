"""Places that come with coordinates, and become vertices beside their nearest junctions."""

from collections.abc import Collection
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._engine.network import Network
from .._support.compat import Graph
from .._support.graphs import claim, new_map
from .._support.lengths import remember_lengths
from .._support.names import in_any_case, told_apart
from .._support.numbers import Array, as_list
from ..errors import Message, OptionError
from ..readers._options import Options
from ..readers._vertices._doubts import note_top
from ..readers._vertices._ids import Clues, VertexIds
from ..readers.containers._source import Source, listed, shown
from ..readers.tables._values import NUMBER
from ._coordinates import LIMITS, as_pair, called_degrees, checked, read_coordinates, usual_pair
from ._nearest import Junctions, nearest_junctions
from ._table import PlaceColumns, read_places

DISTANCE = "distance_to_junction"

_Pair: TypeAlias = tuple[str, str]


class _Axes(NamedTuple):
    """What the two coordinates are called. One name for both stands for vectors or points."""

    in_graph: _Pair
    in_table: _Pair
    labels: _Pair  # The table's names, or those of `position` for points, which have none.


def attach_places(
    g: Graph, source: Source, options: Options, position: Any, degrees: bool | None
) -> tuple[PlaceColumns, dict[int, str]]:
    """Add a vertex and an edge for each row. Return the columns, and the new vertices' names."""
    position = _checked_position(position)
    table = read_places(source, options, Clues(VertexIds(), options.key, position))
    note_top(table)
    key = None if options.key is None else table.find(options.key)
    columns = PlaceColumns(table, None, options.decimal, _found_in(table.texts, position) or ())

    axes = _find_axes(g, columns, position)
    if called_degrees("position", axes.labels) and degrees is None and axes.in_graph != axes.labels:
        degrees = True  # The table says so, and a graph in metres must then be refused.
    network = Network.of(g)
    junctions, _, in_degrees = read_coordinates(network, *axes.in_graph, degrees, ["position"] * 2)
    places, names = _pop_places(columns, axes, key, in_degrees)

    known = ~np.isnan(places[:, 0])
    ground = Junctions(network, _without_earlier_places(g, junctions), in_degrees)
    nearest, moved = nearest_junctions(source, ground, places[known], names[known])
    if degrees is None and not in_degrees and _look_like_degrees(junctions):
        source.note(Message("took the coordinates as plane; if not, pass ", ("degrees", True)))

    g.add_vertex(len(table))
    placed = network.size + np.flatnonzero(known)
    _add_links(g, source, np.column_stack([placed, nearest]))
    _set_distances(g, network.size, placed, moved)
    _set_coordinates(g, axes, np.concatenate([junctions, places]), in_degrees)
    return columns, dict(enumerate(as_list(names), network.size))


def _checked_position(position: Any) -> _Pair:
    pair = as_pair(position)
    if not all(isinstance(name, str) for name in pair):
        raise TypeError("position must hold two names of columns, such as ('lon', 'lat')")
    return pair


def _find_axes(g: Graph, columns: PlaceColumns, position: _Pair) -> _Axes:
    """`position` must name the coordinates of the graph or the table. The other may use usual ones.

    A table of points needs no names, so then the graph's may be usual too.
    """
    table = columns.table
    words = columns.words()
    in_graph, in_table = _found_in(g.vp, position), _found_in(table.texts, position)
    if in_table and _is_one_name(in_table) and in_table[0] not in words:
        raise OptionError("position", position, f"needs two columns, but has {in_table[0]!r} twice")

    if not (in_graph and in_table):
        usual = usual_pair(table.texts, words)
        if in_graph or in_table or (usual and _is_one_name(usual)):
            texts = {key: values for key, values in g.vp.items() if values.value_type() == "string"}
            in_graph = in_graph or usual_pair(g.vp, texts)
            in_table = in_table or usual
        if not (in_graph and in_table):
            cause = _missing_axes(g, columns, position, in_graph, in_table)
            raise table.source.misfit("position", position, cause)
        table.source.note(
            f"took {listed(in_table)} for the graph's {listed(in_graph)} "
            "(for other coordinates, give them the same names in both)"
        )
    return _Axes(in_graph, in_table, position if _is_one_name(in_table) else in_table)


def _found_in(names: Collection[str], position: _Pair) -> _Pair | None:
    east, north = (in_any_case(name, names) for name in position)
    return (east, north) if east and north else None


def _is_one_name(pair: _Pair) -> bool:
    return pair[0] == pair[1]


def _missing_axes(
    g: Graph, columns: PlaceColumns, position: _Pair, in_graph: _Pair | None, in_table: _Pair | None
) -> str:
    cause = (
        f"must name the coordinates of both, but is {listed(position)}; "
        f"the table has {listed(columns.table.texts)}, the graph {listed(g.vp) or 'none'}"
    )
    # Two columns of fractions may be coordinates by other names, and then ids are bad advice.
    numbers = [values for values in columns.values.values() if isinstance(values, np.ndarray)]
    if in_graph and sum((values % 1 > 0).any() for values in numbers) < 2:
        cause += Message("; to match the rows by id, pass ", ("position", None))
    if in_table:
        cause += Message("; a table of the junctions' coordinates goes to ", ("nodes",))
    return cause


def _pop_places(
    columns: PlaceColumns, axes: _Axes, key: str | None, in_degrees: bool
) -> tuple[Array, Array]:
    """The coordinates of the places, with NaN for those that have none, and their names."""
    table, source = columns.table, columns.table.source
    xy = np.column_stack([columns.pop_coordinate(n, i) for i, n in enumerate(axes.in_table)])
    given = columns.pop_names(key or columns.headed_as_names() or columns.guess_names())
    names = told_apart([name or "place" for name in given], range(1, len(table) + 1))
    if changed := [name for name, old in zip(names, given, strict=True) if name != old]:
        source.note(f"told places apart by their rows: {listed(changed)}")

    def fault(row: int, cause: str) -> ValueError:
        return source.fault(cause.format(shown(names[row])), table.lines[row])

    xy = checked(xy, in_degrees, fault)
    nowhere = [names[row] for row in np.flatnonzero(np.isnan(xy[:, 0]))]
    if len(nowhere) == len(names):
        raise source.fault("has no place with both coordinates")
    if nowhere:
        source.note(f"gave no edge to {listed(nowhere)}, for want of coordinates")
    return xy, np.array(names, object)


def _without_earlier_places(g: Graph, xy: Array) -> Array:
    """The places of an earlier call are no junctions, so they lose their coordinates here."""
    if DISTANCE not in g.vp:
        return xy
    is_junction = np.isnan(np.asarray(g.vp[DISTANCE].a, float))
    return np.where(is_junction[:, None], xy, np.nan)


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


def _set_distances(g: Graph, earlier: int, placed: Array, moved: Array) -> None:
    """The `earlier` vertices keep any distances that they have."""
    distance = np.full(g.num_vertices(), np.nan)
    if DISTANCE in g.vp:
        distance[:earlier] = g.vp[DISTANCE].a[:earlier]
    distance[placed] = moved
    g.vp[DISTANCE] = new_map(g, "v", distance)


def _set_coordinates(g: Graph, axes: _Axes, xy: Array, in_degrees: bool) -> None:
    """Give all vertices their coordinates, under the graph's names and under the table's."""
    for i, (key, label) in enumerate(zip(axes.in_graph, axes.labels, strict=True)):
        g.vp[key] = new_map(g, "v", xy if _is_one_name(axes.in_graph) else xy[:, i])
        if label.casefold() != key.casefold() and label not in axes.labels[:i]:
            claim(g.vp, label, new_map(g, "v", xy if _is_one_name(axes.labels) else xy[:, i]))
    if in_degrees and "crs" not in g.gp:  # So that a map need not be told again.
        g.gp["crs"] = g.new_gp("string", "epsg:4326")
