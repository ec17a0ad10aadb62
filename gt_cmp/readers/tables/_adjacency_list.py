"""Adjacency lists: a vertex and its neighbours in each row."""

import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations

import numpy as np

from .._network import RawNetwork, matrix_network, one_of_each_pair
from ..containers._source import extension, shown
from ..containers._text import lines
from ._head import Head
from ._headers import means, named_ends
from ._ids import index_vertices
from ._rows import Row, rows
from ._values import Column

_LINES_FOR_NOTATION = 50
_ROWS_FOR_SHAPE = 2000
_NETWORKX = re.compile(r"#.*\n# GMT .*\n#")
_COLON = re.compile(r"(?m)^([^\s:,;]+):(?=\s|$)")
_FRACTION = re.compile(r"[0-9][.,][0-9]+")
# One mark behind the vertex, and another between its neighbours.
_TWO_MARKS = [marks for marks in permutations("\t:;|, ", 2) if marks[1] != ":"]


def declared_list(head: Head) -> Head | None:
    """The table with one delimiter, if its name or its notation says that it lists neighbours."""
    if head.options.columns is not None or head.options.header or _has_dictionaries(head):
        return None
    stripped = (line.strip() for _, line in lines(head.source, head.text))
    top = list(islice((line for line in stripped if _is_row(head, line)), _LINES_FOR_NOTATION))

    if top and all(map(_COLON.match, top)) and not top[0].endswith("]"):  # As in "1: 2, 3".
        text = _COLON.sub(r"\1", head.text).replace(",", " ")
        return _unless_weighted(Head(head.source, text, head.options))
    if head.options.delimiter is None and (merged := _with_one_delimiter(head, top)):
        return merged
    if extension(head.source.name) == ".adjlist" or _NETWORKX.match(head.text):
        return _unless_weighted(head)
    return None


def _has_dictionaries(head: Head) -> bool:
    """NetworkX writes those behind the edges of an edge list."""
    return "{" in head.text[:1000]


def _is_row(head: Head, line: str) -> bool:
    return line.lstrip()[:1] not in head.comments


def _unless_weighted(head: Head) -> Head | None:
    """A fraction in the third of three fields is the weight of an edge, whatever the file says."""
    is_weighted = any(len(row) == 3 and _FRACTION.fullmatch(row[2]) for row in head.table)
    return None if is_weighted else head


def _with_one_delimiter(head: Head, top: list[str]) -> Head | None:
    """The rows with tabs alone, if one mark follows the vertex and another parts its neighbours."""
    source = head.source
    for first, second in _TWO_MARKS:
        if not _has_two_marks(top, first, second):
            continue
        table = [
            _names(line, first + second) if _is_row(head, line) else []
            for _, line in lines(source, head.text)
        ]
        if not _lists_vertices(table):
            continue
        heading = next(filter(None, table))
        if named_ends(heading) or means(heading[-1], "neighbou?rs|friends|adjacen.*"):
            heading.clear()
        note = f"read it as an adjacency list with {first!r} and {second!r}"
        source.note(note + source.hint("; if it is not, pass ", "delimiter", first))
        return Head(replace(source, delimiter="\t"), "\n".join(map("\t".join, table)), head.options)
    return None


def _has_two_marks(top: list[str], first: str, second: str) -> bool:
    """Whether each line has another vertex, then `first`, and behind it names with `second`."""
    if not any(first in line and second in line for line in top):
        return False
    parts = [[part.strip() for part in line.split(first)] for line in top]
    vertices = [row[0] for row in parts]
    if max(map(len, parts)) > 2 or len(set(vertices)) < len(vertices):
        return False
    is_in_vertex = any(second in vertex for vertex in vertices)
    return not is_in_vertex and any(second in row[-1] for row in parts)


def _names(line: str, marks: str) -> list[str]:
    """The names between these marks, without the brackets and quotes of a printed list."""
    names = (field.strip("[]'\" ") for field in re.split(f"[{marks}]", line))
    return list(filter(None, names))


def _lists_vertices(table: list[list[str]]) -> bool:
    """Whether most entries of the lists are numbers or have a row. Those of "Ann,El Paso" don't."""
    vertices = {row[0] for row in table if row}
    entries = [name for row in table if len(row) > 2 for name in row[1:]]
    known = [name for name in entries if name in vertices or name.isdecimal()]
    return 2 * len(known) > len(entries)


def is_adjacency_list(head: Head) -> bool:
    """Whether each vertex has one row, and the rows differ in length or list each other."""
    if "header" in head.source.settled or _has_dictionaries(head):
        return False
    if not could_list_neighbours([list(filter(None, fields)) for fields in head.table]):
        return False
    with suppress(ValueError):  # The reader of edge lists reports it.
        remaining = (fields for _, fields in _rows(head))
        table = list(islice(remaining, _ROWS_FOR_SHAPE))
        widths = set(map(len, table))
        if len(widths) > 2 or 1 in widths or _is_mutual(table):
            table += remaining
            vertices = {row[0] for row in table}
            return len(vertices) == len(table) and all(map(vertices.issuperset, table))
    return False


def could_list_neighbours(table: list[list[str]]) -> bool:
    """Whether each row is about another vertex, and some have more than one neighbour."""
    vertices = {row[0] for row in table}
    if len(table) < 3 or len(vertices) < len(table) or max(map(len, table)) < 3:
        return False
    with_repeats = [row for row in table if len(set(row[1:])) < len(row) - 1]
    return 10 * len(with_repeats) < len(table)


def _is_mutual(table: list[list[str]]) -> bool:
    """Whether a vertex that is listed, in whatever place, lists the other in turn."""
    neighbours = {row[0]: row[1:] for row in table}
    places = set()
    for vertex, others in neighbours.items():
        for place, other in enumerate(others):
            if other in neighbours and other != vertex:
                if vertex not in neighbours[other]:
                    return False
                places.add(place)
    return len(places) > 1


def _rows(head: Head) -> Iterator[Row]:
    for line, fields in rows(head.source, head.text, head.dialect):
        yield line, list(filter(None, fields))


def read_adjacency_list(head: Head) -> RawNetwork:
    source = head.source
    vertices: list[str] = []
    neighbours: list[str] = []
    degrees = array("q")
    row_lines = array("q")
    for line, (vertex, *others) in _rows(head):
        if others and others[-1].endswith("}"):
            raise source.fault(f"{shown(others[-1])} is no neighbour of an adjacency list", line)
        vertices.append(vertex)
        neighbours += others
        degrees.append(len(others))
        row_lines.append(line)
    if not vertices:
        raise source.fault("has only comments and empty rows")
    owners = np.repeat(np.arange(len(vertices)), degrees)  # The row of each neighbour.
    edge_lines = np.array(row_lines)[owners]

    if head.options.bipartite:
        left, tails = index_vertices(source, [Column.of(vertices)], np.array(row_lines))
        right, heads = index_vertices(source, [Column.of(neighbours)], edge_lines)
        return matrix_network([left, right], tails[owners], heads, [], edge_lines)
    mentions = Column.of(vertices + neighbours)
    ids, index = index_vertices(source, [mentions], np.concatenate([row_lines, edge_lines]))
    tails, heads = index[owners, 0], index[len(vertices) :, 0]
    keep = one_of_each_pair(tails, heads)
    return matrix_network([ids], tails[keep], heads[keep], [], edge_lines[keep])
