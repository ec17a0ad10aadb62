"""Which column of a table of vertices holds the ids.

Any column of small numbers may match vertices by chance, so the matches alone cannot decide. The
rules are those of the manual, in its order. Each keeps some of the columns that are left, and is
passed over if it would keep none.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..._engine.by_property import FLAGS
from ..tables._headers import ID, MEASURE, means
from ..tables._sample import SAMPLE_ROWS
from ..tables._values import Column, counts_up, typed
from ._ids import Match, VertexIds, as_ids
from ._table import VertexTable
from ._top_row import PLACE, is_usual_heading

FRAME_INDEX = "index"

_VERTEX = "(nearest|closest)?(node|vertex|junction)(id)?"
_LIKE_ID = f"{ID}|.*(node|vertex|junction)"
_AMOUNT = f"{MEASURE}|people|pop|population|inhabitants|residents|mass|size"


class KeyCandidate:
    """A column that may hold the ids. Its `share` is the best `measure` of its `matches`."""

    def __init__(
        self, name: str, column: Column, ids: VertexIds, measure: Callable[[Match], float]
    ) -> None:
        self.name = name
        self.column = column
        self._ids = ids
        self._measure = measure
        self.is_index = False  # The unheaded index of pandas or R.
        self.is_first = False  # The first column, or the first behind such an index.

    @cached_property
    def matches(self) -> list[Match]:
        """Under those namings in which it matches most."""
        matches = self._ids.matches(self.column)
        shares = list(map(self._measure, matches))
        return [match for match, share in zip(matches, shares, strict=True) if share == max(shares)]

    @cached_property
    def share(self) -> float:
        return self._measure(self.matches[0])

    @cached_property
    def is_declared(self) -> bool:
        """Whether it has a heading such as id or node, or holds words, which no chance matches."""
        if means(self.name, _LIKE_ID) and not self.is_index:
            return True
        sample = Column.of(self.column.values[:: 1 + len(self.column.values) // SAMPLE_ROWS])
        are_flags = all(text.lower() in FLAGS or not text for text in sample.values)
        return not are_flags and isinstance(typed(sample), Column)

    @cached_property
    def has_repeats(self) -> bool:
        column = self.column
        counts = np.bincount(column.codes, minlength=len(column.values))
        return any(column.values[code] for code in np.flatnonzero(counts > 1))

    @cached_property
    def counts_rows(self) -> bool:
        return self.column.is_unique and counts_up(as_ids(self.column).cells())

    @property
    def is_called_node(self) -> bool:
        return means(self.name, _VERTEX)

    @property
    def is_amount(self) -> bool:
        return means(self.name, _AMOUNT)

    @property
    def is_likely(self) -> bool:
        return self.is_declared or (self.is_first and not self.is_amount)

    @property
    def fits(self) -> bool:
        """Whether it matches half, and has some other sign of ids."""
        return (self.is_likely or not self.has_repeats) and self.share >= 0.5


Rule: TypeAlias = Callable[[list[KeyCandidate]], list[KeyCandidate]]


def candidates(
    table: VertexTable, ids: VertexIds, measure: Callable[[Match], float]
) -> list[KeyCandidate]:
    """The columns of a table from the left, and last the index of a frame."""
    names = table.filled() or list(table.texts)
    found = [KeyCandidate(name, table.texts[name], ids, measure) for name in names]
    # pandas calls the index of a file "Unnamed: 0".
    headed = [c for c in found if table.heading(c.name) and not means(c.name, "unnamed0")]
    for first in (headed or found)[:1]:
        first.is_first = True
        found[0].is_index = found[0] is not first
    if table.frame_index is not None and FRAME_INDEX not in table.texts:
        found.append(KeyCandidate(FRAME_INDEX, table.frame_index, ids, measure))
        found[-1].is_index = True
    return found


def named(table: VertexTable, columns: list[KeyCandidate], key: str | int) -> KeyCandidate:
    """The column that the option `key` names."""
    by_name = {column.name: column for column in columns}
    name = FRAME_INDEX if key == FRAME_INDEX and key in by_name else table.find(key)
    if name not in by_name:
        raise table.source.misfit("key", key, "names a column that is empty")
    return by_name[name]


def choose(columns: list[KeyCandidate], rules: Sequence[Rule]) -> KeyCandidate:
    for rule in rules:
        columns = rule(columns) or columns
    return columns[0]


def rivals(key: KeyCandidate, columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """The other columns that fit, which the user should hear of."""
    is_plain = (key.is_declared or is_usual_heading(key.name)) and not key.counts_rows

    def is_rival(other: KeyCandidate) -> bool:
        if other.is_index:
            could_be = not (is_plain and other.counts_rows)
        else:
            could_be = other.is_likely or not is_plain
        return could_be and other.fits and other.column.cells() != key.column.cells()

    return [column for column in columns if column is not key and is_rival(column)]


def _likely(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """`id`, `node` or the first column, before an unheaded index and before `rank` behind them."""
    return [c for c in columns if c.is_likely]


def _node_before_row_numbers(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """In `id,node`, an id of 1, 2, 3 is the row's own. In `id,parent_id` it is the vertex's."""
    if not any(c.is_called_node and not c.has_repeats for c in columns):
        return columns
    return [c for c in columns if c.is_called_node or not c.counts_rows]


def _called_node(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """Any other id is the place's own."""
    return [c for c in columns if c.is_called_node]


def _not_row_numbers(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """In `id,osmid`, an id of 1, 2, 3 is the place's own. A `zone_id` with repeats is no rival."""
    others = [c for c in columns if not c.counts_rows]
    return others if any(not c.has_repeats for c in others) else columns


def _most_matches(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    most = max(c.share for c in columns)
    return [c for c in columns if c.share == most]


def _without_repeats(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    return [c for c in columns if not c.has_repeats]


def _index(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """An unheaded index beats `rank`, which fits by chance, but not `town` or `station`."""
    index = [c for c in columns if c.is_index and not c.is_likely]
    if not index:
        return columns
    return [c for c in columns if means(c.name, PLACE)] or index


def _called_id(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    return [c for c in columns if means(c.name, "id")]


def _headed_like_id(columns: list[KeyCandidate]) -> list[KeyCandidate]:
    """`index` is the last of such headings, since pandas adds it unasked."""
    headed = [c for c in columns if means(c.name, _LIKE_ID)]
    return [c for c in headed if not means(c.name, "index")] or headed


FOR_NODES: Sequence[Rule] = (
    _likely,  # rule 1
    _node_before_row_numbers,  # rule 2
    _most_matches,  # rule 3
    _index,  # rule 4
    _called_id,
    _headed_like_id,  # rule 5
)
FOR_PLACES: Sequence[Rule] = (
    _likely,  # rule 1
    _called_node,  # rule 2
    _not_row_numbers,
    _most_matches,  # rule 3
    _without_repeats,  # rule 4
    _headed_like_id,  # rule 5
)
