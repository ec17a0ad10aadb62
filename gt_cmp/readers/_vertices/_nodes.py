"""Joining a table to a network as `nodes`: with a row for every vertex, found by its id."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._support.compat import Graph, PropertyMap
from ..._support.names import as_name, naming_keys
from ..._support.numbers import Array, as_list
from ...errors import Message
from .._network import SIDES, RawNetwork, Values
from .._options import Options
from ..containers._source import Source, listed, shown
from ..tables._headers import NETZSCHLEUDER_INDEX, may_name_vertices, means
from ..tables._values import first_repeat
from ._columns import add_properties, typed_columns
from ._doubts import note_top, other_reading
from ._ids import UNKNOWN, Clues, Match, VertexIds
from ._key import FOR_NODES, KeyCandidate, candidates, choose, named, rivals
from ._table import VertexTable, read_vertex_table


@dataclass
class Join:
    """A table that has a row for every vertex of a network."""

    ids: list[str]  # The id in each row.
    rows: Array  # The row of each vertex.
    naming: int  # Which of the network's namings the table follows.
    columns: dict[str, Values]


def follow_nodes(source: Source, network: RawNetwork, options: Options) -> dict[str, Values]:
    """Give a network that has no more than ids the table's vertices, and return its columns."""
    names = network.ids if isinstance(network.ids, list) else list(map(str, as_list(network.ids)))
    join = _join(source, [names], options, network)
    network.ids = join.ids
    network.ends = join.rows[network.ends]
    return join.columns


def add_nodes(
    source: Source, g: Graph, ids: PropertyMap, two_sided: bool, options: Options
) -> PropertyMap:
    """Add the table's columns, and the vertices that only it has. Return the ids of all."""
    ids = ids.copy("string")
    maps = [ids, *(g.vp[key] for key in naming_keys(g, "double", "long double"))]
    namings = [list(map(as_name, names)) for names in maps]
    if two_sided:  # The table may leave out "left:" and "right:", if no id is on both sides.
        bare = [name.partition(":")[2] for name in namings[0]]
        if len(set(bare)) == len(bare):
            namings.append(bare)
    join = _join(source, namings, options)

    named_by = [ids]
    if join.naming < len(maps) and maps[join.naming].value_type() == "string":
        named_by.append(maps[join.naming])
    lone = np.setdiff1d(np.arange(len(join.ids)), join.rows)
    _add_vertices(g, [join.ids[row] for row in as_list(lone)], named_by, two_sided)
    add_properties(g, join.columns, np.concatenate([join.rows, lone]))
    return ids


def _add_vertices(g: Graph, names: list[str], named_by: list[PropertyMap], two_sided: bool) -> None:
    """Add vertices without edges. The network's own fractions are not known for them."""
    before = g.num_vertices()
    for name in names:
        vertex = g.add_vertex()
        for values in named_by:
            values[vertex] = name
        if two_sided:
            sides = (side for side, prefix in enumerate(SIDES) if name.startswith(prefix))
            g.vp["side"][vertex] = next(sides, -1)
    for values in g.vp.values():
        if names and values.value_type() == "double":
            values.a[before:] = np.nan


def _join(
    source: Source, namings: list[list[str]], options: Options, network: RawNetwork | None = None
) -> Join:
    ids = VertexIds(namings)
    table = read_vertex_table(source, options, Clues(ids, options.key))
    key, others = _find_key(table, ids, options.key)
    way_out = other_reading(table, key.name, ids)
    note_top(table, way_out)
    match = _follow_naming(source, key)
    if table.drop_total([key.name], ids):
        match = match.without_last()
    if others:
        source.note(
            f"joined {source.label} by its column {shown(key.name)}, and not by {listed(others)}"
            + source.hint("; if that is wrong, pass ", "key", *others[:3])
        )

    way_out = "; " + way_out if way_out else source.hint("; name another column with ", "key")
    row_ids = match.ids.cells()
    _check_ids(table, key.name, row_ids, way_out)
    rows = np.full(len(namings[match.naming]), -1)
    found = np.flatnonzero(match.vertices >= 0)
    rows[match.vertices[found]] = found
    if missing := as_list(np.flatnonzero(rows < 0)):
        cause = f"its column {shown(key.name)} " + _lacks(namings[match.naming], missing, network)
        advice = Message("; give every vertex a row, or pass the table as ", ("places",))
        raise source.fault(cause + advice + " (in Python, to gt_cmp.add_places)" + way_out)

    columns = typed_columns(table, key.name, options.decimal)
    for name in columns:
        if may_name_vertices(name):
            columns[name] = table.texts[name]
    return Join(row_ids, rows, match.naming, columns)


def _find_key(
    table: VertexTable, ids: VertexIds, given: str | int | None
) -> tuple[KeyCandidate, list[str]]:
    """The column of ids, and the others that would do as well."""
    columns = candidates(table, ids, partial(_share_of_vertices, ids))
    if not columns:
        raise table.source.fault("has no columns")
    if given is not None:
        return named(table, columns, given), []
    if columns[0].name == NETZSCHLEUDER_INDEX:  # Whatever else is called an id.
        return columns[0], []
    key = choose([column for column in columns if column.fits] or columns, FOR_NODES)
    others = [c.name for c in rivals(key, columns) if c.share >= key.share or c.is_called_node]
    return key, others


def _share_of_vertices(ids: VertexIds, match: Match) -> float:
    """The share of the vertices that have a row."""
    found = match.ids.codes[match.vertices != UNKNOWN]
    return np.count_nonzero(np.bincount(found)) / max(len(ids.namings[match.naming]), 1)


def _follow_naming(source: Source, key: KeyCandidate) -> Match:
    """Of namings that fit alike, a column called "name" follows the names, and others the ids."""
    by_id, by_name = key.matches[0], key.matches[-1]
    is_name = means(key.name, "name")
    if not np.array_equal(by_id.vertices, by_name.vertices):
        taken, heading = ("names", "id") if is_name else ("ids", "name")
        source.note(
            f"{shown(key.name)} fits both ids and names, and was taken as {taken} "
            f"(for the other, call the column {heading!r})"
        )
    return by_name if is_name else by_id


def _check_ids(table: VertexTable, key: str, ids: list[str], way_out: str) -> None:
    """Every row needs an id of its own."""
    faults = {}
    if "" in ids:
        faults[ids.index("")] = "has no id"
    if (row := first_repeat(ids)) is not None:
        faults[row] = f"lists the vertex {shown(ids[row])} a second time"
    if faults:
        row = min(faults)
        raise table.source.fault(f"{faults[row]} in {shown(key)}" + way_out, table.lines[row])


def _lacks(names: list[str], missing: list[int], network: RawNetwork | None) -> str:
    first, *more = (names[vertex] for vertex in missing)
    cause = f"lacks the vertex {shown(first)}"
    if network is not None and network.lines is not None:
        lines = network.lines[(network.ends == missing[0]).any(axis=1)]
        if len(lines):
            cause += f" of the edge on line {lines[0]}"
    if more:
        cause += f", and {len(more)} more: {listed(more)}"
    return cause
