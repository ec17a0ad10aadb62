"""Matrix Market files, including Network Repository's loose form of them."""

import io
import re
from typing import NamedTuple

import numpy as np
from scipy.io import mmread
from scipy.sparse import coo_array

from ..._support.numbers import Array
from ...errors import Message
from .._network import RawNetwork, matrix_network
from .._options import Options
from ..containers._limits import check_room, check_vertex_count
from ..containers._source import Source, miscount, shown
from ..tables._rows import Dialect, Shape, rows
from ..tables._table import read_table
from ..tables._values import Column, numeric
from ._npz import from_sparse

_SPACES = Dialect(" ")
_COUNT = re.compile("[0-9]{1,30}")
_BYTES_PER_CELL = 16


class _Sizes(NamedTuple):
    """What the first line below the comments declares."""

    line: int
    height: int
    breadth: int
    entries: int


def read_mtx(source: Source, text: str, options: Options) -> RawNetwork:
    banner = re.match(r"\s*%+ ?matrixmarket(.*)", text, re.IGNORECASE)
    words = banner[1].lower().split() if banner else []
    if "vector" in words:
        raise source.fault("holds a vector, not a matrix", 1)
    line, fields = next(rows(source, text, _SPACES), (None, []))
    if "array" in words and len(fields) == 2 and all(map(str.isdecimal, fields)):
        cells = int(fields[0]) * int(fields[1])
        check_room(source, _BYTES_PER_CELL * cells, "the declared matrix", line)
        with source.blamed("the matrix is truncated or corrupt"):
            matrix = coo_array(mmread(io.BytesIO(text.encode())))
            return from_sparse(source, matrix, options, first=1)

    sizes = _read_sizes(source, line, fields, has_banner=bool(banner))
    network = _read_entries(source, text, sizes, options.bipartite)
    is_half = bool(words) and words[-1] != "general" and sizes.height == sizes.breadth
    if is_half and options.bipartite:
        raise source.fault(Message("holds half a matrix, so ", ("bipartite",), " cannot apply"), 1)
    return network


def _read_sizes(source: Source, line: int | None, fields: list[str], has_banner: bool) -> _Sizes:
    if line is not None and len(fields) == 3 and all(map(_COUNT.fullmatch, fields)):
        return _Sizes(line, *map(int, fields))
    cause = f"expected the numbers of rows, columns and entries, not {shown(' '.join(fields))}"
    if not has_banner and numeric(fields[:2]):
        cause += source.hint("; for a list of edges, pass ", "format", "edgelist")
    raise source.fault(cause, line)


def _read_entries(source: Source, text: str, sizes: _Sizes, bipartite: bool) -> RawNetwork:
    sides = [sizes.height]
    if bipartite or sizes.height != sizes.breadth:
        sides.append(sizes.breadth)
    check_vertex_count(source, sum(sides), sizes.line)

    # The first entry counts for more than the banner, which often says "pattern" over values.
    _, first = next(rows(source, text, _SPACES, sizes.line + 1), (0, []))
    width = min(max(len(first), 2), 4)
    integers = tuple(i for i in range(width) if i < 2 or first[i].isdecimal())
    table = read_table(source, text, Shape(_SPACES, sizes.line + 1, width, width), integers)
    if len(table.lines) != sizes.entries:
        cause = miscount("entry", sizes.entries, len(table.lines))
        if len(table.lines) < sizes.entries:
            cause += ": the file is truncated"
        raise source.fault(cause, sizes.line)

    tails = _indices(source, table.columns[0], sizes.height, table.lines)
    heads = _indices(source, table.columns[1], sizes.breadth, table.lines)
    values = list(zip(("weight", "imaginary"), table.columns[2:], strict=False))
    ids = [np.arange(1, size + 1) for size in sides]
    return matrix_network(ids, tails, heads, values, table.lines)


def _indices(source: Source, column: Column, size: int, lines: Array) -> Array:
    numbers = [int(v) if v.isdecimal() and len(v) <= 18 else 0 for v in column.values]
    indices = np.array(numbers, np.int64)[column.codes] - 1
    if (wrong := (indices < 0) | (indices >= size)).any():
        row = int(np.argmax(wrong))
        raise source.fault(
            f"{shown(column[row])} is not an index from 1 to the declared {size}", int(lines[row])
        )
    return indices
