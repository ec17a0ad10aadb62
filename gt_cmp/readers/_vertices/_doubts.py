"""What the user is told of the titles and the header of a table of vertices.

The way out is a `key`, so this waits until the column of ids is known.
"""

import numpy as np

from ..._support.output import counted
from ...errors import Message
from ..tables._values import has_default_labels
from ._header import Basis, can_name_header
from ._ids import VertexIds
from ._table import VertexTable

_BY_HEADING = Message("to choose the header, pass one of its headings as ", ("key",))


def note_top(table: VertexTable, way_out: str = "") -> None:
    """Say which rows were skipped, and with a `way_out`, how a doubtful one was read."""
    top, source = table.top, table.source
    reading = "the first row for data"
    if top.header_line is not None:
        reading = f"{source.unit} {top.header_line} for the header"
    skipped = f"skipped {counted(top.titles, 'title row')} of {source.label}"
    if top.titles and top.basis is Basis.GIVEN:
        source.note(skipped)
    elif top.titles:
        source.note(Message(f"took {reading} (", way_out or _BY_HEADING, f") and {skipped}"))
    elif way_out:
        source.note(Message(f"in {source.label}, took {reading} (", way_out, ")"))


def other_reading(table: VertexTable, key: str, ids: VertexIds) -> str:
    """How to overrule the reading of the first rows, or "" if there is no doubt of it."""
    top = table.top
    if top.basis is Basis.GIVEN or not len(table):
        return ""
    place = list(table.texts).index(key)
    if top.header_line is None:
        return _as_header(table, key, ids)
    if top.upper:
        heading = top.upper[place]
        if not can_name_header(heading, top.upper):
            return _BY_HEADING
        return Message("if a row above it is the header, pass ", ("key", heading))
    if top.basis is Basis.GUESSED or top.header[place] in ids:
        return Message("if the table has no header, pass ", ("key", f"column{place + 1}"))
    return ""


def _as_header(table: VertexTable, key: str, ids: VertexIds) -> str:
    """A first row is surely data if it is the only row of some vertex, and not pandas' 0, 1, 2."""
    row = [column[0] for column in table.texts.values()]
    codes = table.texts[key].codes
    first = table.texts[key][0]
    is_only_row = np.count_nonzero(codes == codes[0]) == 1
    if first in ids and is_only_row and not (len(row) > 1 and has_default_labels(row)):
        return ""
    if can_name_header(first, row):
        return Message("if that row is the header, pass ", ("key", first))
    return "if that row is the header, read the table with pandas and pass the data frame"
