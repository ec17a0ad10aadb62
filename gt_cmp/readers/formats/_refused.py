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
_METIS_COUNTS = re.compile(r"\d{1,18} \d{1,18}( [01]{1,3}( \d{1,3})?)?")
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
    vertex = None
    for words in islice(_words(source, text), _HEAD):
        if len(words) == 2 and words[0] == "#" and words[1] not in blocks:
            vertex = words[1]
            blocks[vertex] = set()
        elif vertex is not None and _is_new_neighbour(words, vertex, blocks[vertex]):
            blocks[vertex].add(words[0])
            weights += words[1:]
        else:
            return False
    neighbours = set().union(*blocks.values())
    if not weights or not all(map(str.isdecimal, weights)):
        return bool(neighbours) and neighbours.isdisjoint(weights)
    # Lines of two integers under a few comments may be edges, unless the comments name their ends.
    return len(blocks) >= 20 or (len(blocks) > 1 and not neighbours.isdisjoint(blocks))


def _is_new_neighbour(words: list[str], vertex: str, neighbours: set[str]) -> bool:
    is_new = words[0] != vertex and words[0] not in neighbours
    return is_new and bool(_NEIGHBOUR.fullmatch(" ".join(words)))


def _is_tgf(source: Source, text: str) -> bool:
    """Lines of "id label", a line with "#" alone, and the edges between those ids."""
    ids: set[str] = set()
    labels: list[str] = []
    remaining = _words(source, text)
    for words in remaining:
        if words == ["#"]:
            edges = list(islice(remaining, _HEAD))
            are_edges = all(len(edge) > 1 and ids.issuperset(edge[:2]) for edge in edges)
            # If most labels are ids, the lines above the "#" are edges too.
            are_labels = 2 * sum(map(ids.__contains__, labels)) < len(ids)
            return bool(edges) and are_edges and are_labels
        if words[0] in ids:
            return False
        if len(ids) == 10 and not re.search(r"\n#[ \t]*\n", text):  # That spares the long loop.
            return False
        ids.add(words[0])
        if len(words) > 1 and words[1] != words[0]:
            labels.append(words[1])
    return False


def _is_metis(source: Source, text: str) -> bool:
    """A line of counts, and below it the neighbours of vertex 1, 2 and so on, a line for each."""
    body = (line.split() for _, line in lines(source, text) if not line.startswith("%"))
    top = next(filter(None, body), [])
    if not _METIS_COUNTS.fullmatch(" ".join(top)):
        return False
    vertices, edges = int(top[0]), int(top[1])
    if edges > vertices * (vertices - 1) // 2:
        return False
    neighbours = _metis_neighbours(top)
    rows = [words[neighbours] for words in islice(body, _HEAD)]
    if not all(len(word) < 19 and word.isdecimal() for row in rows for word in row):
        return False

    arcs = {(tail, int(head)) for tail, row in enumerate(rows, 1) for head in row}
    if not _are_mutual(arcs, vertices, len(rows)):
        return False
    inside = [(tail, head) for tail, head in arcs if head <= len(rows)]
    if len(rows) < _HEAD:  # That is all of the file, so the counts must be right.
        return len(arcs) == len(inside) == 2 * edges > 0 and not any(rows[vertices:])
    is_ragged = len(set(map(len, rows))) > 2
    return (len(inside) > 10 or is_ragged) and text.count("\n") >= vertices


def _metis_neighbours(top: list[str]) -> slice:
    """Where a line has its neighbours, by the three flags and the number that follow the counts."""
    flags = (top[2] if len(top) > 2 else "").zfill(3)
    has_size, has_weights, has_edge_weights = (flag == "1" for flag in flags)
    first = 1 if has_size else 0
    if has_weights:
        first += int(top[3]) if len(top) > 3 else 1
    return slice(first, None, 2 if has_edge_weights else 1)


def _are_mutual(arcs: set[tuple[int, int]], vertices: int, seen: int) -> bool:
    """Whether all lead to another vertex, which lists them too if it is among the first `seen`."""
    if not all(1 <= head <= vertices and head != tail for tail, head in arcs):
        return False
    return all((head, tail) in arcs for tail, head in arcs if head <= seen)
