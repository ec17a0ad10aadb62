"""The decimal mark of a column in which "46.000" or "46,000" could mean two things."""

import re
from collections.abc import Collection, Sequence

from ..containers._source import Source, shown
from ._headers import means
from ._values import MISSING, Column, as_float, typed

_UNCLEAR = re.compile(r"(?i)[-+\u2212]?([1-9]\d{0,2}[.,]\d{3}|\d+)|" + "|".join(MISSING))
_DEGREES = re.compile(r"(?i)\W*(long|(.*[\W_])?(lon|lng|longitude|lat|latitude))\W*")
_PLANE = "(x|y|easting|northing)(coord|coordinate)?|(coord|pos)[xy]"


def settle_decimals(
    source: Source,
    columns: Sequence[tuple[str, Column]],
    decimal: str | None,
    position: Collection[str] = (),
) -> None:
    """Give the named `columns` their marks. Those in `position` hold coordinates."""
    if decimal is not None:
        for name, column in columns:
            column.decimal = "." if decimal == "." or _has_points(name, column) else decimal
        return
    unclear = [
        (name, column, value)
        for name, column in columns
        if (value := _unclear_value(source, column)) and not _are_degrees(name, column)
    ]
    mark = _mark_of_table([column for _, column in columns]) if unclear else None
    for name, column, value in unclear:
        column.decimal = mark
        is_coordinate = name in position or means(name, _PLANE)
        _note(source, column, value, is_coordinate)


def likely_marks(values: list[str]) -> str:
    """The two decimal marks for a column with values such as "1,234", the likelier first."""
    # Beside thousands stand hundreds, and beside numbers with decimals, small whole numbers.
    return ".," if any(re.fullmatch("[1-9][0-9]{2}", value) for value in values) else ",."


def _has_points(name: str, column: Column) -> bool:
    """Whether a column has decimal points, although the user says that the table has commas."""
    text = " ".join(column.values)
    if "." not in text:
        return False
    if _are_degrees(name, column):
        return True
    # 11.01 cannot hold thousands, but beside 5.000 and 900 it is likelier to be a slip.
    if any(map(str.isdecimal, column.values)) and re.search(r"\...0\b", text):
        return False
    return _marks_that_fit(column) == ["."]


def _are_degrees(name: str, column: Column) -> bool:
    """Longitudes and latitudes have no thousands, so their points mark decimals."""
    return bool(_DEGREES.fullmatch(name)) and "," not in "".join(column.values)


def _unclear_value(source: Source, column: Column) -> str | None:
    """A value such as "46.000" or "46,000", if nothing in its column tells what it means."""
    if column.integers is not None or "".join(column.values).isdecimal():
        return None
    if not all(map(_UNCLEAR.fullmatch, column.values)):
        return None
    marked = (value for value in column.values if "." in value or "," in value)
    # A sheet's own numbers come with a point, and never with a last zero behind it.
    return next((v for v in marked if source.unit == "line" or "," in v or v[-1] == "0"), None)


def _mark_of_table(columns: list[Column]) -> str | None:
    """The mark that some columns cannot do without, unless others need the other one."""
    needed = {marks[0] for marks in map(_marks_that_fit, columns) if len(marks) == 1}
    return needed.pop() if len(needed) == 1 else None


def _marks_that_fit(column: Column) -> list[str]:
    return [mark for mark in ".," if not isinstance(typed(column, mark), Column)]


def _note(source: Source, column: Column, value: str, is_coordinate: bool) -> None:
    """Say how an unclear `value` was read, unless that is all but certain."""
    mark = column.decimal
    place = f"{shown(value)} in {source.label}"
    if "," in value and mark is None:
        note = f"left {place} as text, since its comma may mark decimals or thousands"
        source.note(note + source.hint("; pass ", "decimal", *likely_marks(column.values)))
        return
    if "," in value and mark == ",":
        return
    # Other columns with points prove less: coordinates are often pasted beside 5.000 people.
    if "." in value and mark != "," and is_coordinate:
        return
    way_out = source.hint("; if that is wrong, pass ", "decimal", "." if mark == "," else ",")
    source.note(f"read {place} as {as_float(value, mark or '.'):g}" + way_out)
