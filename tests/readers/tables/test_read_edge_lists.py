"""Edge lists: every spelling of one network gives that network, or a message with the way out."""

import io
import tracemalloc
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import FIRST_TWO, edges, read

from gt_cmp import OptionError, read_network
from gt_cmp.readers.tables import _table

pytestmark = pytest.mark.filterwarnings("error::UserWarning", f"ignore:{FIRST_TWO}")

NUMBERS = {("1", "2"), ("2", "30"), ("30", "4")}
NAMES = {("Ann", "Zoë"), ("Bo", "Zoë"), ("Bo", "Cy")}


@pytest.mark.parametrize(
    "content",
    [
        "1,2\n2,30\n30,4\n",
        "1;2\r\n2;30\r\n30;4",
        "1\t2\r2\t30\r30\t4\r",
        "1|2\r\r\n2|30\r\r\n30|4\r\r\n\x1a",
        "  1   2\n  2\t30 \n 30 \t 4\n",
        "1\t\t2\n2\t\t30\n30\t\t4\n",
        "1, 2\n\n2, 30\n , \n30, 4\n,\n",
        '"1","2"\n"2" , "30"\n"30","4" \n',
        "1,2,\n2,30,\n30,4\n",
        ",,\n,1,2\n,2,30\n,30,4\n",
        "# it's 5\" wide, really\n1 2\n% more\n2 30 # a remark\n#3 7\n30 4\n",
        pytest.param(
            "".join(f"{row}{',' * 500}\n" for row in ("a,b", "1,2", "2,30", "30,4")), id="pad"
        ),
        "sep=;\n1;2\n2;30\n30;4\n",
        "u v\n1 2\n2 30\n30 4\n",
        "person,friend,weight\n1,2,1\n2,30,1\n30,4,1\n",
        "2019,TARGET ,Source\n7,2,1\n7,30,2\n7,4,30\n",
        "when;To Node;From Node\n7;2;1\n7;30;2\n7;4;30\n",
        "score node1 node2\n7 1 2\n7 2 30\n7 30 4\n",
        "# id, source, target\n7,1,2\n8,2,30\n9,30,4\n",
        "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t30\n30\t4\n",
        "% sym unweighted\n% 3 4 4\n1 2 \n2 30 \n30 4 \n",
        ",0,1\n0,1,2\n1,2,30\n2,30,4\n",
        '"a" "b"\n"1" 1 2\n"2" 2 30\n"3" 30 4\n',
        "from,to\n1,2\n\ufefffrom,to\n2,30\n30,4\n",
        "1 2 0,5\n2 30 1,5\n30 4 2,5\n",
        "1,2,a;b\n2,30,c;d\n30,4,e;f\n",
        "1 2 {}\n2 30 {'a': 1, 'b': 'x y'}\n30 4 {}\n",
    ],
)
def test_spellings_of_a_numbered_network(content):
    g = read(content)
    assert edges(g) == NUMBERS
    assert list(g.vp["name"]) == ["1", "2", "4", "30"]
    assert not g.is_directed()


@pytest.mark.parametrize(
    "content",
    [
        "Ann,Zoë\nZoë,Bo\nBo,Cy\n",
        "Ann Zoë\nZoë Bo\nBo Cy\n",
        "Ann,Zoe\u0308\nZoë,Bo\nBo,Cy\n",
        "from,to\nAnn,Zoë\nZoë,Bo\nBo,Cy\n",
        "Gene A\tGene B\nAnn\tZoë\nZoë\tBo\nBo\tCy\n",
        "who,whom,weight\nAnn,Zoë,1\nZoë,Bo,2\nBo,Cy,3\n",
        "Ann;Zoë;0,5\nZoë;Bo;1,5\nBo;Cy;2,5\n",
        "Ann Zoë 0,5\nZoë Bo 1,5\nBo Cy 2,5\n",
        'Note,Source,Target\n"two\n# lines",Ann,Zoë\n"a ""b"", c",Zoë,Bo\n,Bo,Cy\n',
        ",,who,whom,weight\n,,Ann,Zoë,1\n,,Zoë,Bo,2\n,,Bo,Cy,3\n",
        "#source,target\nAnn,Zoë\nZoë,Bo\nBo,Cy\n",
    ],
)
def test_spellings_of_a_named_network(content):
    g = read(content)
    assert edges(g) == NAMES
    assert list(g.vp["name"]) == ["Ann", "Zoë", "Bo", "Cy"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("My network\n\n1,2\n2,30\n30,4\n", NUMBERS),
        ("Links from A to B\n1 2\n2 30\n30 4\n", NUMBERS),
        ("Friends, 2020\na,b\n1,2\n2,30\n30,4\n", NUMBERS),
        ("Friends;\nExported by;Al\n;\nSource;Target\nAnn;Zoë\nZoë;Bo\nBo;Cy\n", NAMES),
        ("Who knows whom here\nAnn Zoë\nZoë Bo\nBo Cy\n", NAMES),
    ],
)
def test_titles_are_skipped_aloud(content, expected):
    with pytest.warns(UserWarning, match="title rows?, from line 1"):
        assert edges(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("New York,Los Angeles\nLos Angeles,El Paso\n", ["New York", "Los Angeles"]),
        ("Curie, M\tBohr, N\nBohr, N\tBorn, M\n", ["Curie, M", "Bohr, N"]),
        ("Curie, M;Bohr, N\nBohr, N;Born, M\n", ["Curie, M", "Bohr, N"]),
        ('"New York" "Los Angeles"\n"Los Angeles" Reno\n', ["New York", "Los Angeles"]),
        ("007,010\n010,020\n", ["007", "010"]),
        (f"{10**30},{10**30 + 1}\n{10**30 + 1},{10**31}\n", [str(10**30), str(10**30 + 1)]),
        ("1.1,1.10\n1.10,1.2\n", ["1.1", "1.10"]),
    ],
)
def test_names_stay_as_written(content, first):
    g = read(content)
    assert list(g.vp["name"])[:2] == first
    assert g.num_vertices() == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    assert edges(read("Source\tTarget\r\nAnn\tZoë\r\nZoë\tBo\r\nBo\tCy".encode(encoding))) == NAMES


def test_a_code_page_is_never_assumed_silently():
    with pytest.warns(UserWarning, match="Windows-1252.*'Ann,Zoë' on line 1.*encoding"):
        assert edges(read("Ann,Zoë\nZoë,Bo\nBo,Cy\n".encode("cp1252"))) == NAMES
    g = read("Аня,Юля\nЮля,Ия\n".encode("cp1251"), encoding="cp1251")
    assert list(g.vp["name"]) == ["Аня", "Юля", "Ия"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ": is empty"),
        pytest.param("1," * 30_000, ", line 1: has 30001 fields; the limit", id="wide"),
        ("# nothing\n", ": has no edges"),
        ("1,2\n2,3\n3", ", line 3: '3' has 1 field where 2 are expected"),
        ("5\n1 2\n2 3\n", ", line 1: '5' has 1 field"),
        ("1 2 5\n\n# c\n2 3\n3 4 5\n", ", line 4: '2 3' has 2 fields where 3"),
        ("from,to\na,b\nCurie, M,b\n", ", line 3: .* 3 fields where 2 .* needs quotes"),
        ('from,to,note\na,b,"x\ny"\nb,,z\n', ", line 4: one end of the edge is empty"),
        ('from,to\na,b\nb,"c\nc\n', ", line 3: a quote opens and never closes"),
        ("1,2\n2,3\n\0\0\0", ", line 3: has a zero byte"),
        ("from,to\né,ü\nü,".encode() + b"\xe9\n", ", line 3: byte 0xe9"),
        ("a,b\nb,c".encode("utf-16")[:-1], ", line 2: .*truncated"),
        ("1,2\n#N/A,3\n2,3\n", ", line 2: has the spreadsheet error '#N/A'"),
        ("1,2\n2,1.23457E+11\n", ", line 2: a spreadsheet has rounded"),
        ("1,2\n2,9007199254740994.0\n", ", line 2: .* float too large to be exact"),
        ("1,2\n2,1.2345678901234568e+17\n", ", line 2: .* float too large to be exact"),
        ("1,2\n2,-1.2345678901234568e+17\n", ", line 2: .* float too large to be exact"),
        ("source,weight\n1,2\n2,3\n", ": cannot tell which"),
        ("% bip\n% 3 2 2\n1 1\n2 2\n", ", line 2: declares 3 edges, but there are 2"),
        ("# Nodes: 2 Edges: 2\n1 2\n2 3\n", ", line 1: declares 2 vertices, but there are 3"),
        ("a b {}\nb c {'weight': 1", ", line 2: .* is not a whole dictionary"),
        ("a b {}\nb c d {}\n", ", line 2: .* has 4 fields where 3"),
    ],
)
def test_faults_give_file_line_and_cause(content, message):
    with pytest.raises(ValueError, match=rf"\Anet{message}[^\n]*\Z"):
        read(content)


@pytest.mark.parametrize(
    ("content", "message", "vertices"),
    [
        ("1,2.0\n2,3.0\n1e+05,1.0\n100000,3\n", "as integers", 4),
        ("1.000000000000000000e+00 1.200000000000000000e+01\n12 3\n", "as integers", 3),
        ("1;3.000\n3;1\n", "'3.000' on line 1 .* no integer", 3),
        ("7,1\n007,1\n", "'007' on line 2 .* spelling of '7'", 3),
        ("Bob,Al\nAl,BOB\n", "'BOB' on line 2 .* spelling of 'Bob'", 3),
        ("O'Day,Al\nAl,O\u2019Day\n", "line 2 .* another spelling", 3),
        ("Al B,Cy\nCy,Al\xa0B\n", "line 2 .* another spelling", 3),
        ("a,b\nb,NA\n", "'NA' on line 2 .* missing", 3),
        ("1,2\n2,3\nTotal,2\n", "'Total' on line 3", 4),
        ("# Nodes: 9 Edges: 1\n1 2\n", "declares 9 vertices", 2),
        ("Source,Target\n", "no edges", 0),
        ("0,1\n11,12\n12,13\n", "'0,1' on line 1 for an edge.*header=True", 5),
        ("0,1,2\n11,12,1\n12,13,2\n", "'0,1,2' on line 1 for an edge", 5),
        ("day,from,to\nMo,1,2\nTu,2,3\nTotal,3,5\n", "the row 'Total' on line 4 for an edge", 4),
        ("Details,Values,\n7,1,2\n8,2,3\n", "for the ends and not", 4),
        ("1 2\n3 4\n5 6\n", "no two of its edges meet", 6),
        ("from\tto\nab\tcd;ef\nab\tgh\n", "'cd;ef' on line 2 .* holds a delimiter", 3),
        ('from,to\nab,"[cd, 7]"\nab,gh\n', "on line 2 .* holds a delimiter", 3),
        ("from,to\nf(a,b)\nf(a,c)\n", r"'f\(a' on line 2 .* half a bracket", 3),
        ('"1 2"\n"2 3"\n', "quotes around its rows", 3),
        ('"from,to"\n"a,""b,c"""\n', "quotes around its rows", 2),
    ],
)
def test_doubtful_content_is_reported(content, message, vertices):
    with pytest.warns(UserWarning, match=message):
        assert read(content).num_vertices() == vertices


def test_loops_and_repeats_are_counted_in_one_warning():
    content = "1 2\n2 1\n3 3\n3 3\n1 2\n2 4\n"
    Path("net").write_text(content)
    with pytest.warns(UserWarning, match="2 loops and 2 repeated edges") as caught:
        g = read_network("net")
    assert [warning.filename for warning in caught] == [__file__]
    assert (g.num_vertices(), g.num_edges()) == (4, 2)
    assert (g.gp["dropped_loops"], g.gp["dropped_repeats"]) == (2, 2)
    g = read(content, simplify=False)
    assert (g.num_edges(), g.gp["dropped_loops"], g.gp["dropped_repeats"]) == (6, 0, 0)


def test_snap_may_count_both_directions_as_one():
    with pytest.warns(UserWarning, match="2 repeated"):
        assert read("# Nodes: 3 Edges: 2\n1 2\n2 1\n2 3\n3 2\n").num_edges() == 2


def test_the_shortest_repeat_stays_with_its_own_properties():
    with pytest.warns(UserWarning, match="shortest"):
        g = read("from,to,km,road\na,b,5,old\nb,a,2,new\nb,b,0,none\nb,c,1,x\n", weights="km")
    assert g.ep["weight"].a.tolist() == [2, 1]
    assert list(g.ep["road"]) == ["new", "x"]


def test_columns_become_typed_properties_and_none_is_overwritten():
    g = read("from,to,weight,km,zip,x,x\na,b,7,1.5,01,,p\nb,c,8,2,02,3,q\n", weights=4)
    assert {name: list(values) for name, values in g.ep.items() if name != "x"} == {
        "weight": [1.5, 2],
        "weight_in_file": [7, 8],
        "km": [1.5, 2],
        "zip": ["01", "02"],
        "x_2": ["p", "q"],
    }
    np.testing.assert_array_equal(g.ep["x"].a, [np.nan, 3])


@pytest.mark.parametrize(
    ("first", "second", "decimal", "lengths"),
    [
        ("1,5", "2", None, [1.5, 2]),
        ("1,234", "0,500", None, [1.234, 0.5]),
        ("1.234,5", "2.000", None, [1234.5, 2000]),
        ("1,234.5", "2,000", None, [1234.5, 2000]),
        ("1\xa0234,5", "1e-3", None, [1234.5, 0.001]),
        ("1,234", "2", ",", [1.234, 2]),
        ("1,234", "2", ".", [1234, 2]),
    ],
)
def test_decimal_marks(first, second, decimal, lengths):
    g = read(f"1;2;{first}\n2;3;{second}\n", weights=3, decimal=decimal)
    assert g.ep["weight"].a.tolist() == lengths


@pytest.mark.parametrize(
    ("value", "weights", "message"),
    [
        *((value, "w", "line 3: .*positive, finite") for value in ("-1", "", "inf", "1_0")),
        ("1,234", "w", "line 3: .*decimal=','"),
        ("1", "km", "no column 'km'; the columns are 'from', 'to', 'w'"),
        ("1", 4, "no column 4"),
        ("1", 2, "is an end"),
    ],
)
def test_bad_lengths(value, weights, message):
    with pytest.raises(ValueError, match=message):
        read(f"from;to;w\na;b;1\nb;c;{value}\n", weights=weights)


def test_lengths_of_zero():
    g = read("u,v,length\n1,2,0.0\n2,3,-0\n3,4,2\n", weights="length")
    assert g.ep["weight"].a.tolist() == [0, 0, 2]
    assert not np.signbit(g.ep["weight"].a).any()


@pytest.mark.parametrize("top", ["", "user_id,item_id\n", "# Nodes: 2 Edges: 3\n"])
def test_two_columns_kept_apart(top):
    g = read(top + "1,1\n1,2\n2,2\n", bipartite=True)
    assert edges(g) == {("left:1", "right:1"), ("left:1", "right:2"), ("left:2", "right:2")}
    assert g.vp["side"].a.tolist() == [0, 0, 1, 1]


def test_konect_sides_have_their_own_ids():
    g = read("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n", "out.demo")
    assert edges(g) == {("left:1", "right:1"), ("left:1", "right:2"), ("left:2", "right:2")}
    assert g.vp["side"].a.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_what_networkx_writes(delimiter):
    graph = nx.grid_2d_graph(2, 3)
    nx.write_edgelist(graph, "bare.txt", delimiter=delimiter, data=False)
    expected = {tuple(sorted(map(str, edge))) for edge in graph.edges}
    assert edges(read_network("bare.txt")) == expected
    graph = nx.Graph([("a", "b", {"weight": np.float64(0.5), "by": "x, {y}"})])
    graph.add_edge("b", "c", weight=2)
    nx.write_edgelist(graph, "data.txt", delimiter=delimiter)
    g = read_network("data.txt", weights="weight")
    assert (g.ep["weight"].a.tolist(), list(g.ep["by"])) == ([0.5, 2], ["x, {y}", ""])


@pytest.mark.parametrize("top", ["", "from\tto\tkind\n"])
@pytest.mark.parametrize("names", ["1 2 3 4", "Al Bo Cy Di"])
def test_rows_of_any_length_if_the_columns_are_given(top, names):
    a, b, c, d = names.split()
    rows = [[a, b, "rt", "#x", "#y"], [c, d], [c, b, "rt", "#x"], [d, a, "rt", "#z"], [a, c, "rt"]]
    content = top + "".join("\t".join(row) + "\n" for row in rows)
    with pytest.warns(UserWarning, match=r"\Anet: filled or cut \d rows to \d fields[^;]*$"):
        g = read(content, columns=(1, 2))
    assert edges(g) == {tuple(sorted(row[:2])) for row in rows}
    assert sorted(g.ep["kind" if top else "column3"]) == ["", "rt", "rt", "rt", "rt"]
    with pytest.raises(ValueError, match="has 1 field"):
        read(content + a, columns=(1, 2))


@pytest.mark.parametrize(
    "write",
    [
        lambda ends: pd.DataFrame(ends).to_csv(sep=" ", index=False, header=False),
        lambda ends: pd.DataFrame(ends, dtype=float).to_csv(index=False),
        lambda ends: pd.DataFrame(ends, ["source", "target"]).to_csv(),
        lambda ends: pd.DataFrame(ends).to_csv(),
        lambda ends: pd.DataFrame(ends).add_prefix("column_").to_csv(index=False),
    ],
)
@pytest.mark.parametrize(
    "graph", [nx.path_graph(3).to_directed(), nx.star_graph(9), nx.path_graph(21_000)], ids=len
)
def test_two_rows_of_ends_are_refused(write, graph):
    with pytest.raises(ValueError, match="transpose"):
        read(write(np.array(graph.edges).T))


def test_two_edges_with_many_columns():
    assert edges(read("1 2 5 6 7\n2 3 5 6 8\n", columns=(1, 2))) == {("1", "2"), ("2", "3")}
    with pytest.warns(UserWarning, match="if its two rows are the ends, transpose"):
        assert edges(read("1 2 5\n2 3 6\n")) == {("1", "2"), ("2", "3")}


def test_networkx_attributes_are_not_evaluated():
    g = read("a b {'x': open('marker', 'w'), 'weight': np.float64(2.5)}\n", weights="weight")
    assert g.ep["weight"].a.tolist() == [2.5]
    assert not Path("marker").exists()


@pytest.mark.parametrize("labels", [["source", "target"], ["x", "y"], None])
def test_what_pandas_writes(labels):
    pd.DataFrame([["Ann", "Zoë"], ["Zoë", "Bo"], ["Bo", "Cy"]], columns=labels).to_csv("net.csv")
    assert edges(read_network("net.csv")) == NAMES


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n2 30\n30 4\n")))
    assert edges(read_network("-")) == NUMBERS
    with pytest.raises(ValueError, match="standard input: is empty"):
        read_network("-")


def test_large_ids_take_no_more_memory():
    def peak(offset):
        tracemalloc.start()
        g = read("".join(f"{offset + i} {offset + i + 1}\n" for i in range(6)))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert list(g.vp["name"]) == [str(offset + i) for i in range(7)]
        return most

    small = peak(1)
    assert peak(10**12) < small + 100_000


def test_line_numbers_hold_far_into_a_file():
    body = "".join(f"{i},{i + 1},2\n" + "\n# c\n" * (i % 1000 == 0) for i in range(60_000))
    for last, message in (("7,9,-1\n", "positive"), ("7\n", "cut short")):
        with pytest.raises(ValueError, match=f"line 60121: .*{message}"):
            read(body + last, weights=3)


def test_numpy_and_csv_agree(monkeypatch):
    warnings.simplefilter("ignore", UserWarning)

    def outcome(content):
        try:
            g = read(content, columns=(1, 2), header=False, simplify=False)
        except ValueError as error:
            return str(error)
        return g.get_edges().tolist(), {
            k: repr(list(p)) for k, p in g.properties.items() if k[0] != "g"
        }

    def spy(*arguments):
        used.append(found := fast(*arguments))
        return found

    fast, used = _table.read_integer_ids, []
    rng = np.random.default_rng(5)
    odd = ["", " 3", "07", "+1", "-0", "-4", "1.5", "1e3", "x", "#", "%", "9" * 19, '"2"', "0.05"]
    for _ in range(300):
        cells = rng.integers(0, 12, (5, rng.integers(2, 5))).astype(str).tolist()
        for _ in range(rng.integers(3)):
            cells[rng.integers(5)][rng.integers(len(cells[0]))] = odd[rng.integers(len(odd))]
        delimiter = ",; \t"[rng.integers(4)]
        content = "".join(delimiter.join(row) + "\n" * rng.integers(1, 3) for row in cells)
        monkeypatch.setattr(_table, "read_integer_ids", spy)
        with_numpy = outcome(content)
        monkeypatch.setattr(_table, "read_integer_ids", lambda *_: None)
        assert with_numpy == outcome(content), content
    assert 100 < sum(map(bool, used)) < 290


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"format": "xls"}, ValueError),
        ({"weights": 0}, ValueError),
        ({"weights": True}, TypeError),
        ({"columns": "ab"}, TypeError),
        ({"header": 0}, TypeError),
        ({"simplify": "no"}, TypeError),
        ({"delimiter": "::"}, ValueError),
        ({"decimal": ";"}, ValueError),
        ({"encoding": "hex"}, ValueError),
        ({"columns": (2, "2")}, ValueError),
        ({"header": True, "format": "gml"}, ValueError),
        ({"bipartite": 1}, TypeError),
        ({"nodes": ["a"]}, TypeError),
    ],
)
def test_options_are_checked_before_the_file_is_opened(options, error):
    option = next(iter(options))
    with pytest.raises(OptionError if error is ValueError else error) as caught:
        read_network("missing.csv", **options)
    assert caught.value.args[0].spelled(lambda name: f"--{name}").startswith(f"--{option} ")
