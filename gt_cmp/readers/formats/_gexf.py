"""Gephi's GEXF, through NetworkX."""

import io
from xml.etree import ElementTree

from ..._support.extras import import_extra
from .._network import Network
from .._options import Options
from ..containers._source import Source
from ..containers._xml import XmlWalk, without_declaration
from ._mentions import Mentions
from ._records import from_networkx

_NAMESPACE = "http://www.gexf.net/1.2draft"
# The types of GEXF 1.3 as those that every NetworkX has. Any other, such as a date, stays text.
_TYPES = {name: name for name in ("integer", "long", "float", "double", "boolean")}
_TYPES |= {
    "int": "long",
    "byte": "long",
    "short": "long",
    "biginteger": "long",
    "bigdecimal": "double",
}


def read_gexf(source: Source, text: str, options: Options) -> Network:
    networkx = import_extra("networkx", "networkx")
    XmlWalk(source).run(text)
    try:
        copy, ids = _plain_copy(source, ElementTree.fromstring(without_declaration(text)))
        graph = networkx.read_gexf(io.BytesIO(copy))
    except (networkx.NetworkXError, SyntaxError, LookupError, TypeError, ValueError) as error:
        if str(error).startswith(source.label):
            raise
        raise source.fault(f"is not valid GEXF: {str(error)[:200]}") from None

    # NetworkX keeps the defaults beside the graph.
    edges = [attributes for *_, attributes in graph.edges(data=True)]
    for record in edges:
        record["id"] = ids[int(record["id"])]
    for owner, records in (("node", graph.nodes.values()), ("edge", edges)):
        defaults = graph.graph.pop(f"{owner}_default", {})
        for record in records:
            record.update(defaults | record)
    # Gephi leaves out a weight of 1.
    if options.weights == "weight" or any("weight" in record for record in edges):
        for record in edges:
            record.setdefault("weight", 1.0)
    return from_networkx(source, graph)


def _plain_copy(source: Source, root: ElementTree.Element) -> tuple[bytes, list[str]]:
    """The document as every NetworkX takes it, without drawings, and the ids of its edges."""
    for element in root.iter():
        namespace, _, tag = element.tag.rpartition("}")
        element.tag = f"viz-{tag}" if namespace.endswith("viz") else tag
    if root.tag != "gexf" or len(root.findall("graph")) != 1:
        raise source.fault("must hold one <graph> inside <gexf>")
    graph, edges, mentions = root.findall("graph")[0], list(root.iter("edge")), Mentions(source)
    for node in root.iter("node"):
        mentions.declare(node.get("id"))
    ids = [edge.get("id", str(number)) for number, edge in enumerate(edges)]
    for number, edge in enumerate(edges):
        mentions.refer(edge.get("source"))
        mentions.refer(edge.get("target"))
        edge.attrib.pop("type", None)
        edge.set("id", str(number))  # NetworkX merges parallel edges that share an id.
    mentions.ids()

    # NetworkX reads only the first list of each kind, and no edges inside a node.
    for tag, items in (("nodes", graph.findall("nodes/node")), ("edges", edges)):
        graph.insert(0, merged := ElementTree.Element(tag))
        merged.extend(items)
    for attribute in root.iter("attribute"):
        attribute.set("type", _TYPES.get(attribute.get("type", "").lower(), "string"))
    graph.set("timeformat", _TYPES.get(graph.get("timeformat", "double"), "string"))
    graph.set("defaultedgetype", "directed")
    root.set("xmlns", _NAMESPACE)
    return bytes(ElementTree.tostring(root, encoding="utf-8")), ids
