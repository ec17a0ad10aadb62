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
from ._rows import SPREADSHEET_ERROR, Shape
from ._values import Column

_PLAIN = bytes(range(32, 127)).translate(None, b'"#\\') + b"\t\n"


def read_integer_ids(
    source: Source, text: str, shape: Shape, integers: tuple[int, ...]
) -> tuple[list[Column], Array] | None:
    """The columns and the line of each row, or None if this way does not apply."""
    if shape.dialect.delimiter not in " \t,;|":
        return None
    delimiter, marks = shape.dialect.delimiter, re.escape(shape.dialect.comments)
    comment = rf"|(?!{SPREADSHEET_ERROR.pattern})[ \t]*+[{marks}].*+" if marks else ""
    no_row = re.compile(rf"\n(?![0-9])(?:[{delimiter} \t]++{comment})(?=\n)")
    dtype = np.dtype([(str(i), np.int64 if i in integers else object) for i in range(shape.width)])
    indexes: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(shape.width)]
    parts: list[list[Array]] = [[] for _ in range(shape.width)]
    lines, line = [], shape.first_line

    for block in blocks(source, text, shape.first_line):
        block = no_row.sub("\n", f"\n{block}\n")
        characters = np.frombuffer(raw := block.encode(), np.uint8)
        if raw.translate(None, _PLAIN) or _respells(characters, delimiter):
            return None
        filled = np.diff(np.flatnonzero(characters == ord("\n"))) > 1
        if filled.any():
            rows = _parse(block, dtype, delimiter)
            if rows is None or len(rows) != np.count_nonzero(filled):
                return None
            for i, (part, index) in enumerate(zip(parts, indexes, strict=True)):
                cells = rows[str(i)]
                codes = map(index.__getitem__, map(str.strip, cells))
                part.append(cells.copy() if i in integers else np.fromiter(codes, np.int64))
            lines.append(np.flatnonzero(filled) + line)
        line += len(filled)
    if not lines:
        return None
    columns = []
    for i, index in enumerate(indexes):
        whole = np.concatenate(parts.pop(0))
        columns.append(_column(whole) if i in integers else Column(list(index), whole))
    return columns, np.concatenate(lines)


def _respells(characters: Array, delimiter: str) -> bool:
    """Whether a field begins with "+", "-0" or "00" and the like, which an integer would lose."""
    padded = np.append(characters, np.zeros(2, np.uint8))
    starts = np.flatnonzero((characters <= ord(" ")) | (characters == ord(delimiter)))[:-1] + 1
    first, second, third = (padded[starts + i] for i in range(3))
    return bool(
        (
            (first == ord("+"))
            | ((first == ord("0")) & (second >= ord("0")) & (second <= ord("9")))
            | ((first == ord("-")) & (second == ord("0")) & (third != ord(".")))
        ).any()
    )


def _parse(block: str, dtype: np.dtype, delimiter: str) -> Array | None:
    try:
        # Older numpy only warns when it cuts "1.5" or a huge number down to an integer.
        with warnings.catch_warnings(action="error"):
            return np.loadtxt(block.split("\n"), dtype, None, delimiter.strip(" ") or None, ndmin=1)
    except (ValueError, Warning):
        return None


def _column(numbers: Array) -> Column:
    if numbers.min() >= 0 and numbers.max() < 4 * len(numbers):
        present = np.zeros(numbers.max() + 1, bool)  # Faster than sorting, where it fits.
        present[numbers] = True
        values, codes = np.flatnonzero(present), (np.cumsum(present) - 1)[numbers]
    else:
        values, codes = np.unique(numbers, return_inverse=True)
    short = values[0] > -(10**18) and values[-1] < 10**18  # Longer ones are names, as in text.
    return Column(list(map(str, as_list(values))), codes, values if short else None)
