"""The first rows of a table, taken as a matrix: its titles, its names and its cells."""

from functools import cached_property

import numpy as np

from ...._support.numbers import Array
from .._head import Head
from .._headers import TOTAL, means
from .._rows import Row, filled_width, first_filled, usual_width
from .._sample import SAMPLE_ROWS, TITLE_ROWS
from .._values import composed, counts_up
from ._cells import cell_value, is_cell


class Grid:
    """The top left corner of a table. It need not be a matrix: `is_matrix` judges that."""

    def __init__(self, head: Head) -> None:
        self.is_whole = len(head.rows) < SAMPLE_ROWS  # Whether these are all the rows.
        self.titles = _count_titles(head.table)
        rows = head.rows[self.titles :]
        self.margin = min(first_filled(fields) for _, fields in rows)  # Empty columns on the left.

        header, rows = self._split_header(head, rows)
        self.first_line = rows[0][0]
        body = [fields[self.margin :] for _, fields in rows]
        if header and usual_width(body) == len(header) + 1 and any(row[-1] for row in body):
            header = ["", *header]  # R gives the names of the rows no heading.
        width = filled_width(header) if header else _width_without_header(body)
        if header and self.is_whole and len(body) > 1 and means(body[-1][0], TOTAL):
            body = body[:-1]

        self.header = list(map(composed, header[:width]))  # With any corner.
        self.has_row_names = _has_row_names(header, body)
        self.first_cell = 1 if self.has_row_names else 0  # In a row, behind the margin.
        self.breadth = width - self.first_cell
        self.row_names = [composed(row[0]) for row in body] if self.has_row_names else []
        self.column_names = self.header[self.first_cell :]
        self.cells = _values([row[self.first_cell :] for row in body], self.breadth)

    @property
    def height(self) -> int:
        """The number of rows in the sample."""
        return len(self.cells)

    @property
    def is_symmetric(self) -> bool:
        return bool((self._square == self._square.T).all())

    @property
    def is_hollow(self) -> bool:
        """Whether its diagonal is empty, as that of a network without loops is."""
        return not self._square.diagonal().any()

    @cached_property
    def _square(self) -> Array:
        size = min(self.cells.shape)
        return np.nan_to_num(self.cells[:size, :size])

    def _split_header(self, head: Head, rows: list[Row]) -> tuple[list[str], list[Row]]:
        """The header, from the first row or from a comment, and the rows below it."""
        table = [fields[self.margin :] for _, fields in rows]
        stated = head.options.header
        if len(table) > 1 and (_has_header(table) if stated is None else stated):
            return table[0], rows[1:]
        if stated is None and (comment := head.commented_header(rows[0])):
            return comment[1][self.margin :], rows
        return [], rows


def _count_titles(table: list[list[str]]) -> int:
    width = usual_width(table)
    top = table[: min(TITLE_ROWS, len(table) - 1)]
    return next((i for i, fields in enumerate(top) if not _is_title(fields, width)), len(top))


def _is_title(fields: list[str], width: int) -> bool:
    """Whether a row has a word, and either nothing else or quite another width."""
    filled = list(filter(None, fields))
    if all(map(is_cell, filled)):
        return False
    return len(filled) < 2 or abs(len(fields) - width) > 1


def _has_header(table: list[list[str]]) -> bool:
    """Whether the first row names the columns. Its first field may be the corner."""
    top = table[0][: filled_width(table[0])]
    body = table[1:]
    corner, *names = top
    if len(set(names)) < len(names):
        return False
    if not all(map(is_cell, names)):
        return True
    if len(table[0]) + 1 == usual_width(body):  # R leaves the corner out.
        return True
    if not is_cell(corner):  # If the rows have words too, it is the name of the first.
        return all(is_cell(row[0]) for row in body)
    if not corner:  # If the whole diagonal is blank, it is the first cell of that.
        return any(i < len(row) and row[i] for i, row in enumerate(body, 1))
    return _are_numbers_names(top, body)


def _are_numbers_names(top: list[str], body: list[list[str]]) -> bool:
    """Whether a first row of numbers names the columns, as pandas does by default."""
    is_binary = all(set(row[1:]) <= {"0", "1", "0.0", "1.0", ""} for row in body)
    if is_binary and len(top) > 2 and not set(top) <= {"0", "1"}:
        return True
    # Without it the rest would be square, as far as the sample can tell.
    is_one_too_many = len(body) == len(top) or len(body) + 1 == SAMPLE_ROWS <= len(top)
    is_hollow = not any(cell_value(row[i]) for i, row in enumerate(body) if i < len(row))
    return is_one_too_many and (is_hollow or counts_up(top))


def _width_without_header(body: list[list[str]]) -> int:
    filled = max(map(filled_width, body))
    if filled < len(body) <= usual_width(body):  # The last vertices have blank columns.
        return len(body)
    return filled


def _has_row_names(header: list[str], body: list[list[str]]) -> bool:
    first = [row[0] for row in body]
    if len([name for name in first if not is_cell(name)]) > 1:
        return True
    if header[:1] == [""]:  # An empty corner.
        return True
    if first == header[1 : len(first) + 1]:
        return True
    # Distinct numbers before cells of 0 and 1.
    is_binary = all(set(row[1:]) <= {"0", "1", ""} for row in body)
    return is_binary and len(set(first)) == len(body) > 3


def _values(rows: list[list[str]], breadth: int) -> Array:
    """The first columns of these rows of cells, as `cell_value` reads them."""
    size = min(breadth, SAMPLE_ROWS)
    cells = [(row + [""] * size)[:size] for row in rows]
    values = {cell: cell_value(cell) for cell in set().union(*cells)}
    return np.array([[values[cell] for cell in row] for row in cells]).reshape(len(cells), -1)
