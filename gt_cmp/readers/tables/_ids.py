"""From the names at the ends of edges to vertex indices."""

import numpy as np

from ..._support.numbers import Array, as_list
from ..containers._source import Source, shown
from ._odd_ids import find_damaged, find_doubtful, is_like_float
from ._values import INTEGER, Column, as_integers, as_whole_number, composed


def index_vertices(
    source: Source, columns: list[Column], lines: Array
) -> tuple[list[str] | Array, Array]:
    """Return the vertices' ids, and the columns as indices into them.

    Integers come in rising order, and other names in the order of their first mention.
    """
    names = [name for column in columns for name in column.values]
    integers = [part for part in map(as_integers, columns) if part is not None]
    if len(integers) == len(columns):
        numbers: Array | None = np.concatenate(integers)
    else:
        numbers = _check_names(source, columns, lines, names)
    if numbers is not None:
        ids, index = np.unique(numbers, return_inverse=True)
        return ids, _stack(columns, index)
    merged = Column.of(map(composed, names))
    ends = _stack(columns, merged.codes)
    first_mention = np.empty(len(merged.values), np.int64)
    # Backwards, since the last of several assignments to one place stays.
    first_mention[ends.ravel()[::-1].copy()] = np.arange(ends.size)[::-1].copy()
    order = np.argsort(first_mention)
    return [merged.values[i] for i in as_list(order)], np.argsort(order)[ends]


def _stack(columns: list[Column], index: Array) -> Array:
    """The columns side by side, with each value replaced by its entry in `index`."""
    parts = np.split(index, np.cumsum([len(column.values) for column in columns[:-1]], dtype=int))
    return np.column_stack([p[column.codes] for p, column in zip(parts, columns, strict=True)])


def _check_names(
    source: Source, columns: list[Column], lines: Array, names: list[str]
) -> Array | None:
    """Report names that look like accidents. Return `names` as integers if that is all they are."""

    def line(name: str) -> int:
        return min(int(lines[c.first_row(name)]) for c in columns if name in c.values)

    distinct = dict.fromkeys(names)
    others = [name for name in distinct if not INTEGER.fullmatch(name)]
    if damaged := find_damaged(others):
        raise source.fault(damaged.text, line(damaged.name))

    whole = {name: as_whole_number(name) for name in others if is_like_float(name)}
    if len(whole) == len(others) and None not in whole.values():
        place = f"{source.unit} {line(others[0])}"
        source.note(f"read ids such as {shown(others[0])} on {place} as integers")
        return np.array([whole[name] if name in whole else int(name) for name in names], np.int64)

    if doubtful := find_doubtful(distinct, others):
        place = f"{source.unit} {line(doubtful.name)}"
        source.note(f"{shown(doubtful.name)} on {place} is a vertex, though it {doubtful.text}")
    return None
