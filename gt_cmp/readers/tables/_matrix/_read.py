"""From the rows of a matrix to a network."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...._support.numbers import Array
from ...._support.output import counted
from ....errors import Message
from ..._network import RawNetwork, matrix_network, one_of_each_pair
from ...containers._source import Source, shown
from .._head import Head
from .._headers import TOTAL, means
from .._rows import Row, rows
from .._values import INTEGER, Column, composed
from ._cells import cell_value
from ._grid import Grid

# What R adds to the name of a column, or changes in it: "1 a" becomes "X1.a".
_RESPELLED = re.compile(r"^X(?=[\d.])|[\W_]")
_IF_NO_TOTAL = "(if it is no total, rename it)"


class _Matrix(NamedTuple):
    """The names, and for each entry that is an edge its row, column, line and text."""

    row_names: list[str]
    column_names: list[str]
    rows: Array
    columns: Array
    lines: Array
    weights: Column


def read_matrix(head: Head) -> RawNetwork:
    source = head.source
    if len(head.rows) < (2 if head.options.header else 1):
        raise source.fault("has no rows of a matrix")
    grid = Grid(head)
    head.note_titles(grid.titles)
    matrix = _read_entries(head, grid)
    _check_names(source, matrix.row_names)
    _check_names(source, matrix.column_names)
    if head.options.bipartite:
        return _two_mode_network(grid, matrix)

    vertices = _shared_vertices(source, grid, matrix.row_names, matrix.column_names)
    if vertices is None:
        source.note(
            f"read its {counted(len(matrix.row_names), 'row')} and "
            f"{counted(len(matrix.column_names), 'column')} as the two sides of a two-mode network "
            "(if they are the same vertices, give them the same names)"
        )
        return _two_mode_network(grid, matrix)
    names, vertex_of_column = vertices
    heads = np.array(vertex_of_column, np.int64)[matrix.columns]
    keep = one_of_each_pair(matrix.rows, heads, matrix.weights.codes)
    values = [("weight", matrix.weights.take(keep))]
    return matrix_network([names], matrix.rows[keep], heads[keep], values, matrix.lines[keep])


def _read_entries(head: Head, grid: Grid) -> _Matrix:
    source = head.source
    column_names = grid.column_names or [str(i + 1) for i in range(grid.breadth)]
    if means(column_names[-1], TOTAL):
        source.note(f"left out the column {shown(column_names.pop())} {_IF_NO_TOTAL}")

    row_names: list[str] = []
    entries = array("q")
    weights: list[str] = []
    no_edge = {""}  # The spellings that were seen, so that each is parsed once.
    for row, (line, fields) in enumerate(_rows_without_total(head, grid)):
        row_names.append(composed(fields[0]) if grid.has_row_names else str(row + 1))
        for column, field in enumerate(fields[grid.first_cell :][: len(column_names)]):
            if field in no_edge:
                continue
            value = cell_value(field)
            if math.isnan(value):
                raise source.fault(f"{shown(field)} is no number, so no entry of a matrix", line)
            if value == 0:
                no_edge.add(field)
            else:
                entries.extend((row, column, line))
                weights.append("1" if field.lower() == "true" else field)
    tails, heads, lines = np.array(entries, np.int64).reshape(-1, 3).T
    return _Matrix(row_names, column_names, tails, heads, lines, Column.of(weights))


def _rows_without_total(head: Head, grid: Grid) -> Iterator[Row]:
    """The rows below the header, without their margin."""
    source = head.source
    width = grid.margin + grid.first_cell + grid.breadth
    for line, fields in rows(source, head.text, head.dialect, grid.first_line):
        if len(fields) < width or any(fields[width:]) or any(fields[: grid.margin]):
            cause = f"has {counted(len(fields), 'field')}, but the rows of its matrix have {width}"
            raise source.fault(cause, line)
        if grid.has_row_names and means(fields[grid.margin], TOTAL):
            source.note(f"left out the row {shown(fields[grid.margin])} {_IF_NO_TOTAL}")
        else:
            yield line, fields[grid.margin :]


def _check_names(source: Source, names: list[str]) -> None:
    for name, count in Counter(names).items():
        if not name or count > 1:
            cause = f"has the name {shown(name)} twice" if name else "lacks a name"
            raise source.fault(f"the matrix {cause} among its rows or its columns")


def _two_mode_network(grid: Grid, matrix: _Matrix) -> RawNetwork:
    sides = [matrix.row_names, matrix.column_names]
    values = [("weight", matrix.weights)]
    network = matrix_network(sides, matrix.rows, matrix.columns, values, matrix.lines)
    names = matrix.row_names + matrix.column_names
    if grid.header and grid.has_row_names and len(set(names)) == len(names):
        network.vertex_columns.append(("name", Column.of(names)))
    return network


def _shared_vertices(
    source: Source, grid: Grid, row_names: list[str], column_names: list[str]
) -> tuple[list[str], list[int]] | None:
    """The vertices, rows first, and that of each column. None if rows and columns are two kinds."""
    is_square = len(row_names) == len(column_names)
    in_order = list(range(len(row_names)))
    if not (grid.header and grid.has_row_names):  # With names on one side, the shape decides.
        names = column_names if grid.header else row_names
        return (names, in_order) if is_square else None

    are_words = not all(map(INTEGER.fullmatch, row_names + column_names))
    if are_words and not is_square and row_names == column_names[: len(row_names)]:
        raise source.fault(
            f"has {counted(len(row_names), 'row')} for {counted(len(column_names), 'column')} of "
            "the same names, so it is truncated"
            + Message("; if rows and columns are two kinds of vertex, use ", ("bipartite",))
        )

    shared = len(set(row_names) & set(column_names))
    if is_square and shared < len(row_names):
        # R respells the names of columns, and pandas numbers them.
        are_respelled = _bare(row_names) == _bare(column_names)
        if are_respelled or (grid.is_symmetric and grid.is_hollow):
            return row_names, in_order

    are_same = is_square and shared == len(row_names)
    are_mostly_same = are_words and 2 * shared >= min(len(row_names), len(column_names))
    if are_same or are_mostly_same:
        index = {name: i for i, name in enumerate(dict.fromkeys(row_names + column_names))}
        return list(index), [index[name] for name in column_names]
    return None


def _bare(names: list[str]) -> list[str]:
    return [_RESPELLED.sub("", name) for name in names]
