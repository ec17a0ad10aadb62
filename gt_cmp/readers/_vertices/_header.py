"""Which row of a table of vertices is the header, and where its data begin.

What the user names decides. Failing that, the network's ids tell: a header has something that is
no vertex, where the rows below have their ids. Numbers in it are ordinary, as years and ages are.
"""

import re
from dataclasses import dataclass, field
from enum import Enum, auto

from ..tables._rows import COMMENT_MARKS, Row, filled_width, usual_width
from ..tables._sample import TITLE_ROWS
from ..tables._values import has_default_labels
from ._footer import is_remark
from ._ids import Clues
from ._top_row import TopRow, find_id_columns

_COLUMN = re.compile(r"column([1-9][0-9]{0,8})")


class Basis(Enum):
    """On what a reading of the first rows rests."""

    GIVEN = auto()  # `key` or `position` settled it, or there was nothing to settle.
    SURE = auto()
    GUESSED = auto()


@dataclass
class Top:
    """All that stands above the data of a table."""

    header: list[str]  # A heading for each column, or "".
    basis: Basis = Basis.GIVEN
    last_line: int = 0  # Where its last row starts, or 0 if the data come first.
    header_line: int | None = None
    titles: int = 0  # The rows above the header or the data, without comments.
    upper: list[str] = field(default_factory=list)  # The first of several rows of a header.


def find_top(rows: list[Row], clues: Clues) -> Top:
    """Tell the titles and the header from the first `rows` of a table, comments included."""
    first = _FirstRows(rows, clues)
    if (named := first.row_with_given_headings()) is not None:
        return first.with_header(named, Basis.GIVEN)

    start = first.count_titles()
    if first.is_said_to_have_no_header(start):
        return first.without_header(first.count_remarks(), Basis.GIVEN)

    if not _is_header(first.row(start)):
        if start and first.could_head_the_table(start - 1):  # Few headings look like a title.
            return first.with_header(start - 1, _basis(first.row(start - 1)))
        return first.without_header(start, Basis.GUESSED)

    last = start
    while last + 2 < len(first.table) and _is_lower_header(first, last + 1):
        last += 1
    top = first.with_header(last, _basis(first.row(last)))
    if last > start and not first.is_comment(start):
        top.upper = first.row(start).cells
    return top


def _is_header(row: TopRow) -> bool:
    """Whether the first row below the titles is a header. The first sign that it has decides."""
    if row.has_vertex_by_name():
        return False
    if row.has_usual_heading() or row.has_empty_corner():
        return True
    if row.begins_with_vertex():
        return False
    if _basis(row) is Basis.SURE:
        return True
    if row.has_values_of_its_columns():  # A vertex without edges: "Madrid,-3.7,40.4".
        return False
    return row.has_stranger_above_ids() or row.is_above_text_alone()


def _is_sure_header(row: TopRow) -> bool:
    return _is_header(row) and _basis(row) is Basis.SURE


def _basis(row: TopRow) -> Basis:
    """A header is a guess if it could be a vertex without edges, as "Ort,18,65" could."""
    signs = (
        row.has_usual_heading(),
        row.has_empty_corner(),
        row.has_words_above_numbers(),
        row.has_stranger_of_another_style(),
        row.has_stranger_above_ids() and row.has_series_of_labels(),
    )
    return Basis.SURE if any(signs) else Basis.GUESSED


def _is_lower_header(first: "_FirstRows", number: int) -> bool:
    """Whether a row below a header is a header too, and not the first vertex."""
    upper, row = first.row(number - 1), first.row(number)
    if row.has_vertex_by_name() or row.begins_with_vertex() or row.is_numbered_like_ids():
        return False
    if row.has_words_above_all_numbers():
        return True
    if upper.spans_columns():  # "Region,People,People" above ",2010,2020" or "Code,2010,2020".
        if row.has_no_id() or row.has_usual_heading():
            return True
        return _is_header(row) and not upper.has_usual_heading()
    # A comment may be a header, and so may a title with commas, but not above a sure one.
    is_weak = first.is_comment(number - 1) or len(first.table[number - 1]) < first.width
    return is_weak and not row.has_no_id() and _basis(row) is Basis.SURE


def holds_given_headings(row: list[str], clues: Clues) -> bool:
    """Whether a row has the heading in `key`, or both of those in `position`."""
    cells = {cell.casefold() for cell in without_mark(row)}
    if clues.position and {name.casefold() for name in clues.position} <= cells:
        return True
    if not isinstance(clues.key, str) or not can_name_header(clues.key, row):
        return False
    return clues.key.strip().casefold() in cells


def can_name_header(key: str, row: list[str]) -> bool:
    """A key such as "2" is the number of a column, unless the row is pandas' 0, 1, 2."""
    is_number = key.isdecimal() and 1 <= int(key) <= len(row)
    return bool(key) and (not is_number or has_default_labels(row))


def without_mark(header: list[str]) -> list[str]:
    return [header[0].lstrip(COMMENT_MARKS + " "), *header[1:]]


class _FirstRows:
    """The first rows of a table, without the comments that cannot be its header."""

    def __init__(self, rows: list[Row], clues: Clues) -> None:
        self._clues = clues
        plain = [fields for _, fields in rows if not self._is_comment(fields)]
        self._plain = plain or [fields for _, fields in rows]
        self.width = usual_width(self._plain)
        self._id_columns = find_id_columns(self._plain, clues.ids)
        self._lines: list[int] = []
        self.table: list[list[str]] = []
        for line, fields in rows:
            if fields[0] == "#" and len(fields) > self.width:  # A space follows the mark.
                fields = ["#" + fields[1], *fields[2:]]
            if not plain or not self._is_comment(fields) or self._is_commented_header(fields):
                self._lines.append(line)
                self.table.append(fields)

    def row(self, number: int) -> TopRow:
        fields = self.table[number]
        below = [row for row in self.table[number + 1 :] if not self._is_comment(row)]
        return self._top_row(without_mark(fields) if self.is_comment(number) else fields, below)

    def is_comment(self, number: int) -> bool:
        return self._is_comment(self.table[number])

    def row_with_given_headings(self) -> int | None:
        """The last of the first run of such rows. No row below a vertex's own is a header."""
        if self._clues.key is None and not self._clues.position:
            return None
        found = None
        for number, fields in enumerate(self.table[:TITLE_ROWS]):
            if self.could_head_the_table(number) and holds_given_headings(fields, self._clues):
                if found is not None and not _is_header(self.row(number)):
                    break
                found = number
            elif found is not None or self.row(number).has_vertex_by_name():
                break
        return found

    def is_said_to_have_no_header(self, start: int) -> bool:
        """Whether `key` or `position` is a name that only a column without a heading has."""
        row = self.row(start)
        for name in self._clues.key, *self._clues.position:
            column = _COLUMN.fullmatch(name.casefold()) if isinstance(name, str) else None
            if column is None or (number := int(column[1])) > self.width:
                continue
            if not row.cells[number - 1] and _is_header(row):
                continue  # It is the unheaded column of a header, such as pandas' index.
            # A later column may also be given by its number, under a header that is plainly one.
            if number == 1 or not row.has_words_above_all_numbers():
                return True
        return False

    def count_titles(self) -> int:
        """How many rows at the top fill too few fields for a header, and are no vertex."""
        filled = usual_width([fields[: filled_width(fields)] for fields in self._plain])
        least = max(filled - 1, min(filled, 2))
        top = self.table[: min(TITLE_ROWS, len(self.table) - 1)]
        sparse = next((n for n, row in enumerate(top) if filled_width(row) >= least), len(top))
        if sparse and _is_sure_header(self.row(sparse)):  # Then even "2021" is a title.
            return sparse
        for number in range(sparse):
            row = self.row(number)
            if row.begins_with_vertex():
                return number
            if len(self.table[number]) >= self.width and row.is_numbered_like_ids():
                return number
        return sparse

    def count_remarks(self) -> int:
        """How many of the titles cannot be a vertex with empty values."""
        titles = self.table[: self.count_titles()]
        remarks = [number + 1 for number, row in enumerate(titles) if is_remark(row, self._plain)]
        return max(remarks, default=0)

    def could_head_the_table(self, number: int) -> bool:
        return len(self.table[number]) >= self.width - 1

    def with_header(self, number: int, basis: Basis) -> Top:
        header = without_mark(self.table[number])
        line = self._lines[number]
        if self._lacks_corner(header, self.row(number).below):
            header = ["", *header]
        return Top(header, basis, line, line, self._count_plain(number))

    def without_header(self, start: int, basis: Basis) -> Top:
        last_line = self._lines[start - 1] if start else 0
        return Top([""] * self.width, basis, last_line, titles=self._count_plain(start))

    def _count_plain(self, stop: int) -> int:
        return sum(not self.is_comment(number) for number in range(stop))

    def _is_comment(self, fields: list[str]) -> bool:
        return fields[0].startswith(tuple(COMMENT_MARKS)) and fields[0] not in self._clues.ids

    def _is_commented_header(self, fields: list[str]) -> bool:
        """Whether a comment has a heading for each column, and is no row put out of use."""
        if len(fields) != self.width:
            return False
        if holds_given_headings(fields, self._clues):
            return True
        return _is_header(self._top_row(without_mark(fields), self._plain))

    def _top_row(self, fields: list[str], below: list[list[str]]) -> TopRow:
        below = [row for row in below if len(row) >= self.width]
        if self._lacks_corner(fields, below):
            fields = ["", *fields]
        cells = (fields + [""] * self.width)[: self.width]
        return TopRow(cells, below, self._id_columns, self._clues.ids)

    def _lacks_corner(self, fields: list[str], below: list[list[str]]) -> bool:
        """R gives the names of the rows no heading, not even an empty one."""
        return len(fields) == self.width - 1 and any(row[self.width - 1] for row in below)
