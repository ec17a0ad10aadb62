"""Places that are vertices already, and are found by their ids."""

import numpy as np

from .._support.compat import Graph
from .._support.graphs import free_name, text_map
from .._support.names import SEVERAL, as_name, told_apart
from .._support.numbers import as_list
from .._support.output import counted
from ..errors import Message
from ..readers._options import Options
from ..readers._vertices._doubts import note_top, other_reading
from ..readers._vertices._ids import UNKNOWN, Clues, Match, VertexIds
from ..readers._vertices._key import FOR_PLACES, KeyCandidate, candidates, choose, named, rivals
from ..readers._vertices._table import VertexTable
from ..readers.containers._source import Source, listed, shown
from ..readers.tables._headers import NETZSCHLEUDER_INDEX
from ..readers.tables._values import first_repeat
from ._coordinates import usual_pair
from ._table import PlaceColumns, read_places

_FOR_COORDINATES = Message(
    "; for places with coordinates, pass ", ("position",), " with the names of those two columns"
)


def match_places(
    g: Graph, source: Source, options: Options, names: list[str]
) -> tuple[PlaceColumns, dict[int, str]]:
    """Return the table's columns, and the vertex and the name of each row.

    The `names` are those of the graph. A row with an unknown id, or with none, gets a new vertex.
    """
    namings = _namings(g, names)
    ids = VertexIds(list(namings.values()))
    table = read_places(source, options, Clues(ids, options.key))
    key, others = _find_key(table, ids, options.key)
    way_out = other_reading(table, key.name, ids)
    note_top(table, way_out)
    match = _follow_naming(source, key, list(namings))
    if table.drop_total([key.name], ids):
        match = match.without_last()
    _check_ids(table, key.name, match, way_out)

    columns = PlaceColumns(table, key.name, options.decimal)
    _note_match(columns, key, others, match)
    for name in usual_pair(table.texts, {}) or ():
        if name in g.vp:  # The graph has coordinates for all its vertices, and those stay.
            columns.values.pop(name, None)
    given = columns.pop_names(columns.headed_as_names())
    vertices, own = _add_unknown(g, source, match, given)

    row_ids = match.ids.cells()
    all_ids = names + [row_ids[row] for row in np.flatnonzero(match.vertices == UNKNOWN)]
    if any(given):
        _keep_ids(g, columns, all_ids)
    pairs = zip(vertices, own, strict=True)
    return columns, {vertex: name or all_ids[vertex] for vertex, name in pairs}


def _namings(g: Graph, names: list[str]) -> dict[str, list[str]]:
    """All that the graph calls its vertices, by the property. Of two that fit, the first counts."""
    namings = {}
    # Its file named them by numbers, as igraph does, and a reader put the file's ids in "name".
    if "name_in_file" in g.vp and g.vp["name_in_file"].value_type().endswith("double"):
        namings["name_in_file"] = list(map(as_name, g.vp["name_in_file"]))
    namings["name"] = names
    for key in "id", "caption":
        if key in g.vp:
            namings[key] = list(map(as_name, g.vp[key]))
    return namings


def _find_key(
    table: VertexTable, ids: VertexIds, given: str | int | None
) -> tuple[KeyCandidate, list[str]]:
    """The column of ids, and the others that would fit too."""
    columns = candidates(table, ids, _share_of_rows)
    examples = listed(list(ids.namings[0])[:2])
    if given is not None:
        key = named(table, columns, given)
        if key.share == 0:
            cause = f"names the column {shown(key.name)}, which holds no id of a vertex, such as "
            raise table.source.misfit("key", given, cause + examples + _FOR_COORDINATES)
        return key, []

    if table.frame_index is not None and columns[-1].is_index and columns[-1].counts_rows:
        columns.pop()  # Every frame has such an index.
    if columns[0].name == NETZSCHLEUDER_INDEX:
        return columns[0], []
    if trusted := [column for column in _trusted(columns) if column.fits]:
        key = choose(trusted, FOR_PLACES)
        return key, [column.name for column in rivals(key, columns)]

    cause = f"none of its columns {listed(table.texts)} is sure to hold the ids of vertices, "
    possible = [column.name for column in columns if column.fits and not column.is_amount]
    way_out = table.source.hint("; if one does, name it with ", "key", *possible[:3])
    raise table.source.fault(f"{cause}such as {examples}" + way_out + _FOR_COORDINATES)


def _trusted(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """Those that are taken without `key`. In a large network, any whole numbers may be ids."""
    if declared := [column for column in columns if column.is_declared]:
        return declared
    index = [column for column in columns if column.is_index]
    if index and len(columns) == 2:  # The one column beside an index is what the table is for.
        return index + [column for column in columns if column.is_first and not index[0].fits]
    return [column for column in columns if column.is_likely] + index


def _share_of_rows(match: Match) -> float:
    """The share of the rows that find a vertex."""
    return float(np.mean(match.vertices != UNKNOWN))


def _follow_naming(source: Source, key: KeyCandidate, properties: list[str]) -> Match:
    first, last = key.matches[0], key.matches[-1]
    if not np.array_equal(first.vertices, last.vertices):
        taken, other = properties[first.naming], properties[last.naming]
        source.note(
            f"{shown(key.name)} fits both the graph's {taken!r} and its {other!r}, and was taken "
            f"as the first (for the other, set g.vp[{taken!r}] = g.vp[{other!r}])"
        )
    return first


def _check_ids(table: VertexTable, key: str, match: Match, other_header: str) -> None:
    """No two rows may have one id, and no id may stand for two vertices."""
    source = table.source
    ids = match.ids.cells()
    if (row := first_repeat(ids)) is not None:
        way_out = source.hint("; name another column with ", "key")
        if other_header:
            way_out = "; " + other_header
        cause = f"several rows have the id {shown(ids[row])} in {shown(key)}"
        raise source.fault(cause + way_out, table.lines[row])
    for row in np.flatnonzero(match.vertices == SEVERAL):
        raise source.fault(f"several vertices have the id {shown(ids[row])}", table.lines[row])


def _note_match(columns: PlaceColumns, key: KeyCandidate, others: list[str], match: Match) -> None:
    """Numbers may be ids by chance, so the user always sees what was matched."""
    source = columns.table.source
    rows = len(match.vertices)
    found = np.count_nonzero(match.vertices != UNKNOWN)
    note = f"matched {found} of {counted(rows, 'row')} to vertices by the column {shown(key.name)}"
    if position := usual_pair(columns.table.texts, columns.words()):
        note += Message(", and not by ", ("position", position))
    if others:
        note += f"; {listed(others)} would fit too" + source.hint(
            ": to choose, use ", "key", *others
        )
    elif "key" not in source.settled:
        note = Message("without ", ("key",), ", ", note)
        if key.counts_rows:
            note += "; that column may only count the rows"
    source.note(note)


def _add_unknown(
    g: Graph, source: Source, match: Match, given: list[str]
) -> tuple[list[int], list[str]]:
    """Add a vertex for each row that finds none. Return the vertex of every row, and its name."""
    vertices = match.vertices.copy()
    ids = match.ids.cells()
    unknown = np.flatnonzero(vertices == UNKNOWN)
    vertices[unknown] = g.num_vertices() + np.arange(len(unknown))
    if len(unknown):
        g.add_vertex(len(unknown))

    marks = [id or row for row, id in enumerate(ids, 1)]
    names = told_apart(given, marks)
    blank = [row for row in as_list(unknown) if not ids[row]]
    for row in blank:
        names[row] = names[row] or f"place ({marks[row]})"
    if strangers := [ids[row] for row in as_list(unknown) if ids[row]]:
        source.note(f"added vertices without edges for the unknown ids {listed(strangers)}")
    if blank:
        places = listed(names[row] for row in blank)
        source.note(f"added vertices without edges for {places}, for want of an id")
    return as_list(vertices), names


def _keep_ids(g: Graph, columns: PlaceColumns, ids: list[str]) -> None:
    """Keep the ids of the vertices as a property, since the names of the places replace them."""
    if "id" in g.vp:
        return
    name = "id"
    if "id" in columns.values:
        name = free_name(g.vp, "id_in_file")
        source = columns.table.source
        source.note(f"put the ids of the vertices in {name!r}, since the table has its own 'id'")
    g.vp[name] = text_map(g, "v", ids)
