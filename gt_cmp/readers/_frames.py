"""Data frames of pandas and polars that hold a network, which are read as their files would be."""

import re
from typing import Any

import numpy as np

from .._support.output import counted
from ._network import RawNetwork, Values
from ._options import Options
from ._series import as_array, as_text, is_a, type_name
from .containers._source import Source, shown
from .tables._edge_list._ends import find_ends
from .tables._edge_list._read import edge_network
from .tables._edge_list._refusals import refuse_transposed
from .tables._head import Head
from .tables._headers import named_ends, paired_names
from .tables._matrix._read import read_matrix
from .tables._matrix._recognise import is_matrix
from .tables._sample import SAMPLE_ROWS

# The types of polars that a matrix may have. Its CSV writer refuses some of the others.
_CELLS = re.compile("u?int|float|decimal|bool|string|categorical|enum|null")
# From where on floats skip integers. Doubles are checked with the ids of any table.
_EXACT_UP_TO = {"float16": 2**11, "float32": 2**24}


def from_frame(source: Source, frame: Any) -> RawNetwork:
    """The first rule that applies says what the frame holds."""
    header = [str(label).strip() for label in frame.columns]
    series = [column for _, column in frame.items()] if _is_pandas(frame) else frame.get_columns()
    if named_ends(header):
        return _from_edges(source, header, series)

    if _is_pandas(frame) and frame.index.nlevels > 1:  # OSMnx and groupby leave the ends there.
        names = ["" if name is None else str(name) for name in frame.index.names]
        levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
        return _from_edges(source, names + header, levels + series)

    if len(frame) == 2:
        refuse_transposed(source, _rows_as_text(frame))
    if len(frame) > 1 and _could_be_matrix(frame):
        source.delimiter = ","
        if is_matrix(_as_csv(source, frame.head(SAMPLE_ROWS))):
            return read_matrix(_as_csv(source, frame))
        if _is_pandas(frame) and frame.index.name is not None and not paired_names(header):
            index = shown(str(frame.index.name))
            source.note(f"left out the index {index}; if it holds an end, call reset_index() first")
    return _from_edges(source, header, series)


def _is_pandas(frame: Any) -> bool:
    return is_a(frame, "pandas", "DataFrame")


def _rows_as_text(frame: Any) -> list[list[str]]:
    rows = frame.to_numpy(object, na_value=None).tolist() if _is_pandas(frame) else frame.rows()
    return [["" if cell is None else str(cell) for cell in row] for row in rows]


def _could_be_matrix(frame: Any) -> bool:
    return _is_pandas(frame) or all(_CELLS.match(type_name(c)) for c in frame.get_columns())


def _as_csv(source: Source, frame: Any) -> Head:
    text = frame.to_csv() if _is_pandas(frame) else frame.write_csv()
    return Head(source, text, Options(header=True, comments=""))


def _from_edges(source: Source, header: list[str], series: list[Any]) -> RawNetwork:
    """The network of a frame with an edge in each row."""
    if len(series) < 2:
        raise source.fault(f"has {counted(len(series), 'column')}, but an edge has two ends")
    ends = named_ends(header)
    texts = {i: as_text(series[i]) for i in ends or range(len(series))}
    if ends is None:
        ends = find_ends(source, list(texts.values()), header)
    for i in ends:
        _check_exact(source, header[i], series[i])
    columns: list[Values] = [texts[i] if i in ends else as_array(c) for i, c in enumerate(series)]
    return edge_network(source, header, columns, ends, np.arange(len(series[0])))


def _check_exact(source: Source, name: str, ids: Any) -> None:
    limit = _EXACT_UP_TO.get(type_name(ids))
    if limit and (np.abs(ids.to_numpy()) >= limit).any():
        cause = f"the ids in {shown(name)} are floats too large to be exact"
        raise source.fault(f"{cause}, so vertices may have merged; keep them as integers")
