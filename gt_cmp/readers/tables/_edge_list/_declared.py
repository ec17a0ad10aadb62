"""What the comments of SNAP and KONECT files declare, checked against the edges."""

import re
from typing import NamedTuple

import numpy as np

from ..._network import RawNetwork
from ...containers._source import Source, miscount
from ...containers._text import line_at
from .._rows import COMMENT_MARKS

_COMMENTS = re.compile(r"(?:\s|[#%].*+)*+")
_SNAP = re.compile(r"^#\s*Nodes:\s*(\d{1,18})[\s,;]+Edges:\s*(\d{1,18})\b", re.MULTILINE)
_KONECT = re.compile(
    r"\s*%\s*(bip|sym|asym)\b.*"
    r"(?:\s*%\s*(\d{1,18})[ \t,;]+(\d{1,18})[ \t,;]+(\d{1,18})[ \t,;]*$)?",
    re.MULTILINE,
)


class Declared(NamedTuple):
    kind: str = ""  # KONECT's word for the network: "bip", "sym" or "asym".
    vertices: int = 0
    edges: int = 0
    line: int | None = None  # None if the file declares no counts.


def find_declared(text: str) -> Declared:
    top = comments[0] if (comments := _COMMENTS.match(text)) else ""
    if (konect := _KONECT.match(top)) and konect[2]:
        edges, left, right = map(int, konect.groups()[1:])
        vertices = left + right if konect[1] == "bip" else max(left, right)
        return Declared(konect[1], vertices, edges, line_at(top, konect.start(2)))
    if snap := _SNAP.search(top):
        return Declared("", int(snap[1]), int(snap[2]), line_at(top, snap.start()))
    return Declared(konect[1] if konect else "")


def check_declared(source: Source, declared: Declared, network: RawNetwork) -> None:
    way_out = source.hint("; to read it as it is, pass ", "comments", COMMENT_MARKS)
    rows, vertices = len(network.ends), len(network.ids)
    if declared.edges != rows and not _counts_pairs(declared.edges, network):
        cause = miscount("edge", declared.edges, rows) + ": the file is truncated or was edited"
        raise source.fault(cause + way_out, declared.line)
    if declared.vertices < vertices:
        raise source.fault(miscount("vertex", declared.vertices, vertices) + way_out, declared.line)
    if declared.vertices > vertices:
        source.note(f"it {miscount('vertex', declared.vertices, vertices)} in its edges")


def _counts_pairs(count: int, network: RawNetwork) -> bool:
    """Whether `count` takes an edge and its reverse as one, however it treats loops."""
    ends = np.sort(network.ends, axis=1)
    pairs = len(np.unique(ends[:, 0] * len(network.ids) + ends[:, 1]))
    loops = np.count_nonzero(ends[:, 0] == ends[:, 1])
    return bool(pairs - loops <= count <= pairs)
