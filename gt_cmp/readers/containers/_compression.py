"""gzip, bzip2, xz and zstd, a block at a time.

The file objects of bz2, lzma and zstandard take a damaged later stream or a cut-off frame for the
end of the file, so this drives their decompressors itself.
"""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable, Iterator
from typing import Any

from ..._support.extras import import_extra
from ._gather import BLOCK, file_blocks, gather
from ._limits import SizeLimit
from ._source import Source

DAMAGE = "the {} data is truncated or corrupt, or packed in an unusual way"

_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY|\x17rE)",
    "xz": rb"\xfd7zXZ",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
_MAX_LAYERS = 3
_PIECE = 1024  # zstandard cannot bound its output, and 4 bytes can stand for 128 KiB.


def decompress(source: Source, packed: int) -> None:
    """Undo any compression of the data of `source`, whose file has `packed` bytes.

    It goes by content, since browsers unpack a download and keep its name, or pack it once more.
    """
    for _ in range(_MAX_LAYERS):
        kind = next((kind for kind, magic in _MAGIC.items() if re.match(magic, source.data)), None)
        if kind is None:
            return
        with source.blamed(DAMAGE.format(kind)):
            source.data = _unpacked(kind, source.data, SizeLimit(source, packed))


def _unpacked(kind: str, data: bytes, limit: SizeLimit) -> bytes:
    stream = io.BytesIO(data)
    return gather(unpacked_blocks(kind, stream), limit, done=lambda: stream.tell() / len(data))


def unpacked_blocks(kind: str, data: io.BytesIO) -> Iterator[bytes]:
    if kind == "gzip":
        with gzip.open(data) as file:
            yield from file_blocks(file)
    elif kind == "zstd":
        zstandard = import_extra("zstandard", "zstd")
        yield from _streams(data, zstandard.ZstdDecompressor().decompressobj, _all_at_once)
    else:
        new = bz2.BZ2Decompressor if kind == "bzip2" else lzma.LZMADecompressor
        yield from _streams(data, new, _block_by_block)


def _streams(
    data: io.BytesIO, new: Callable[[], Any], feed: Callable[[Any, bytes], Iterator[bytes]]
) -> Iterator[bytes]:
    """What one stream after another unpacks to. `new` makes a decompressor, and `feed` runs it."""
    stream = new()
    unused = b""
    while piece := unused or data.read(_PIECE):
        unused = b""
        if stream.eof:
            piece = piece.lstrip(b"\0")  # Zeros may pad a stream.
            if not piece:
                continue
            stream = new()
        yield from feed(stream, piece)
        if stream.eof:
            unused = stream.unused_data
    if not stream.eof:
        raise EOFError("it ends inside a stream")


def _all_at_once(stream: Any, piece: bytes) -> Iterator[bytes]:
    yield stream.decompress(piece)


def _block_by_block(stream: Any, piece: bytes) -> Iterator[bytes]:
    yield stream.decompress(piece, BLOCK)
    while not (stream.eof or stream.needs_input):
        yield stream.decompress(b"", BLOCK)
