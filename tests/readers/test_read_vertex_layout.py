"""The header, the footer and the ids of a table of vertices, and what overrules each guess."""

import warnings
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from reading import read

import gt_cmp

CODES = "from,to\nK1,K2\nK2,K3\n"
NAMES = "from,to\nAyr,Troon\nTroon,Oban\n"
NUMBERS = "from,to\n1,2\n2,3\n"


def heard(call, *arguments, **options):
    """The values of each vertex by its name, and the one warning or ""."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        g = call(*arguments, **options)
    columns = [name for name in g.vp if name != "name"]
    found = {g.vp["name"][v]: {name: g.vp[name][v] for name in columns} for v in g.vertices()}
    return found, caught[0].message.args[0] if caught else ""


def saved(table):
    if not isinstance(table, str):
        return table
    Path("towns").write_text(table, encoding="utf-8")
    return "towns"


def as_nodes(table, edges, **options):
    return heard(read, edges, nodes=saved(table), **options)


def as_places(table, edges, **options):
    return heard(gt_cmp.add_places, read(edges), saved(table), **options)


both_joins = pytest.mark.parametrize("join", [as_nodes, as_places])


def column(found, name):
    return [values[name] for _, values in sorted(found.items())]


@both_joins
@pytest.mark.parametrize("headings", ["2030,2100", "202311,202312", "15,65", "0.25,0.5", "7,7"])
@pytest.mark.parametrize("first", ["parish", "Ort", ""])
def test_numbers_in_a_heading_are_ordinary(join, first, headings):
    found, _ = join(f"{first},{headings}\nK1,40,7000\nK2,9,80\nK3,300,9\n", CODES)
    assert column(found, headings.split(",")[0]) == [40, 9, 300]


@both_joins
def test_a_first_vertex_without_edges_may_look_like_a_header(join):
    table = "Wick,15,65\nAyr,40,70\nTroon,9,80\nOban,30,9\n"
    found, said = join(table, NAMES)
    assert (sorted(found), said.advice["key"]) == (["Ayr", "Oban", "Troon"], "column1")
    assert column(join(table, NAMES, key="column1")[0], "column2") == [40, 30, 9, 15]


@both_joins
@pytest.mark.parametrize(
    ("table", "edges", "first"),
    [
        ("K9,15\nK1,40\nK2,9\nK3,30\n", CODES, "K9"),
        ("9,15\n1,40\n2,9\n3,30\n", NUMBERS, "9"),
        ("Wick,0.5\nAyr,4.5\nTroon,9\nOban,3\n", NAMES, "Wick"),
        ("Wick,port\nAyr,port\nTroon,spa\nOban,isle\n", NAMES, "Wick"),
    ],
)
def test_a_first_row_that_is_like_the_others_is_data(join, table, edges, first):
    found, said = join(table, edges)
    assert (first in found, said.advice["key"]) == (True, first)
    assert len(join(table, edges, key=first)[0]) == 3


@both_joins
def test_the_default_labels_of_pandas(join):
    table = pd.DataFrame([[40, 3], [9, 1], [30, 2]]).to_csv(index=False)
    assert column(join(table, NUMBERS, key="1")[0], "0") == [9, 30, 40]


def test_an_error_names_the_other_reading_too():
    with pytest.raises(ValueError, match="a second time") as caught:
        as_nodes("0,1\n0,40\n1,9\n", "from,to\n0,1\n")
    assert caught.value.args[0].advice == {"key": "0"}
    assert column(as_nodes("0,1\n0,1\n1,9\n", "from,to\n0,1\n", key="0")[0], "1") == [1, 9]


@both_joins
@pytest.mark.parametrize("key", [2, "2", "column2"])
def test_a_key_may_count_the_columns(join, key):
    found, _ = join("people,fips\n40,2\n9,1\n30,3\n", NUMBERS, key=key)
    assert column(found, "people") == [9, 40, 30]
    assert column(join("40,2\n9,1\n30,3\n", NUMBERS, key=key)[0], "column1") == [9, 40, 30]


@both_joins
@pytest.mark.parametrize(
    "top",
    [
        "Table 2\nHomes by parish;;\n;Count;Count\n;2010;2020\n",
        "Ort;Homes;\n;2010;2020\n",
        "Ort;Homes;Homes\nKey;2010;2020\n",
        "Homes; by parish\nparish;2010;2020\n",
        "# made up\n#parish;2010;2020\n",
    ],
)
def test_the_last_of_several_header_rows_names_the_columns(join, top):
    found, said = join(top + "K1;4000;4100\nK2;900;950\nK3;30;31\n", CODES)
    assert (sorted(found), column(found, "2020")) == (["K1", "K2", "K3"], [4100, 950, 31])
    assert ("title row" in said and "key" in said) or top.startswith("#")


@both_joins
def test_a_heading_as_key_overrules_a_second_header_row(join):
    table = "parish,homes\nWick,unknown\nAyr,4\nTroon,9\nOban,3\n"
    found, said = join(table, NAMES)
    assert ("Wick" in found, said.advice["key"]) == (False, "parish")
    assert join(table, NAMES, key="parish")[0]["Wick"]["homes"] == "unknown"


def test_position_tells_the_header_whatever_else_is_a_number():
    roads = read(NAMES, nodes=saved("id,x,y\nAyr,0,0\nTroon,1,0\nOban,2,0\n"))
    table = saved("Homes\nOrt,x,y,10,20,30,40\nWick,2,1,10,20,30,41\n")
    found, said = heard(gt_cmp.add_places, roads, table, position=("x", "y"))
    assert (found["Wick"]["40"], "skipped 1 title row" in said) == (41, True)


BODY = "id,homes,area\nAyr,40,7\nTroon,9,8\nOban,30,9\n"


@both_joins
@pytest.mark.parametrize(
    "footer",
    [
        "Registrar",
        "\nSource: the registrar,,\n\n",
        "_____,,\nRegistrar,,\n",
        "Provisional figures,,\n",
        "Data from the General Register Office,,\n",
        '"Rounded, so that they\nmay not add up"\n# a comment\n2020\n',
    ],
)
def test_a_footer_is_left_out_with_a_note(join, footer):
    found, said = join(BODY + footer, NAMES)
    assert (column(found, "homes"), "left out a footer" in said) == ([40, 30, 9], True)


@both_joins
@pytest.mark.parametrize("name", ["K4", "New Lanark", "Bridge of Allan"])
@pytest.mark.parametrize("footer", ["", "Registrar\n"])
def test_a_last_row_with_empty_values_is_a_vertex(join, name, footer):
    found, said = join(f"{BODY}{name},,\n{footer}", NAMES)
    assert (set(found), "footer" in said) == ({"Ayr", "Troon", "Oban", name}, bool(footer))


def test_the_end_of_a_quoted_field_is_no_footer_and_no_comment():
    found, said = as_nodes('id,say\nAyr,a\nTroon,"b\n#1,x"\nOban,"a port\nin the west"\n', NAMES)
    assert (column(found, "say"), said) == (["a", "a port\nin the west", "b\n#1,x"], "")


def test_a_delimiter_at_the_end_of_each_row_shifts_no_heading():
    found, _ = as_nodes("id,homes\nAyr,40,\nTroon,9,\nOban,30,\n", NAMES)
    assert column(found, "homes") == [40, 30, 9]


def test_one_column_in_which_some_names_have_spaces():
    found, _ = as_nodes("town\nAyr\nTroon\nOban\nNew Lanark\n", NAMES)
    assert list(found) == ["Ayr", "Troon", "Oban", "New Lanark"]


def read_by_pandas(table):
    return pd.read_csv(saved(table))


def read_with_index(table):
    return pd.read_csv(saved(table), index_col=0)


@pytest.mark.parametrize("form", [str, read_by_pandas, read_with_index])
@pytest.mark.parametrize(
    ("headings", "homes"),
    [
        ("homes,rank", [10, 20, 30]),
        ("homes,id", [30, 20, 10]),
        ("homes,node", [30, 20, 10]),
        ("homes,station", [30, 20, 10]),
        ("fips,homes", [30, 20, 10]),
    ],
)
def test_what_beats_an_unheaded_index(form, headings, homes):
    rows = [(1, 10, 3), (2, 20, 2), (3, 30, 1)]
    if headings.startswith("fips"):
        rows = [(index, id, count) for index, count, id in rows]
    table = f",{headings}\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    assert column(as_nodes(form(table), NUMBERS)[0], "homes") == homes


def test_an_index_that_lacks_a_vertex_beats_nothing():
    found, _ = as_nodes(",homes,fips\n0,10,3\n1,20,2\n2,30,1\n", NUMBERS)
    assert column(found, "homes") == [30, 20, 10]


@both_joins
def test_the_column_that_lost_is_named_and_can_be_chosen(join):
    table = ",people,rank\n1,10,3\n2,20,2\n3,30,1\n"
    found, said = join(table, NUMBERS)
    assert (column(found, "people"), said.advice) == ([10, 20, 30], {"key": "rank"})
    assert column(join(table, NUMBERS, key="rank")[0], "people") == [30, 20, 10]
    assert column(join(table, NUMBERS, key="column1")[0], "people") == [10, 20, 30]


def test_the_one_column_beside_an_index_is_not_taken_for_ids():
    found, _ = as_places(",Einwohner\n3,1\n1,2\n", NUMBERS)
    assert column(found, "Einwohner") == [2, 0, 1]


@pytest.mark.parametrize("edges", [NAMES, "graph { Ayr -- Troon -- Oban }"])
@pytest.mark.parametrize(
    "frame", [pd.DataFrame, pl.DataFrame, lambda columns: pd.DataFrame(columns).set_index("town")]
)
def test_nodes_may_be_a_data_frame(frame, edges):
    columns = {
        "town": ["Oban", "Wick", "Ayr", "Troon"],
        "homes": [3, 1, 4, 9],
        "isle": list("yyxx"),
    }
    found, said = as_nodes(frame(columns), edges)
    assert (column(found, "homes"), column(found, "isle"), said) == ([4, 3, 9, 1], list("xyxy"), "")


def test_faults_of_the_arguments():
    with pytest.raises(TypeError, match=r"nodes must be a path, or a data frame.*to_frame"):
        read(NAMES, nodes=pd.Series([1]))
    with pytest.raises(gt_cmp.OptionError, match="key names a column of nodes, which is missing"):
        read(NAMES, key="id")
    with pytest.raises(gt_cmp.OptionError, match="key finds no column 'zip'"):
        as_nodes(BODY, NAMES, key="zip")
    with pytest.raises(gt_cmp.OptionError, match="key names a column that is empty"):
        as_nodes("id,,homes\nAyr,,4\n", NAMES, key=2)
    with pytest.raises(ValueError, match=r"the data frame: its column 'town' lacks .* 'Oban'"):
        as_nodes(pd.DataFrame({"town": ["Ayr", "Troon"]}), NAMES)
    with pytest.raises(ValueError, match="the data frame: has no columns"):
        as_nodes(pl.DataFrame(), NAMES)


def test_the_note_on_the_encoding_names_the_table():
    Path("towns").write_bytes((BODY + "Cádiz,1,1\n").encode("latin-1"))
    with pytest.warns(UserWarning, match="towns is not UTF-8"):
        read(NAMES, nodes="towns")


HOMES = "Ayr,40,7\nTroon,9,8\nOban,30,9\n"
RARE = {
    "a comment above the header": ("#by,the,registrar\nid,2010,2020\n" + HOMES, "2010"),
    "a usual heading under spanning ones": ("Ort,Homes,\nid,2010,2020\n" + HOMES, "2010"),
    "a usual heading with repeats": ("id,2010,2010\nWick,1,2\n" + HOMES, "2010"),
    "a commented header above a lone vertex": ("#Ort,2010,2020\nWick,1,2\n" + HOMES, "2010"),
    "a commented header that is repeated": ("#id,2010,2020\n" + HOMES + "#id,2010,2020\n", "2010"),
    "an empty last column": (
        "Ort,2010,2020,\n" + ("Wick,1,2\n" + HOMES).replace("\n", ",\n"),
        "2010",
    ),
    "dashes for gaps": ("Ort,homes,area\n" + HOMES.replace(",8", ",-"), "homes"),
}


@pytest.mark.parametrize(("table", "name"), RARE.values(), ids=RARE)
def test_rare_tops(table, name):
    found, said = as_nodes(table, NAMES)
    assert column(found, name)[:3] == [40, 30, 9]
    assert (len(found), "left out" in said) == (3 + ("Wick" in table), False)


def test_a_first_vertex_with_empty_values_is_no_title():
    found, _ = as_nodes("Ayr,,\nTroon,9,8\nOban,30,9\nWick,1,2\n", NAMES)
    assert list(found) == ["Ayr", "Troon", "Oban", "Wick"]


def test_ids_that_begin_as_comments_do():
    found, _ = as_nodes("#a,40\n#b,9\n", "from,to\n#a,#b\n", comments="")
    assert column(found, "column2") == [40, 9]


def test_a_value_that_equals_the_key_is_no_second_header():
    found, _ = as_nodes("code,kind\nAyr,code\nTroon,port\nOban,isle\n", NAMES, key="code")
    assert column(found, "kind") == ["code", "isle", "port"]


def test_a_heading_that_is_a_vertex_gets_a_note():
    found, said = as_places(",1,40\nAsh,2,9\nElm,3,30\n", NUMBERS + "3,40\n", key=2)
    assert said.advice["key"] == "column2"
    found, _ = as_places(",1,40\nAsh,2,9\nElm,3,30\n", NUMBERS, key="column2")
    assert column(found, "column3") == [40, 9, 30]


@both_joins
def test_netzschleuder_goes_by_its_index(join):
    found, _ = join("# index, node, homes\n1,3,40\n2,2,9\n3,1,30\n", NUMBERS)
    assert column(found, "homes") == [40, 9, 30]


@both_joins
def test_a_total_in_a_later_column_of_ids(join):
    found, said = join("homes,area,id\n40,7,Ayr\n9,8,Troon\n30,9,Oban\n79,24,Total\n", NAMES)
    assert (column(found, "homes"), "left out the row 'Total'" in said) == ([40, 30, 9], True)


@both_joins
def test_a_total_in_a_frame_unless_it_is_a_vertex(join):
    frame = pd.DataFrame({"id": ["Ayr", "Troon", "Oban", "Sum"], "homes": [40, 9, 30, 79]})
    assert len(join(frame, NAMES)[0]) == 3
    assert len(join(frame, NAMES + "Oban,Sum\n")[0]) == 4


def test_flags_are_no_words_that_could_be_ids():
    found, _ = as_places("fips,open\n3,yes\n1,\n2,no\n", NUMBERS)
    assert column(found, "open") == ["", "no", "yes"]


def test_a_column_of_nodes_with_repeats_displaces_no_ids():
    found, said = as_nodes("id,nearest_node,homes\n1,2,40\n2,1,9\n3,2,30\n", NUMBERS)
    assert (column(found, "homes"), said.advice) == ([40, 9, 30], {"key": "nearest_node"})


def test_the_index_of_a_frame_of_places():
    frame = pd.DataFrame({"Einwohner": [400, 900]}, index=[3, 1])
    assert column(as_places(frame, NUMBERS)[0], "Einwohner") == [900, 0, 400]
    with pytest.raises(ValueError, match="none of its columns"):
        as_places(frame.reset_index(drop=True), "0 1\n")
    found, _ = as_places(frame.reset_index(drop=True), "0 1\n", key="index")
    assert column(found, "Einwohner") == [400, 900]
    assert column(as_places(frame.reset_index(), NUMBERS)[0], "Einwohner") == [900, 0, 400]


def test_a_name_that_several_vertices_have_is_refused():
    g = read(NAMES)
    g.vp["name"][0] = "Oban"
    with pytest.raises(ValueError, match="row 0: several vertices have the id 'Oban'"):
        gt_cmp.add_places(g, pd.DataFrame({"town": ["Oban", "Troon"]}))


def test_a_table_of_delimiters_alone_is_empty():
    with pytest.raises(ValueError, match="towns: is empty"):
        as_nodes("sep=,\n,,\n,,\n", NAMES)
