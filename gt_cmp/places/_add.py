"""`add_places`: from a network and a table of places to one graph."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._engine.arguments import check_graph
from .._support.compat import Graph
from .._support.graph_copies import visible_copy
from .._support.graphs import free_name, new_map
from .._support.lengths import remember_lengths, remembered_lengths
from .._support.names import SEVERAL, as_name, told_apart
from .._support.numbers import as_list
from ..errors import Message, OptionError
from ..readers._options import Options
from ..readers._vertices._table import VertexTable
from ..readers.containers._source import listed, shown
from ..readers.tables._values import counts_up
from ._by_position import attach
from ._coordinates import usual_pair


def add_places(
    g: Graph,
    places: Any,
    *,
    position: Sequence[str] | None = None,
    key: str | None = None,
    degrees: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Put a table of places, such as towns with their people, on a network of junctions.

    Parameters
    ----------
    g : graph_tool.Graph
        The graph or view, which is left unchanged.
    places : str, path-like or data frame
        A :ref:`table of vertices <vertex-tables>`, in a file or a frame of pandas or polars. The
        places are named by its column ``name``, ``town``, ``city`` or the like.
    position : pair of str, optional
        The names of the coordinates, first east and then north. Each row then becomes a new
        vertex, joined to the nearest vertex that has an edge. The table or the graph may instead
        use usual names, such as ``lon`` and ``lat`` or ``x_coord`` and ``y_coord``, or hold
        ``POINT (x y)``. Without `position`, each row is the vertex whose id or name it holds.
    key : str, optional
        The column that identifies a place: its junction, or with `position` its name.
    degrees : bool, optional
        Whether the coordinates are longitude and latitude, so that distances follow the globe. By
        default they are if the table or the graph says so, as for `plot.plot_map`.
    decimal, encoding : str, optional
        As in `read_network`.

    Returns
    -------
    graph_tool.Graph
        A new graph, with the visible vertices of `g` in their order and then the new ones.

        - Each column is a vertex property. Other vertices have 0 in it, or no text. A property
          that is in the way gets the suffix ``_in_file``.
        - ``vp["name"]`` tells the places apart: a name that repeats gets its row or id, as in
          "Newport (17)". A junction that had a place's name becomes "Newport (junction)".
        - A new edge has 0 in every property that holds numbers, so it adds no length under any
          `weights`. If there is none, ``ep["weight"]`` is made, with 1 for each edge of `g`.
          Pass some `weights`, or the new edge counts as a step like any other.
        - With `position`, ``vp["distance_to_junction"]`` is how far each place was moved, in km
          for degrees. It is NaN at junctions.

    Raises
    ------
    ValueError
        If the table lacks the coordinates or the ids, or coordinates cannot be the degrees that
        they are said to be.

    Warns
    -----
    UserWarning
        Once, with how far places were moved and all that was assumed. A row without coordinates
        or with an unknown id is a vertex without edges. A second warning names the places that
        are *far off*: further from their junction than the ends of 99% of the edges lie apart.

    Examples
    --------
    >>> import gt_cmp, pandas as pd
    >>> from graph_tool.generation import lattice
    >>> road = lattice([5])
    >>> road.vp["x"], road.vp["y"] = road.new_vp("double", vals=range(5)), road.new_vp("double")
    >>> towns = pd.DataFrame({"name": ["Ayr", "Troon"], "x": [0.1, 4], "y": 0, "people": [46, 12]})
    >>> g = gt_cmp.add_places(road, towns, position=("x", "y"))
    >>> gt_cmp.cmp_hierarchy(g, mass="people", weights="weight").join_level("Ayr", "Troon")
    3.0
    """
    check_graph(g)
    if position is None and degrees is not None:
        reason = Message("says what the coordinates are, but ", ("position",), " names none")
        raise OptionError("degrees", degrees, reason)
    new, options = visible_copy(g), Options(decimal=decimal, encoding=encoding, key=key)
    remember_lengths(new, remembered_lengths(g))
    names = list(map(as_name, new.vp["name"] if "name" in new.vp else as_list(g.get_vertices())))
    if position is None:
        table = VertexTable(places, options, _namings(new, names))
        own = _match_ids(new, table, names)
    else:
        table = VertexTable(places, options, [])
        own = attach(new, table, position, degrees)
    _set_names(new, table, names, own)
    for name in filter(new.vp.__contains__, table.values):
        kept = free_name(new.vp, f"{name}_in_file")
        table.source.note(f"kept the graph's own {shown(name)} as {shown(kept)}")
    rows = np.full(new.num_vertices(), -1)
    rows[list(own)] = np.arange(len(table))
    table.add_columns(new, rows)
    table.source.report()
    return new


def _namings(g: Graph, names: list[str]) -> list[list[str]]:
    """All that the graph calls its vertices. If its file named them by numbers, those lead."""
    numbers = "name_in_file" in g.vp and g.vp["name_in_file"].value_type().endswith("double")
    first = [list(map(as_name, g.vp["name_in_file"]))] if numbers else []
    return first + [names] + [list(map(as_name, g.vp[k])) for k in ("id", "caption") if k in g.vp]


def _match_ids(g: Graph, table: VertexTable, names: list[str]) -> dict[int, str]:
    """The vertex and the name of each row. The `names` are those of the graph."""
    source, ids, index = table.source, table.ids, table.vertices
    if shared := [row for row, id in enumerate(ids) if index.get(id) == SEVERAL]:
        cause = f"several vertices have the id {shown(ids[shared[0]])}"
        raise source.fault(cause, table.lines[shared[0]])
    # Numbers of rows may be ids by chance, so the user must see what was matched.
    position = usual_pair(table.texts, table.words())
    note = f"matched the rows to vertices by the column {shown(table.key)}"
    note += Message(", and not by ", ("position", position)) if position else ""
    if table.others:
        note += Message(f"; {listed(table.others)} would fit too: to choose, use ", ("key",))
    elif counts_up(ids):
        note += "; that column may only count the rows"
    source.note(note)
    if lone := [id for id in ids if id not in index]:
        source.note(f"added vertices without edges for the unknown ids {listed(lone)}")
        index |= {id: int(g.add_vertex()) for id in lone}
        names = names + lone

    given = told_apart(table.pop_names(), ids)
    if any(given) and "id" not in g.vp:
        g.vp["id"] = new_map(g, "v", names)
    for name in filter(g.vp.__contains__, usual_pair(table.texts, {}) or ()):  # The graph's stay.
        table.values.pop(name, None)
    return {index[id]: name or names[index[id]] for id, name in zip(ids, given, strict=True)}


def _set_names(g: Graph, table: VertexTable, names: list[str], own: dict[int, str]) -> None:
    """Give the places their `own` names. Other vertices keep theirs, unless a place has it."""
    taken = set(own.values())
    if clashes := [v for v, name in enumerate(names) if name in taken and v not in own]:
        table.source.note(
            f"added ' (junction)' to the junctions {listed([names[v] for v in clashes])}"
        )
    names = names + [""] * (g.num_vertices() - len(names))
    for vertex, name in (own | {v: f"{names[v]} (junction)" for v in clashes}).items():
        if "caption" in g.vp and name != names[vertex]:
            g.vp["caption"][vertex] = ""
        names[vertex] = name
    g.vp["name"] = new_map(g, "v", names)
