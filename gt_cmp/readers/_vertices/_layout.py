"""The delimiter, the header and the rows of a table of vertices, or of graph properties."""

import re
from collections.abc import Set
from dataclasses import replace

from .._options import Options
from ..containers._source import Source, counted, listed
from ..containers._text import decode, lines
from ..tables._head import DELIMITERS, TITLE_ROWS, Head, regularity, split
from ..tables._headers import ROLE, means
from ..tables._rows import COMMENT_MARKS, Dialect, Shape, filled_width, usual_width
from ..tables._table import Table, read_table
from ..tables._values import MISSING, POINT, counts_up, numeric

_MARKS = tuple(COMMENT_MARKS)
_NUMBER = re.compile(rf"{POINT.pattern}|[-+\u2212]?\d+([\s.,']\d\d\d)*([.,]\d*)?(e[-+]?\d+)?$")
_HEADING = f"{ROLE}|(place|label|index|code)?(id|name)?"


def read_side_table(
    source: Source, options: Options, ids: Set[str] = frozenset()
) -> tuple[list[str], Table]:
    """The header and the rows of a table, whose layout shows by where the network's `ids` stand."""
    text = decode(source, options.encoding)
    if re.match(r'\s*+\{\s*+"', text) and re.search(r'"type"\s*:\s*"Feature', text):
        way_out = "geopandas.read_file(...).to_csv('table.csv', index=False) makes a table of it"
        raise source.foreign("a GeoJSON file", way_out)
    # Comments stay for now, since one of them may be the header.
    head = Head(source, text, Options(comments=""))
    netzschleuder = text.startswith(("# index", "# prop_name"))

    def preference(mark: str) -> tuple[int, bool, float]:
        table = [fields for _, fields in head.sample(Dialect(mark, ""))]
        found = sum(not ids.isdisjoint(fields) for fields in table)
        share = regularity(table) if usual_width(table) > 1 else 0
        return round(2 * found / max(len(table), 1)), share > 0.5 and mark != " ", share

    marks = "," if netzschleuder else (options.delimiter or "") + DELIMITERS  # In a tie, the first.
    head.delimiter = head.delimiter or max(marks, key=preference)
    if not head.rows:
        raise source.fault("is empty")
    header, first_line = (head.rows[0][1], 2) if netzschleuder else _find_header(head, ids)
    marks = "" if netzschleuder or any(name.startswith(_MARKS) for name in ids) else COMMENT_MARKS
    dialect = replace(head.dialect, comments=marks)
    body = lines(source, head.text, first_line) if any(mark in text for mark in marks) else ()
    comments = [split(source, line, head.dialect) for _, line in body if dialect.skips(line)]
    if lost := [row[0] for row in comments if len(row) == len(header) and row != header]:
        way_out = "to keep such a row, put its first field in quotes, or another column first"
        source.note(f"left out {listed(lost)} of {source.label} as comments; {way_out}")
    shape = Shape(dialect, first_line, len(header), filled_width(header), header)
    first = header[0] if netzschleuder else header[0].lstrip("#% ")
    return [first, *header[1:]], read_table(source, head.text, shape)


def _find_header(head: Head, ids: Set[str]) -> tuple[list[str], int]:
    """A heading for each column, or else "", and the line on which the rows begin."""
    plain = {line: row for line, row in head.rows if row[0] in ids or row[0][:1] not in _MARKS}
    width = usual_width(others := list((plain or dict(head.rows)).values()))
    # Of the comments, only one with a heading for each column counts. A space may follow its mark.
    top = {n: ["#" + r[1], *r[2:]] if r[0] == "#" and r[width:] else r for n, r in head.rows}
    top = {n: r for n, r in top.items() if n in plain or (len(r) == width and _heads(r, others))}
    start = _count_top(head.source, table := list(top.values()), ids)
    headed = start > 0 and len(table[start - 1]) >= width - 1
    if titles := sum(row[0][:1] not in COMMENT_MARKS for row in table[: start - headed]):
        head.source.note(f"skipped {counted(titles, 'title row')} of {head.source.label}")
    header = table[start - 1] if headed else [""] * width
    if table[start:] and all(len(row) == len(header) + 1 for row in table[start:]):
        header = ["", *header]  # R gives the names of the rows no heading.
    above = [0, *top][start]
    return header, next((line for line, _ in head.rows if line > above), above + 1)


def _count_top(source: Source, table: list[list[str]], ids: Set[str]) -> int:
    """How many rows are title and header."""
    width = usual_width([row[: filled_width(row)] for row in table])
    for i, row in enumerate(table[:TITLE_ROWS]):
        below = table[i + 1 :]
        if row[0] in ids or numeric(row[:1]):
            return i
        if row[0].startswith(_MARKS):
            if below and not ids.isdisjoint(below[0]):
                return i + 1
        elif filled_width(row) >= max(width - 1, min(width, 2)):
            if _heads(row, below):
                return i + 1 + _heads_numbers(below, ids)
            if not i:
                source.note(f"took the first row of {source.label} for data, by its numbers")
            return i
    return min(len(table), 1)


def _heads(row: list[str], others: list[list[str]]) -> bool:
    """Whether a row can be a header. One that has numbers where the others do is data."""
    if means(row[0], _HEADING) and all(other[0] != row[0] for other in others):
        return True
    columns = zip(row, *(other for other in others if len(other) == len(row)), strict=True)
    cells = [c for c, *r in columns if c.lower() not in MISSING and any(map(_NUMBER.match, r))]
    numbers = list(filter(_NUMBER.match, cells))
    # Years, and the 0, 1, 2 of pandas, are numbers that head numbers.
    labels = counts_up(numbers) or all(re.fullmatch(r"(18|19|20)\d\d", n) for n in numbers)
    return labels or 2 * len(numbers) <= len(cells)


def _heads_numbers(table: list[list[str]], ids: Set[str]) -> bool:
    """Whether the first row is the lower one of a header of two rows."""
    if len(table) < 3 or not all(table[0]) or not ids.isdisjoint(table[0]):
        return False
    words = [w for i, w in enumerate(table[0]) if all(numeric(r[i : i + 1]) for r in table[1:])]
    return bool(words) and not any(numeric([word]) or word.lower() in MISSING for word in words)
