"""The columns of pandas and polars, as text or as arrays. Neither library is imported."""

import re
import sys
from contextlib import suppress
from typing import Any

import numpy as np

from .._support.numbers import Array
from .formats._records import as_values
from .tables._values import Column


def is_a(value: object, module: str, name: str) -> bool:
    # Whoever holds such an object has imported its library.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def type_name(series: Any) -> str:
    """The name of the type of the values, also in a categorical column of pandas."""
    values = series.dtype.categories if str(series.dtype) == "category" else series
    return str(values.dtype).lower()


def as_text(series: Any) -> Column:
    with suppress(AttributeError, TypeError):  # Only pandas has this, and not for lists.
        codes, distinct = series.factorize()
        texts = [str(value).strip() for value in distinct]
        if (codes < 0).any():
            texts.append("")  # A missing value has the code -1, which is the last text.
        return Column.of(texts).take(codes)
    if re.fullmatch("u?int(8|16|32|64)", type_name(series)) and not series.null_count():
        distinct, codes = np.unique(series.to_numpy(), return_inverse=True)
        return Column(list(map(str, distinct.tolist())), codes)
    return Column.of("" if cell is None else str(cell).strip() for cell in _cells(series))


def as_array(series: Any) -> Array:
    if "128" in type_name(series):  # numpy has no such integers.
        return as_values(_cells(series))
    values = series.to_numpy()
    # Integers with a gap come as floats, which would lose their last digits.
    has_gaps = values.dtype.kind == "f" and "int" in type_name(series)
    return values if values.dtype.kind in "bif" and not has_gaps else as_values(_cells(series))


def _cells(series: Any) -> list[Any]:
    """The values as Python has them, with None for a missing one."""
    if not hasattr(series, "isna"):
        return list(series.to_list())
    cells = zip(series.astype(object).tolist(), series.isna().tolist(), strict=True)
    return [None if missing else cell for cell, missing in cells]
