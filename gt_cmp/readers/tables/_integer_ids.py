"""A fast way through tables whose ids are plain integers, with numpy's parser.

It gives up on anything that the csv module might read otherwise, and leaves all faults to that.
"""

import re
import warnings
from collections import defaultdict
from itertools import count

import numpy as np

from ..._support.numbers import Array, as_list
from ..containers._source import Source
from ..containers._text import blocks
from ._rows import SPREADSHEET_ERROR, Dialect, Shape
from ._values import Column

_PLAIN = bytes(range(32, 127)).translate(None, b'"#\\') + b"\t\n"


def read_integer_ids(
    source: Source, text: str, shape: Shape, integers: tuple[int, ...]
) -> tuple[list[Column], Array] | None:
    """The columns and the line of each row, or None if this way does not apply."""
    delimiter = shape.dialect.delimiter
    if delimiter not in " \t,;|":
        return None
    no_row = _line_without_row(shape.dialect)
    columns = [_Integers() if i in integers else _Texts() for i in range(shape.width)]
    dtype = np.dtype([(str(i), column.dtype) for i, column in enumerate(columns)])
    lines = []
    first_line = shape.first_line

    for block in blocks(source, text, shape.first_line):
        block = no_row.sub("\n", f"\n{block}\n")
        is_row = _find_rows(block, delimiter)
        if is_row is None:
            return None
        if is_row.any():
            rows = _parse(block, dtype, delimiter)
            if rows is None or len(rows) != np.count_nonzero(is_row):
                return None
            for i, column in enumerate(columns):
                column.add(rows[str(i)])
            lines.append(np.flatnonzero(is_row) + first_line)
        first_line += len(is_row)
    if not lines:
        return None
    return [column.finish() for column in columns], np.concatenate(lines)


class _Integers:
    """A column of integers, collected block by block."""

    dtype: type = np.int64

    def __init__(self) -> None:
        self._parts: list[Array] = []

    def add(self, cells: Array) -> None:
        self._parts.append(cells.copy())  # A view would keep all columns of the block alive.

    def finish(self) -> Column:
        return _integer_column(_joined(self._parts))


class _Texts:
    """A column of anything else, collected block by block."""

    dtype: type = object

    def __init__(self) -> None:
        self._parts: list[Array] = []
        self._codes: dict[str, int] = defaultdict(count().__next__)

    def add(self, cells: Array) -> None:
        codes = map(self._codes.__getitem__, map(str.strip, cells))
        self._parts.append(np.fromiter(codes, np.int64))

    def finish(self) -> Column:
        return Column(list(self._codes), _joined(self._parts))


def _joined(parts: list[Array]) -> Array:
    """One array of the `parts`, which are let go so that a large table is not held twice."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole


def _line_without_row(dialect: Dialect) -> re.Pattern[str]:
    """Matches a comment or a line of delimiters alone, with the line end before it."""
    content = rf"[{dialect.delimiter} \t]++"
    if dialect.comments:
        content += rf"|(?!{SPREADSHEET_ERROR.pattern})[ \t]*+[{re.escape(dialect.comments)}].*+"
    return re.compile(rf"\n(?![0-9])(?:{content})(?=\n)")


def _find_rows(block: str, delimiter: str) -> Array | None:
    """Which lines of a block hold a row, or None if numpy might read any of them otherwise."""
    raw = block.encode()
    characters = np.frombuffer(raw, np.uint8)
    if raw.translate(None, _PLAIN) or _respells(characters, delimiter):
        return None
    return np.diff(np.flatnonzero(characters == ord("\n"))) > 1


def _respells(characters: Array, delimiter: str) -> bool:
    """Whether a field begins with "+", "-0" or "00" and the like, which an integer would lose."""
    padded = np.append(characters, np.zeros(2, np.uint8))
    starts = np.flatnonzero((characters <= ord(" ")) | (characters == ord(delimiter)))[:-1] + 1
    first, second, third = (padded[starts + i] for i in range(3))
    has_plus = first == ord("+")
    has_leading_zero = (first == ord("0")) & (second >= ord("0")) & (second <= ord("9"))
    is_minus_zero = (first == ord("-")) & (second == ord("0")) & (third != ord("."))
    return bool((has_plus | has_leading_zero | is_minus_zero).any())


def _parse(block: str, dtype: np.dtype, delimiter: str) -> Array | None:
    try:
        # Older numpy only warns when it cuts "1.5" or a huge number down to an integer.
        with warnings.catch_warnings(action="error"):
            mark = None if delimiter == " " else delimiter
            return np.loadtxt(block.split("\n"), dtype, comments=None, delimiter=mark, ndmin=1)
    except (ValueError, Warning):
        return None


def _integer_column(numbers: Array) -> Column:
    if numbers.min() >= 0 and numbers.max() < 4 * len(numbers):
        present = np.zeros(numbers.max() + 1, bool)  # Faster than sorting, where it fits.
        present[numbers] = True
        values = np.flatnonzero(present)
        codes = (np.cumsum(present) - 1)[numbers]
    else:
        values, codes = np.unique(numbers, return_inverse=True)
    short = values[0] > -(10**18) and values[-1] < 10**18  # Longer ones are names, as in text.
    return Column(list(map(str, as_list(values))), codes, values if short else None)
