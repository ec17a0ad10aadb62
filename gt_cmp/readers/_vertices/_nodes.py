"""Joining a table of vertices to a network, by id."""

import numpy as np

from ..._support.compat import Graph, PropertyMap
from ..._support.names import as_name, naming_keys
from ..._support.numbers import Array, as_list
from ...errors import Message
from .._network import SIDES, Network
from .._options import Options
from ..containers._source import Source, listed, shown
from ..tables._ids import composed
from ._table import VertexTable


def follow_nodes(source: Source, network: Network, options: Options) -> VertexTable | None:
    """Give a network that knows no more of its vertices than their ids the table's order."""
    if network.vertex_columns or network.first_side is not None:
        return None
    table, rows = _match(source, [list(map(str, network.ids))], options, network)
    network.ids, network.ends = table.ids, rows[network.ends]
    return table


def add_nodes(
    source: Source, g: Graph, ids: PropertyMap, two_sided: bool, options: Options
) -> PropertyMap:
    """Add the table's columns, and the vertices that only it has. Return the ids of all."""
    ids = ids.copy("string")
    maps = [ids, *(g.vp[key] for key in naming_keys(g, "double", "long double"))]
    namings = [list(map(as_name, names)) for names in maps]
    bare = [name.partition(":")[2] for name in namings[0]] if two_sided else []
    table, rows = _match(source, namings + [bare] * (len(set(bare)) == len(bare) > 0), options)

    lone = np.setdiff1d(np.arange(len(table)), rows)
    matched = [names for names in maps[table.naming :][:1] if names.value_type() == "string"]
    for row in as_list(lone):
        vertex, name = g.add_vertex(), table.ids[row]
        for names in (ids, *matched):
            names[vertex] = name
        if two_sided:
            g.vp["side"][vertex] = next((i for i, s in enumerate(SIDES) if name.startswith(s)), -1)
    for values in g.vp.values():
        if len(lone) and values.value_type() == "double":
            values.a[-len(lone) :] = np.nan
    table.add_columns(g, np.concatenate([rows, lone]))
    return ids


def _match(
    source: Source, namings: list[list[str]], options: Options, network: Network | None = None
) -> tuple[VertexTable, Array]:
    """The table, and the row of each vertex."""
    table = VertexTable(source, options, namings)
    if table.others:
        note = f"joined {source.label} by its column {shown(table.key)}, and not by "
        source.note(f"{note}{listed(table.others)}; if that is wrong, delete the column")
    names = list(map(composed, namings[table.naming]))
    row_of = {id: row for row, id in enumerate(table.ids)}
    if missing := [name for name in names if name not in row_of]:
        cause = f"its column {shown(table.key)} lacks the vertex {shown(missing[0])}"
        if network is not None and network.lines is not None:
            lines = network.lines[(network.ends == names.index(missing[0])).any(axis=1)]
            cause += f" of the edge on line {lines[0]}" if len(lines) else ""
        cause += f", and {len(missing) - 1} more: {listed(missing[1:])}" if missing[1:] else ""
        cause += Message("; give every vertex a row, or pass the table as ", ("places",))
        raise source.fault(cause + " (in Python, to gt_cmp.add_places)")
    return table, np.array([row_of[name] for name in names], np.int64)
