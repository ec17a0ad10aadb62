"""What can be said of a row at the top of a table of vertices, beside the rows below it."""

import re
from functools import cached_property

from ..tables._headers import ROLE, means
from ..tables._rows import usual_width
from ..tables._values import MISSING, POINT, as_whole_number, has_default_labels
from ._ids import VertexIds

# With any decimal mark, and any mark between thousands.
_NUMBER = re.compile(r"[-+\u2212]?\d+([\s.,']\d\d\d)*([.,]\d*)?([eE][-+]?\d+)?")
_DIGITS = re.compile(r"\d+")
PLACE = "place|town|city|region|district|county|country|state|station|site|zone"
_HEADING = f"{ROLE}|(nearest)?({PLACE}|junction|node|vertex|label|index|code)?(id|name|code)?"


def is_usual_heading(cell: str) -> bool:
    """Whether a cell is a word such as "id", "name" or "town"."""
    return any(map(str.isalpha, cell)) and means(cell, _HEADING)


def find_id_columns(table: list[list[str]], ids: VertexIds) -> list[int]:
    """The columns that hold at least half as many ids as any. Small numbers do so by chance."""
    width = usual_width(table)
    body = [row for row in table if len(row) >= width][1:]
    counts = [sum(row[i] in ids for row in body) for i in range(width)]
    most = max(counts)
    return [i for i, count in enumerate(counts) if count and 2 * count >= most]


class TopRow:
    """A row that may be a header. Its `cells` and the rows `below` have the table's width."""

    def __init__(
        self, cells: list[str], below: list[list[str]], id_columns: list[int], ids: VertexIds
    ) -> None:
        self.cells = cells
        self.below = below
        self._id_columns = id_columns
        self._ids = ids

    # Signs of a header.

    def has_usual_heading(self) -> bool:
        """A word such as "id" in its first field, or above ids or other numbers."""
        places = {0, *self._id_columns, *self._number_columns}
        headed = (i for i in places if is_usual_heading(self.cells[i]))
        # A vertex may have such a name too. A heading that is a vertex has that vertex below it,
        # and any other word that recurs is a value, as "town" is in a column of kinds.
        return any(self._recurs(i) == (self.cells[i] in self._ids) for i in headed)

    def has_empty_corner(self) -> bool:
        """No heading above a full first column, as pandas and R write their index."""
        return not self.cells[0] and all(self._column(0))

    def has_words_above_numbers(self) -> bool:
        """Above two columns of numbers, or half of them. One word among many may be "unknown"."""
        words = sum(_is_word(self.cells[i]) for i in self._number_columns)
        return words > 0 and (words >= 2 or 2 * words >= len(self._number_columns))

    def has_words_above_all_numbers(self) -> bool:
        cells = [self.cells[i] for i in self._number_columns if self.cells[i]]
        return len(self.below) > 1 and bool(cells) and all(map(_is_word, cells))

    def has_stranger_above_ids(self) -> bool:
        """Something that is no vertex, where the rows below have their ids."""
        return bool(self._strangers)

    def has_stranger_of_another_style(self) -> bool:
        """A word above ids that are numbers, or a small letter above capitals."""
        for i in self._strangers:
            initial = self.cells[i][0]
            others = [cell[0] for cell in self._column(i) if cell]
            if initial.isalpha() and all(map(_NUMBER.fullmatch, self._ids_in(i))):
                return True
            if initial.islower() and all(map(str.isupper, others)):
                return True
        return False

    def has_series_of_labels(self) -> bool:
        """Several numbers that are pandas' 0, 1, 2, or that are longer than all below them."""
        places = [i for i in self._number_columns if self.cells[i].isdecimal()]
        if len(places) < 2:
            return False
        if has_default_labels([cell for cell in self.cells if cell.isdecimal()]):
            return True
        return all(len(self.cells[i]) > max(map(_whole_digits, self._column(i))) for i in places)

    # Signs of data.

    def has_vertex_by_name(self) -> bool:
        """An id that is a word, in the first column of ids. Unlike a number, that is no chance."""
        return any(self._has_vertex(i) and _is_word(self.cells[i]) for i in self._id_columns[:1])

    def begins_with_vertex(self) -> bool:
        return self._has_vertex(0)

    def is_numbered_like_ids(self) -> bool:
        """An id of its own in the first column of ids: N4 above N1, or 9 above 1."""
        return any(self._is_numbered_like_ids(i) for i in self._id_columns[:1])

    def has_values_of_its_columns(self) -> bool:
        """A fraction or a negative number above others, or a word that recurs in its column."""
        for i in self._number_columns:
            if _is_measure(self.cells[i]) and any(map(_is_measure, self._column(i))):
                return True
        return any(_is_word(cell) and self._recurs(i) for i, cell in enumerate(self.cells))

    def is_above_text_alone(self) -> bool:
        return not self._id_columns and not self._number_columns

    # A header that another one follows.

    def spans_columns(self) -> bool:
        """Empty or repeated headings, as merged cells give. The corner does not count."""
        cells = [cell for i, cell in enumerate(self.cells) if i and any(self._column(i))]
        return not all(cells) or len(set(cells)) < len(cells)

    def has_no_id(self) -> bool:
        return not self.cells[self._id_columns[0] if self._id_columns else 0]

    @cached_property
    def _number_columns(self) -> list[int]:
        """The columns with nothing but numbers, points and gaps, from the first vertex on."""
        with_id = (n for n, row in enumerate(self.below) if self._has_an_id(row))
        body = self.below[next(with_id, 0) :]
        columns = []
        for i in range(len(self.cells)):
            given = [row[i] for row in body if not _is_gap(row[i])]
            if given and not any(map(_is_word, given)):
                columns.append(i)
        return columns

    @cached_property
    def _strangers(self) -> list[int]:
        cells = {i: self.cells[i] for i in self._id_columns if not self._has_vertex(i)}
        return [i for i in cells if not _is_gap(cells[i]) and not self._is_numbered_like_ids(i)]

    def _column(self, i: int) -> list[str]:
        return [row[i] for row in self.below]

    def _ids_in(self, i: int) -> list[str]:
        return [cell for cell in self._column(i) if cell in self._ids]

    def _recurs(self, i: int) -> bool:
        return self.cells[i] in self._column(i)

    def _has_an_id(self, row: list[str]) -> bool:
        return any(row[i] in self._ids for i in self._id_columns[:1])

    def _has_vertex(self, i: int) -> bool:
        """A vertex has one row. So if it comes again, this is a heading with the same name."""
        return self.cells[i] in self._ids and not self._recurs(i)

    def _is_numbered_like_ids(self, i: int) -> bool:
        stem = _DIGITS.sub("0", self.cells[i])
        if _NUMBER.fullmatch(stem):
            return any(map(_NUMBER.fullmatch, self._ids_in(i)))
        return "0" in stem and any(_DIGITS.sub("0", cell) == stem for cell in self._ids_in(i))


def _is_gap(cell: str) -> bool:
    return cell.lower() in MISSING or not any(map(str.isalnum, cell))


def _is_word(cell: str) -> bool:
    return not (_is_gap(cell) or _NUMBER.fullmatch(cell) or POINT.match(cell))


def _is_measure(cell: str) -> bool:
    """Whether a cell is a number that no year, month or age is."""
    if not _NUMBER.fullmatch(cell):
        return bool(POINT.match(cell))
    return not cell[0].isdecimal() or as_whole_number(cell) is None


def _whole_digits(cell: str) -> int:
    return len(cell.partition(".")[0])
