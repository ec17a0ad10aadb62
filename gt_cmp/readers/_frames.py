"""Data frames of pandas and polars, which are read as their files would be."""

import re
from typing import Any

import numpy as np

from ._network import Network, Values
from ._options import Options
from ._series import as_array, as_text, type_name
from .containers._source import Source, counted, shown
from .tables._edge_list._ends import find_ends
from .tables._edge_list._read import edge_network, refuse_transposed
from .tables._head import Head
from .tables._headers import named_ends, paired_names
from .tables._matrix import is_matrix, read_matrix
from .tables._sample import SAMPLE_ROWS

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
    elif (
        not ends and len(frame) > 1 and (pandas or all(_CELLS.match(type_name(c)) for c in series))
    ):
        source.delimiter, options = ",", Options(header=True, comments="")
        write = type(frame).to_csv if pandas else type(frame).write_csv
        if is_matrix(Head(source, write(frame.head(SAMPLE_ROWS)), options)):
            return read_matrix(Head(source, write(frame), options))
        if pandas and frame.index.name is not None and not paired_names(header):
            index = shown(str(frame.index.name))
            source.note(f"left out the index {index}; if it holds an end, call reset_index() first")
    if len(series) < 2:
        raise source.fault(f"has {counted(len(series), 'column')}, but an edge has two ends")

    texts = {i: as_text(series[i]) for i in ends or range(len(series))}
    ends = ends or find_ends(source, list(texts.values()), header)
    for i in ends:
        # Doubles are checked with the ids of any table.
        exact = {"float16": 2**11, "float32": 2**24}.get(type_name(series[i]))
        if exact and (np.abs(series[i].to_numpy()) >= exact).any():
            cause = f"the ids in {shown(header[i])} are floats too large to be exact"
            raise source.fault(f"{cause}, so vertices may have merged; keep them as integers")
    columns: list[Values] = [texts[i] if i in ends else as_array(c) for i, c in enumerate(series)]
    return edge_network(source, header, columns, ends, np.arange(len(frame)))
