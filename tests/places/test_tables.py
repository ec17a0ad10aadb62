"""The rules for a table of vertices, which hold for places and for `nodes` alike."""

import re
import warnings
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
import polars as pl
import pytest
from cases import path
from place_cases import LON_LAT, added, junctions, road, towns

import gt_cmp


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(content, name="towns.csv"):
    Path(name).write_text(content)
    return name


def joined(content, edges="from,to\nAyr,Troon\nTroon,Irvine\n", **options):
    """The graph with a table as `nodes`, and all that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        g = gt_cmp.read_network(saved(edges, "roads"), nodes=saved(content), **options)
    return g, "\n".join(str(warning.message) for warning in caught)


def placed(content, position=LON_LAT, **options):
    return added(road(), saved(content), position=position, **options)


@pytest.fixture(params=["places", "nodes"])
def read(request):
    """A function from a table to the vertices that it names, in one column, and what was said."""

    def read(content, column="people", position=LON_LAT, **options):
        if request.param == "nodes":
            g, said = joined(content, **options)
        else:
            g, said = placed(content, position, **options)
        pairs = zip(g.vp["name"], g.vp[column], strict=True)
        return {name: value for name, value in pairs if not name.isdecimal()}, said

    return read


@pytest.fixture(params=["file", "pandas", "polars"])
def table(request):
    def table(**columns):
        if request.param == "file":
            return saved(pd.DataFrame(columns).to_csv(index=False))
        return (pd if request.param == "pandas" else pl).DataFrame(columns)

    return table


PEOPLE = {"Ayr": 46, "Troon": 15, "Irvine": 34}
ROWS = "Ayr,-84.41,40.5,46\nTroon,-84.3,40.5,15\nIrvine,-84.02,40.5,34\n"
HEADER = "name,lon,lat,people\n"


@pytest.mark.parametrize("heading", ["node", "nearest_node", "Road junction", "osmid"])
@pytest.mark.parametrize("counter", [[1, 2, 3], [0, 1, 2]])
@pytest.mark.parametrize("last", [8, 99])
def test_a_column_that_counts_the_rows_comes_last(table, heading, counter, last):
    g, said = added(path(9), table(id=counter, **{heading: [4, 0, last]}, people=[46, 15, 34]))
    found = {name: n for name, n in zip(g.vp["name"], g.vp["people"], strict=True) if n}
    assert found == {"4": 46, "0": 15, str(last): 34}
    assert f"by the column {heading!r}; 'id' would fit too: to choose, use key" in said


def test_the_ids_of_a_filtered_export_lose_to_a_column_of_junctions(table):
    g, _ = added(path(9), table(fid=[7, 2, 3], nearest_node=[4, 0, 99], people=[46, 15, 34]))
    assert g.vp["people"].a.tolist() == [15, 0, 0, 0, 46, 0, 0, 0, 0, 34]


def test_two_places_at_one_junction_do_not_make_the_rows_the_ids(table):
    with pytest.raises(ValueError, match=r"several rows have the id '4' in 'nearest_node'.* key"):
        added(path(9), table(id=[1, 2, 3], nearest_node=[4, 4, 8]))


def test_ids_that_count_the_rows_serve_if_no_other_column_is_likely(table):
    g, said = added(path(5), table(id=[1, 2, 3], zone_id=[1, 1, 2], people=[4, 0, 2]))
    assert g.vp["people"].a.tolist() == [0, 4, 0, 2, 0]
    assert "by the column 'id'; 'zone_id', 'people' would fit too" in said
    assert "may only count the rows" in added(path(5), table(id=[1, 2], people=[46, 15]))[1]


@pytest.mark.parametrize(
    ("other", "people"),
    [("node", [20, 30, 10]), ("partner_id", [10, 20, 30]), ("rank", [10, 20, 30])],
)
def test_the_ids_of_nodes_may_count_the_rows(other, people):
    g, said = joined(f"id,{other},people\n1,3,10\n2,1,20\n3,2,30\n", "1 2\n2 3\n")
    assert dict(zip(g.vp["name"], g.vp["people"], strict=True)) == dict(
        zip("123", people, strict=True)
    )
    assert {"'id'", repr(other)} == set(re.search("column (.*), and not by (.*);", said).groups())


def test_key_names_the_junction(table):
    places = table(name=["Ayr", "Troon"], fips=[14, 10], people=[46, 15])
    with pytest.raises(ValueError, match="none of its columns") as caught:
        added(road(), places)
    assert caught.value.args[0].advice == {"key": "fips"}
    g, _ = added(road(), places, key="FIPS")
    assert list(g.vp["name"]) == ["Troon", "11", "12", "13", "Ayr"]
    with pytest.raises(gt_cmp.OptionError, match=r"key finds no column 'zip'; .* 'name', 'fips'"):
        added(road(), places, key="zip")
    with pytest.raises(TypeError, match="key takes a column's name"):
        added(road(), places, key=["fips"])


def test_with_position_key_names_the_place_and_its_name_is_kept(table):
    g, _ = added(
        road(), table(**towns(fips=[7, 8, 9]).to_dict("list")), position=LON_LAT, key="fips"
    )
    assert list(g.vp["name"])[5:] == ["7", "8", "9"]
    assert list(g.vp["name_in_file"])[5:] == ["Ayr", "Troon", "Irvine"]


@pytest.mark.parametrize("form", ["gml", "graphml"])
@pytest.mark.parametrize("names", [[101, 103, 102], [2, 0, 1]])
def test_numbers_that_igraph_stores_as_names(form, names):
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": list(map(float, names))})
    graph.write(f"net.{form}")
    content = "name,people\n" + "".join(f"{name},{name + 500}\n" for name in sorted(names))
    right = [name + 500 for name in names]
    g, _ = joined(content, Path(f"net.{form}").read_text())
    assert g.vp["people"].a.tolist() == right
    for g in gt_cmp.read_network(f"net.{form}"), gt_cmp.to_graph(graph):
        g, _ = added(g, saved(content))
        assert g.vp["people"].a.tolist() == right


def test_a_column_that_fits_both_ids_and_names_is_reported():
    nodes = "".join(f"node [ id {i} name {(i + 1) % 3} ] " for i in range(3))
    g, said = joined("node,people\n0,5\n1,6\n2,7\n", f"graph [ {nodes}]")
    assert g.vp["people"].a.tolist() == [5, 6, 7]
    assert "'node' fits both ids and names, and was taken as ids" in said


@pytest.mark.parametrize("others", [('"Ar,Air', "", ""), ('"Ar,Air', "Truthail", 'Irbhinn"')])
def test_stray_quotes_swallow_no_row(read, others):
    rows = zip(ROWS.replace(",", "\t").splitlines(), others, strict=True)
    content = "name\tlon\tlat\tpeople\tother\n" + "".join(f"{row}\t{o}\n" for row, o in rows)
    assert read(content)[0] == PEOPLE
    assert list(read(content, "other")[0].values()) == list(others)


def test_stray_quotes_in_a_table_of_one_column():
    g, _ = joined('name\n"Big"Ayr\nAyr\n"Old\nTroon\nNew"\nIrvine\n')
    assert list(g.vp["name"]) == ['"Big"Ayr', "Ayr", '"Old', "Troon", 'New"', "Irvine"]


def test_a_dump_of_geonames():
    def row(i):
        name = f"Town {i % 250}"
        others = '"' * (i in (0, 280)) + f"T{i},Tn {i}" + '"' * (i == 40)
        place = [700 + i, name, name, others, 40.5, -84.4 + i % 5 / 10, "P", "PPL", "US", "", "OH"]
        return "\t".join(
            map(str, [*place, "003", "", "", i, "", 260, "America/Lima", "2020-01-31"])
        )

    content = "\n".join(map(row, range(300)))
    g, _ = placed(content, ("column6", "column5"))
    assert g.vp["column15"].a[5:].tolist() == list(range(300))
    assert (g.vp["name"][105], junctions(g, 5)) == ("Town 100", ["10", "11", "12", "13", "14"])
    g, _ = joined(content, "700 999\n")
    assert g.vp["column15"].a.tolist() == list(range(300))


@pytest.mark.parametrize("top", ["", "# made up\n", "Our towns\n"])
@pytest.mark.parametrize(
    ("first", "people"), [("Madrid,-84.1,40.5,8", 8), ("Oban,-84,40,2000", 2000)]
)
def test_a_first_row_with_numbers_is_data(read, top, first, people):
    found, _ = read(f"{top}{first}\n{ROWS}", "column4", ("column2", "column3"))
    assert found == {first.split(",")[0]: people} | PEOPLE


@pytest.mark.parametrize("headings", ["2010,2020", "0,1", "0-14,15-64", "2020-01-22,2020-01-23"])
@pytest.mark.parametrize("first", ["town", "Ort"])
def test_years_and_the_like_head_numbers(first, headings):
    g, said = joined(f"{first},{headings}\nAyr,5,46\nTroon,6,15\nIrvine,7,34\n")
    assert (list(g.vp[headings.split(",")[1]]), said) == ([46, 15, 34], "")


@pytest.mark.parametrize("top", ["#", "# ", "%", "# made up\n#"])
@pytest.mark.parametrize("mark", ",\t ")
def test_a_comment_may_be_the_header(read, top, mark):
    assert read(top + (HEADER + ROWS).replace(",", mark))[0] == PEOPLE


@pytest.mark.parametrize("header", [HEADER, f"#{HEADER}"])
@pytest.mark.parametrize("form", ["{}" + ROWS, ROWS + "# a remark\n{}"])
def test_a_row_that_is_left_out_for_its_mark_is_named(read, header, form):
    found, said = read(header + form.format("#2 Camp,-84.2,40.5,9\n"))
    assert found == PEOPLE
    assert re.search("left out '#2 Camp' of .* put its first field in quotes", said)
    found, said = read(header + form.format('"#2 Camp",-84.2,40.5,9\n'))
    assert (found, "left out" in said) == (PEOPLE | {"#2 Camp": 9}, False)


def test_thousands_beside_coordinates_with_points(read):
    content = (HEADER + ROWS).replace(",", ";").replace(";46", ";5.000").replace(";15", ";900")
    found, said = read(content)
    assert (found["Ayr"], "pass decimal=','" in said) == (5, True)
    assert read(content, decimal=",")[0] == {"Ayr": 5000, "Troon": 900, "Irvine": 34}
    assert read(content, "lon", decimal=",")[0]["Ayr"] == -84.41


def test_thousands_as_text_in_a_frame():
    places = towns(people=["5.000", "19.250", "900"])
    assert "pass decimal=','" in added(road(), places, position=LON_LAT)[1]
    g, _ = added(road(), places, position=LON_LAT, decimal=",")
    assert g.vp["people"].a[5:].tolist() == [5000, 19250, 900]


def test_one_slip_among_thousands_does_not_make_them_decimals():
    g, _ = joined("town;people\nAyr;5.000\nTroon;19.25\nIrvine;900\n", decimal=",")
    assert list(g.vp["people"]) == ["5.000", "19.25", "900"]


def test_millions_with_points_have_a_way_out():
    g, _ = joined("town;people\nAyr;1.200.000\nTroon;5.000\nIrvine;900\n")
    with pytest.raises(ValueError, match=r"has '1\.200\.000'") as caught:
        gt_cmp.cmp_partition(g, 1, mass="people")
    assert caught.value.args[0].advice == {"decimal": ","}


@pytest.mark.parametrize(
    "form",
    ["POINT ({} 40.5)", "Point({} 4.05e1)", "POINT Z ({} 40.5 260)", "MULTIPOINT (({} 40.5))",
     "SRID=4326;POINT({} 40.5)"],
)  # fmt: skip
@pytest.mark.parametrize("position", [LON_LAT, ("WKT", "WKT")])
def test_points_give_the_coordinates(table, form, position):
    points = [form.format(-84.02), None, "POINT EMPTY", form.format(-84.3)]
    g, said = added(road(), table(id=[1, 2, 3, 4], WKT=points, Ort=list("abcd")), position=position)
    assert (junctions(g, 4), list(g.vp["name"])[5:]) == (["14", "", "", "11"], list("abcd"))
    assert (g.vp["lon"][5], g.vp["lat"][5], position[0] in g.vp) == (-84.02, 40.5, True)
    assert "gave no edge to 'b', 'c'" in said


def test_a_geometry_is_read_as_it_prints():
    class Point:
        def __str__(self):
            return "POINT (-84.3 40.5)"

    g, _ = added(road(), pd.DataFrame({"geometry": [Point()]}), position=LON_LAT)
    assert junctions(g, 1) == ["11"]


@pytest.mark.parametrize("shape", ["MULTIPOINT ((-84 40), (-83 40))", "MULTIPOINT (1 2, 3 4)"])
def test_a_shape_among_points_is_named(shape):
    with pytest.raises(
        ValueError, match="line 3: 'WKT' must hold numbers or points, but has 'MULTI"
    ):
        placed(f'WKT,name\nPOINT (-84 40),a\n"{shape}",b\n')


@pytest.mark.parametrize("places", [HEADER + ROWS, "name,WKT\nAyr,POINT (-84.02 40.5)\n"])
def test_the_junctions_may_be_points_too(places):
    g, _ = joined("WKT,id\nPOINT (-84.4 40.5),1\nPOINT (-84 40.5),2\n", "1 2\n")
    g, _ = added(g, saved(places), position=LON_LAT)
    assert (junctions(g, 1), g.vp["lon"].a[:2].tolist()) == (["2"], [-84.4, -84])


def test_geojson_is_refused_by_name(read):
    with pytest.raises(ValueError, match=r"is a GeoJSON file.*geopandas\.read_file"):
        read('{\n "name": "towns",\n "type": "FeatureCollection",\n "features": []\n}\n')


@pytest.mark.parametrize("content", [f'{HEADER}"Ayr,1,2\n{ROWS}', "a," * 30_000 + "\n1,2\n"])
def test_advice_is_for_a_table_of_vertices(read, content):
    with pytest.raises(ValueError, match=r"quote|limit") as caught:
        read(content)
    assert not re.search("to_graph|transpose|edge", str(caught.value))


def test_the_error_for_a_gap_gives_the_line_that_fills_it():
    g, _ = placed(HEADER + ROWS.replace(",15", ","))
    with pytest.raises(ValueError, match=r"'Troon' has nan; .* take no part, run ") as caught:
        gt_cmp.cmp_partition(g, 1, mass="people")
    exec(str(caught.value).partition(" run ")[2], {"g": g})
    assert gt_cmp.cmp_partition(g, 1, mass="people").active.a[5:].tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    "kind",
    [list, tuple, np.array, pd.Series, pl.Series, lambda m: dict(zip("abc", m, strict=True))],
)
def test_that_line_works_on_masses_of_any_kind(kind):
    g, names = path(3), {"mass": kind([2.0, np.nan, 3.0])}
    g.vp["name"] = g.new_vp("string", vals=list("abc"))
    with pytest.raises(ValueError, match="has nan") as caught:
        gt_cmp.cmp_partition(g, 1, mass=names["mass"])
    exec(re.search(" run (.*); for a table", str(caught.value))[1], names)
    assert gt_cmp.cmp_partition(g, 1, mass=names["mass"]).mass.a.tolist() == [2, 0, 3]
