"""`add_places`: from a network and a table of places to one graph."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._engine.arguments import check_graph
from .._support.compat import Graph
from .._support.graph_copies import visible_copy
from .._support.graphs import free_name, text_map
from .._support.lengths import remember_lengths, remembered_lengths
from .._support.names import as_name
from .._support.numbers import as_list
from ..errors import Message, OptionError
from ..readers._options import Options
from ..readers._vertices._columns import add_properties
from ..readers._vertices._table import check_table, open_table
from ..readers.containers._source import Source, listed, shown
from ._by_id import match_places
from ._by_position import attach_places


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
        ``POINT (x y)``, as from QGIS or ``geopandas.read_file``. Without `position`, each row is
        the vertex whose id or name it holds.
    key : str, optional
        The column that identifies a place: its junction, or with `position` its name. A heading
        also settles which row is the header, and ``"column1"`` says that there is none.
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
        If the table lacks the coordinates or the ids, `key` matches no vertex, or coordinates
        cannot be the degrees that they are said to be.

    Warns
    -----
    UserWarning
        Once, with how far places were moved or how many rows matched, and all that was assumed.
        A row without coordinates, or with a blank or unknown id, is a vertex without edges. A
        second warning names the places that are *far off*: further from their junction than the
        ends of 99% of the edges lie apart.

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
    options = Options(decimal=decimal, encoding=encoding, key=key)
    check_table("places", places)
    source = open_table(places, options, notes=[])
    new = visible_copy(g)
    remember_lengths(new, remembered_lengths(g))
    names = list(map(as_name, new.vp["name"] if "name" in new.vp else as_list(g.get_vertices())))
    if position is None:
        columns, own = match_places(new, source, options, names)
    else:
        columns, own = attach_places(new, source, options, position, degrees)
    _set_names(new, source, names, own)

    for name in columns.values:
        if name in new.vp:
            kept = free_name(new.vp, f"{name}_in_file")
            source.note(f"kept the graph's own {shown(name)} as {shown(kept)}")
    rows = np.full(new.num_vertices(), -1)
    rows[list(own)] = np.arange(len(own))
    add_properties(new, columns.values, rows)
    source.report()
    return new


def _set_names(g: Graph, source: Source, before: list[str], own: dict[int, str]) -> None:
    """Give the places their `own` names. Other vertices keep theirs, unless a place has it."""
    taken = set(own.values())
    clashes = {v: name for v, name in enumerate(before) if name in taken and v not in own}
    if clashes:
        source.note(f"added ' (junction)' to the junctions {listed(clashes.values())}")
    changes = own | {vertex: f"{name} (junction)" for vertex, name in clashes.items()}

    names = before + [""] * (g.num_vertices() - len(before))
    for vertex, name in changes.items():
        if "caption" in g.vp and name != names[vertex]:
            g.vp["caption"][vertex] = ""
        names[vertex] = name
    g.vp["name"] = text_map(g, "v", names)
