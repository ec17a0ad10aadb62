"""From the columns of a table of vertices to property maps."""

from collections.abc import Collection, Mapping

import numpy as np

from ..._support.compat import Graph
from ..._support.graphs import claim, new_map, text_map
from ..._support.numbers import Array
from .._network import Values
from ..tables._decimals import settle_decimals
from ..tables._values import Column, typed
from ._table import VertexTable


def typed_columns(
    table: VertexTable, key: str | None, decimal: str | None, position: Collection[str] = ()
) -> dict[str, Values]:
    """Each column but the `key`, as numbers if it spells numbers."""
    texts = {name: table.texts[name] for name in table.filled() if name != key}
    settle_decimals(table.source, list(texts.items()), decimal, position)
    return {
        name: table.numbers[name] if name in table.numbers else typed(column)
        for name, column in texts.items()
    }


def add_properties(g: Graph, columns: Mapping[str, Values], rows: Array) -> None:
    """Give each vertex the values of its row. One with the row -1 gets 0, or no text."""
    for name, values in columns.items():
        if isinstance(values, Column):
            codes = np.append(values.codes, len(values.values))[rows]
            made = text_map(g, "v", [*values.values, ""], codes)
        else:
            made = new_map(g, "v", np.append(values, np.zeros(1, values.dtype))[rows])
        claim(g.vp, name, made)
