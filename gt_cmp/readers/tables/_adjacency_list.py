"""Adjacency lists: a vertex and its neighbours in each row."""

import re
from array import array
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations

import numpy as np

from .._network import Network, matrix_network, one_of_each_pair
from ..containers._source import extension, shown
from ..containers._text import lines
from ._head import Head
from ._headers import means, named_ends
from ._ids import index_vertices
from ._rows import Row, rows
from ._values import Column

_SAMPLE = 2000
_NETWORKX = re.compile(r"#.*\n# GMT .*\n#")
_COLON = re.compile(r"(?m)^([^\s:,;]+):(?=\s|$)")
_FRACTION = re.compile(r"[0-9][.,][0-9]+")


def declared_list(head: Head) -> Head | None:
    """The table with one delimiter, if its name or its notation says that it lists neighbours."""
    text, options = head.text, head.options
    if options.columns is not None or options.header or "{" in text[:1000]:
        return None
    stripped = (line.strip() for _, line in lines(head.source, text))
    top = list(islice((line for line in stripped if line[:1] not in head.comments), 50))
    if top and all(map(_COLON.match, top)) and not top[0].endswith("]"):  # As in "1: 2, 3".
        head = Head(head.source, _COLON.sub(r"\1", text).replace(",", " "), options)
    elif options.delimiter is None and (merged := _with_one_delimiter(head, top)):
        return merged
    elif extension(head.source.name) != ".adjlist" and not _NETWORKX.match(text):
        return None
    weighted = any(len(fields) == 3 and _FRACTION.fullmatch(fields[2]) for _, fields in head.rows)
    return None if weighted else head


def _with_one_delimiter(head: Head, top: list[str]) -> Head | None:
    """The rows with tabs alone, if one mark follows the vertex and another parts its neighbours."""
    for first, second in permutations("\t:;|, ", 2):
        if second == ":" or not any(first in line and second in line for line in top):
            continue
        parts = [[part.strip() for part in line.split(first)] for line in top]
        if max(map(len, parts)) > 2 or any(second in row[0] for row in parts):
            continue
        if not any(second in row[-1] for row in parts) or len({r[0] for r in parts}) < len(parts):
            continue
        table = [
            [] if line.lstrip()[:1] in head.comments else re.split(f"[{first}{second}]", line)
            for _, line in lines(head.source, head.text)
        ]
        table = [[name for field in row if (name := field.strip("[]'\" "))] for row in table]
        vertices = {row[0] for row in table if row}
        known = [n in vertices or n.isdecimal() for row in table if row[2:] for n in row[1:]]
        if 2 * sum(known) > len(known):
            heading = next(filter(None, table))
            if named_ends(heading) or means(heading[-1], "neighbou?rs|friends|adjacen.*"):
                heading.clear()
            note = f"read it as an adjacency list with {first!r} and {second!r}"
            head.source.note(note + head.source.hint("; if it is not, pass ", "delimiter", first))
            text = "\n".join(map("\t".join, table))
            return Head(replace(head.source, delimiter="\t"), text, head.options)
    return None


def is_adjacency_list(head: Head) -> bool:
    """Whether each vertex has one row, and the rows differ in length or list each other."""
    if "header" in head.source.settled or "{" in head.text[:1000]:
        return False
    if not could_list_neighbours([list(filter(None, fields)) for _, fields in head.rows]):
        return False
    with suppress(ValueError):  # The reader of edge lists reports it.
        found = (fields for _, fields in _rows(head))
        table = list(islice(found, _SAMPLE))
        widths, mutual = set(map(len, table)), _is_mutual(table)
        if len(widths) > 2 or 1 in widths or mutual:
            table += found
            listed = {row[0] for row in table}
            return len(listed) == len(table) and all(map(listed.issuperset, table))
    return False


def could_list_neighbours(table: list[list[str]]) -> bool:
    """Whether each row is about another vertex, and some have more than one neighbour."""
    if not len({row[0] for row in table}) == len(table) > 2 or max(map(len, table)) < 3:
        return False
    return 10 * sum(len(set(row[1:])) < len(row) - 1 for row in table) < len(table)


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


def read_adjacency_list(head: Head) -> Network:
    source = head.source
    vertices, neighbours, degrees, row_lines = [], [], array("q"), array("q")
    for line, (vertex, *others) in _rows(head):
        if others and others[-1].endswith("}"):
            raise source.fault(f"{shown(others[-1])} is no neighbour of an adjacency list", line)
        vertices.append(vertex)
        neighbours += others
        degrees.append(len(others))
        row_lines.append(line)
    if not vertices:
        raise source.fault("has only comments and empty rows")
    owners = np.repeat(np.arange(len(vertices)), degrees)
    places = np.array(row_lines)[owners]

    if head.options.bipartite:
        left, tails = index_vertices(source, [Column.of(vertices)], np.array(row_lines))
        right, heads = index_vertices(source, [Column.of(neighbours)], places)
        return matrix_network([left, right], tails[owners], heads, [], places)
    mentions = Column.of(vertices + neighbours)
    ids, index = index_vertices(source, [mentions], np.concatenate([row_lines, places]))
    tails, heads = index[owners, 0], index[len(vertices) :, 0]
    keep = one_of_each_pair(tails, heads)
    return matrix_network([ids], tails[keep], heads[keep], [], places[keep])
