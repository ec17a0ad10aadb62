"""The gt format, made safe for graph-tool, which trusts its counts and runs its pickles."""

import struct
from typing import NamedTuple

import numpy as np

from ..._support.output import counted
from .._network import Loaded
from .._options import Options
from ..containers._limits import check_vertex_count
from ..containers._source import Source, shown
from ._load import load

GT_MAGIC = "⛾ gt".encode()

# The value types by their codes: six scalars, string, vectors of those seven, and pickle.
_SCALAR_SIZES = (1, 2, 4, 8, 8)
_LONG_DOUBLE = 5
_STRING = 6
_LONG_DOUBLES = 12
_STRINGS = 13
_PICKLE = 14
_OWN_LONG_DOUBLE = np.dtype(np.longdouble).itemsize


class _Property(NamedTuple):
    name: str
    value_type: int
    data: memoryview  # All that the file has of it.
    type_at: int  # The place of the value type in `data`.


class _Cursor:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.data = source.data
        self.position = 0
        self.part = "the header"
        self.order = "<"

    def fault(self, cause: str) -> ValueError:
        return self.source.fault(f"is truncated or corrupt in {self.part}: {cause}")

    def take(self, size: int) -> memoryview:
        start = self.position
        self.position += size
        if self.position > len(self.data):
            raise self.fault(
                f"needs {counted(size, 'byte')} at byte {start}, but ends at {len(self.data)}"
            )
        return memoryview(self.data)[start : self.position]

    def count(self) -> int:
        return int(struct.unpack(self.order + "Q", self.take(8))[0])

    def arrays(self, number: int, item_size: int, into: bytearray | None = None) -> int:
        """Pass `number` arrays that each begin with their length. Return the sum of those."""
        total = 0
        for _ in range(number):
            length = self.count()
            items = self.take(length * item_size)
            total += length
            if into is not None:
                into += items
        return total


def read_gt(source: Source, text: str, options: Options) -> Loaded:
    return Loaded(load(source, _safe_copy(source), "gt"))


def _safe_copy(source: Source) -> bytes:
    """The file without its pickled properties, after checking every count against its size."""
    if not source.data.startswith(GT_MAGIC):
        raise source.fault("does not begin as a gt file does" if source.data else "is empty")
    cursor = _Cursor(source)
    vertices = _read_header(cursor)
    edges = _check_edges(cursor, vertices)
    start = cursor.position
    properties, long_double = _find_properties(cursor, counts=(1, vertices, edges))
    kept = [_safe_data(source, each, long_double) for each in properties]
    pieces = [piece for piece in kept if piece is not None]
    count = struct.pack(cursor.order + "Q", len(pieces))
    return b"".join([memoryview(source.data)[:start], count, *pieces])


def _read_header(cursor: _Cursor) -> int:
    """Set the byte order, and return the number of vertices."""
    *_, version, big_endian = cursor.take(len(GT_MAGIC) + 2)
    if version != 1 or big_endian > 1:
        raise cursor.fault(f"version {version} with byte order {big_endian} is unknown")
    cursor.order = ">" if big_endian else "<"
    cursor.arrays(1, 1)  # A comment.
    if cursor.take(1)[0] > 1:
        raise cursor.fault("the graph is neither directed nor undirected")
    vertices = cursor.count()
    check_vertex_count(cursor.source, vertices)
    return vertices


def _find_properties(cursor: _Cursor, counts: tuple[int, int, int]) -> tuple[list[_Property], int]:
    """The properties, and the size of a long double, which is that of the writer's machine.

    The file does not say which, so both are tried. `counts` are of graphs, vertices and edges.
    """
    start = cursor.position
    faults = []
    for long_double in 16, 8:
        cursor.position = start
        try:
            return _read_properties(cursor, counts, long_double), long_double
        except ValueError as fault:
            faults.append(fault)
    raise faults[0]


def _read_properties(
    cursor: _Cursor, counts: tuple[int, int, int], long_double: int
) -> list[_Property]:
    properties = []
    cursor.part = "the list of properties"
    for _ in range(cursor.count()):
        start = cursor.position
        cursor.part = "the list of properties"
        owner = cursor.take(1)[0]
        name = bytes(cursor.take(cursor.count())).decode(errors="replace")
        cursor.part = f"the property {shown(name)}"
        type_at = cursor.position - start
        value_type = cursor.take(1)[0]
        if owner >= len(counts) or value_type > _PICKLE:
            raise cursor.fault(f"key type {owner} with value type {value_type} is unknown")
        _pass_values(cursor, value_type, counts[owner], (*_SCALAR_SIZES, long_double))
        data = memoryview(cursor.data)[start : cursor.position]
        properties.append(_Property(name, value_type, data, type_at))
    if cursor.position < len(cursor.data):
        raise cursor.fault(f"more data follows the graph, from byte {cursor.position}")
    return properties


def _safe_data(source: Source, found: _Property, long_double: int) -> memoryview | None:
    """A property as graph-tool may have it, or None with a note."""
    left_out = f"left out the property {shown(found.name)}"
    if found.value_type == _PICKLE:
        source.notes.append(f"{left_out}, which holds pickled objects")
        return None
    if found.value_type not in (_LONG_DOUBLE, _LONG_DOUBLES):
        return found.data
    if long_double > _OWN_LONG_DOUBLE:
        source.notes.append(f"{left_out}, whose numbers this machine lacks")
        return None
    if long_double == 8:  # These are plain doubles, whose code is one less.
        data = bytearray(found.data)
        data[found.type_at] -= 1
        return memoryview(data)
    return found.data


def _check_edges(cursor: _Cursor, vertices: int) -> int:
    cursor.part = "the edges"
    size = next(size for size in (1, 2, 4, 8) if vertices < 256**size)
    targets = bytearray()
    edges = cursor.arrays(vertices, size, targets)
    top = np.frombuffer(targets, f"{cursor.order}u{size}").max(initial=0)
    if edges and top >= vertices:
        raise cursor.fault(
            f"one leads to vertex {top}, but the graph has {counted(vertices, 'vertex')}"
        )
    return edges


def _pass_values(cursor: _Cursor, value_type: int, count: int, widths: tuple[int, ...]) -> None:
    if value_type < _STRING:
        cursor.take(count * widths[value_type])
    elif value_type in (_STRING, _PICKLE):
        cursor.arrays(count, 1)
    elif value_type == _STRINGS:
        for _ in range(count):
            cursor.arrays(cursor.count(), 1)
    else:
        cursor.arrays(count, widths[value_type - _STRING - 1])
