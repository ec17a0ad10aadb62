"""Finding the title and the header of an edge list."""

import re
from collections import Counter
from typing import NamedTuple

from ..._options import Options
from ...containers._source import shown
from .._head import Head
from .._headers import NUMBERED_END, ROLE, means, named_ends, numbered_ends
from .._ids import composed
from .._networkx import is_dictionary
from .._rows import Row, Shape, filled_width, rows, usual_width
from .._sample import TITLE_ROWS
from .._values import NUMBER, counts_up, numeric


class Layout(NamedTuple):
    shape: Shape
    header: list[str]  # One name for each column, which is empty where the file gives none.
    comment_line: int | None = None  # The line of a header that is a comment.


def find_layout(head: Head) -> Layout:
    """Work out how an edge list is laid out, or raise an error that names the option to pass."""
    source, options = head.source, head.options
    _check_fields(head)
    if not options.header and is_dictionary(head.rows[0][1][-1]):
        return Layout(Shape(head.dialect, 1, 3, 2), [""] * 3)
    titles = _count_titles([fields for _, fields in head.rows], options)
    head.note_titles(titles)
    top = head.rows[titles:]
    first_line, first = top[0]

    header, comment_line = [], None
    comment = (
        None if options.header is False or named_ends(first) else head.commented_header(top[0])
    )
    if not (comment and named_ends(comment[1])) and _starts_with_header(head, top, comment):
        if comment and numeric(first):
            note = f"took the numbers on {source.unit} {first_line} for the header"
            source.note(note + source.hint("; if they are an edge, pass ", "header", False))
        header, top = first, top[1:]
        first_line += 1 + "".join(header).count("\n")
    elif comment:
        comment_line, header = comment

    body = [fields for _, fields in top]
    width = usual_width(body)
    if numeric(header) and len(header) != width:
        header = []  # A line of counts.
    if _heads_row_names(header, body):
        header = ["", *header]
    least = max((filled_width(fields) for fields in body if len(fields) == width), default=2)
    # A comment with unknown words names the columns, but says nothing about the rows.
    binding = header if comment_line is None or named_ends(header) else []
    if binding:
        width, least = len(binding), filled_width(binding)
    elif options.columns:
        width = max(map(len, body), default=2)
    # A spreadsheet may pad its rows with thousands of empty fields.
    width = max(min(width, max([least, *map(filled_width, body)]) + 20), 2)
    shape = Shape(head.dialect, first_line, width, max(least, 2), binding)
    return Layout(shape, [*header, *[""] * width][:width], comment_line)


def _check_fields(head: Head) -> None:
    source = head.source
    if not head.rows:
        hashtags = re.search(r"(?m)^[#%]\w+[ \t,;|]+[#%]?\w", head.text[:10_000])
        hint = source.hint("; if the names begin with a comment mark, pass ", "comments", "")
        raise source.fault(
            "has no edges, only comments and empty rows" + (hint if hashtags else "")
        )
    if all(len(fields) == 1 for _, fields in head.rows):
        words = [fields[0] for _, fields in head.rows]
        # What parts the ends stands in every row, and is one sign or a run of one.
        signs = Counter(sign for word in words for sign in set(re.findall(r"\b\W+\b", word)))
        marks = [s[0] for s, rows in signs.items() if rows == len(words) and len(set(s)) == 1]
        marks = sorted(set(marks) - {'"', "\n"}, key=lambda mark: (mark in ".-'", mark))
        hint = source.hint(
            "; pass " if marks else "; name what parts them with ", "delimiter", *marks
        )
        cause = f"{shown(words[0])} is one field, but an edge has two ends"
        raise source.fault(cause + hint, head.rows[0][0])


def _count_titles(table: list[list[str]], options: Options) -> int:
    """How many rows stand above the header, or above the first edge."""
    width = usual_width(table)
    ragged = options.columns and sum(len(fields) != width for fields in table[1:]) > 1
    titles = 0
    for i, fields in enumerate(table[: min(TITLE_ROWS, len(table) - 1)]):
        below = table[i + 1 :]
        filled = [field for field in fields if field]
        if options.header is not False and _is_known_header(fields, options):
            if abs(len(below[0]) - len(fields)) <= 1 or ragged:
                return i
        elif numeric(filled[:2]) or {*fields[:2]} & {f for row in below for f in row[:2] if f}:
            break  # An edge, even if a faulty one.
        over_numbers = len(below) > 1 and all(numeric(row[:2]) for row in below[1:])
        if titles == i and (
            len(filled) < 2
            or (len(fields) != width and not ragged and not _heads_row_names(fields, below))
            or (over_numbers and not any(map(NUMBER.fullmatch, below[0][:2])))
        ):
            titles += 1
    return titles


def _is_known_header(fields: list[str], options: Options) -> bool:
    given = {key.casefold() for key in options.columns or () if isinstance(key, str)}
    named = len(given) == 2 and not numeric(list(given))
    return bool(named_ends(fields)) or (named and given <= {f.casefold() for f in fields})


def _heads_row_names(fields: list[str], below: list[list[str]]) -> bool:
    """Whether the rows have one field more, which counts them, as R writes a table."""
    return 2 <= len(fields) == usual_width(below) - 1 and counts_up([row[0] for row in below])


def _starts_with_header(head: Head, top: list[Row], comment: Row | None) -> bool:
    source, options = head.source, head.options
    if options.header is not None:
        return options.header
    (line, first), body = top[0], [fields for _, fields in top[1:]]
    known = _is_known_header(first, options)

    def undecided(likely: bool) -> ValueError:
        cause = f"{shown(head.dialect.delimiter.join(first))} could be a header or an edge"
        return source.fault(cause + source.hint("; pass ", "header", likely, not likely), line)

    if not body or len(first) < 2:
        return known
    if first[0] == "" and len(first) > 2 and all(fields[0] for fields in body):
        return True  # The unnamed index column of pandas and R.
    if not numeric(first[:2]) and _heads_row_names(first, body):
        return True

    numbered = numbered_ends(first)
    margin = min(next(i for i, field in enumerate(fields) if field) for _, fields in top)
    positions = named_ends(first) or numbered or (margin, margin + 1)
    if options.columns and all(str(key).isdecimal() for key in options.columns):
        positions = (int(options.columns[0]) - 1, int(options.columns[1]) - 1)

    def ends(fields: list[str]) -> set[str]:
        return {composed(fields[i]) for i in positions if 0 <= i < len(fields)}

    # Above numbers, a header has words.
    numbers = {i for i, name in enumerate(first) if name and _holds_numbers(body, i)}
    numbers_above = {i for i in numbers if NUMBER.fullmatch(first[i])}
    words_above = numbers - numbers_above
    if words_above >= {*positions} or (known and (words_above or not named_ends(first))):
        return True
    if numbers_above & {*positions}:
        counts_columns = len(first) > 2 and first == [str(i) for i in range(len(first))]
        if counts_columns and not any(fields[-1].isdecimal() for fields in body):
            raise undecided(True)  # The default labels of pandas.
        return False

    # Among names, a header shows by being no vertex.
    own = ends(first)
    if {name.casefold() for name in own} == {"source", "target"}:
        return True
    if not known and options.columns is None and _recurs_further_right(first, body):
        return False
    later = rows(source, head.text, head.dialect, top[1][0])
    recurs = any(fields != first and not own.isdisjoint(ends(fields)) for _, fields in later)
    if recurs != known:
        return known
    names = set().union(*map(ends, body))
    alike = any(name.rstrip("0123456789") in {label[:-1] for label in own} for name in names)
    usual = numbered and means(first[numbered[0]], NUMBERED_END)
    if not known and (words_above or (numbered and not alike and (usual or not numbers_above))):
        return True
    if comment and not known and not all(means(name, ROLE) for name in own):
        note = f"took the comment on {source.unit} {comment[0]} for the header"
        source.note(note + source.hint("; if the first row is, pass ", "header", True))
        return False
    odd = set(map(_style, own)).isdisjoint(map(_style, names))
    raise undecided(not recurs and not alike and (odd or any(means(n, ROLE) for n in own)))


def _holds_numbers(body: list[list[str]], column: int) -> bool:
    cells = [fields[column] for fields in body if column < len(fields) and fields[column]]
    return 2 * sum(map(bool, map(NUMBER.fullmatch, cells))) > len(cells)


def _recurs_further_right(first: list[str], body: list[list[str]]) -> bool:
    """Whether most words of the first row stand in the rows below, wherever the ends may be."""
    below = {field for fields in body if fields != first for field in fields}
    words = [field for field in first if field and not NUMBER.fullmatch(field)]
    return len(first) > 2 and 2 * sum(word in below for word in words) > len(words)


def _style(name: str) -> tuple[bool, ...]:
    """A header tends to be written in another style than the names below it."""
    return name.islower(), name.isupper(), name.isalpha(), name.isdecimal(), len(name) == 1
