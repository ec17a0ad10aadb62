"""From the file of a table of vertices to its header and its columns."""

import re
from dataclasses import replace

from .._options import Options
from ..containers._source import Source, listed
from ..containers._text import decode, lines
from ..tables._head import Head
from ..tables._headers import NETZSCHLEUDER_SIDE_TABLES
from ..tables._rows import COMMENT_MARKS, Dialect, Shape, filled_width, lines_within_fields
from ..tables._sample import split
from ..tables._table import TextTable, integer_columns, read_table
from ._delimiter import find_vertex_delimiter
from ._footer import without_footer
from ._header import Top, find_top, without_mark
from ._ids import Clues


def read_file(source: Source, options: Options, clues: Clues) -> tuple[Top, TextTable]:
    text = decode(source, options.encoding)
    _refuse_geojson(source, text)
    head = Head(source, text, Options(comments=""))  # One of the comments may be the header.
    if text.startswith(NETZSCHLEUDER_SIDE_TABLES):
        head.delimiter = head.delimiter or ","
        top = Top(head.rows[0][1], last_line=1)
        return top, _read_body(head, top, head.dialect)

    head.delimiter = head.delimiter or find_vertex_delimiter(head, clues, options.delimiter)
    head.text = without_footer(head, clues.ids)
    if not head.rows:
        raise source.fault("is empty")
    top = find_top(head.rows, clues)
    return top, _read_body(head, top, _with_comments(head, top, clues))


def _refuse_geojson(source: Source, text: str) -> None:
    if re.match(r'\s*+\{\s*+"', text) and re.search(r'"type"\s*:\s*"Feature', text):
        way_out = "geopandas.read_file(...).to_csv('table.csv', index=False) makes a table of it"
        raise source.foreign("a GeoJSON file", way_out)


def _read_body(head: Head, top: Top, dialect: Dialect) -> TextTable:
    header = top.header
    shape = Shape(dialect, _first_line(head, top), len(header), filled_width(header), header)
    body = [fields for line, fields in head.rows if line >= shape.first_line]
    return read_table(head.source, head.text, shape, integer_columns(body, shape.width))


def _first_line(head: Head, top: Top) -> int:
    """The line on which the data begin. The row above them may span several lines."""
    below = (line for line, _ in head.rows if line > top.last_line)
    return next(below, top.last_line + 1 + "".join(top.header).count("\n"))


def _with_comments(head: Head, top: Top, clues: Clues) -> Dialect:
    """The dialect of the data. It has comments, unless an id begins as they do."""
    if not any(mark in head.text for mark in COMMENT_MARKS):
        return head.dialect
    if clues.ids.any_begins_with(COMMENT_MARKS):
        return head.dialect
    dialect = replace(head.dialect, comments=COMMENT_MARKS)
    if lost := _comments_like_rows(head, top, dialect):
        way_out = "to keep such a row, put its first field in quotes, or another column first"
        head.source.note(f"left out {listed(lost)} of {head.source.label} as comments; {way_out}")
    return dialect


def _comments_like_rows(head: Head, top: Top, dialect: Dialect) -> list[str]:
    """The first field of each comment that has a field for every column, and is not the header."""
    source = head.source
    first_line = _first_line(head, top)
    firsts = {}
    for number, line in lines(source, head.text, first_line):
        fields = split(source, line, head.dialect) if dialect.skips(line) else []
        if len(fields) == len(top.header) and without_mark(fields) != top.header:
            firsts[number] = fields[0]
    within = lines_within_fields(source, head.text, dialect, first_line) if firsts else ()
    return [first for number, first in firsts.items() if number not in within]
