"""A table of vertices as columns of text, from a file or from a data frame."""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._support.graphs import free_name
from ..._support.numbers import Array
from ...errors import Message
from .._options import ALL_OPTIONS, Options, find_column
from .._series import as_array, as_text, is_a
from ..containers._source import Source, shown
from ..containers._unpack import file_source, unpack_file
from ..tables._headers import TOTAL, column_names, means
from ..tables._values import Column
from ._file import read_file
from ._header import Top
from ._ids import Clues, VertexIds

_OPTIONS = {"decimal", "encoding", "key"}  # No other can mend such a table.


@dataclass
class VertexTable:
    """The columns go by their headings. One without a heading is "column3" or the like."""

    source: Source
    top: Top
    texts: dict[str, Column]
    lines: Array  # The line of each row, or in a frame its number.
    numbers: dict[str, Array] = field(default_factory=dict)  # Columns that a frame holds as such.
    # A frame's index, if it is whole numbers without a name. Those are no data, but may be ids.
    frame_index: Column | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def heading(self, name: str) -> str:
        """What the table itself calls a column, which may be ""."""
        return dict(zip(self.texts, self.top.header, strict=True)).get(name, "")

    def filled(self) -> list[str]:
        """The columns, without the empty and unheaded ones that are a spreadsheet's margin."""
        columns = zip(self.texts.items(), self.top.header, strict=True)
        return [name for (name, column), heading in columns if heading or column.values != [""]]

    def find(self, key: str | int) -> str:
        """The column that the option `key` names."""
        names = list(self.texts)
        return names[find_column(self.source, names, key, "key")]

    def drop_total(self, names: list[str], ids: VertexIds) -> bool:
        """Leave out the last row if one of these columns says "Total", and tell if it did."""
        last = [self.texts[name][-1] for name in names if name in self.texts and len(self) > 1]
        totals = [cell for cell in last if means(cell, TOTAL) and cell not in ids]
        if not totals:
            return False
        self.source.note(
            f"left out the row {shown(totals[0])} of {self.source.label}, as a total "
            "(to keep it, put another row last)"
        )
        self.lines = self.lines[:-1]
        self.texts = {name: column.without_last() for name, column in self.texts.items()}
        self.numbers = {name: numbers[:-1] for name, numbers in self.numbers.items()}
        if self.frame_index is not None:
            self.frame_index = self.frame_index.without_last()
        return True


def check_table(argument: str, given: object) -> None:
    """Refuse what is neither a path nor a data frame."""
    is_frame = is_a(given, "pandas", "DataFrame") or is_a(given, "polars", "DataFrame")
    if not is_frame and not isinstance(given, str | os.PathLike):
        wanted = " must be a path, or a data frame of pandas or polars"
        found = f", but is of type {type(given).__name__}{_way_to_a_frame(given)}"
        raise TypeError(Message((argument,), wanted, found))


def open_table(given: Any, options: Options, notes: list[str]) -> Source:
    """The source of a path or a data frame. What is said of it joins the `notes`."""
    settled = settled_options(options)
    if not isinstance(given, str | os.PathLike):
        return Source("the data frame", notes=notes, settled=settled, unit="row", frame=given)
    source = file_source(given, settled)
    source.notes = notes
    return unpack_file(source, "nodes")[0]


def settled_options(options: Options) -> frozenset[str]:
    """The options that no message about a table of vertices should advise."""
    return (ALL_OPTIONS - _OPTIONS) | options.passed()


def read_vertex_table(source: Source, options: Options, clues: Clues) -> VertexTable:
    if source.frame is not None:
        return _from_frame(source)
    top, table = read_file(source, options, clues)
    texts = dict(zip(_names(top.header), table.columns, strict=True))
    return VertexTable(source, top, texts, table.lines)


def _names(header: list[str]) -> list[str]:
    """A name for each column. A heading that repeats gets a number."""
    names: dict[str, None] = {}
    for name in column_names(header):
        names[free_name(names, name)] = None
    return list(names)


def _from_frame(source: Source) -> VertexTable:
    frame = source.frame
    frame_index = None
    if is_a(frame, "polars", "DataFrame"):
        columns = list(zip(frame.columns, frame.get_columns(), strict=True))
    else:
        columns = list(frame.items())
        for place, name in enumerate(frame.index.names):
            level = frame.index.get_level_values(place).to_series()
            if name is None and level.dtype.kind in "iu":
                frame_index = as_text(level)
            elif name not in frame.columns:
                columns.insert(place, ("index" if name is None else name, level))

    top = Top([str(name).strip() for name, _ in columns])
    table = VertexTable(source, top, {}, np.arange(len(frame)), frame_index=frame_index)
    for name, (_, series) in zip(_names(top.header), columns, strict=True):
        table.texts[name] = as_text(series)
        values = as_array(series)
        if values.dtype != object and values.ndim == 1:
            table.numbers[name] = values
    return table


def _way_to_a_frame(given: object) -> str:
    if is_a(given, "polars", "LazyFrame"):
        return "; call its collect() first"
    return "; call its to_frame() first" if hasattr(given, "to_frame") else ""
