"""From a path to bytes, through any compression and archives."""

import os
import stat
import sys

from ..._support.output import FilePath
from ._archives import Members, open_archive
from ._compression import decompress
from ._gather import file_blocks, gather
from ._limits import SizeLimit
from ._source import Source

_STDIN = "standard input"
_MAX_ARCHIVES = 2  # A workbook is itself a zip archive, and may lie in another.


def file_source(path: FilePath, settled: frozenset[str]) -> Source:
    """The file at `path`, as yet unread."""
    if path == "-":
        return Source(_STDIN, settled=settled)
    name = os.fsdecode(path)
    return Source(label=name, name=name, settled=settled)


def unpack_file(source: Source, role: str = "edges") -> Members:
    """Return the file with the "edges" or the "nodes", and the tables beside it, by name."""
    is_stdin = source.label == _STDIN and not source.name
    source.data = _read_stdin(source) if is_stdin else _read_file(source)
    packed = len(source.data)
    decompress(source, packed)
    tables: dict[str, Source] = {}
    for _ in range(_MAX_ARCHIVES):
        members = open_archive(source, role, packed)
        if members is None:
            break
        source.data = b""  # An archive should not be held beside its members.
        source, beside = members
        tables |= beside
    return source, tables


def _read_stdin(source: Source) -> bytes:
    if sys.stdin is None:
        raise source.fault("is closed")
    if not hasattr(sys.stdin, "buffer"):
        return sys.stdin.read().encode()
    return gather(file_blocks(sys.stdin.buffer), SizeLimit(source))


def _read_file(source: Source) -> bytes:
    limit = SizeLimit(source)
    with open(os.path.expanduser(source.name), "rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            limit.check(status.st_size)
        return gather(file_blocks(file), limit)
