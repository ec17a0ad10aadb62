"""Adjacency and incidence matrices as text, with or without the names of rows and columns."""

import re
from array import array
from collections import Counter

import numpy as np

from ...errors import Message
from .._network import Network, matrix_network, one_of_each_pair
from ..containers._source import Source, counted, shown
from ._head import Head
from ._headers import MEASURE, TOTAL, means, named_ends, numbered_ends, paired_names
from ._ids import composed
from ._rows import filled_width, rows, usual_width
from ._sample import SAMPLE_ROWS, TITLE_ROWS
from ._values import INTEGER, MISSING, NUMBER, Column, as_float, counts_up

_NO_EDGE = MISSING | {"-", "inf", "false"}


class _Grid:
    """The top left corner of a table, taken as a matrix."""

    def __init__(self, head: Head) -> None:
        top, stated = head.rows, head.options.header
        self.whole = len(top) < SAMPLE_ROWS  # Whether these are all the rows.
        width = usual_width([fields for _, fields in top])
        self.titles = 0
        while self.titles < min(TITLE_ROWS, len(top) - 1) and _is_title(top[self.titles][1], width):
            self.titles += 1
        top = top[self.titles :]
        # The empty columns to the left.
        self.margin = min(next(i for i, field in enumerate(row) if field) for _, row in top)
        table = [fields[self.margin :] for _, fields in top]

        header: list[str] = []
        if len(table) > 1 and (_has_header(table) if stated is None else stated):
            header, table, top = table[0], table[1:], top[1:]
        elif stated is None and (comment := head.commented_header(top[0])):
            header = comment[1][self.margin :]
        if header and usual_width(table) == len(header) + 1 and any(row[-1] for row in table):
            header = ["", *header]  # R gives the names of the rows no heading.
        width = max(map(filled_width, [header] if header else table))
        if not header and width < len(table) <= usual_width(table):
            width = len(table)  # The last vertices have blank columns.
        if header and self.whole and means(table[-1][0], TOTAL):
            table = table[:-1] or table
        first = [fields[0] for fields in table]
        self.named_rows = named = (
            sum(not _is_cell(name) for name in first) > 1
            or header[:1] == [""]
            or first == header[1 : len(first) + 1]
            or _numbers_rows(table)
        )
        self.first_line, self.breadth = top[0][0], width - named
        self.header = list(map(composed, header[:width]))  # With any corner.
        self.row_names = list(map(composed, first)) if named else []
        self.column_names = self.header[named:]

        size = min(self.breadth, SAMPLE_ROWS)
        cells = [(row[named:] + [""] * size)[:size] for row in table]
        values = {cell: _value(cell) for cell in set().union(*cells)}
        self.cells = np.array([[values[c] for c in row] for row in cells]).reshape(len(cells), -1)
        corner = np.nan_to_num(self.cells[:size, : len(cells)])
        self.symmetric, self.hollow = (corner == corner.T).all(), not corner.diagonal().any()


def is_matrix(head: Head) -> bool:
    """Whether the table is clearly a matrix. One that may be a matrix is an error."""
    if 2 * sum(len(fields) > 2 for _, fields in head.rows) < max(len(head.rows), 1):
        return False
    grid = _Grid(head)
    (height, _), breadth, names = grid.cells.shape, grid.breadth, grid.row_names
    if min(height, breadth) < 2 or breadth + grid.named_rows < 3:
        return False
    # A stray word is a fault of the matrix, which its reader reports. A column of them is no cell.
    words, cells = np.isnan(grid.cells), np.nan_to_num(grid.cells)
    wordy = words.mean(axis=0) >= 0.5
    worded = not all(map(INTEGER.fullmatch, names))
    if worded and names == grid.column_names[:height] and not wordy[:2].any():
        return True
    if words.mean() > 0.1 or wordy.any() or len(set(names)) < len(names):
        return False
    square = breadth > 2 and (height == breadth if grid.whole else breadth >= height)
    binary, varies = ((cells == 0) | (cells == 1)).all(), (cells != cells[0]).any(axis=0)

    # The same names for rows and columns. With numbers, a few edges from pandas look the same.
    named_twice = bool(names) and set(names) <= set(grid.column_names)
    if named_twice and (worded or (square and (breadth > 5 or grid.symmetric))):
        return True
    if _heads_edges(grid.header) and not (named_twice or (binary and height > 2 and varies.all())):
        return False
    if square and (binary or grid.hollow or (grid.symmetric and breadth > 3)):
        return True

    # Zeros in most columns, and two first columns that are often equal, as ends never are.
    sparse = np.mean((cells == 0).mean(axis=0) >= 0.2) >= 0.8
    sparse &= np.mean(cells[:, 0] == cells[:, 1]) >= 0.2
    if grid.header and worded:
        return bool(binary or sparse or (breadth > 3 and not grid.header[0]))
    if grid.header and binary and height > 2 and varies[:2].all():
        return True
    if breadth > 4 and (sparse or (binary and varies[0])):
        return True
    if not (grid.header or names) and height > 2 and (binary or (square and breadth > 5)):
        hint = head.source.hint("; pass ", "format", "matrix", "edgelist")
        raise head.source.fault("could be a matrix or a list of edges" + hint, grid.first_line)
    return False


def _heads_edges(header: list[str]) -> bool:
    """Whether the names are those of an edge list: a pair, or two and then only measures."""
    names = list(filter(None, header))
    two = len(names) > 1 and all(means(name, MEASURE) for name in names[2:])
    return two or bool(named_ends(header) or numbered_ends(header) in paired_names(header))


def _is_title(fields: list[str], width: int) -> bool:
    words = [field for field in fields if field]
    return not all(map(_is_cell, words)) and (len(words) < 2 or abs(len(fields) - width) > 1)


def _is_cell(field: str) -> bool:
    return bool(NUMBER.fullmatch(field)) or field.lower() in _NO_EDGE or field.lower() == "true"


def _value(field: str) -> float:
    """A cell as a number that is 0 for no edge, or NaN for a word."""
    if field.lower() in _NO_EDGE:
        return 0
    number = 1 if field.lower() == "true" else as_float(field, ".")
    return as_float(field, ",") if np.isnan(number) else number


def _numbers_rows(table: list[list[str]]) -> bool:
    """Whether a column of distinct numbers stands before cells of 0 and 1."""
    first = {fields[0] for fields in table}
    return len(first) == len(table) > 3 and all({*row[1:]} <= {"0", "1", ""} for row in table)


def _has_header(table: list[list[str]]) -> bool:
    top, body = table[0][: filled_width(table[0])], table[1:]
    if len(set(top[1:])) < len(top) - 1:
        return False
    if not all(map(_is_cell, top[1:])) or len(table[0]) + 1 == usual_width(body):
        return True
    if not _is_cell(top[0]):  # A corner, or the name of the first row.
        return all(_is_cell(row[0]) for row in body)
    if not top[0]:  # A corner, or the first cell of a blank diagonal.
        return any(row[i : i + 1] > [""] for i, row in enumerate(body, 1))
    # The names are numbers, as pandas writes them by default.
    binary = len(top) > 2 and all({*row[1:]} <= {"0", "1", "0.0", "1.0", ""} for row in body)
    one_more = len(body) == len(top) or (len(table) == SAMPLE_ROWS <= len(top))
    hollow = not any(_value(row[i]) for i, row in enumerate(body) if i < len(row))
    return (binary and not {*top} <= {"0", "1"}) or (one_more and (hollow or counts_up(top)))


def read_matrix(head: Head) -> Network:
    source, options = head.source, head.options
    if len(head.rows) <= bool(options.header):
        raise source.fault("has no rows of a matrix")
    grid = _Grid(head)
    head.note_titles(grid.titles)
    column_names = grid.column_names or [str(i + 1) for i in range(grid.breadth)]
    if means(column_names[-1], TOTAL):
        source.note(f"left out the column {shown(column_names.pop())}")
    row_names: list[str] = []
    entries, texts = array("q"), []
    blank = {""}
    width = grid.margin + grid.named_rows + grid.breadth
    for line, fields in rows(source, head.text, head.dialect, grid.first_line):
        if len(fields) < width or any(fields[width:]) or any(fields[: grid.margin]):
            cause = f"has {counted(len(fields), 'field')}, but the rows of its matrix have {width}"
            raise source.fault(cause, line)
        fields = fields[grid.margin :]
        if grid.named_rows and means(fields[0], TOTAL):
            source.note(f"left out the row {shown(fields[0])}")
            continue
        row = len(row_names)
        row_names.append(composed(fields[0]) if grid.named_rows else str(row + 1))
        for column, field in enumerate(fields[grid.named_rows :][: len(column_names)]):
            if field in blank:
                continue
            if np.isnan(value := _value(field)):
                raise source.fault(f"{shown(field)} is no number, so no entry of a matrix", line)
            if value == 0:
                blank.add(field)
            else:
                entries.extend((row, column, line))
                texts.append("1" if field.lower() == "true" else field)
    tails, heads, lines = np.array(entries, np.int64).reshape(-1, 3).T
    weights = Column.of(texts)
    for name, count in [*Counter(row_names).items(), *Counter(column_names).items()]:
        if not name or count > 1:
            cause = f"has the name {shown(name)} twice" if name else "lacks a name"
            raise source.fault(f"the matrix {cause} among its rows or its columns")

    places = None if options.bipartite else _places(source, grid, row_names, column_names)
    if places is None:
        if not options.bipartite:
            source.note(
                f"read its {counted(len(row_names), 'row')} and "
                f"{counted(len(column_names), 'column')} as the two sides of a two-mode network"
            )
        sides = [row_names, column_names]
        network = matrix_network(sides, tails, heads, [("weight", weights)], lines)
        labels = row_names + column_names
        if grid.header and grid.named_rows and len(set(labels)) == len(labels):
            network.vertex_columns.append(("name", Column.of(labels)))
        return network
    names, heads = places[0], np.array(places[1], np.int64)[heads]
    keep = one_of_each_pair(tails, heads, weights.codes)
    values = [("weight", weights.take(keep))]
    return matrix_network([names], tails[keep], heads[keep], values, lines[keep])


def _places(
    source: Source, grid: _Grid, row_names: list[str], column_names: list[str]
) -> tuple[list[str], list[int]] | None:
    """The vertices, rows first, and the place of each column. None if rows and columns differ."""
    square, in_order = len(row_names) == len(column_names), list(range(len(row_names)))
    if not (grid.header and grid.named_rows):
        return (column_names if grid.header else row_names, in_order) if square else None
    shared = len(set(row_names) & set(column_names))
    numbered = all(map(INTEGER.fullmatch, row_names + column_names))
    if not numbered and not square and row_names == column_names[: len(row_names)]:
        raise source.fault(
            f"has {counted(len(row_names), 'row')} for {counted(len(column_names), 'column')} of "
            "the same names, so it is truncated"
            + Message("; if rows and columns are two kinds of vertex, use ", ("bipartite",))
        )
    if square and shared < len(row_names):
        # R respells the names of columns, and pandas numbers them.
        bare = [re.sub(r"^X(?=[\d.])|[\W_]", "", name) for name in row_names + column_names]
        if bare[: len(row_names)] == bare[len(row_names) :] or (grid.symmetric and grid.hollow):
            return row_names, in_order
    if shared == len(row_names) == len(column_names) or (
        not numbered and 2 * shared >= min(len(row_names), len(column_names))
    ):
        index = {name: i for i, name in enumerate(dict.fromkeys(row_names + column_names))}
        return list(index), [index[name] for name in column_names]
    return None
