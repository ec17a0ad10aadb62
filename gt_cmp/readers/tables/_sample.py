"""The first rows of a table, as one delimiter splits them."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..containers._source import Source
from ._rows import Dialect, Row, rows, usual_width

SAMPLE_ROWS = 200
TITLE_ROWS = 20


class RowSample(NamedTuple):
    rows: list[Row]
    is_faulty: bool  # Whether they end at a fault, which the reading of the whole table reports.


def sample(source: Source, text: str, dialect: Dialect) -> RowSample:
    found: list[Row] = []
    try:
        found.extend(islice(rows(source, text, dialect), SAMPLE_ROWS))
    except ValueError:
        return RowSample(found, True)
    return RowSample(found, False)


def trial(source: Source, text: str, dialect: Dialect) -> RowSample:
    """A sample by a delimiter that may be wrong. It leaves no notes."""
    unheard = replace(source, notes=[])
    found, is_faulty = sample(unheard, text, dialect)
    if unheard.notes:  # A wrong delimiter makes strays of well-formed quotes.
        found = [row for row in found if not any(field.startswith('"') for field in row[1])]
    return RowSample(found, is_faulty)


def split(source: Source, line: str, dialect: Dialect) -> list[str]:
    """The fields of one line, or none if it is faulty."""
    with suppress(ValueError):
        return next(rows(source, line, dialect), (0, []))[1]
    return []


def regularity(table: list[list[str]]) -> float:
    """The share of the rows that have the usual number of fields."""
    width = usual_width(table)
    return fraction([len(fields) == width for fields in table])


def fraction(flags: list[bool]) -> float:
    return sum(flags) / max(len(flags), 1)
