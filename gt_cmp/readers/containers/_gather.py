"""Collecting bytes a block at a time, so that a limit stops a file before it fills the memory."""

import io
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from ._limits import SizeLimit

BLOCK = 2**22


def file_blocks(file: Any) -> Iterator[bytes]:
    return iter(partial(file.read, BLOCK), b"")


def gather(
    blocks: Iterable[bytes], limit: SizeLimit, done: Callable[[], float] = lambda: 1
) -> bytes:
    """All the `blocks`. `done` tells what share of the packed data they have come from."""
    whole = io.BytesIO()
    for block in blocks:
        whole.write(block)
        limit.check(whole.tell(), done())
    return whole.getvalue()
