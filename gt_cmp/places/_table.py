"""The columns of a table of places, from which their names and coordinates are taken."""

from collections.abc import Collection

import numpy as np

from .._engine.by_property import FLAGS
from .._support.graphs import free_name
from .._support.numbers import Array
from ..readers._options import Options
from ..readers._vertices._columns import typed_columns
from ..readers._vertices._ids import Clues, as_ids
from ..readers._vertices._table import VertexTable, read_vertex_table
from ..readers.containers._source import Source, shown
from ..readers.tables._headers import ID, means
from ..readers.tables._values import MISSING, POINT, Column, as_floats, point_entry

_NAMES = ("name", "(place|town|city|village|municipality)(name)?", "label")


def read_places(source: Source, options: Options, clues: Clues) -> VertexTable:
    table = read_vertex_table(source, options, clues)
    if not len(table) or not table.texts:
        raise source.fault("has no places")
    table.drop_total(list(table.texts)[:2], clues.ids)
    return table


class PlaceColumns:
    """The `values` of a table that are left to become properties, by their names."""

    def __init__(
        self,
        table: VertexTable,
        key: str | None,
        decimal: str | None,
        position: Collection[str] = (),
    ) -> None:
        self.table = table
        self.values = typed_columns(table, key, decimal, position)
        for name, column in self.values.items():
            if isinstance(column, Column) and all(text.lower() in FLAGS for text in column.values):
                flags = np.array([FLAGS[text.lower()] for text in column.values], bool)
                self.values[name] = flags[column.codes]

    def words(self) -> dict[str, list[str]]:
        """The distinct values of each column that holds text."""
        return {n: v.values for n, v in self.values.items() if isinstance(v, Column)}

    def headed_as_names(self) -> str | None:
        """The column called name, town, city or the like."""
        return next((n for kind in _NAMES for n in self._with_text() if means(n, kind)), None)

    def guess_names(self) -> str | None:
        """The most varied text, or else an id."""
        texts = self.table.texts
        words = [n for n, v in self.words().items() if any(v) and not any(map(POINT.match, v))]
        fit = words or [name for name in self._with_text() if means(name, ID)]
        if not fit:
            return None
        enough: float = max(len(texts[name].values) for name in fit)
        if not any(self.table.top.header):  # As in GeoNames, where other spellings follow the name.
            enough /= 2
        best = next(name for name in fit if len(texts[name].values) >= enough)
        if len(fit) > 1:
            way_out = self.table.source.hint("; name another column with ", "key")
            self.table.source.note(f"named the places by the column {shown(best)}" + way_out)
        return best

    def pop_names(self, column: str | None) -> list[str]:
        """What `column` calls each place. The property "name" is kept free for that."""
        for name in [name for name in self.values if name.casefold() == "name"]:
            values = self.values.pop(name)
            if name != column and name in self._with_text():
                self.values[free_name(self.values, f"{name}_in_file")] = values
        if column is None:
            return [""] * len(self.table)
        return as_ids(self.table.texts[column]).cells()

    def pop_coordinate(self, name: str, entry: int) -> Array:
        """A column as floats, with NaN for a gap. Of points, it is their x (0) or y (1)."""
        source = self.table.source
        column = self.values.pop(name, self.table.texts[name])
        if not isinstance(column, Column):
            return column.astype(float)
        texts = [point_entry(text, entry) for text in column.values]
        numbers = as_floats(texts, column.decimal if texts == column.values else ".")
        if numbers is None:
            cause = f"the commas in {shown(name)} may mark decimals or thousands"
            raise source.fault(cause + source.hint("; pass ", "decimal", ",", "."))
        for code in np.flatnonzero(np.isnan(numbers)):
            if texts[code].lower() not in MISSING:
                cause = f"{shown(name)} must hold numbers or points, but has {shown(texts[code])}"
                raise source.fault(cause, self.table.lines[column.first_row(column.values[code])])
        return numbers[column.codes]

    def _with_text(self) -> list[str]:
        return [name for name, column in self.table.texts.items() if column.values != [""]]
