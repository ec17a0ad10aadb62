"""Each case shows the use of a rule for a format or an archive that only a rare file needs."""

import bz2
import io
import json
import zipfile
from pathlib import Path

import pytest
from reading import edges, pairs, read

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

GRAPHML = '<graphml>{}<graph><node id="a">{}</node><node id="b">{}</node></graph></graphml>'
GEXF = '<gexf><graph>{}<nodes><node id="a">{}</node></nodes></graph></gexf>'


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def node_link(nodes, source, target):
    return json.dumps({"nodes": nodes, "links": [{"source": source, "target": target}]})


READ = {
    "JSON without ids": (node_link([{"x": 1}, {"x": 2}], 0, 1), ["01"]),
    "JSON whose names are too large for places": (
        node_link([{"name": 7}, {"name": 8}], 7, 8),
        ["78"],
    ),
    "dot with an unnamed subgraph": ("graph { a -- subgraph { b c } }", ["ab", "ac"]),
    "Pajek with a relation in each row": ("*Vertices 2\n*Edges\n1: 1 2\n", ["12"]),
    "Pajek with a title for its edges": ('*Vertices 2\n*Edges "ties"\n1 2\n', ["12"]),
    "Pajek with a cluster of vertices": (
        "*Vertices 2\n*Edges\n1 2\n*Cluster c\n*Vertices 1\n1\n",
        ["12"],
    ),
    "a comment twice is no LGL": ("# a\n1 2\n# a\n2 3\n", ["12", "23"]),
    "a lone # at the end is no TGF": ("1 2\n3 4\n#\n", ["12", "34"]),
    "names under two counts are no METIS": ("3 2\na b\nb 3\n", ["23", "ab", "b3"]),
    "zeros behind a stream": (
        bz2.compress(b"1 2\n") + bytes(3000) + bz2.compress(b"2 3\n"),
        ["12", "23"],
    ),
    "XML that only says UTF-16": (
        '<?xml version="1.0" encoding="UTF-16"?>'
        + GRAPHML.format("", "", "").replace("</graph>", '<edge source="a" target="b"/></graph>'),
        ["ab"],
    ),
}


@pytest.mark.parametrize(("content", "right"), READ.values(), ids=READ)
def test_it_is_read(content, right):
    assert edges(read(content)) == pairs(right)


BOOLEAN = '<attributes class="node"><attribute id="0" type="boolean"/></attributes>'
REFUSED = {
    "a Word document": (zipped({"[Content_Types].xml": "<a/>"}), "an office document"),
    "white space": (" \n\n", "is empty"),
    "UTF-8 that is cut off": ("a b\nb é".encode()[:-1], "truncated or corrupt"),
    "GEXF with two graphs": ("<gexf><graph/><graph/></gexf>", "must hold one <graph>"),
    "GEXF with no boolean": (
        GEXF.format(BOOLEAN, '<attvalues><attvalue for="0" value="maybe"/></attvalues>'),
        "'maybe' is no boolean",
    ),
    "GraphML without a graph": ("<graphml></graphml>", "has no <graph>"),
    "GML that closes too much": ("graph [ ] ]", "expected a key and value at ']'"),
    "JSON with some ids": (node_link([{"id": 1}, {"x": 2}], 0, 1), "a node has no id"),
    "JSON lines": ('{"a": 1}\n{"a": 2}\n', "a series of JSON documents"),
    "JSON with lists for links": ('{"nodes": [1], "links": [[1, 1]]}', "lacks its source"),
    "a vector": ("%%MatrixMarket vector coordinate real\n2 1\n1 1\n", "holds a vector"),
    "a matrix without sizes": ("%%MatrixMarket matrix coordinate real\n", "expected the numbers"),
    "a word for an index": (
        "%%MatrixMarket matrix coordinate\n2 2 1\n1 x\n",
        "'x' is not an index",
    ),
    "a first mode beyond the vertices": ("*Vertices 2 3\n*Edges\n", "needs the number of vertices"),
    "edges before vertices": ("*Network n\n*Edges\n1 2\n", "before any .Vertices"),
    "a long matrix": ("*Vertices 1\n*Matrix\n0 1\n", "'1' is no entry of the 1 by 1"),
}


@pytest.mark.parametrize(("content", "cause"), REFUSED.values(), ids=REFUSED)
def test_it_is_refused(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_integers_of_two_types_in_graphml():
    keys = "".join(
        f'<key id="{t}" for="node" attr.name="x" attr.type="{t}"/>' for t in ("int", "long")
    )
    g = read(GRAPHML.format(keys, '<data key="int">1</data>', f'<data key="long">{2**60}</data>'))
    assert g.vp["x"].a.tolist() == [1, 2**60]


def test_the_parents_of_a_gexf_node():
    g = read(GEXF.format("", '<parents><parent for="p"/><parent for="q"/></parents>'))
    assert g.vp["parents"][0] == "['p', 'q']"


def test_names_that_are_integers_become_text():
    g = read(node_link([{"id": "a", "name": 5}, {"id": "b", "name": 6}], "a", "b"))
    assert (list(g.vp["name"]), list(g.vp["name_in_file"])) == (["5", "6"], [5, 6])


def test_graph_properties_beside_a_format_that_has_its_own():
    with pytest.warns(UserWarning, match=r"left out gprops\.csv"):
        read(zipped({"net.dot": "graph { a -- b }", "gprops.csv": "# prop_name, value\na,b\n"}))


def test_an_archive_of_nodes_may_call_its_table_anything():
    Path("towns.zip").write_bytes(zipped({"towns.csv": "id,people\n1,5\n2,6\n"}))
    g = read("1 2\n", nodes="towns.zip")
    assert g.vp["people"].a.tolist() == [5, 6]


def test_key_serves_the_nodes_of_an_archive():
    archive = zipped({"edges.csv": "1 2\n", "nodes.csv": "id,code,people\n1,2,5\n2,1,6\n"})
    g = read(archive, key="code")
    assert dict(zip(g.vp["name"], g.vp["people"], strict=True)) == {"2": 5, "1": 6}
