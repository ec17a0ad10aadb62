"""Choosing the network, and the tables beside it, among the members of a zip or tar archive."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any, TypeAlias

from ._compression import DAMAGE, decompress
from ._gather import file_blocks, gather
from ._limits import SizeLimit
from ._source import Source, listed
from ._workbook import open_workbook

# The file with the "edges" or the "nodes", and the tables beside it, by name.
Members: TypeAlias = tuple[Source, dict[str, Source]]

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")

_TAR_MAGIC = (b"ustar\0", b"ustar ")
_SIDE_TABLES = ("nodes.csv", "gprops.csv")
_CLUTTER = re.compile(
    r"(^|/)(__macosx/|\.[^/]*$|(readme|licen[sc]e|meta\.|ent\.|rel\.)[^/]*$)"
    r"|\.(html?|md|pdf|png|jpe?g|bib)$"
)


def open_archive(source: Source, role: str, packed: int) -> Members | None:
    """The members for this `role`, or None if `source` is no archive of files."""
    if source.data[257:263] in _TAR_MAGIC:
        return _open_tar(source, role, packed)
    if source.data.startswith(ZIP_MAGIC):
        return _open_zip(source, role, packed)
    return None


def _open_tar(source: Source, role: str, packed: int) -> Members:
    stream = io.BytesIO(source.data)
    with source.blamed(DAMAGE.format("tar")), tarfile.open(fileobj=stream, mode="r:") as tar:
        sizes = {entry.name: entry.size for entry in tar if entry.isfile()}
        return _extract(source, role, sizes, tar.extractfile, packed)


def _open_zip(source: Source, role: str, packed: int) -> Members | None:
    with source.blamed(DAMAGE.format("zip")), zipfile.ZipFile(io.BytesIO(source.data)) as zipped:
        # zipfile never gives more than the size that a member declares.
        sizes = {e.filename: e.file_size for e in zipped.infolist() if not e.is_dir()}
        is_npz = bool(sizes) and all(name.endswith(".npy") for name in sizes)
        if is_npz or "xl/workbook.xml" in sizes:  # Other libraries unpack these.
            SizeLimit(source, packed).check(sum(sizes.values()))
            return None if is_npz else open_workbook(source, zipped, role)
        if "[Content_Types].xml" in sizes or "mimetype" in sizes:
            raise source.foreign("an office document other than xlsx", "save it as xlsx or CSV")
        return _extract(source, role, sizes, zipped.open, packed)


def _extract(
    archive: Source, role: str, sizes: dict[str, int], opener: Callable[[str], Any], packed: int
) -> Members:
    def member(name: str) -> Source:
        limit = SizeLimit(archive, packed)
        limit.check(sizes[name])
        with opener(name) as file:
            source = archive.child(name, gather(file_blocks(file), limit))
        decompress(source, packed)
        return source

    names = [name for name in sizes if not _CLUTTER.search(name.lower())]
    nodes = [name for name in names if _base(name) == "nodes.csv"]
    if role == "nodes" and nodes:
        return member(nodes[0]), {}
    main = _main_member(archive, role, names)
    beside = {_base(name): member(name) for name in names if _base(name) in _SIDE_TABLES}
    return member(main), beside


def _main_member(archive: Source, role: str, names: list[str]) -> str:
    """The one that is no side table. KONECT's begins with "out."."""
    others = [name for name in names if _base(name) not in _SIDE_TABLES]
    others = [name for name in others if _base(name).startswith("out.")] or others
    if not others:
        raise archive.fault(f"the archive holds no {'table' if role == 'nodes' else 'network'}")
    if len(others) > 1:
        raise archive.fault(f"the archive holds {listed(others)}; unpack it and name one file")
    return others[0]


def _base(name: str) -> str:
    return PurePosixPath(name).name.lower()
