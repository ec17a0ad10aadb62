"""From a path to bytes: standard input, compression and archives."""

import bz2
import gzip
import io
import lzma
import os
import re
import stat
import sys
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from ..._support.extras import import_extra
from ..._support.output import FilePath
from ._limits import SizeLimit
from ._source import Source, listed
from ._workbook import open_workbook

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")

_BLOCK = 2**22
_COMPRESSIONS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY|\x17rE)",
    "xz": rb"\xfd7zXZ",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
_STDIN = "standard input"
_MAX_LAYERS = 3
_DAMAGE = "the {} data is truncated or corrupt, or packed in an unusual way"
_SIDE_TABLES = ("nodes.csv", "gprops.csv")
_CLUTTER = re.compile(
    r"(^|/)(__macosx/|\.[^/]*$|(readme|licen[sc]e|meta\.|ent\.|rel\.)[^/]*$)"
    r"|\.(html?|md|pdf|png|jpe?g|bib)$"
)


def source_of(path: FilePath, settled: frozenset[str]) -> Source:
    """The file at `path`, as yet unread."""
    name = os.fsdecode(path)
    label, name = (_STDIN, "") if path == "-" else (name, name)
    return Source(label, name, settled=settled)


def unpack(source: Source, role: str = "edges") -> tuple[Source, dict[str, Source]]:
    """Return the file with the "edges" or the "nodes", and the tables beside it, by name."""
    _read(source)
    packed = len(source.data)
    _decompress(source, packed)
    tables: dict[str, Source] = {}
    for _ in range(2):  # A workbook is itself a zip archive, and may lie in another.
        outer = source
        source, beside = _open_archive(outer, role, packed)
        tables |= beside
        if source is outer:
            break
        outer.data = b""
    return source, tables


def _open_archive(source: Source, role: str, packed: int) -> tuple[Source, dict[str, Source]]:
    if source.data[257:263] in (b"ustar\0", b"ustar "):
        stream = io.BytesIO(source.data)
        with source.blamed(_DAMAGE.format("tar")), tarfile.open(fileobj=stream, mode="r:") as tar:
            sizes = {entry.name: entry.size for entry in tar if entry.isfile()}
            return _extract(source, role, sizes, tar.extractfile, packed)
    if not source.data.startswith(ZIP_MAGIC):
        return source, {}
    with source.blamed(_DAMAGE.format("zip")), zipfile.ZipFile(io.BytesIO(source.data)) as zipped:
        # zipfile never gives more than the size that a member declares.
        sizes = {e.filename: e.file_size for e in zipped.infolist() if not e.is_dir()}
        npz = bool(sizes) and all(name.endswith(".npy") for name in sizes)
        if npz or "xl/workbook.xml" in sizes:  # Other libraries unpack these.
            SizeLimit(source, packed).check(sum(sizes.values()))
            return (source, {}) if npz else open_workbook(source, zipped, role)
        if "[Content_Types].xml" in sizes or "mimetype" in sizes:
            raise source.foreign("an office document other than xlsx", "save it as xlsx or CSV")
        return _extract(source, role, sizes, zipped.open, packed)


def _read(source: Source) -> None:
    limit = SizeLimit(source)
    if source.label == _STDIN and not source.name:
        if sys.stdin is None:
            raise source.fault("is closed")
        if hasattr(sys.stdin, "buffer"):
            source.data = _gather(_blocks(sys.stdin.buffer), limit)
        else:
            source.data = sys.stdin.read().encode()
        return
    with open(os.path.expanduser(source.name), "rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            limit.check(status.st_size)
        source.data = _gather(_blocks(file), limit)


def _blocks(file: Any) -> Iterator[bytes]:
    return iter(partial(file.read, _BLOCK), b"")


def _gather(
    blocks: Iterable[bytes], limit: SizeLimit, done: Callable[[], float] = lambda: 1
) -> bytes:
    whole = io.BytesIO()
    for block in blocks:
        whole.write(block)
        limit.check(whole.tell(), done())
    return whole.getvalue()


def _decompress(source: Source, packed: int) -> None:
    def done() -> float:
        return stream.tell() / len(source.data)

    # By content, since browsers unpack a download and keep its name, or pack it once more.
    for _ in range(_MAX_LAYERS):
        if kind := next((k for k, m in _COMPRESSIONS.items() if re.match(m, source.data)), ""):
            stream, limit = io.BytesIO(source.data), SizeLimit(source, packed)
            with source.blamed(_DAMAGE.format(kind)):
                source.data = _gather(unpacked_blocks(kind, stream), limit, done)


def _extract(
    archive: Source, role: str, sizes: dict[str, int], opener: Callable[[str], Any], packed: int
) -> tuple[Source, dict[str, Source]]:
    def member(name: str) -> Source:
        limit = SizeLimit(archive, packed)
        limit.check(sizes[name])
        with opener(name) as file:
            source = archive.child(name, _gather(_blocks(file), limit))
        _decompress(source, packed)
        return source

    def base(name: str) -> str:
        return PurePosixPath(name).name.lower()

    wanted = [name for name in sizes if not _CLUTTER.search(name.lower())]
    if role == "nodes" and (own := [name for name in wanted if base(name) == "nodes.csv"]):
        return member(own[0]), {}
    networks = [name for name in wanted if base(name) not in _SIDE_TABLES]
    networks = [name for name in networks if base(name).startswith("out.")] or networks
    if not networks:
        raise archive.fault(f"the archive holds no {'table' if role == 'nodes' else 'network'}")
    if len(networks) > 1:
        raise archive.fault(f"the archive holds {listed(networks)}; unpack it and name one file")
    tables = {base(name): member(name) for name in wanted if base(name) in _SIDE_TABLES}
    return member(networks[0]), tables


def unpacked_blocks(kind: str, data: io.BytesIO) -> Iterator[bytes]:
    # The file objects of bz2, lzma and zstandard take a damaged later stream or a cut-off frame
    # for the end of the file, so this drives their decompressors itself.
    if kind == "gzip":
        with gzip.open(data) as file:
            yield from _blocks(file)
    elif kind == "zstd":
        zstandard = import_extra("zstandard", "zstd")
        yield from _streams(data, zstandard.ZstdDecompressor().decompressobj)
    else:
        new = bz2.BZ2Decompressor if kind == "bzip2" else lzma.LZMADecompressor
        yield from _streams(data, new, _BLOCK)


def _streams(data: io.BytesIO, new: Callable[[], Any], *block: int) -> Iterator[bytes]:
    """What one stream after another unpacks to, at most a `block` at a time if that is given."""
    stream = new()
    # Small pieces, since zstandard cannot bound its output and 4 bytes can stand for 128 KiB.
    while piece := data.read(1024):
        while piece := piece.lstrip(b"\0") if stream.eof else piece:  # Zeros may pad a stream.
            stream = new() if stream.eof else stream
            yield stream.decompress(piece, *block)
            while block and not (stream.eof or stream.needs_input):
                yield stream.decompress(b"", *block)
            piece = stream.unused_data if stream.eof else b""
    if not stream.eof:
        raise EOFError("it ends inside a stream")
