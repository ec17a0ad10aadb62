"""Columns of text, and the numbers that they spell."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._support.numbers import Array

# Only what an int64 gives back as it was written: "007" is a name.
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")
# Well-known text, also with a height, a system of reference, or as the only point of a set.
POINT = re.compile(r"(?i)(?:srid=\d+;)?(?:multi)?point ?z?m? ?(?:empty|\(+ *(\S+) +([^ ,)]+)[^,]*)")

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none"}
# Also as pandas, R and numpy write a whole number that has been a float. "3.000" may be 3000.
_WHOLE = re.compile(r"(-?[0-9]{1,99})|(0|[1-9][0-9]*)[.,](?!000$)0+|[0-9](\.[0-9]+)?[eE]\+[0-9]{2}")
# A line of digits that a float would change: with a leading zero, or too many of them.
_CODE = re.compile(r"^[-+]?(0[0-9]+|[0-9]{16,})$", re.MULTILINE)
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
        texts = list(cells.values())
        if len(cells) < size:
            texts.append(default)
        given = cls.of(texts)
        codes = np.full(size, given.codes[-1])
        codes[list(cells)] = given.codes[: len(cells)]
        return cls(given.values, codes)

    def __getitem__(self, row: int) -> str:
        return str(self.values[self.codes[row]])

    @property
    def is_unique(self) -> bool:
        """Whether no two rows hold the same."""
        return len(self.values) == len(self.codes)

    def cells(self) -> list[str]:
        """The text of each row."""
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def without_last(self) -> "Column":
        return Column.of(self.cells()[:-1])

    def take(self, rows: Array) -> "Column":
        return Column(self.values, self.codes[rows], self.integers, self.decimal)

    def first_row(self, value: str) -> int:
        return int(np.argmax(self.codes == self.values.index(value)))


def first_repeat(cells: list[str]) -> int | None:
    """The first row whose text an earlier row has too. Empty ones do not count."""
    if len(set(cells)) == len(cells):
        return None
    seen = set()
    for row, cell in enumerate(cells):
        if cell and cell in seen:
            return row
        seen.add(cell)
    return None


def composed(name: str, form: Literal["NFC", "NFKC"] = "NFC") -> str:
    """The name with each accent joined to its letter, since macOS keeps them apart."""
    # Normalising takes quadratic time on a long run of accents.
    if name.isascii() or len(name) > 1000:
        return name
    return unicodedata.normalize(form, name)


def numeric(fields: list[str]) -> bool:
    return bool(fields) and all(map(NUMBER.fullmatch, fields))


def point_entry(text: str, entry: int) -> str:
    """The x (0) or the y (1) of a `POINT`. Any other text stays."""
    match = POINT.fullmatch(text)
    if match is None:
        return text
    return match[entry + 1] or ""  # An empty point has neither.


def as_whole_number(text: str) -> int | None:
    """The integer that `text` spells, perhaps as "12.0" or "1e+05"."""
    if not (match := _WHOLE.fullmatch(text)):
        return None
    if match[1]:
        return int(text)
    number = float(text.replace(",", "."))
    return int(number) if number.is_integer() else None


def counts_up(fields: list[str]) -> bool:
    """Whether the fields count from 0 or from 1, as pandas and R number rows and columns."""
    start = 1 if fields[:1] == ["1"] else 0
    return all(field == str(number) for number, field in enumerate(fields, start))


def has_default_labels(fields: list[str]) -> bool:
    """Whether the fields are 0, 1, 2 and so on, as pandas calls columns that have no names."""
    return fields[:1] == ["0"] and counts_up(fields)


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
    are_plain = not "".join(values).encode().translate(None, b"0123456789.+-eE")
    if are_plain and decimal != ",":  # Python's own parser is several times as fast.
        with suppress(ValueError):
            return np.fromiter(map(float, values), float, len(values))

    def read(mark: str) -> Array:
        return np.fromiter((as_float(value, mark) for value in values), float, len(values))

    if decimal is not None or not any("," in value for value in values):
        return read(decimal or ".")
    with_point, with_comma = read("."), read(",")
    point_fails, comma_fails = np.isnan(with_point).sum(), np.isnan(with_comma).sum()
    if comma_fails < point_fails:
        return with_comma
    if comma_fails == point_fails and (np.abs(with_point) > np.abs(with_comma)).any():
        return None
    return with_point


def typed(column: Column, decimal: str | None = None) -> Array | Column:
    """The column as integers or floats if nothing is lost by that, or else as it is."""
    values = column.values
    if (integers := as_integers(column)) is not None:
        return integers[column.codes]
    # A look at one value spares parsing a whole column of words.
    first = next((value for value in values if value.lower() not in MISSING), "")
    if all(math.isnan(as_float(first, mark)) for mark in ".,"):
        return column
    if _CODE.search("\n".join(values)):
        return column
    floats = as_floats(values, column.decimal or decimal)
    if floats is None:
        return column
    if any(values[gap].lower() not in MISSING for gap in np.flatnonzero(np.isnan(floats))):
        return column
    return floats[column.codes]
