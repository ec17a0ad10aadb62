"""Matrix Market files, including Network Repository's loose form of them."""

import io
import re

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


def read_mtx(source: Source, text: str, options: Options) -> RawNetwork:
    banner = re.match(r"\s*%+ ?matrixmarket(.*)", text, re.IGNORECASE)
    words = banner[1].lower().split() if banner else []
    if "vector" in words:
        raise source.fault("holds a vector, not a matrix", 1)
    dialect = Dialect(" ")
    body = rows(source, text, dialect)
    line, sizes = next(body, (None, []))
    if "array" in words and len(sizes) == 2 and all(map(str.isdecimal, sizes)):
        check_room(source, 16 * int(sizes[0]) * int(sizes[1]), "the declared matrix", line)
        with source.blamed("the matrix is truncated or corrupt"):
            return from_sparse(source, coo_array(mmread(io.BytesIO(text.encode()))), options, 1)
    if line is None or len(sizes) != 3 or not all(re.fullmatch("[0-9]{1,30}", s) for s in sizes):
        cause = f"expected the numbers of rows, columns and entries, not {shown(' '.join(sizes))}"
        if not banner and numeric(sizes[:2]):
            cause += source.hint("; for a list of edges, pass ", "format", "edgelist")
        raise source.fault(cause, line)
    height, breadth, entries = map(int, sizes)
    square = height == breadth and not options.bipartite
    check_vertex_count(source, height if square else height + breadth, line)

    # The first entry counts for more than the banner, which often says "pattern" over values.
    _, first = next(body, (0, []))
    width = min(max(len(first), 2), 4)
    integers = tuple(i for i in range(width) if i < 2 or first[i].isdecimal())
    table = read_table(source, text, Shape(dialect, line + 1, width, width), integers)
    if len(table.lines) != entries:
        cause = ": the file is truncated" if len(table.lines) < entries else ""
        raise source.fault(miscount("entry", entries, len(table.lines)) + cause, line)
    tails = _indices(source, table.columns[0], height, table.lines)
    heads = _indices(source, table.columns[1], breadth, table.lines)
    values = list(zip(("weight", "imaginary"), table.columns[2:], strict=False))
    sides = [np.arange(1, size + 1) for size in (height, breadth)[: 1 if square else 2]]
    if not square and words[-1:] not in ([], ["general"]) and height == breadth:
        raise source.fault(Message("holds half a matrix, so ", ("bipartite",), " cannot apply"), 1)
    return matrix_network(sides, tails, heads, values, table.lines)


def _indices(source: Source, column: Column, size: int, lines: Array) -> Array:
    numbers = [int(v) if v.isdecimal() and len(v) <= 18 else 0 for v in column.values]
    indices = np.array(numbers, np.int64)[column.codes] - 1
    if (wrong := (indices < 0) | (indices >= size)).any():
        row = int(np.argmax(wrong))
        raise source.fault(
            f"{shown(column[row])} is not an index from 1 to the declared {size}", int(lines[row])
        )
    return indices
