"""Writing a graph in one of graph-tool's formats, whole and so that it can be read again."""

import bz2
import gzip
import io
import lzma
import re
from pathlib import Path

from ..errors import Message
from .compat import Graph
from .extras import import_extra
from .output import FilePath, atomic_path
from .portable import STANDARD, gml_lines, standard_graphml, standardise, valid_xml
from .warn import warn

_COMPRESSORS = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_RESERVED = {("v", "id"), ("e", "id"), ("e", "source"), ("e", "target"), ("g", "directed")}


def write_graph(g: Graph, path: FilePath, format: str, portable: bool) -> None:
    """Write `g`, compressed as the name says. Its properties may be changed."""
    suffix = Path(path).suffix.lower()
    module = import_extra("zstandard", "zstd") if suffix == ".zst" else _COMPRESSORS.get(suffix)
    if portable:
        standardise(g)
    if format in ("gml", "dot"):
        _spell_plainly(g)
    if portable and format == "gml":
        data = "".join(gml_lines(g)).encode()
    else:
        g.save(file := io.BytesIO(), fmt=format)
        data = file.getvalue()
    if portable and format == "graphml":
        data = standard_graphml(data)
    with atomic_path(path) as scratch:
        scratch.write_bytes(data if module is None else module.compress(data))

    if format == "dot" or (format == "gml" and not portable):
        warn(f"{format} may round floats to six digits; .gt and .graphml keep everything")
    if not portable and (obstacle := _obstacle(g, format, data)):
        warn(Message(obstacle, "; for tools other than graph-tool, pass ", ("portable", True)))


def _obstacle(g: Graph, format: str, data: bytes) -> str | None:
    """Why other tools would refuse the file that graph-tool wrote."""
    if format == "gml":
        return "GML takes 'label' for a vertex's caption, and NetworkX refuses one that is shared"
    if format != "graphml":
        return None
    if own := [name for (_, name), p in g.properties.items() if p.value_type() not in STANDARD]:
        return f"NetworkX and igraph will refuse the type of {', '.join(map(repr, own))}"
    return None if valid_xml(data) == data else "some text has a character that XML forbids"


def _spell_plainly(g: Graph) -> None:
    """Mend what graph-tool would write into GML or dot and no reader could read."""
    for (kind, name), values in list(g.properties.items()):
        if values.value_type() == "bool":  # They would be raw bytes.
            values = g.new_gp("int", values[g]) if kind == "g" else values.copy("int")
        word = re.sub(r"^(?![A-Za-z])", "x", re.sub(r"\W", "_", name, flags=re.ASCII))
        if (kind, word) in _RESERVED:
            word += "_in_file"
        del g.properties[kind, name]
        while word != name and (kind, word) in g.properties:
            word += "_"
        g.properties[kind, word] = values
