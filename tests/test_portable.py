"""Files for other tools, read back with those tools."""

import gzip
import json
import math
import re
import warnings

import igraph
import networkx
import numpy as np
import pytest
from cases import graph, path
from graph_tool import GraphView, load_graph, value_types
from graph_tool.collection import data

from gt_cmp import OptionError, add_places, cmp_partition, read_network
from gt_cmp.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:One or more unknown entities")
both_formats = pytest.mark.parametrize("format", ["graphml", "gml"])

# A value of each type, and what should come back.
SCALARS = {
    "bool": True,
    "int16_t": -7,
    "int32_t": 2**31 - 1,
    "int64_t": 2**53,
    "double": 1e-8 / 3,
    "long double": 1e22,
    "string": 'a "b" & <c> \\',
}
VALUES = {name: (value, value) for name, value in SCALARS.items()}
VALUES |= {f"vector<{name}>": ([value], json.dumps([value])) for name, value in SCALARS.items()}
VALUES |= {"vector<bool>": ([True], "[1]"), "python::object": ({1: None}, "{1: None}")}


def by_networkx(file):
    """The attributes of the graph, and those of each vertex and edge."""
    if file.suffix == ".gml":
        g = networkx.read_gml(file)
        networkx.set_node_attributes(g, {name: name for name in g}, "label")
    else:
        g = networkx.read_graphml(file)
    return g.graph, list(g.nodes.values()), [values for _, _, values in g.edges(data=True)]


def by_igraph(file):
    g = igraph.read(str(file))
    own = {key: g[key] for key in g.attributes()}
    return own, [v.attributes() for v in g.vs], [e.attributes() for e in g.es]


both_readers = pytest.mark.parametrize("read", [by_networkx, by_igraph])


@pytest.fixture
def saved(tmp_path):
    def saved(g, format):
        partition = cmp_partition(g, 1, mass=1, weights=False)
        with warnings.catch_warnings(action="error"):
            partition.save(file := tmp_path / f"out.{format}", portable=True)
        return file

    return saved


def column(rows, key):
    return [row[key] for row in rows]


def named(names, key="name"):
    g = path(len(names))
    g.vp[key] = g.new_vp("string", vals=names)
    return g


def holding(value_type, value, key="x"):
    g = path(2)
    g.gp[key] = g.new_gp(value_type, value)
    g.vp[key], g.ep[key] = g.new_vp(value_type, [value] * 2), g.new_ep(value_type, [value])
    return g


@both_readers
@both_formats
@pytest.mark.parametrize("value_type", value_types())
def test_every_type_comes_back(saved, read, format, value_type):
    value, expected = VALUES[value_type]
    own, vertices, edges = read(saved(holding(value_type, value), format))
    assert column([own, *vertices, *edges], "x") == [expected] * 4


@both_readers
@both_formats
@pytest.mark.parametrize(
    "name", ["karate", "dolphins", "football", "celegansneural", "polbooks", "serengeti-foodweb"]
)
def test_a_network_of_the_collection_comes_back(tmp_path, read, format, name):
    g, file = data[name], tmp_path / f"out.{format}"
    keys = set(g.properties)
    partition = cmp_partition(g, 8)
    partition.save(file, portable=True)
    own, vertices, edges = read(file)
    captions = next((g.vp[key] for key in ("label", "name") if key in g.vp), g.vertex_index)
    assert column(vertices, "label") == list(map(str, captions))
    for key, values in (("cluster", partition.label), ("mass", partition.mass)):
        assert column(vertices, key) == list(values)
    assert column(vertices, "active") == list(partition.active)
    assert [[v["pos_0"], v["pos_1"]] for v in vertices] == list(map(list, g.vp["pos"]))
    assert len(edges) == g.num_edges()
    assert own["description"][:20] == g.gp["description"][:20]
    assert set(g.properties) == keys


@both_readers
@both_formats
def test_floats_keep_every_digit(saved, read, format):
    numbers = [1e-8, -1e16, 0.1 + 0.2, 1.7976931348623157e308, math.inf, -math.inf, math.nan]
    g = path(len(numbers))
    g.vp["x"] = g.new_vp("double", numbers)
    file = saved(g, format)
    np.testing.assert_array_equal(column(read(file)[1], "x"), numbers)
    assert 'attr.type="float"' not in file.read_text()


def test_graphml_has_the_spellings_that_java_reads(saved):
    numbers = [math.nan, -math.nan, math.inf, -math.inf, 1]
    g = path(5)
    g.vp["x"], g.vp["text"] = (
        g.new_vp("double", numbers),
        g.new_vp("string", ["1", "nan", "1", "nan", "1"]),
    )
    g.vp["pair"] = g.new_vp("vector<bool>", [[1, 0]] * 5)
    g.gp['a" attr.type="int'], g.ep["open"] = g.new_gp("bool", True), g.new_ep("bool")
    g.ep["open"].a = [0, 1, 2, 0]
    text = (file := saved(g, "graphml")).read_text()

    def spelled(name):
        key = re.search(rf'id="(\w+)" for="\w+" attr.name="{name}', text)[1]
        return " ".join(re.findall(f'key="{key}">(.*)<', text))

    assert spelled("x") == "NaN NaN Infinity -Infinity 1"
    assert spelled("open") == "false true true false"
    assert (spelled("a&"), spelled("pair_1")) == ("true", " ".join(["false"] * 5))
    assert (spelled("text"), spelled("cluster")) == ("1 nan 1 nan 1", "0 0 0 0 0")
    for again in read_network(file), load_graph(str(file)):
        np.testing.assert_array_equal(again.vp["x"].a, numbers)
        assert (list(again.ep["open"]), list(again.vp["active"])) == ([0, 1, 1, 0], [1] * 5)


@both_readers
@both_formats
@pytest.mark.filterwarnings("ignore:.*to the nearest junction")
def test_a_place_on_a_network_with_labels_is_captioned_by_its_name(saved, tmp_path, read, format):
    nodes = (f'node [ id {i} label "{name}" x {i} y 0 ]' for i, name in enumerate(["J1", "J2"]))
    (tmp_path / "roads.gml").write_text(f"graph [ {' '.join(nodes)} edge [ source 0 target 1 ] ]")
    (tmp_path / "towns.csv").write_text("name,x,y\nAyr,0.1,0\nTroon,0.9,0\n")
    roads = read_network(tmp_path / "roads.gml")
    g = add_places(roads, tmp_path / "towns.csv", position=("x", "y"))
    assert column(read(saved(g, format))[1], "label") == ["J1", "J2", "Ayr", "Troon"]
    assert list(g.vp["label"]) == ["J1", "J2", "", ""]


@both_formats
def test_odd_names_come_back(saved, format):
    names = ['"', "a\\", 'b\\"c', "&amp;", "<x>", "Cádiz 東京 🙂", "a\nb\r\nc\td", "# ] [", "7"]
    file = saved(named(names), format)
    assert column(by_networkx(file)[1], "label") == names
    again = read_network(file)
    assert list(again.vp["name"]) == names
    kept = len(names) if format == "graphml" else 5  # igraph decodes no numbers in GML.
    assert column(by_igraph(file)[1], "label")[:kept] == names[:kept]


@both_readers
def test_what_xml_forbids_is_spelled_out(saved, read):
    assert column(read(saved(named(["a\x01", "a\x02"]), "graphml"))[1], "name") == [
        r"a\x01", r"a\x02",
    ]  # fmt: skip


@both_readers
@both_formats
@pytest.mark.parametrize(
    "key",
    [
        *("km/h", "a b", "é", "2nd", "_x", "", '<"&>', "inf", "NAN", "id", "key", "source"),
        *("target", "directed", "multigraph", "node", "edge", "graph", "label", "cluster", "self"),
    ],
)
@pytest.mark.parametrize("repeats", [0, 1])
def test_no_key_costs_a_value(saved, read, format, key, repeats):
    g = holding("int", 77, key)
    if repeats:
        g.ep[key][g.add_edge(0, 1)] = 77
    own, vertices, edges = read(saved(g, format))
    assert [list(row.values()).count(77) for row in [own, *vertices, *edges]] == [1] * (4 + repeats)
    assert (column(vertices, "label"), column(vertices, "cluster")) == (["0", "1"], [0, 0])


def test_a_split_vector_takes_no_key_from_another(saved):
    g = holding("vector<int>", [1, 2, 3], "pos")
    g.vp["pos_1"] = g.new_vp("int", val=9)
    g.vp["ragged"] = g.new_vp("vector<int>", [[1, 2], []])
    vertices = by_networkx(saved(g, "graphml"))[1]
    assert [vertices[0][key] for key in ("pos_0", "pos_1_", "pos_2", "pos_1")] == [1, 2, 3, 9]
    assert column(vertices, "ragged") == ["[1, 2]", "[]"]


@both_formats
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("edges", [[(2, 1), (1, 2), (0, 0)], [(1, 0), (2, 0), (1, 0)], []])
def test_each_edge_keeps_its_ends_and_its_value(saved, format, directed, edges):
    g = graph(3, edges, directed)
    g.ep["place"] = g.edge_index.copy("int")
    file, ends = saved(g, format), tuple if directed else sorted
    ours = networkx.read_gml(file) if format == "gml" else networkx.read_graphml(file)
    theirs = igraph.read(str(file))
    assert ours.is_directed() == theirs.is_directed() == directed
    expected = dict(enumerate(map(ends, edges)))
    assert {i: ends([int(u[-1]), int(v[-1])]) for u, v, i in ours.edges(data="place")} == expected
    assert {e["place"]: ends(e.tuple) for e in theirs.es} == expected


@both_readers
def test_repeated_captions_get_numbers_in_gml_alone(saved, read):
    g = named(["a", "a", "a (1)", "b", "", ""], "label")
    assert column(read(saved(g, "gml"))[1], "label") == [
        "a (0)",
        "a (1) (1)",
        "a (1) (2)",
        "b",
        "4",
        "5",
    ]
    assert column(read(saved(g, "graphml"))[1][:4], "label") == ["a", "a", "a (1)", "b"]


@both_formats
def test_a_view_without_names_has_its_indices_for_captions(saved, format):
    view = GraphView(path(4), vfilt=np.array([0, 1, 0, 1], bool))
    assert column(by_networkx(saved(view, format))[1], "label") == ["1", "3"]


@both_readers
@both_formats
def test_a_graph_may_be_empty(saved, read, format):
    assert read(saved(graph(0), format))[1:] == ([], [])


def test_dot_and_compression(saved, tmp_path):
    with pytest.warns(UserWarning, match="six digits"):
        cmp_partition(data["dolphins"], 8).save(tmp_path / "out.dot", portable=True)
    again = read_network(tmp_path / "out.dot")
    assert sorted(again.vp["label"]) == sorted(data["dolphins"].vp["label"])
    assert {"cluster", "pos_0"} < set(again.vp.keys())
    assert gzip.decompress(saved(path(2), "gml.gz").read_bytes()).startswith(b"graph [")


@pytest.mark.parametrize(
    ("value_type", "value"),
    [*((name, value) for name, (value, _) in VALUES.items()), ("string", "\x01")],
)
def test_plain_graphml_warns_if_and_only_if_it_is_refused(tmp_path, value_type, value):
    with warnings.catch_warnings(record=True, action="always") as notes:
        cmp_partition(holding(value_type, value), 1).save(file := tmp_path / "out.graphml")
    try:
        by_networkx(file), by_igraph(file)
    except (KeyError, SyntaxError):
        assert [(n.message.args[0].advice, n.filename) for n in notes] == [
            ({"portable": True}, __file__)
        ]
    else:
        assert notes == []


def test_plain_gml_warns_and_gt_does_not(tmp_path):
    partition = cmp_partition(data["karate"], 1)
    with pytest.warns(UserWarning, match="six digits|portable=True") as notes:
        partition.save(tmp_path / "out.gml")
    assert len(notes) == 2
    with warnings.catch_warnings(action="error"):
        partition.save(tmp_path / "out.gt")
    with pytest.raises(OptionError, match=r"portable needs a \.graphml"):
        partition.save(tmp_path / "new.gt", portable=True)
    assert not (tmp_path / "new.gt").exists()


@both_formats
def test_the_command_names_the_flag_that_helps(tmp_path, capsys, format):
    file = tmp_path / f"d.{format}"
    line = ["clusters", "dolphins", "--k-a", "8", "-o", str(file)]
    assert main(line) == 0
    assert "pass --portable" in capsys.readouterr().err
    assert main([*line, "--portable"]) == 0
    assert capsys.readouterr().err == ""
    assert by_networkx(file)[1][0]["label"] == by_igraph(file)[1][0]["label"] == "Beak"


@pytest.mark.parametrize("output", [[], ["-o", "-"], ["-o", "d.csv"], ["-o", "d.gt"]])
def test_the_flag_needs_a_file_that_others_read(capsys, output):
    assert main(["clusters", "dolphins", "--k-a", "8", "--portable", *output]) == 2
    printed = capsys.readouterr()
    assert (printed.out, "--portable needs --output" in printed.err) == ("", True)
