"""A table of vertices, from a file or a data frame. It serves both `nodes` and places."""

import os
from collections.abc import Set
from typing import Any

import numpy as np

from ..._engine.by_property import FLAGS
from ..._support.compat import Graph
from ..._support.graphs import claim, free_name, new_map
from ..._support.names import index_names
from ..._support.numbers import Array
from .._frames import read_frame
from .._options import ALL_OPTIONS, Options, find_column
from ..containers._source import Source, shown
from ..containers._unpack import source_of, unpack
from ..tables._headers import ID, TOTAL, column_names, means
from ..tables._ids import composed
from ..tables._values import MISSING, POINT, Column, as_floats, point_entry, settle_decimals, typed
from ._key import find_key, shares, spelled
from ._layout import read_side_table

_NAMES = ("name", "(place|town|city|village|municipality)(name)?", "label")
_REPEATED = ("lists the vertex {} a second time", "several rows have the id {}")
_DEGREES = "lon|lng|long|longitude|lat|latitude"


class VertexTable:
    """Each column by its heading: in `texts` as it is written, and in `values` with its type.

    `given` is the opened file of `nodes`, or a path or a frame of places. Each of the `namings` is
    a way in which the graph names all its vertices. If there are any, the column `key` holds the
    `ids`, which the dict `vertices` finds, and the columns `others` would fit too.
    """

    def __init__(self, given: Any, options: Options, namings: list[list[str]]) -> None:
        self.places = not isinstance(given, Source)
        indexes = [index_names(enumerate(map(composed, names))) for names in namings]
        known = set().union(*indexes) - {""}
        settled = ALL_OPTIONS - {"decimal", "encoding", "key"} | options.passed()
        if isinstance(given, str | os.PathLike):
            given, _ = unpack(source_of(given, settled), "nodes")
        if isinstance(given, Source):
            self.source, arrays = given, dict[int, Array]()
            self.header, table = read_side_table(given, options, known)
        else:
            self.source = Source("the data frame", settled=settled, unit="row")
            self.header, table, arrays = read_frame(given)
        self._other_key = self.source.hint("; name another column with ", "key")
        self.lines, self.texts = table.lines, dict[str, Column]()
        if self.places and not (len(self) and self.header):
            raise self.source.fault("has no places")
        for name, column in zip(column_names(self.header), table.columns, strict=True):
            self.texts[free_name(self.texts, name)] = column

        names, self.key, self.others = list(self.texts), "", list[str]()
        self._drop_total(names[:2] if self.places else [], known)
        if options.key is not None:
            self.key = names[find_column(self.source, names, options.key, "key")]
        elif indexes:
            self.key, self.others = find_key(self.source, self.texts, indexes, self.places)
        if indexes:
            self._drop_total([self.key], known)
            self._read_ids(indexes)

        rest = {name: text for name, text in self.texts.items() if name != self.key or not indexes}
        settle_decimals(self.source, list(rest.values()), table.delimiter, options.decimal)
        self.values: dict[str, Array | Column] = {
            name: arrays[i][: len(self)] if i in arrays else self._typed(name, options.decimal)
            for i, name in enumerate(names)
            if name in rest and (self.header[i] or rest[name].values != [""])
        }

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, name: str, ids: Set[str] = frozenset()) -> list[str]:
        """A column as text, in which a number is spelled as `ids` spell it."""
        return list(map(spelled(self.texts[name], ids).__getitem__, self.texts[name].codes))

    def words(self) -> dict[str, list[str]]:
        """The distinct values of each column that holds text."""
        return {n: v.values for n, v in self.values.items() if isinstance(v, Column)}

    def pop_names(self, guess: bool = False) -> list[str]:
        """What each place is called. A `guess` is `key`, the most varied text, or else an id."""
        filled = [name for name, column in self.texts.items() if column.values != [""]]
        fit = [name for kind in _NAMES for name in filled if means(name, kind)][:1]
        if guess and (self.key or not fit):
            words = [n for n, v in self.words().items() if any(v) and not any(map(POINT.match, v))]
            fit = [self.key] if self.key else words or [n for n in filled if means(n, ID)]
        sizes = {name: len(self.texts[name].values) for name in fit}
        # GeoNames has no header, and behind the name a list of its other spellings.
        enough = max(sizes.values(), default=0) / (1 if any(self.header) else 2)
        best = next((name for name in fit if sizes[name] >= enough), "")
        if len(fit) > 1:
            self.source.note(f"named the places by the column {shown(best)}" + self._other_key)
        for name in [name for name in self.values if name.casefold() == "name"]:
            values = self.values.pop(name)
            if name != best and name in filled:
                self.values[free_name(self.values, f"{name}_in_file")] = values
        return self.cells(best) if best else [""] * len(self)

    def pop_numbers(self, name: str, entry: int) -> Array:
        """Take a column out of `values`, as floats with NaN for a gap. Points give an `entry`."""
        if not isinstance(column := self.values.pop(name, self.texts[name]), Column):
            return column.astype(float)
        texts = [point_entry(text, entry) for text in column.values]
        if (numbers := as_floats(texts, column.decimal if texts == column.values else ".")) is None:
            cause = f"the commas in {shown(name)} may mark decimals or thousands"
            raise self.source.fault(cause + self.source.hint("; pass ", "decimal", ",", "."))
        for code in np.flatnonzero(np.isnan(numbers)):
            if texts[code].lower() not in MISSING:
                cause = f"{shown(name)} must hold numbers or points, but has {shown(texts[code])}"
                raise self.source.fault(cause, self.lines[column.first_row(column.values[code])])
        return numbers[column.codes]

    def add_columns(self, g: Graph, rows: Array) -> None:
        """Make a property of each of `values`. A vertex with the row -1 gets 0 or no text."""
        for name, values in self.values.items():
            if isinstance(values, Column):
                made = new_map(g, "v", np.append(values.codes, -1)[rows], [*values.values, ""])
            else:
                made = new_map(g, "v", np.append(values, np.zeros(1, values.dtype))[rows])
            claim(g.vp, name, made)

    def _drop_total(self, names: list[str], ids: Set[str]) -> None:
        last = [self.texts[name][-1] for name in names if len(self) > 1]
        if totals := [cell for cell in last if means(cell, TOTAL) and cell not in ids]:
            self.source.note(f"left out the row {shown(totals[0])} of {self.source.label}")
            self.lines = self.lines[:-1]
            for name, column in self.texts.items():
                self.texts[name] = Column.of(column[row] for row in range(len(self)))

    def _read_ids(self, indexes: list[dict[str, int]]) -> None:
        found = shares(self.texts[self.key], indexes, self.places)
        # The first naming wins a tie. For `nodes` that is the ids, which a name is not.
        best = [i for i, share in enumerate(found) if share == max(found)]
        self.naming = best[-1 if means(self.key, "name") and not self.places else 0]
        self.vertices, seen = indexes[self.naming], {""}
        self.ids = self.cells(self.key, self.vertices.keys())
        if any(indexes[best[0]].get(id) != indexes[best[-1]].get(id) for id in self.ids):
            taken = "names" if self.places or self.naming else "ids"
            self.source.note(f"{shown(self.key)} fits both ids and names, and was taken as {taken}")
        for id, line in zip(self.ids, self.lines, strict=True):
            if id in seen:
                cause = _REPEATED[self.places].format(shown(id)) if id else "has no id"
                raise self.source.fault(f"{cause} in {shown(self.key)}" + self._other_key, line)
            seen.add(id)

    def _typed(self, name: str, decimal: str | None) -> Array | Column:
        column = self.texts[name]
        if self.places and all(text.lower() in FLAGS for text in column.values):
            return np.array([FLAGS[text.lower()] for text in column.values], bool)[column.codes]
        if decimal and means(name, _DEGREES) and "," not in "".join(column.values):
            column.decimal = "."  # Degrees have no thousands.
        return column if name.lower() in ("name", "label") and not self.places else typed(column)
