"""Data frames of pandas and polars, which are read as their files would be."""

import re
import sys
from contextlib import suppress
from typing import Any

import numpy as np

from .._support.numbers import Array
from ._network import Network, Values
from ._options import Options
from .containers._source import Source, counted, shown
from .formats._records import as_values
from .tables._edge_list._ends import find_ends
from .tables._edge_list._read import edge_network, refuse_transposed
from .tables._head import SAMPLE_ROWS, Head
from .tables._headers import named_ends, paired_names
from .tables._matrix import is_matrix, read_matrix
from .tables._table import Table
from .tables._values import Column

# The types of polars that a matrix may have. Its CSV writer refuses some of the others.
_CELLS = re.compile("u?int|float|decimal|bool|string|categorical|enum|null")


def from_frame(source: Source, frame: Any) -> Network:
    pandas = hasattr(frame, "iloc")
    header = [str(label).strip() for label in frame.columns]
    ends = named_ends(header)
    if not ends and len(frame) == 2 and not (pandas and frame.index.nlevels > 1):
        rows = frame.to_numpy(object, na_value=None).tolist() if pandas else frame.rows()
        refuse_transposed(source, [["" if c is None else str(c) for c in row] for row in rows])
    series = [column for _, column in frame.items()] if pandas else frame.get_columns()
    if not ends and pandas and frame.index.nlevels > 1:  # OSMnx and groupby leave the ends there.
        header = ["" if name is None else str(name) for name in frame.index.names] + header
        series = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)] + series
        ends = named_ends(header)
    elif not ends and len(frame) > 1 and (pandas or all(_CELLS.match(_kind(c)) for c in series)):
        source.delimiter, options = ",", Options(header=True, comments="")
        write = type(frame).to_csv if pandas else type(frame).write_csv
        if is_matrix(Head(source, write(frame.head(SAMPLE_ROWS)), options)):
            return read_matrix(Head(source, write(frame), options))
        if pandas and frame.index.name is not None and not paired_names(header):
            index = shown(str(frame.index.name))
            source.note(f"left out the index {index}; if it holds an end, call reset_index() first")
    if len(series) < 2:
        raise source.fault(f"has {counted(len(series), 'column')}, but an edge has two ends")

    texts = {i: _as_text(series[i]) for i in ends or range(len(series))}
    ends = ends or find_ends(source, list(texts.values()), header)
    for i in ends:
        # Doubles are checked with the ids of any table.
        exact = {"float16": 2**11, "float32": 2**24}.get(_kind(series[i]))
        if exact and (np.abs(series[i].to_numpy()) >= exact).any():
            cause = f"the ids in {shown(header[i])} are floats too large to be exact"
            raise source.fault(f"{cause}, so vertices may have merged; keep them as integers")
    columns: list[Values] = [texts[i] if i in ends else _as_array(c) for i, c in enumerate(series)]
    return edge_network(source, header, columns, ends, np.arange(len(frame)))


def read_frame(frame: Any) -> tuple[list[str], Table, dict[int, Array]]:
    """The header of a frame of places, its columns as text, and those that hold numbers."""
    if is_a(frame, "polars", "DataFrame"):
        columns = list(zip(frame.columns, frame.get_columns(), strict=True))
    elif is_a(frame, "pandas", "DataFrame"):
        columns = list(frame.items())
        for i, name in enumerate(frame.index.names):
            level = frame.index.get_level_values(i).to_series()
            # Whole numbers without a heading only count the rows.
            if name not in frame.columns and (name is not None or level.dtype.kind not in "iu"):
                columns.insert(i, ("index" if name is None else name, level))
    else:
        way_out = "; call its to_frame() first" * hasattr(frame, "to_frame")
        way_out += "; call its collect() first" * is_a(frame, "polars", "LazyFrame")
        wanted = "places must be a path, or a data frame of pandas or polars"
        raise TypeError(f"{wanted}, but is of type {type(frame).__name__}{way_out}")
    table = Table([_as_text(series) for _, series in columns], np.arange(len(frame)), ",")
    arrays = enumerate(_as_array(series) for _, series in columns)
    numbers = {i: array for i, array in arrays if array.dtype != object and array.ndim == 1}
    return [str(name).strip() for name, _ in columns], table, numbers


def is_a(value: object, module: str, name: str) -> bool:
    # Whoever holds such an object has imported its library, so none is imported here.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _kind(series: Any) -> str:
    """The name of the type of the values, also in a categorical column of pandas."""
    values = series.dtype.categories if str(series.dtype) == "category" else series
    return str(values.dtype).lower()


def _cells(series: Any) -> list[Any]:
    """The values as Python has them, with None for a missing one."""
    if not hasattr(series, "isna"):
        return list(series.to_list())
    cells = zip(series.astype(object).tolist(), series.isna().tolist(), strict=True)
    return [None if missing else cell for cell, missing in cells]


def _as_text(series: Any) -> Column:
    with suppress(AttributeError, TypeError):  # Only pandas has this, and not for lists.
        codes, distinct = series.factorize()
        # A missing value has the code -1, which is the last text.
        texts = [str(value).strip() for value in distinct] + [""] * int((codes < 0).any())
        return Column.of(texts).take(codes)
    if re.fullmatch("u?int(8|16|32|64)", _kind(series)) and not series.null_count():
        distinct, codes = np.unique(series.to_numpy(), return_inverse=True)
        return Column(list(map(str, distinct.tolist())), codes)
    return Column.of("" if cell is None else str(cell).strip() for cell in _cells(series))


def _as_array(series: Any) -> Array:
    if "128" in _kind(series):  # numpy has no such integers.
        return as_values(_cells(series))
    values = series.to_numpy()
    # Integers with a gap come as floats, which would lose their last digits.
    gaps = values.dtype.kind == "f" and "int" in _kind(series)
    return values if values.dtype.kind in "bif" and not gaps else as_values(_cells(series))
