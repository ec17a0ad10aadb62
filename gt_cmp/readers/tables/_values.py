"""Columns of text, and the numbers that they spell."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..._support.numbers import Array
from ..containers._source import Source, shown

# Only what an int64 gives back as it was written: "007" is a name.
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")
# Well-known text, also with a height, a system of reference, or as the only point of a set.
POINT = re.compile(r"(?i)(?:srid=\d+;)?(?:multi)?point ?z?m? ?(?:empty|\(+ *(\S+) +([^ )]+)[^,]*)")

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none"}
# Also as pandas, R and numpy write a whole number that has been a float. "3.000" may be 3000.
_WHOLE = re.compile(r"(-?[0-9]{1,99})|(0|[1-9][0-9]*)[.,](?!000$)0+|[0-9](\.[0-9]+)?[eE]\+[0-9]{2}")
_UNCLEAR = re.compile(r"(?i)[-+\u2212]?([1-9]\d{0,2}[.,]\d{3}|\d+)|" + "|".join(MISSING))
_CODE = re.compile(r"[-+]?(0[0-9]+|[0-9]{16,})")
_GAP = "' \xa0\u202f\u2019"
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?([0-9]*|[1-9][0-9]{{0,2}}([{other}{_GAP}][0-9]{{3}})+)"
        rf"([{mark}][0-9]*)?([eE][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
_TO_PYTHON = {
    ".": str.maketrans("", "", "," + _GAP),
    ",": str.maketrans(",", ".", "." + _GAP),
}


@dataclass
class Column:
    """Row i holds ``values[codes[i]]``, so that each distinct text is kept and parsed once."""

    values: list[str]
    codes: Array
    integers: Array | None = None  # The values as numbers, if they were parsed as such.
    decimal: str | None = None  # The decimal mark, once `settle_decimals` has chosen one.

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Column":
        index: dict[str, int] = {}
        codes = np.fromiter((index.setdefault(cell, len(index)) for cell in cells), np.int64)
        return cls(list(index), codes)

    @classmethod
    def sparse(cls, cells: dict[int, str], size: int, default: str) -> "Column":
        """A column of `size` rows, of which only some are given."""
        given = cls.of([*cells.values(), *[default] * (len(cells) < size)])
        codes = np.full(size, given.codes[-1])
        codes[list(cells)] = given.codes[: len(cells)]
        return cls(given.values, codes)

    def __getitem__(self, row: int) -> str:
        return str(self.values[self.codes[row]])

    def take(self, rows: Array) -> "Column":
        return Column(self.values, self.codes[rows], self.integers, self.decimal)

    def first_row(self, value: str) -> int:
        return int(np.argmax(self.codes == self.values.index(value)))


def numeric(fields: list[str]) -> bool:
    return bool(fields) and all(map(NUMBER.fullmatch, fields))


def point_entry(text: str, entry: int) -> str:
    """The x (0) or the y (1) of a `POINT`. Any other text stays."""
    return match[entry + 1] or "" if (match := POINT.fullmatch(text)) else text


def whole_number(text: str) -> int | None:
    """The integer that `text` spells, perhaps as "12.0" or "1e+05"."""
    if not (match := _WHOLE.fullmatch(text)):
        return None
    if match[1]:
        return int(text)
    number = float(text.replace(",", "."))
    return int(number) if number.is_integer() else None


def counts_up(fields: list[str]) -> bool:
    """Whether the fields count from 0 or from 1, as pandas and R number rows and columns."""
    return any(fields == [str(start + i) for i in range(len(fields))] for start in (0, 1))


def as_integers(column: Column) -> Array | None:
    """The distinct values as int64, if all are plain integers."""
    if column.integers is None and all(map(INTEGER.fullmatch, column.values)):
        return np.fromiter(map(int, column.values), np.int64, len(column.values))
    return column.integers


def as_float(value: str, decimal: str) -> float:
    """The number that `value` spells with this decimal mark, or NaN."""
    value = value.replace("\u2212", "-")
    if not _SPELLINGS[decimal].fullmatch(value):
        return float(value) if value.lower() in ("inf", "-inf") else math.nan
    try:
        return float(value.translate(_TO_PYTHON[decimal]))
    except ValueError:
        return math.nan


def as_floats(values: list[str], decimal: str | None) -> Array | None:
    """The values as floats, with NaN for those that are none. None if "1,234" could be either."""
    if decimal != "," and not "".join(values).encode().translate(None, b"0123456789.+-eE"):
        with suppress(ValueError):
            return np.fromiter(map(float, values), float, len(values))

    def read(mark: str) -> Array:
        return np.fromiter((as_float(value, mark) for value in values), float, len(values))

    if decimal is not None or not any("," in value for value in values):
        return read(decimal or ".")
    point, comma = read("."), read(",")
    lead = int(np.isnan(comma).sum()) - int(np.isnan(point).sum())
    if lead == 0 and (np.abs(point) > np.abs(comma)).any():
        return None
    return point if lead >= 0 else comma


def likely_marks(values: list[str]) -> str:
    """The two decimal marks for a column with values such as "1,234", the likelier first."""
    # Beside thousands stand hundreds, and beside numbers with decimals, small whole numbers.
    return ".," if any(re.fullmatch("[1-9][0-9]{2}", value) for value in values) else ",."


def typed(column: Column, decimal: str | None = None) -> Array | Column:
    """The column as integers or floats if nothing is lost by that, or else as it is."""
    values, decimal = column.values, column.decimal or decimal
    if (integers := as_integers(column)) is not None:
        return integers[column.codes]
    filled = [value for value in values if value.lower() not in MISSING]
    # A look at one value spares parsing a whole column of words.
    if not filled or all(math.isnan(as_float(filled[0], mark)) for mark in ".,"):
        return column
    floats = None if any(map(_CODE.fullmatch, filled)) else as_floats(values, decimal)
    if floats is None or np.count_nonzero(~np.isnan(floats)) < len(filled):
        return column
    return floats[column.codes]


def settle_decimals(
    source: Source, columns: list[Column], delimiter: str, decimal: str | None
) -> None:
    """Give each column that reads under both marks `decimal`, or the mark that the others need."""
    fits = ([m for m in ".," if not isinstance(typed(c, m), Column)] for c in columns)
    if decimal is not None:
        # 11.01 cannot hold thousands, but beside 5.000 and 900 it is likelier to be a slip.
        for c, marks in zip(columns, fits, strict=True):
            slip = any(map(str.isdecimal, c.values)) and re.search(r"\...0\b", " ".join(c.values))
            c.decimal = "." if marks == ["."] and not slip else decimal
        return
    unclear = [(column, value) for column in columns if (value := _unclear_value(source, column))]
    needed = {marks[0] for marks in (fits if unclear else ()) if len(marks) == 1}
    for column, value in unclear:
        column.decimal = mark = min(needed) if len(needed) == 1 else None
        likely, place = likely_marks(column.values), f"{shown(value)} in {source.label}"
        # Beside 900 or 90, 5.000 may be thousands even where the coordinates have points.
        uneven = "." in value and any(v.isdecimal() and len(v) in (2, 3) for v in column.values)
        if not mark and "," in value:
            note = f"left {place} as text, since its comma may mark decimals or thousands"
            source.note(note + source.hint("; pass ", "decimal", *likely))
        # Where the comma is the decimal mark, spreadsheets part fields by semicolons or tabs.
        elif uneven or (mark not in value if mark else needed or delimiter in ";\t"):
            way_out = source.hint(
                "; if that is wrong, pass ", "decimal", "." if mark == "," else ","
            )
            source.note(f"read {place} as {as_float(value, mark or '.'):g}" + way_out)


def _unclear_value(source: Source, column: Column) -> str | None:
    """A value such as "46.000" or "46,000", if nothing in its column tells what it means."""
    if column.integers is not None or not all(map(_UNCLEAR.fullmatch, column.values)):
        return None
    marked = (value for value in column.values if "." in value or "," in value)
    # A sheet's own numbers come with a point, and never with a last zero behind it.
    return next((v for v in marked if source.unit == "line" or "," in v or v[-1] == "0"), None)
