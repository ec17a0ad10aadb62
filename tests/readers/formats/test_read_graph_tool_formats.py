"""gt, GraphML, GML and dot: nothing is lost, and nothing in a file can run or crash."""

import gzip
import io
import struct
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import zstandard
from reading import read

from gt_cmp import read_network
from gt_cmp._support.compat import Graph, GraphView, graph_tool
from gt_cmp.readers.containers import _limits
from gt_cmp.readers.formats import _gt

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FORMATS = ["gt", "graphml", "gml", "dot"]


def saved(g, format):
    g.save(file := io.BytesIO(), fmt=format)
    return file.getvalue()


def sample(edges=((0, 1), (1, 2)), lengths=(1.5, 2)):
    g = Graph(directed=True)
    g.add_vertex(4)
    g.add_edge_list(edges)
    g.vp["name"] = g.new_vertex_property("string", ["Ann", "Zoë B", "c&d", "lone"])
    g.ep["road_km"] = g.new_edge_property("double", lengths)
    return g


def names(g):
    return list(g.vp["name"])


def lengths_by_name(g):
    name = g.vp["name"]
    return {
        tuple(sorted((name[edge.source()], name[edge.target()]))): g.ep["weight"][edge]
        for edge in g.edges()
    }


def graphml(body, keys="", attributes=""):
    return f"<graphml>{keys}\n<graph {attributes}>\n{body}</graph></graphml>"


@pytest.mark.parametrize("format", FORMATS)
def test_what_graph_tool_writes(format):
    data = saved(sample([(2, 2), (0, 1), (1, 2), (1, 0)], [0, 5, 2, 1.5]), format)
    with pytest.warns(UserWarning, match="1 loop and 1 repeated edge, keeping the shortest"):
        g = read(gzip.compress(data), weights="road_km")
    assert names(g) == ["Ann", "Zoë B", "c&d", "lone"]
    assert lengths_by_name(g) == {("Ann", "Zoë B"): 1.5, ("Zoë B", "c&d"): 2}
    assert sorted(map(float, g.ep["road_km"])) == [1.5, 2]
    assert (g.is_directed(), g.gp["dropped_loops"], g.gp["dropped_repeats"]) == (False, 1, 1)
    assert sorted(g.ep["weight"].a) == [1.5, 2]
    assert read(data, simplify=False).num_edges() == 4


@pytest.mark.parametrize("format", FORMATS)
def test_graphs_without_edges(format):
    g = Graph()
    assert read(saved(g, format)).num_vertices() == 0
    g.add_vertex(2)
    assert names(read(saved(g, format))) == ["0", "1"]


@pytest.mark.parametrize("format", ["gt", "graphml"])
def test_the_files_own_properties_survive(format):
    g = sample()
    g.vp["name"] = g.new_vertex_property("string", ["a", "a", "b", "c"])
    g.vp["pos"] = g.new_vertex_property("vector<double>", [[i, 0.1] for i in range(4)])
    g.vp["tags"] = g.new_vertex_property("vector<string>", [["x", "y"]] * 4)
    g.vp["flag"] = g.new_vertex_property("bool", [1, 0, 1, 0])
    g.ep["exact"] = g.new_edge_property("long double", [0.5, 0.25])
    g.ep["weight"] = g.new_edge_property("int16_t", [7, 8])
    g.gp["dropped_loops"] = g.new_graph_property("string", "a\nb")
    g = read(saved(g, format), weights="road_km")
    assert (names(g), list(g.vp["name_in_file"])) == (list("0123"), list("aabc"))
    assert (list(g.vp["pos"][3]), list(g.vp["tags"][3])) == ([3, 0.1], ["x", "y"])
    assert (g.vp["flag"].a.tolist(), list(g.ep["exact"])) == ([1, 0, 1, 0], [0.5, 0.25])
    assert (list(g.ep["weight"]), list(g.ep["weight_in_file"])) == ([1.5, 2], [7, 8])
    assert (g.gp["dropped_loops"], g.gp["dropped_loops_in_file"]) == (0, "a\nb")


@pytest.mark.parametrize("format", ["gt", "graphml"])
def test_a_saved_view(format):
    g = sample()
    g = read(saved(GraphView(g, vfilt=np.array([0, 1, 1, 1], bool)), format), weights="road_km")
    assert (g.num_vertices(), lengths_by_name(g)) == (3, {("Zoë B", "c&d"): 2})


@pytest.mark.parametrize("write", [nx.write_graphml_xml, nx.write_gml])
def test_what_networkx_writes(write):
    graph = nx.Graph([("Zoë", 'a "b"', {"weight": 1}), ("Zoë", "c\\", {"weight": 2.5})])
    nx.set_node_attributes(graph, {"Zoë": 1, "c\\": "x"}, "mixed_kind")
    write(graph, "net")
    g = read_network("net", weights="weight")
    assert lengths_by_name(g) == {("Zoë", 'a "b"'): 1, ("Zoë", "c\\"): 2.5}
    assert list(g.vp["mixed_kind"]) == ["1", "", "x"]


def test_graphml_from_yed():
    g = read(
        graphml(
            '<edge id="r" source="b" target="a::c"/><node id="b"><data key="y"><y:Shape/></data>'
            '</node><node id="a"><graph><node id="a::c"/></graph><data key="k">x</data></node>',
            '<key id="y" for="node" yfiles.type="nodegraphics"/><key id="k" attr.name="kind"/>'
            '<key id="w" for="edge" attr.name="w" attr.type="int"><default>3</default></key>',
        ),
        weights="w",
    )
    assert lengths_by_name(g) == {("a::c", "b"): 3}
    assert dict(zip(g.vp["name"], g.vp["kind"], strict=True)) == {"a": "x", "b": "", "a::c": ""}
    assert list(g.ep["_graphml_edge_id"]) == ["r"]


def test_graphml_defaults_give_way_on_both_sides_of_a_nested_graph():
    keys = "".join(f'<key id="{k}" for="node"><default>d</default></key>' for k in "jk")
    body = '<node id="a"><data key="j">1</data><graph><node id="b"/></graph><data key="k">2</data>'
    g = read(graphml(body + "</node>", keys))
    assert (list(g.vp["j"]), list(g.vp["k"])) == (["1", "d"], ["2", "d"])


def test_graphml_in_its_declared_encoding():
    text = '<?xml version="1.0" encoding="windows-1251"?>' + graphml('<node id="Юля"/>')
    assert names(read(text.encode("cp1251"))) == ["Юля"]


def test_ids_are_names():
    large = 2**32 + 1
    text = graphml(f'<node id="n1"/><node id="n{large}"/>', attributes='parse.nodeids="canonical"')
    assert names(read(text)) == ["n1", f"n{large}"]
    g = read(
        'Creator "x"\ngraph [ a_b "&lt;" '
        f"node [ id 1 graphics [ x 2.5 ] ] # ]\n node [ id {large} ] "
        f'node [ id "a" ] edge [ source "a" target {large} ] ]'
    )
    assert names(g) == ["1", str(large), "a"]
    assert (g.get_edges().tolist(), g.vp["graphics.x"][0]) == ([[2, 1]], 2.5)
    assert g.gp["a_b"] == "<"


def test_dot_as_people_write_it():
    g = read(
        '// c\ndigraph {\n edge [w=2] /* { */\n Zoë -> {a "b c"}\n a -> -1.5 [w=3];\n}', weights="w"
    )
    assert lengths_by_name(g) == {("Zoë", "a"): 2, ("Zoë", "b c"): 2, ("-1.5", "a"): 3}


class Marker:
    """Unpickling this makes a file."""

    def __reduce__(self):
        return open, ("marker", "w")


@pytest.mark.parametrize("format", ["gt", "graphml"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, zstandard.compress])
@pytest.mark.parametrize("kind", "gve")
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_pickles_never_run(format, pack, kind):
    g = sample()
    g.properties[kind, "trap"] = trap = g.new_property(kind, "object")
    trap[{"g": g, "v": g.vertex(1), "e": g.edge(0, 1)}[kind]] = Marker()
    data = saved(g, format).replace(b"python_object", b"python&#95;object")
    with pytest.warns(UserWarning, match="left out the property 'trap'"):
        g = read(pack(data), weights="road_km")
    assert not Path("marker").exists()
    assert (kind, "trap") not in g.properties
    assert g.ep["weight"].a.tolist() == [1.5, 2]
    graph_tool.load_graph(io.BytesIO(data), fmt=format)
    assert Path("marker").exists()


@pytest.mark.parametrize("format", FORMATS)
def test_every_truncation_is_refused(format):
    data = saved(sample(), format).rstrip(b"\n")
    for size in range(0, len(data), 3):
        with pytest.raises(ValueError, match=rf"\Anet\.{format}[:,] [^\n]*\Z"):
            read(data[:size], f"net.{format}")


@pytest.mark.parametrize("format", FORMATS)
def test_damage_gives_a_graph_or_a_value_error(format):
    warnings.simplefilter("ignore", UserWarning)
    rng = np.random.default_rng(8)
    data = np.frombuffer(saved(sample(), format), np.uint8)
    refusals = []
    for _ in range(150):
        damaged = data.copy()
        damaged[rng.integers(len(data), size=2)] = rng.choice([*data[-99:], 255], 2)
        try:
            read(damaged.tobytes(), format=format, weights="road_km")
        except ValueError as error:
            refusals.append(str(error))
    assert len(refusals) > 30
    assert all(message.startswith(("net: ", "net, line")) for message in refusals)


def gt_file(*counts, order="<"):
    head = "⛾ gt\x01".encode() + bytes([order == ">"]) + bytes(8) + b"\0"
    return head + b"".join(
        c if isinstance(c, bytes) else struct.pack(order + "Q", c) for c in counts
    )


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("vertices", [255, 256, 65536])
def test_gt_byte_orders_and_index_widths(order, vertices):
    width = "B" if vertices < 256 else "H" if vertices < 65536 else "I"
    target = struct.pack(order + width, vertices - 1)
    g = read(gt_file(vertices, 1, target, bytes(8 * (vertices - 1)), 0, order=order))
    assert g.get_edges().tolist() == [[0, vertices - 1]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gt_file(2**60), "declares 1152921504606846976 vertices"),
        (gt_file(10**6, 0), "in the edges: needs 8 bytes"),
        (gt_file(1, 2**50), "in the edges: needs"),
        (gt_file(1, 1, b"\x07", 0), "leads to vertex 7"),
        (gt_file(1, 0, 2**60), "in the list of properties"),
        (gt_file(1, 0, 1, b"\x01", 1, b"p\x0b", 2**50), "in the property 'p'"),
        (gt_file(1, 0, 1, b"\x01", 1, b"p\x0d", 2**50), "in the property 'p'"),
        (gt_file(1, 0, 1, b"\x01", 1, b"p\x20"), "value type 32 is unknown"),
        (gt_file(1, 0, 0, 0), "more data follows"),
        (graphml("<a>" * 10**5), "line 3: nests deeper"),
        ('<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "XML entity"),
        (graphml('<node id="a"/>\n<edge source="a" target="b"/>'), "line 4: .*'b', which is no"),
        (graphml('<node id="a"/>\n<node id="a"/>'), "line 4: a second node"),
        (graphml("<hyperedge/>"), "line 3: has a hyperedge"),
        (graphml("</graph><graph>"), "line 3: a second graph"),
        (graphml('<node id="a"><data key="k"/></node>'), "line 3: the key 'k' is not declared"),
        (
            graphml(
                '<node id="a">\n<data key="k">x</data></node>', '<key id="k" attr.type="int"/>'
            ),
            "line 4: is not valid graphml",
        ),
        ("graph [ " + "a [ " * 10**5, "line 1: nests deeper"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 ]\n]", "line 3: an edge lacks"),
        ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
        ("graph [\n node [ id ]\n]", "line 2: truncated or corrupt"),
        ("graph { " + "{ " * 10**5, "line 1: nests deeper"),
        ("graph { a }\ngraph { b }", "line 2: .*follows the graph"),
        ("graph { a -- }", "is not valid dot"),
    ],
    ids=lambda value: "" if len(value) > 45 or isinstance(value, bytes) else value,
)
def test_faults(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize("order", "<>")
def test_long_doubles_of_eight_bytes(order):
    def doubles(*values):
        return struct.pack(f"{order}{len(values)}d", *values)

    graph = (2, 1, b"\x01", 0)
    scalar, vector = (
        (b"\x02", 2, b"km\x05", doubles(2.5)),
        (b"\x01", 1, b"p\x0c", 2, doubles(1, 3), 0),
    )
    g = read(gt_file(*graph, 2, *scalar, *vector, order=order), weights="km")
    assert (g.ep["weight"].a.tolist(), list(g.vp["p"][0])) == ([2.5], [1, 3])


def test_long_doubles_that_this_machine_lacks(monkeypatch):
    monkeypatch.setattr(_gt, "_OWN_LONG_DOUBLE", 8)
    with pytest.warns(UserWarning, match="left out the property 'km'"):
        g = read(gt_file(2, 1, b"\x01", 0, 1, b"\x02", 2, b"km\x05", bytes(16)))
    assert (g.num_edges(), list(g.ep.keys())) == (1, [])


def test_html_labels_in_dot():
    g = read('graph { a [label=<<font color="red">A</font>>]; a -- b }')
    assert (names(g), g.vp["label"][0]) == (["a", "b"], '<font color="red">A</font>')


def test_booleans_in_any_case():
    nodes = (f'<node id="{w}"><data key="k">{w}</data></node>' for w in ("TRUE", "False", "true"))
    g = read(graphml("".join(nodes), '<key id="k" attr.name="lit" attr.type="boolean"/>'))
    assert g.vp["lit"].a.tolist() == [1, 0, 1]


@pytest.mark.parametrize("format", FORMATS)
def test_lengths_of_zero(format):
    g = read(saved(sample(lengths=(0, 2)), format), weights="road_km")
    assert lengths_by_name(g) == {("Ann", "Zoë B"): 0, ("Zoë B", "c&d"): 2}


MANY = " ".join(f"v{i}" for i in range(1000))


@pytest.mark.parametrize(
    "content",
    [
        f"graph {{ {{ {MANY} }} -- {{ {MANY} }} }}",
        f"graph {{ subgraph s {{ {MANY} }} subgraph s -- subgraph s }}",
        f'graph {{ node [a="{"x" * 10**4}"] {MANY} }}',
        graphml(
            "".join(f'<node id="{i}"/>' for i in range(1000)),
            f'<key id="k" for="node"><default>{"x" * 10**4}</default></key>',
        ),
        "graph [" + "".join(f"node [ id {i} k{i} 1 ]" for i in range(1000)) + "]",
    ],
    ids=range(5),
)
def test_small_files_that_would_fill_the_memory(content, monkeypatch):
    monkeypatch.setattr(_limits, "memory", lambda: 5_000_000)
    with pytest.raises(ValueError, match="more memory than"):
        read(content)


def test_bad_lengths():
    data = saved(sample(lengths=(1, -2)), "gt")
    with pytest.raises(ValueError, match="gives edge 2 the length -2"):
        read(data, weights="road_km")
    with pytest.raises(ValueError, match="names no edge property; it has 'road_km'"):
        read(data, weights="km")
