"""The ids of a network's vertices, and finding them in a table that may spell them otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ..._support.names import index_names
from ..._support.numbers import Array
from ...table import without_apostrophe
from ..tables._values import Column, as_whole_number, composed

UNKNOWN = -2  # In the place of a vertex, beside `SEVERAL`.


class Match(NamedTuple):
    """A column, looked up in one of the network's namings."""

    naming: int
    ids: Column  # The column as that naming spells it.
    vertices: Array  # For each row: its vertex, `UNKNOWN` or `SEVERAL`.

    def without_last(self) -> "Match":
        return Match(self.naming, self.ids.without_last(), self.vertices[:-1])


class VertexIds:
    """All that a network calls its vertices.

    A *naming* is one way to call each of them: by the file's ids, say, or by its labels.
    """

    def __init__(self, namings: Sequence[list[str]] = ()) -> None:
        self.namings = [_index(_all_composed(names)) for names in namings]

    def __contains__(self, cell: str) -> bool:
        """Whether a cell is a vertex's id, in any naming and any spelling."""
        for naming in self.namings:
            if cell in naming or _respelled(composed(cell), among_numbers=True) in naming:
                return True
        return False

    def any_begins_with(self, marks: str) -> bool:
        return any(name[0] in marks for naming in self.namings for name in naming)

    def matches(self, column: Column) -> list[Match]:
        """The column under each naming, in the spelling that finds most vertices."""
        spellings = _spellings(column.values)
        matches = []
        for number, naming in enumerate(self.namings):
            found = [_look_up(naming, values) for values in spellings]
            best = int(np.argmax([np.count_nonzero(each != UNKNOWN) for each in found]))
            ids = Column(spellings[best], column.codes)
            matches.append(Match(number, ids, found[best][column.codes]))
        return matches


@dataclass(frozen=True)
class Clues:
    """What the user gave that tells the layout of a table."""

    ids: VertexIds
    key: str | int | None = None
    position: Sequence[str] = ()


def as_ids(column: Column) -> Column:
    """The column as a network would spell it."""
    return Column(_spellings(column.values)[0], column.codes)


def _index(names: list[str]) -> dict[str, int]:
    index = dict(zip(names, range(len(names)), strict=True))
    if len(index) < len(names):
        index = index_names(enumerate(names))
    index.pop("", None)
    return index


def _look_up(naming: dict[str, int], values: list[str]) -> Array:
    return np.fromiter(map(naming.get, values, repeat(UNKNOWN)), np.int64, len(values))


def _all_composed(names: list[str]) -> list[str]:
    return names if "".join(names).isascii() else list(map(composed, names))


def _spellings(values: list[str]) -> list[list[str]]:
    """The values without what a writer added to them, and if that differs, as they stand."""
    values = _all_composed(values)
    text = "".join(values)
    among_numbers = as_whole_number(next(filter(None, values), "")) is not None
    if text.isdecimal() or not (among_numbers or "'" in text):
        return [values]
    respelled = [_respelled(value, among_numbers) for value in values]
    return [values] if respelled == values else [respelled, values]


def _respelled(cell: str, among_numbers: bool) -> str:
    """pandas and R write 100000 as "100000.0" and "1e+05", and `Table.to_csv` "@a" as "'@a"."""
    number = as_whole_number(cell) if among_numbers and not cell.isdecimal() else None
    if number is not None and number < 2**53:
        return str(number)
    return without_apostrophe(cell)
