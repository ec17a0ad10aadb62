"""Formats that are not read, and that must not pass for edge lists."""

import re
from collections.abc import Iterator
from itertools import islice

from ..containers._source import Source
from ..containers._text import lines
from ..tables._values import NUMBER

_HEAD = 2000  # The lines that are looked at.
_NEIGHBOUR = re.compile(rf"[^\s,;|:]+( {NUMBER.pattern})?")
# A line of "vertex degree" over one of "neighbour {attributes}".
_MULTILINE = re.compile(r"(#.*\n|\n|[^#\n].* 0\n)*[^#{\n]+ [1-9]\d*\n(\S+|\(.*\)) \{.*\}\n")
_PAIR = r"[(\[]\d++, ?\d++[)\]]"
_OPENINGS = {
    r"\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype html|html)": "a web page, perhaps a failed download",
    r"version https://git-lfs": "a Git LFS pointer in place of the data",
    rf"\s*+(?:\[{_PAIR}[,\]]|{_PAIR},?\n)": "a printed Python list",
    r"\{\\rtf": "an RTF document",
    r"(?:\s|c\b.*+)*+p [a-z]++ ++\d++ ++\d++\s": "a DIMACS file",
    r"\s*+dl[\s,]++n\w?\s*+=": "a UCINET DL file",
    r"\s*+nodedef>": "a GDF file",
    r"(?:\s|#.*+)*+LEDA\.GRAPH": "a LEDA file",
    r'\s*+\(tlp "': "a Tulip file",
    r"(?:\s|#.*+)*+\*(?:node data|tie data|nodes\b)": "a VNA or NWB file",
}

_MAGIC = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook or another Office document",
    b"%PDF-": "a PDF document",
    b"\x93NUMPY": "a numpy array",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"PAR1\x15": "a Parquet file",
    b"SQLite format 3\0": "an SQLite database",
    b"7z\xbc\xaf": "a 7z archive",
    b"Rar!\x1a": "a RAR archive",
    **{bytes([0x80, protocol]): "a Python pickle" for protocol in range(2, 6)},
}


def refuse_by_magic(source: Source) -> None:
    for magic, what in _MAGIC.items():
        if source.data.startswith(magic):
            raise source.foreign(what)


def refuse_by_opening(source: Source, text: str) -> None:
    for pattern, what in _OPENINGS.items():
        if re.match(pattern, text, re.IGNORECASE):
            raise source.foreign(what)


def refuse_by_shape(source: Source, text: str) -> None:
    """Refuse the formats whose lines look like edges."""
    if re.search(r"(?im)^\s*<(NUMBER OF \w+|END OF METADATA)>", text[:2000]):
        way_out = "delete everything up to and including the '~' before the names of the columns"
        raise source.foreign("a TNTP road network", way_out)
    if _is_lgl(source, text):
        way_out = "load it with igraph.Graph.Read_Lgl and use gt_cmp.to_graph"
        raise source.foreign("in the LGL format", way_out)
    if _is_tgf(source, text):
        way_out = "save the lines below the '#' as an edge list"
        raise source.foreign("in the Trivial Graph Format (TGF)", way_out)
    if _is_metis(source, text):
        way_out = "delete the first line and any weights, and begin each line with its number"
        raise source.foreign("a METIS graph", f"make it an adjacency list: {way_out}")
    if _MULTILINE.match(text[:100_000] + "\n"):
        way_out = "load it with networkx.read_multiline_adjlist and use gt_cmp.to_graph"
        raise source.foreign("a multiline adjacency list", way_out)


def _words(source: Source, text: str) -> Iterator[list[str]]:
    """The words of each line that is not blank."""
    return filter(None, (line.split() for _, line in lines(source, text)))


def _is_lgl(source: Source, text: str) -> bool:
    """Blocks of "# vertex", each over one line for every neighbour, with or without a weight."""
    blocks: dict[str, set[str]] = {}
    weights: list[str] = []
    for words in islice(_words(source, text), _HEAD):
        if words[0] == "#" and len(words) == 2 and words[1] not in blocks:
            vertex, neighbours = words[1], blocks.setdefault(words[1], set())
            continue
        if not blocks or words[0] in neighbours or words[0] == vertex:
            return False
        if not _NEIGHBOUR.fullmatch(" ".join(words)):
            return False
        neighbours.add(words[0])
        weights += words[1:]
    named = set().union(*blocks.values())
    if not weights or not all(map(str.isdecimal, weights)):
        return bool(named) and named.isdisjoint(weights)
    return len(blocks) >= 20 or (len(blocks) > 1 and not named.isdisjoint(blocks))


def _is_tgf(source: Source, text: str) -> bool:
    """Lines of "id label", a line with "#" alone, and the edges between those ids."""
    ids: set[str] = set()
    labels: list[str] = []
    remaining = _words(source, text)
    for words in remaining:
        if words == ["#"]:
            edges = list(islice(remaining, _HEAD))
            known = all(len(edge) > 1 and ids.issuperset(edge[:2]) for edge in edges)
            return bool(edges) and known and 2 * sum(map(ids.__contains__, labels)) < len(ids)
        if words[0] in ids or (len(ids) == 10 and not re.search(r"\n#[ \t]*\n", text)):
            return False
        ids.add(words[0])
        labels += [word for word in words[1:2] if word != words[0]]
    return False


def _is_metis(source: Source, text: str) -> bool:
    """A line of counts, and below it the neighbours of vertex 1, 2 and so on, a line for each."""
    body = (line.split() for _, line in lines(source, text) if not line.startswith("%"))
    top = next(filter(None, body), [])
    if not re.fullmatch(r"\d{1,18} \d{1,18}( [01]{1,3}( \d{1,3})?)?", " ".join(top)):
        return False
    vertices, edges = int(top[0]), int(top[1])
    sized, weighted, valued = map(int, "".join(top[2:3]).zfill(3))
    skipped = sized + weighted * int("".join(top[3:]) or 1)
    if edges > vertices * (vertices - 1) // 2:
        return False
    rows = [words[skipped :: 1 + valued] for words in islice(body, _HEAD)]
    if not all(len(word) < 19 and word.isdecimal() for row in rows for word in row):
        return False
    arcs = {(tail, int(head)) for tail, row in enumerate(rows, 1) for head in row}
    inside = [(tail, head) for tail, head in arcs if head <= len(rows)]
    if len(rows) < _HEAD:
        whole = len(arcs) == len(inside) == 2 * edges > 0 and not any(rows[vertices:])
    else:
        whole = (len(inside) > 10 or len(set(map(len, rows))) > 2) and text.count("\n") >= vertices
    in_range = all(1 <= head <= vertices for _, head in arcs)
    return (
        whole and in_range and all(tail != head and (head, tail) in arcs for tail, head in inside)
    )
