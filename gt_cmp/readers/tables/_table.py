"""Reading the body of a table into columns."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from ..._support.numbers import Array
from ..._support.output import counted
from ..containers._limits import BYTES_PER_ROW, check_room
from ..containers._source import Source, shown
from ._integer_ids import read_integer_ids
from ._rows import Row, Shape, rows
from ._values import Column, numeric


class TextTable(NamedTuple):
    columns: list[Column]
    lines: Array  # The line of each row.


def integer_columns(sample: list[list[str]], width: int) -> tuple[int, ...]:
    """The columns in which these rows have nothing but digits."""
    return tuple(
        i for i in range(width) if all(i < len(row) and row[i].isdecimal() for row in sample)
    )


def read_table(source: Source, text: str, shape: Shape, ids: tuple[int, ...] = ()) -> TextTable:
    """The rows of the table. It is faster if the columns `ids`, or the first two, hold integers."""
    check_room(source, BYTES_PER_ROW * text.count("\n"), "its rows")
    # A further column may hold a fraction in some later row, where the first two do not.
    attempts = [ids, ids[:2]] if len(ids) > 2 else [ids]
    for integers in attempts:
        if len(integers) > 1 and (found := read_integer_ids(source, text, shape, integers)):
            return TextTable(*found)
    return _read_any_table(source, text, shape)


def _read_any_table(source: Source, text: str, shape: Shape) -> TextTable:
    indexes: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(shape.width)]
    codes = [array("q") for _ in range(shape.width)]
    lines = array("q")
    remaining = _checked_rows(source, text, shape)
    # Batches keep the loop over cells in C, and small ones keep the garbage collector idle.
    while batch := list(islice(remaining, 256)):
        numbers, fields = zip(*batch, strict=True)
        lines.extend(numbers)
        for index, code, cells in zip(indexes, codes, zip(*fields, strict=True), strict=True):
            code.extend(map(index.__getitem__, cells))
    columns = [Column(list(i), np.asarray(c)) for i, c in zip(indexes, codes, strict=True)]
    return TextTable(columns, np.asarray(lines))


def _checked_rows(source: Source, text: str, shape: Shape) -> Iterator[Row]:
    width = shape.width
    ragged = []  # The lines of rows that only `columns` made acceptable.
    # Joined exports repeat the header. One of numbers, such as pandas' 0,1, may equal a real row.
    header = None if numeric(shape.header) else shape.header
    for line, fields in rows(source, text, shape.dialect, shape.first_line):
        if fields == header:
            continue
        if len(fields) != width:
            if len(fields) < shape.least or any(fields[width:]):
                if shape.needed is None or len(fields) < shape.needed:
                    raise _misfit(source, line, fields, shape)
                ragged.append(line)
            fields = fields[:width] + [""] * (width - len(fields))
        yield line, fields
    if ragged:
        source.note(
            f"filled or cut {counted(len(ragged), 'row')} to {width} fields, "
            f"from {source.unit} {ragged[0]}"
        )


def _misfit(source: Source, line: int, fields: list[str], shape: Shape) -> ValueError:
    delimiter = shape.dialect.delimiter
    short = len(fields) < shape.least
    expected = shape.least if short else shape.width
    cause = (
        f"{shown(delimiter.join(fields))} has {counted(len(fields), 'field')} where {expected} "
        f"{'is' if expected == 1 else 'are'} expected: "
        + ("the row is cut short" if short else "a field needs quotes")
        + source.hint(f", or {delimiter!r} is the wrong ", "delimiter")
    )
    if line == shape.first_line and not shape.header:
        cause += source.hint("; if it is no edge, pass ", "header", True)
    if len(fields) > 1:
        cause += source.hint("; for rows of any length, name the ends with ", "columns")
    return source.fault(cause, line)
