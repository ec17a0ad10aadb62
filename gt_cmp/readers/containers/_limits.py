"""The sizes past which a file is refused."""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from ..._support.machine import memory_headrooms
from ..._support.output import counted
from ._source import Source

MAX_VERTICES = 500_000_000
MAX_LINE = 2**24
MAX_BYTES = 2**34
MAX_DEPTH = 100
MAX_COLUMNS = 20_000

# Real networks pack by a factor of 3 to 100, and mere repetition by 1000 or more.
MAX_RATIO = 500
RATIO_APPLIES_FROM = 2**27

# An adjacency list, a name and the arrays that fill them take 100. Any use of the graph adds more.
BYTES_PER_VERTEX = 150
# The least that a row takes on its way to the graph, even if it is dropped as a repeat.
BYTES_PER_ROW = 64

_TRIFLE = 2**20  # Up to this size, the limits are not worth looking up.


def memory() -> int:
    """The bytes that this process can still take."""
    return min(_rooms())[0]


def _bound() -> str:
    """What sets that limit."""
    return min(_rooms())[1]


def _rooms() -> Iterator[tuple[int, str]]:
    page = os.sysconf("SC_PAGE_SIZE")
    yield page * os.sysconf("SC_PHYS_PAGES"), "this machine has"
    for headroom in memory_headrooms():
        yield max(headroom, 0), "the limit of the job or container leaves"
    for kind, flag, field in ((resource.RLIMIT_AS, "-v", 0), (resource.RLIMIT_DATA, "-d", 5)):
        limit, _ = resource.getrlimit(kind)
        if limit != resource.RLIM_INFINITY:
            with suppress(OSError):  # Only Linux tells how much is in use.
                limit -= page * int(Path("/proc/self/statm").read_text().split()[field])
            yield max(limit, 0), f"ulimit {flag} leaves"


def _gib(size: float) -> str:
    return f"{size / 2**30:.3g} GiB"


def check_room(source: Source, size: int, what: str, line: int | None = None) -> None:
    """Refuse what a small file can ask for but this process cannot hold."""
    if size > _TRIFLE and size > (room := memory()):
        raise source.fault(
            f"{what} would take {_gib(size)}, more memory than {_bound()} ({_gib(room)})", line
        )


def out_of_memory(source: Source) -> ValueError:
    return source.fault(f"reading it takes more memory than {_bound()} ({_gib(memory())})")


def check_vertex_count(source: Source, count: int, line: int | None = None) -> None:
    if count > MAX_VERTICES:
        raise source.fault(f"declares {count} vertices; the limit is {MAX_VERTICES}", line)
    check_room(source, count * BYTES_PER_VERTEX, f"the {counted(count, 'declared vertex')}", line)


class SizeLimit:
    """The bounds on what a file may unpack to, as they stand before much of it is held."""

    def __init__(self, source: Source, packed: int | None = None) -> None:
        self._source = source
        self._packed = packed

    @cached_property
    def _half_the_memory(self) -> int:
        return memory() // 2

    def check(self, size: int, done: float = 1) -> None:
        """Check the `size` bytes that came from the share `done` of the packed data."""
        # The rest is taken to pack half as well, so that a hopeless file is refused at once.
        whole = size * (1 + 1 / done) / 2 if size > RATIO_APPLIES_FROM else size
        if whole > MAX_BYTES:
            raise self._source.fault(f"holds more than the limit of {_gib(MAX_BYTES)}")
        if whole > _TRIFLE and whole > self._half_the_memory:
            limit = _gib(self._half_the_memory)
            cause = f"holds more than the limit of {limit}, half the memory that {_bound()}"
            raise self._source.fault(cause)
        if self._packed is not None and whole > max(RATIO_APPLIES_FROM, MAX_RATIO * self._packed):
            raise self._source.fault(
                f"unpacks to more than {MAX_RATIO} times its size; if you trust it, unpack it first"
            )
