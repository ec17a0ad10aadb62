"""What tools other than graph-tool need of a file: standard types, plain GML and valid XML."""

import json
import re
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any

from .compat import Graph, PropertyMap
from .names import told_apart

# Those of graph-tool's types that GraphML has too.
STANDARD = ("bool", "int32_t", "int64_t", "double", "long double", "string")
# graph-tool declares a double as "float", which in GraphML has 32 bits.
_WIDER = {"int16_t": "int32_t", "double": "long double"}
# Keys to which NetworkX or igraph gives a meaning of its own.
_TAKEN = {"g": ("node", "edge", "multigraph"), "v": ("id", "self"), "e": ("id", "self", "key")}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Java reads "1" as false, and refuses "nan" and "inf". NetworkX and igraph take its spellings.
_SPELLINGS = {
    b"boolean": {b"0": b"false", rb"\d+": b"true"},
    b"double": {b"-?nan": b"NaN", b"inf": b"Infinity", b"-inf": b"-Infinity"},
}


def standardise(g: Graph) -> None:
    """Give every property a standard type, and a key that means nothing else."""
    for (kind, name), values in list(g.properties.items()):
        del g.properties[kind, name]
        for suffix, standard in _standard_maps(g, kind, values).items():
            key = name + suffix
            if key in _TAKEN[kind]:
                key += "_in_file"
            while (kind, key) in g.properties:
                key += "_"
            g.properties[kind, key] = standard


def _standard_maps(g: Graph, kind: str, values: PropertyMap) -> dict[str, PropertyMap]:
    """The maps that stand for one property, by the suffix to its name."""

    def mapped(value_type: str, function: Callable[[Any], Any]) -> PropertyMap:
        new = g.new_property(kind, _WIDER.get(value_type, value_type))
        for owner in [g] if kind == "g" else g.vertices() if kind == "v" else g.edges():
            new[owner] = function(values[owner])
        return new

    if (own := values.value_type()) in _WIDER:
        return {"": mapped(own, lambda x: x) if kind == "g" else values.copy(_WIDER[own])}
    if not own.startswith("vector"):
        return {"": values if own in STANDARD else mapped("string", str)}
    lengths = set(map(len, [values[g]] if kind == "g" else values))
    if lengths in ({2}, {3}):
        return {f"_{i}": mapped(own[7:-1], itemgetter(i)) for i in range(*lengths)}
    return {"": mapped("string", lambda vector: json.dumps(list(vector), ensure_ascii=False))}


def valid_xml(data: bytes) -> bytes:
    """`data` with an escape such as ``\\x01`` for each character that XML cannot hold."""
    text = data.decode(errors="backslashreplace")
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text).encode()


def standard_graphml(data: bytes) -> bytes:
    """graph-tool's GraphML of standard types, as valid XML whose values every tool reads alike."""
    for key, value_type in re.findall(rb'<key id="(\w+)"[^<]* attr\.type="(\w+)"', data):
        for own, standard in _SPELLINGS.get(value_type, {}).items():
            data = re.sub(b'(<data key="%b">)%b<' % (key, own), rb"\g<1>%b<" % standard, data)
    return valid_xml(data).replace(b"\r", b"&#13;")  # A parser would make it a line feed.


def gml_lines(g: Graph) -> Iterator[str]:
    """GML in ASCII, with every digit. graph-tool's own escapes and floats are not understood."""
    ends = g.get_edges().tolist()
    pairs = set(map(tuple if g.is_directed() else frozenset, ends))
    yield f"graph [\n  directed {g.is_directed():d}\n  multigraph {len(pairs) < len(ends):d}\n"
    yield from (f"  {key} {_gml_value(g.gp[key])}\n" for key in list(g.gp.keys()))
    ids, captions = range(g.num_vertices()), list(g.vp["label"])
    while len(set(captions)) < len(ids):  # NetworkX takes them for names.
        captions = told_apart(captions, ids)
    nodes = {"id": ids, **g.vp, "label": captions}
    edges = {"source": (u for u, _ in ends), "target": (v for _, v in ends), **g.ep}
    for tag, columns in (("node", nodes), ("edge", edges)):
        for row in zip(*columns.values(), strict=True):
            entries = (f"    {k} {_gml_value(v)}\n" for k, v in zip(columns, row, strict=True))
            yield f"  {tag} [\n{''.join(entries)}  ]\n"
    yield "]\n"


def _gml_value(value: str | float) -> str:
    if isinstance(value, str):
        text = value.replace("&", "&amp;").replace('"', "&quot;")
        return '"' + re.sub(r"[^ -~]", lambda found: f"&#{ord(found[0])};", text) + '"'
    # A real needs its point: NetworkX reads 1e-08 as 1.
    return re.sub(r"^(-?\d)E", r"\1.0E", str(value).upper())
