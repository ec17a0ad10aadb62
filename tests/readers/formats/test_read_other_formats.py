"""npz, GEXF and node-link JSON, and the formats that are refused by name."""

import gzip
import io
import json
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from reading import edges, pairs, read

from gt_cmp import read_network

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CLUB = nx.karate_club_graph()


def towns():
    graph = nx.Graph([("Ayr", "Troon", {"km": 0.0}), ("Troon", "Zoë", {"km": 2.5})])
    graph.add_node("Lone")
    nx.set_node_attributes(graph, dict(zip(graph, [4, 5, 6, 7], strict=True)), "people")
    return graph


def check_towns(g):
    assert list(g.vp["name"]) == ["Ayr", "Troon", "Zoë", "Lone"]
    assert g.vp["people"].a.tolist() == [4, 5, 6, 7]
    assert g.get_edges([g.ep["weight"]]).tolist() == [[0, 1, 0], [1, 2, 2.5]]


def npz(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    return file.getvalue()


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_what_save_npz_writes(layout):
    matrix = scipy.sparse.coo_matrix(nx.to_numpy_array(CLUB)).asformat(layout)
    scipy.sparse.save_npz(file := io.BytesIO(), matrix)
    g = read(gzip.compress(file.getvalue()), weights="weight")
    assert edges(g) == pairs(CLUB.edges)
    assert g.ep["weight"].a.sum() == CLUB.size("weight")


class Marker:
    def __reduce__(self):
        return open, ("marker", "w")


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"data": np.array([Marker()])}, "no sparse matrix.*pickle"),
        ({"indices": [7]}, "is no sparse matrix"),
        ({"format": "coo", "row": [0], "col": [1], "shape": [10**12] * 2}, "the limit is"),
        ({"data": [1j]}, "no real matrix"),
        ({"data": np.zeros(2**27 + 1, np.int8)}, "more than 500 times its size"),
    ],
)
def test_faulty_npz(arrays, message):
    whole = {"format": "csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    with pytest.raises(ValueError, match=message):
        read(npz(**whole | arrays))
    assert not Path("marker").exists()


def test_the_gexf_that_networkx_writes():
    nx.write_gexf(towns(), "net")
    check_towns(read_network("net", weights="km"))


PAIR = '<nodes><node id="a"/><node id="b"/></nodes>'


def gexf(body, version="http://gexf.net/1.3"):
    return f'<gexf xmlns="{version}" xmlns:viz="{version}/viz"><graph>\n{body}</graph></gexf>'


@pytest.mark.parametrize("version", ["http://gexf.net/1.3", "http://www.gexf.net/1.1draft"])
def test_the_gexf_that_gephi_writes(version):
    body = (
        '<attributes class="node"><attribute id="p" title="people" type="integer">'
        '<default>9</default></attribute></attributes><nodes><node id="0" label="Ayr">'
        '<viz:size value="2"/><attvalues><attvalue for="p" value="4"/></attvalues></node>'
        '<node id="1" label="Troon"/></nodes><edges><edge source="0" target="1" weight="3"/>'
        '<edge source="0" target="1" type="directed"/></edges>'
    )
    g = read(gexf(body, version), weights="weight", simplify=False)
    assert (list(g.vp["name"]), g.vp["people"].a.tolist()) == (["Ayr", "Troon"], [4, 9])
    assert g.ep["weight"].a.tolist() == [3, 1]


def test_gexf_edges_anywhere_and_with_their_own_ids():
    g = read(
        gexf(
            '<nodes><node id="a"><nodes><node id="x"/><node id="y"/></nodes><edges>'
            '<edge id="inner" source="x" target="y"/></edges></node></nodes>'
            '<edges><edge id="7" source="a" target="x"/></edges><nodes><node id="lone"/></nodes>'
            '<edges><edge id="7" source="a" target="y"/></edges>'
        )
    )
    name = g.vp["name"]
    found = {"".join(sorted(name[v] for v in edge)): g.ep["id"][edge] for edge in g.edges()}
    assert (g.num_vertices(), found) == (4, {"xy": "inner", "ax": "7", "ay": "7"})


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        ("short", "2", 2),
        ("byte", "-3", -3),
        ("biginteger", str(2**70), str(2**70)),
        ("bigdecimal", "2.5", 2.5),
        ("char", "c", "c"),
        ("listinteger", "[1, 2]", "[1, 2]"),
    ],
)
@pytest.mark.parametrize(
    ("times", "start"), [("", "1.5"), ('timeformat="dateTime"', "2020-01-02T03:04:05")]
)
def test_the_types_and_times_of_gexf_1_3(kind, text, value, times, start):
    body = (
        f'<attributes class="node"><attribute id="0" title="x" type="{kind}"/></attributes><nodes>'
        f'<node id="a" start="{start}"><attvalues><attvalue for="0" value="{text}"/></attvalues>'
        "</node></nodes>"
    )
    g = read(gexf(body).replace("<graph>", f'<graph mode="dynamic" {times}>'))
    assert (g.vp["x"][0], str(g.vp["start"][0])) == (value, start)


@pytest.mark.parametrize("names", [["1", "2", "0"], [1, 2, 0]])
def test_d3_counts_places_even_if_the_names_are_numbers(names):
    document = {"nodes": [{"name": name} for name in names], "links": [{"source": 0, "target": 1}]}
    with pytest.warns(UserWarning, match="places in the list of nodes"):
        assert edges(read(json.dumps(document))) == {("1", "2")}


def test_gexf_needs_no_networkx(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    assert read(gexf(PAIR)).num_vertices() == 2


@pytest.mark.parametrize(
    ("times", "period"),
    [
        ('start="1"', "1.0, None"),
        ('end="2"', "None, 2.0"),
        ('startopen="1" end="2"', "1.0, 2.0"),
        ('timestamp="3"', "3.0, 3.0"),
        ("", "None, None"),
    ],
)
def test_gexf_spells_and_values_with_an_open_end(times, period):
    g = read(
        gexf(
            '<attributes class="node" mode="dynamic"><attribute id="0" title="x" type="long"/>'
            f'</attributes><nodes><node id="a"><spells><spell {times}/></spells><attvalues>'
            f'<attvalue for="0" value="7" {times}/></attvalues></node></nodes>'
        )
    )
    assert (g.vp["spells"][0], g.vp["x"][0]) == (f"[({period})]", f"[(7, {period})]")


def with_attribute(kind, title, own="", default=""):
    """A GEXF file whose first node or edge has the value "x" under `title`."""
    first = f'{own}><attvalues><attvalue for="0" value="x"/></attvalues>'
    node, edge = (first if kind == other else ">" for other in ("node", "edge"))
    return gexf(
        f'<attributes class="{kind}"><attribute id="0" title="{title}" type="string">{default}'
        f'</attribute></attributes><nodes><node id="a" {node}</node><node id="b"/><node id="c"/>'
        f'</nodes><edges><edge source="a" target="b" {edge}</edge><edge source="b" target="c"/>'
        "</edges>"
    )


@pytest.mark.parametrize(
    ("kind", "title"),
    [*(("edge", t) for t in ("key", "id", "networkx_key", "source")), ("node", "label")],
)
def test_gexf_attributes_of_any_title(kind, title):
    g = read(with_attribute(kind, title))
    assert next(iter((g.vp if kind == "node" else g.ep)[title])) == "x"


@pytest.mark.parametrize(
    ("kind", "title"), [("edge", "id"), ("edge", "label"), ("node", "label"), ("node", "pid")]
)
def test_a_gexf_attribute_gives_way_to_the_field_of_its_title(kind, title):
    g = read(with_attribute(kind, title, f'{title}="b"'))
    maps = g.vp if kind == "node" else g.ep
    assert [next(iter(maps[key])) for key in (title, f"{title}_in_file")] == ["b", "x"]


@pytest.mark.parametrize("default", ["<default/>", "<default></default>"])
def test_an_empty_gexf_default_is_empty(default):
    g = read(with_attribute("node", "t", default=default))
    assert list(g.vp["t"]) == ["x", "", ""]


def test_a_gexf_weight_that_changes_is_reported():
    body = (
        '<attributes class="edge" mode="dynamic"><attribute id="weight" title="Weight" '
        f'type="float"/></attributes>{PAIR}<edges><edge source="a" target="b"><attvalues>'
        '<attvalue for="weight" value="5" start="1"/><attvalue for="weight" value="2" start="4"/>'
        "</attvalues></edge></edges>"
    )
    with pytest.warns(UserWarning, match="kept the last value of 'weight', which changes in time"):
        g = read(gexf(body), weights="weight")
    assert g.ep["weight"].a.tolist() == [2]


@pytest.mark.parametrize(
    ("clock", "starts"),
    [("double", ("10", "9", None)), ("date", ("2020-11-01", "2020-02-01", "2019-12-31"))],
)
def test_the_last_gexf_weight_is_the_last_in_time(clock, starts):
    times = [f'start="{start}"' if start else 'end="9"' for start in starts]
    given = "".join(f'<attvalue for="weight" value="{i}" {t}/>' for i, t in enumerate(times, 1))
    body = f'{PAIR}<edges><edge source="a" target="b"><attvalues>{given}</attvalues></edge></edges>'
    with pytest.warns(UserWarning, match="kept the last value"):
        g = read(gexf(body).replace("<graph", f'<graph timeformat="{clock}"'), weights="weight")
    assert g.ep["weight"].a.tolist() == [1]


def with_weights(attribute, mode, fixed, *values):
    """A GEXF file whose first edge has these `values`, and whose second has none."""
    key, title = attribute
    given = "".join(
        f'<attvalue for="{key}" value="{value}" start="{time}"/>'
        for time, value in enumerate(values)
    )
    return gexf(
        f'<attributes class="edge" mode="{mode}"><attribute id="{key}" title="{title}" '
        f'type="double"/></attributes>{PAIR}<edges><edge source="a" target="b" {fixed}>'
        f'<attvalues>{given}</attvalues></edge><edge source="a" target="b" {fixed}/></edges>'
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("attribute", [("0", "weight"), ("0", "Weight"), ("weight", "Gewicht")])
@pytest.mark.parametrize(("fixed", "other"), [("", 1), ('weight="3"', 3)])
@pytest.mark.parametrize("values", [[5], [5, 5], ["null", 5, "null"]])
def test_a_changing_gexf_weight_replaces_the_fixed_one(attribute, fixed, other, values):
    g = read(with_weights(attribute, "dynamic", fixed, *values), weights="weight", simplify=False)
    assert (g.ep["weight"].a.tolist(), sorted(g.ep.keys())) == ([5, other], ["id", "weight"])


@pytest.mark.parametrize("attribute", [("0", "weight"), ("weight", "Weight")])
def test_a_static_gexf_attribute_leaves_the_fixed_weight(attribute):
    g = read(with_weights(attribute, "static", 'weight="3"', 5), weights="weight", simplify=False)
    assert (g.ep["weight"].a.tolist(), g.ep["weight_in_file"].a[0]) == ([3, 3], 5)


def test_a_gexf_attribute_called_weight_in_another_case_gives_the_lengths():
    text = with_weights(("0", "Weight"), "static", "", 5)
    g = read(text.replace('<edge source="a" target="b" />', ""), weights="weight")
    assert g.ep["weight"].a.tolist() == [5]


@pytest.mark.parametrize(
    ("kind", "value"), [("double", "nan"), ("long", "nan"), ("boolean", "nan"), ("string", "null")]
)
def test_null_is_a_missing_value_in_gexf_unless_it_is_text(kind, value):
    nodes = "".join(
        f'<node id="{text}"><attvalues><attvalue for="0" value="{text}"/></attvalues></node>'
        for text in ("null", "1")
    )
    declared = f'<attributes class="node"><attribute id="0" title="x" type="{kind}"/></attributes>'
    g = read(gexf(f"{declared}<nodes>{nodes}</nodes>"))
    assert (str(g.vp["x"][0]), float(g.vp["x"][1]), g.vp["name"][0]) == (value, 1, "null")


@pytest.mark.parametrize("key", ["links", "edges"])
def test_node_link_json(key):
    graph = towns()
    nodes = [{"id": name, **data} for name, data in graph.nodes(data=True)]
    links = [{"source": u, "target": v, **data} for u, v, data in graph.edges(data=True)]
    check_towns(read(json.dumps({"nodes": nodes, key: links}), weights="km"))


@pytest.mark.parametrize(
    ("nodes", "link", "edge"),
    [
        ([{"name": "a"}, {"name": "b"}, {"name": "c"}], (2, 0), ("a", "c")),
        ([{"id": "a"}, {"id": "b"}, {"id": "c"}], (2, 0), ("a", "c")),
        ([{"id": 2}, {"id": 1}, {"id": 0}], (2, 1), ("1", "2")),
        ([{"id": [0, 0]}, {"id": [0, 1]}], ([0, 0], [0, 1]), ("(0, 0)", "(0, 1)")),
    ],
)
def test_ends_in_json_by_id_or_by_place(nodes, link, edge):
    links = [{"source": link[0], "target": link[1]}]
    assert edges(read(json.dumps({"nodes": nodes, "links": links}))) == {edge}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', "XML entity"),
        (gexf("<a>" * 1000), "line 2: nests deeper"),
        (gexf("")[:-4], "truncated or corrupt XML"),
        (gexf('<nodes><node id="a"/><node id="a"/></nodes>'), "a second node"),
        (gexf("<undeclared:size/>"), "is not valid GEXF: unbound prefix"),
        (gexf('<nodes><node id="a" start="soon"/></nodes>'), "'soon' is no double"),
        (with_attribute("node", "t").replace('for="0"', 'for="1"'), "'1' is not declared"),
        (gexf('<edges><edge source="a" target="b"/></edges>'), "'a', which is no node"),
        ('{"nodes": [{"id": 1}], "links": [', "line 1: truncated or corrupt JSON"),
        ('{"nodes": [1, 2], "links": [{"source": 1, "target": 0}]}', "'0', which is no node"),
        ('{"nodes": [1, "1"], "links": []}', "a second node has the id '1'"),
        ('{"nodes": [1], "links": [{"source": 1}]}', "lacks its source or its target"),
        ('{"a":' * 200 + "1" + "}" * 200, "JSON of another kind"),
        ("[" * 10**5, "nests deeper"),
    ],
    ids=lambda value: value[:20],
)
def test_faults(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def lgl(graph, weights):
    other = igraph.Graph.from_networkx(graph)
    other.vs["name"] = list(map(str, graph))
    other.es["w"] = [weights] * other.ecount()
    other.write_lgl("written", weights="w" if weights else None)
    return Path("written").read_text()


def metis(graph, code=""):
    before, after = "4 " * (code == "11"), " 3" * bool(code)
    rows = (before + " ".join(f"{w + 1}{after}" for w in graph[v]) for v in sorted(graph))
    return f"% made up\n{len(graph)} {graph.size()} {code}\n" + "\n".join(rows) + "\n"


def listing(graph):
    return "".join(f"{u} {v}\n" for u, v in graph.edges)


def tgf(graph, label=""):
    return "".join(f"{v}{label.format(v)}\n" for v in graph) + "#\n" + listing(graph)


def multiline(graph):
    return "\n".join(nx.generate_multiline_adjlist(graph))


FOREIGN = {
    "LGL": [lambda g: lgl(g, 0), lambda g: lgl(g, 1.5), lambda g: lgl(g, 2)],
    "METIS": [metis, lambda g: metis(g, "1"), lambda g: metis(g, "11")],
    "TGF": [tgf, lambda g: tgf(g, " town {}")],
    "TNTP": [lambda g: "<NUMBER OF NODES> 9\n<END OF METADATA>\n~ from to\n" + listing(g)],
    "multiline adjacency list": [multiline],
}


@pytest.mark.parametrize("name", FOREIGN)
@pytest.mark.parametrize(
    "graph", [CLUB, nx.cycle_graph(7), nx.gnm_random_graph(2500, 5000, seed=1)], ids=len
)
def test_formats_that_look_like_edge_lists_are_refused_by_name(name, graph):
    for write in FOREIGN[name]:
        with pytest.raises(ValueError, match=rf"{name}.*cannot be read; \w+"):
            read(write(graph))


@pytest.mark.parametrize(
    "content",
    [
        "# 1\n1 2\n2 3\n# 2\n3 4\n",
        "# first\n1 2\n2 3\n# second\n3 4\n",
        "1 2\n2 3\n#\n3 4\n",
        "2 1\n2 3\n3 4\n",
    ],
)
def test_edge_lists_that_look_like_those_formats(content):
    assert edges(read(content, "net.graph")) == pairs(["12", "23", "34"])
