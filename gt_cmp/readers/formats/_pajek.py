"""Pajek's networks (.net) and projects (.paj)."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import TypeAlias

import numpy as np

from ..._support.output import counted
from .._network import RawNetwork
from .._options import Options
from ..containers._limits import check_vertex_count
from ..containers._source import Source, miscount, shown
from ..containers._text import lines
from ..tables._values import NUMBER, Column

_Body: TypeAlias = Iterator[tuple[int, str]]  # The lines of a section, with their numbers.

_WORD = re.compile(r'"[^"]*"|\S+')
_COUNT = re.compile("[0-9]{1,30}")
_EDGE_SECTIONS = ("edges", "arcs", "links", "edgeslist", "arcslist", "matrix")


def read_pajek(source: Source, text: str, options: Options) -> RawNetwork:
    reader = _Reader(source)
    for section in _sections(source, text):
        reader.read_section(*section)
    if not reader.has_edges:
        raise source.fault("has no *Edges or *Arcs section; it may be truncated")
    return reader.network()


def _sections(source: Source, text: str) -> Iterator[tuple[int, str, list[str], _Body]]:
    """The line of each heading, its keyword, the words behind that, and the lines below."""
    heading = 0

    def last_heading(numbered: tuple[int, str]) -> int:
        nonlocal heading
        heading = numbered[0] if numbered[1][0] == "*" else heading
        return heading

    stripped = ((number, line.strip()) for number, line in lines(source, text))
    content = ((number, line) for number, line in stripped if line and line[0] not in "%#")
    for start, body in groupby(content, last_heading):
        number, line = next(body)
        keyword, *words = _WORD.findall(line[1:]) or [""]
        if start:
            yield number, keyword.lower(), words, body  # noqa: B031
        else:
            source.note(f"skipped the text from line {number} to the first section")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.fault = source.fault
        self.size = -1  # The number of vertices, once it is declared.
        self.first_side = 0  # The number of vertices in the first mode of a two-mode network.
        self.has_edges = False
        self.ends = array("q")
        self.lines = array("q")
        self.graph_values: list[tuple[str, object]] = []
        # What a *Vertices section holds now: the network's, the values of this name, or nothing.
        self.values_name: str | None = None
        self.by_label: dict[str, int] = {}
        # Few rows may have a given field, so each column maps a row to its text.
        self.vertex_cells: dict[str, dict[int, str]] = defaultdict(dict)
        self.edge_cells: dict[str, dict[int, str]] = defaultdict(dict, weight={})

    def read_section(self, line: int, keyword: str, words: list[str], body: _Body) -> None:
        title = " ".join(words).strip('"')
        if keyword in ("cluster", "hierarchy"):
            self.source.note(f"left out the {keyword} on line {line}")
            self.values_name = ""
            return
        if keyword == "network":
            self.values_name = None
            if title:
                self.graph_values.append(("name", title))
        elif keyword in ("partition", "vector", "permutation"):
            self.values_name = title or keyword
        elif keyword == "vertices":
            if self.values_name is None:
                self.read_vertices(line, words, body)
            else:
                self.read_values(line, self.values_name, [value for _, value in body])
        elif keyword in _EDGE_SECTIONS:
            self.has_edges = True
            self.read_edges(line, keyword, words, body)
        else:
            raise self.fault(f"{shown('*' + keyword)} is no known section", line)
        for number, rest in body:
            raise self.fault(f"{shown(rest)} belongs to no section", number)

    def network(self) -> RawNetwork:
        ends = np.frombuffer(self.ends, np.int64).reshape(-1, 2)
        network = RawNetwork(
            ids=np.arange(1, self.size + 1),
            ends=ends,
            lines=np.asarray(self.lines),
            edge_columns=[("source", None), ("target", None)],
            graph_values=self.graph_values,
            first_side=self.first_side or None,
        )
        for name, cells in self.vertex_cells.items():
            network.vertex_columns.append((name, Column.sparse(cells, self.size, "")))
        for name, cells in self.edge_cells.items():
            default = "1" if name == "weight" else ""  # Pajek's value for an edge without one.
            if cells:
                network.edge_columns.append((name, Column.sparse(cells, len(ends), default)))
        return network

    def read_vertices(self, heading: int, counts: list[str], body: _Body) -> None:
        self.read_sizes(heading, counts)
        seen = set()
        for number, line in body:
            if line.count('"') % 2:
                raise self.fault("a quote opens and never closes", number)
            first, *words = _WORD.findall(line)
            vertex = self.vertex(first, number)
            if vertex in seen:
                raise self.fault(f"lists vertex {first} a second time", number)
            seen.add(vertex)
            self.describe_vertex(vertex, words)
        self.by_label = {label: v for v, label in self.vertex_cells.get("label", {}).items()}

    def read_sizes(self, heading: int, counts: list[str]) -> None:
        """The number of vertices, and in a two-mode network that of its first mode."""
        if self.size >= 0:
            raise self.fault("a second network begins; keep one to a file", heading)
        sizes = [int(word) for word in counts[:2] if _COUNT.fullmatch(word)]
        if not sizes or sizes[-1] > sizes[0]:
            raise self.fault("*Vertices needs the number of vertices", heading)
        check_vertex_count(self.source, sizes[0], heading)
        self.size = sizes[0]
        self.first_side = sizes[1] if len(sizes) > 1 else 0

    def describe_vertex(self, vertex: int, words: list[str]) -> None:
        """Behind its number come a label, up to three coordinates, and anything else."""
        if words:
            self.vertex_cells["label"][vertex] = words.pop(0).strip('"')
        for axis in "xyz":
            if words and NUMBER.fullmatch(words[0]):
                self.vertex_cells[axis][vertex] = words.pop(0)
        if words:
            self.vertex_cells["attributes"][vertex] = " ".join(words)

    def read_values(self, heading: int, name: str, values: list[str]) -> None:
        if name and len(values) != self.size:
            counts = f"{counted(len(values), 'value')} for {counted(max(self.size, 0), 'vertex')}"
            raise self.fault(f"{shown(name)} has {counts}", heading)
        while name in self.vertex_cells:
            name += "_"
        if name and values:
            self.vertex_cells[name] = dict(enumerate(values))

    def vertex(self, word: str, line: int) -> int:
        if not word.isdecimal() and word.strip('"') in self.by_label:
            return self.by_label[word.strip('"')]
        digits = word.removeprefix("-")  # Pajek ignores the sign.
        if digits.isdecimal() and len(digits) <= 18 and 1 <= (number := int(digits)) <= self.size:
            return number - 1
        raise self.fault(f"{shown(word)} is not a vertex from 1 to the declared {self.size}", line)

    def read_edges(self, heading: int, keyword: str, words: list[str], body: _Body) -> None:
        if self.size < 0:
            raise self.fault("edges come before any *Vertices line", heading)
        first = len(self.lines)
        if keyword == "matrix":
            self.read_matrix(heading, body)
        for number, line in body:
            fields = _WORD.findall(line) if '"' in line else line.split()
            if keyword.endswith("list"):
                tail, *heads = (self.vertex(field, number) for field in fields)
                for head in heads:
                    self.add_edge(tail, head, number)
            else:
                self.read_pair(number, fields)
        # The keyword may be followed by a count, or by a relation such as ``:2 "dislikes"``.
        added = range(first, len(self.lines))
        if words and words[0].startswith(":"):
            self.edge_cells["relation"].update(dict.fromkeys(added, words[-1].strip(':"')))
        elif words and _COUNT.fullmatch(words[0]) and int(words[0]) != len(added):
            raise self.fault(miscount("edge", int(words[0]), len(added)), heading)

    def add_edge(self, tail: int, head: int, line: int, weight: str | None = None) -> None:
        if weight is not None:
            self.edge_cells["weight"][len(self.lines)] = weight
        self.ends.extend((tail, head))
        self.lines.append(line)

    def read_pair(self, line: int, words: list[str]) -> None:
        if words[0].endswith(":"):
            self.edge_cells["relation"][len(self.lines)] = words.pop(0)[:-1]
        if len(words) < 2:
            raise self.fault("the edge is cut short: it has no two ends", line)
        tail, head, *rest = words
        weight = rest.pop(0) if rest and NUMBER.fullmatch(rest[0]) else None
        if rest:
            self.edge_cells["attributes"][len(self.lines)] = " ".join(rest)
        self.add_edge(self.vertex(tail, line), self.vertex(head, line), line, weight)

    def read_matrix(self, heading: int, body: _Body) -> None:
        height = self.first_side or self.size
        breadth = self.size - self.first_side
        matrix = f"the {height} by {breadth} matrix"
        cells = 0
        for number, line in body:
            for word in line.split():
                if not NUMBER.fullmatch(word) or cells >= height * breadth:
                    raise self.fault(f"{shown(word)} is no entry of {matrix}", number)
                if float(word.replace(",", ".")):
                    self.add_edge(cells // breadth, self.first_side + cells % breadth, number, word)
                cells += 1
        if cells < height * breadth:
            raise self.fault(f"{matrix} has only {counted(cells, 'entry')}", heading)
