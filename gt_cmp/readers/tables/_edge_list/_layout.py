"""The layout of an edge list: its header, where its rows begin, and how wide they are."""

import re
from collections import Counter
from typing import NamedTuple

from ...containers._source import shown
from .._head import Head
from .._headers import named_ends
from .._networkx import is_dictionary
from .._rows import Row, Shape, filled_width, usual_width
from .._values import numeric
from ._header import heads_row_names, starts_with_header
from ._titles import count_titles

_HASHTAG_EDGE = re.compile(r"(?m)^[#%]\w+[ \t,;|]+[#%]?\w")
_MOST_PADDING = 20  # A spreadsheet may pad its rows with thousands of empty fields.


class Layout(NamedTuple):
    shape: Shape
    header: list[str]  # One name for each column, which is empty where the file gives none.
    comment_line: int | None = None  # The line of a header that is a comment.


class _Top(NamedTuple):
    """How a table begins, below its titles."""

    first_line: int
    body: list[list[str]]
    header: list[str]
    comment_line: int | None = None


def find_layout(head: Head) -> Layout:
    """Work out how an edge list is laid out, or raise an error that names the option to pass."""
    _check_fields(head)
    if not head.options.header and is_dictionary(head.table[0][-1]):  # NetworkX's "u v {...}"
        return Layout(Shape(head.dialect, first_line=1, width=3, least=2), [""] * 3)
    titles = count_titles(head.table, head.options)
    head.note_titles(titles)
    top = _find_top(head, head.rows[titles:])

    header = top.header
    if numeric(header) and len(header) != usual_width(top.body):
        header = []  # A line of counts.
    if heads_row_names(header, top.body):
        header = ["", *header]
    # A comment with unknown words names the columns, but says nothing about the rows.
    binding = header if top.comment_line is None or named_ends(header) else []
    shape = _shape(head, top, binding)
    return Layout(shape, [*header, *[""] * shape.width][: shape.width], top.comment_line)


def _find_top(head: Head, rows: list[Row]) -> _Top:
    """The header is a comment that names the ends, or else the first row, or else any comment."""
    first_line, first = rows[0]
    table = [fields for _, fields in rows]
    comment = None
    if head.options.header is not False and not named_ends(first):
        comment = head.commented_header(rows[0])

    names_ends = comment is not None and named_ends(comment[1])
    if not names_ends and starts_with_header(head, rows, comment):
        if comment and numeric(first):
            source = head.source
            note = f"took the numbers on {source.unit} {first_line} for the header"
            source.note(note + source.hint("; if they are an edge, pass ", "header", False))
        return _Top(first_line + 1 + "".join(first).count("\n"), table[1:], first)
    if comment:
        return _Top(first_line, table, header=comment[1], comment_line=comment[0])
    return _Top(first_line, table, header=[])


def _shape(head: Head, top: _Top, header: list[str]) -> Shape:
    """The rows are as wide as the `header`, or else as most of them are."""
    if header:
        width = len(header)
        least = filled_width(header)
    else:
        width = usual_width(top.body)
        least = max((filled_width(row) for row in top.body if len(row) == width), default=2)
        if head.options.columns:  # Then rows may differ in length.
            width = max(map(len, top.body), default=2)
    filled = max([least, *map(filled_width, top.body)])
    width = min(width, filled + _MOST_PADDING)
    return Shape(head.dialect, top.first_line, max(width, 2), max(least, 2), header)


def _check_fields(head: Head) -> None:
    """Refuse a file without rows, or whose rows are not split."""
    source = head.source
    if not head.rows:
        cause = "has no edges, only comments and empty rows"
        if _HASHTAG_EDGE.search(head.text[:10_000]):
            cause += source.hint("; if the names begin with a comment mark, pass ", "comments", "")
        raise source.fault(cause)
    if all(len(fields) == 1 for fields in head.table):
        words = [fields[0] for fields in head.table]
        marks = _possible_delimiters(words)
        lead = "; pass " if marks else "; name what parts them with "
        cause = f"{shown(words[0])} is one field, but an edge has two ends"
        raise source.fault(cause + source.hint(lead, "delimiter", *marks), head.rows[0][0])


def _possible_delimiters(lines: list[str]) -> list[str]:
    """The signs that stand in every line, alone or in a run. Those that names hold come last."""
    runs = Counter(run for line in lines for run in set(re.findall(r"\b\W+\b", line)))
    marks = {run[0] for run, count in runs.items() if count == len(lines) and len(set(run)) == 1}
    marks -= {'"', "\n"}
    in_names = set(".-'")
    return sorted(marks - in_names) + sorted(marks & in_names)
