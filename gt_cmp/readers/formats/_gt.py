"""The gt format, made safe for graph-tool, which trusts its counts and runs its pickles."""

import io
import re
import struct

import numpy as np

from ..._support.compat import Graph, graph_tool
from .._network import Loaded
from .._options import Options
from ..containers._limits import check_vertex_count
from ..containers._source import Source, counted, shown

GT_MAGIC = "⛾ gt".encode()

# The value types by their codes: six scalars, string, vectors of those seven, and pickle.
_SCALAR_SIZES = (1, 2, 4, 8, 8)
_LONG_DOUBLE, _STRING, _LONG_DOUBLES, _STRINGS, _PICKLE = 5, 6, 12, 13, 14
_OWN_LONG_DOUBLE = np.dtype(np.longdouble).itemsize
_ERROR = re.compile(r"(?:error reading from file '':)?(?:.*?on line (\d+), column \d+:)?\s*(.*)")


class _Cursor:
    def __init__(self, source: Source) -> None:
        self.source, self.data = source, source.data
        self.position = 0
        self.part = "the header"
        self.order = "<"

    def fault(self, cause: str) -> ValueError:
        return self.source.fault(f"is truncated or corrupt in {self.part}: {cause}")

    def take(self, size: int) -> memoryview:
        start, self.position = self.position, self.position + size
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


def load(source: Source, data: bytes, format: str) -> Graph:
    """graph-tool's loader of any format, with its errors in our words."""
    try:
        return graph_tool.load_graph(io.BytesIO(data), fmt=format)
    except MemoryError:
        raise
    except Exception as error:  # C++ exceptions arrive as many different classes.
        line, cause = _ERROR.findall(str(error))[0]
        cause = f"is not valid {format}: {cause[:200] or 'invalid syntax'}"
        raise source.fault(cause, int(line) if line else None) from None


def _safe_copy(source: Source) -> bytes:
    """The file without its pickled properties, after checking every count against its size."""
    if not source.data.startswith(GT_MAGIC):
        raise source.fault("does not begin as a gt file does" if source.data else "is empty")
    cursor = _Cursor(source)
    *_, version, big_endian = cursor.take(len(GT_MAGIC) + 2)
    if version != 1 or big_endian > 1:
        raise cursor.fault(f"version {version} with byte order {big_endian} is unknown")
    cursor.order = ">" if big_endian else "<"
    cursor.arrays(1, 1)
    if cursor.take(1)[0] > 1:
        raise cursor.fault("the graph is neither directed nor undirected")
    vertices = cursor.count()
    check_vertex_count(source, vertices)
    edges = _check_edges(cursor, vertices)

    # A long double has the size that it had on the writer's machine, and the file does not say.
    start, faults = cursor.position, []
    for long_double in (16, 8):
        try:
            kept = _kept_properties(cursor, (1, vertices, edges), long_double)
        except ValueError as fault:
            faults.append(fault)
            cursor.position = start
        else:
            count = struct.pack(cursor.order + "Q", len(kept))
            return b"".join([memoryview(source.data)[:start], count, *kept])
    raise faults[0]


def _kept_properties(
    cursor: _Cursor, counts: tuple[int, int, int], long_double: int
) -> list[memoryview]:
    data, notes, kept = memoryview(cursor.data), [], []
    cursor.part = "the list of properties"
    for _ in range(cursor.count()):
        start, cursor.part = cursor.position, "the list of properties"
        owner = cursor.take(1)[0]
        name = bytes(cursor.take(cursor.count())).decode(errors="replace")
        cursor.part = f"the property {shown(name)}"
        code_at, value_type = cursor.position, cursor.take(1)[0]
        if owner >= len(counts) or value_type > _PICKLE:
            raise cursor.fault(f"key type {owner} with value type {value_type} is unknown")
        _pass_values(cursor, value_type, counts[owner], (*_SCALAR_SIZES, long_double))
        piece, long = data[start : cursor.position], value_type in (_LONG_DOUBLE, _LONG_DOUBLES)
        if value_type == _PICKLE:
            notes.append(f"left out the property {shown(name)}, which holds pickled objects")
        elif long and long_double > _OWN_LONG_DOUBLE:
            notes.append(f"left out the property {shown(name)}, whose numbers this machine lacks")
        else:
            if long and long_double == 8:  # These are plain doubles.
                piece = memoryview(bytearray(piece))
                piece[code_at - start] -= 1
            kept.append(piece)
    if cursor.position < len(data):
        raise cursor.fault(f"more data follows the graph, from byte {cursor.position}")
    cursor.source.notes += notes
    return kept


def _check_edges(cursor: _Cursor, vertices: int) -> int:
    cursor.part = "the edges"
    size = next(size for size in (1, 2, 4, 8) if vertices < 256**size)
    targets = bytearray()
    edges = cursor.arrays(vertices, size, targets)
    if edges and (top := np.frombuffer(targets, f"{cursor.order}u{size}").max()) >= vertices:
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
