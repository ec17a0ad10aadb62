"""What a cell of a matrix may hold."""

import math

from .._values import MISSING, NUMBER, as_float

_NO_EDGE = MISSING | {"-", "inf", "false"}


def is_cell(field: str) -> bool:
    return bool(NUMBER.fullmatch(field)) or field.lower() in _NO_EDGE or field.lower() == "true"


def cell_value(field: str) -> float:
    """A cell as a number that is 0 for no edge, or NaN for a word."""
    if field.lower() in _NO_EDGE:
        return 0
    if field.lower() == "true":
        return 1
    number = as_float(field, ".")
    return as_float(field, ",") if math.isnan(number) else number
