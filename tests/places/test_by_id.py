"""Places that are vertices already, and files whose names have repeats."""

import pandas as pd
import pytest
from cases import path
from place_cases import added, road, towns

import gt_cmp


@pytest.mark.parametrize("ids", [[14, 10], [14.0, 10.0], ["14", "10"]])
def test_a_table_need_not_cover_the_graph(ids):
    g, said = added(road(), pd.DataFrame({"people": [12, 11], "id": ids}))
    assert g.vp["people"].a.tolist() == [11, 0, 0, 0, 12]
    assert (list(g.vp["name"]), g.num_edges()) == (["10", "11", "12", "13", "14"], 4)
    assert said.endswith("by the column 'id'")


def test_towns_lend_their_names_and_the_ids_stay():
    g, said = added(road(), towns(id=[10, 11, 12], node=[14, 10, 11], name=["Ayr", "Ayr", "Troon"]))
    assert list(g.vp["name"]) == ["Ayr (10)", "Troon", "12", "13", "Ayr (14)"]
    assert g.vp["people"].a.tolist() == [15, 34, 0, 0, 46]
    assert g.vp["lon"].a.tolist() == [-84.4, -84.3, -84.2, -84.1, -84.0]
    assert "by the column 'node', and not by position=('lon', 'lat')" in said

    g, _ = added(road(), pd.DataFrame({"id": [11], "name": ["Ayr"]}))
    for key in {"id": [11]}, {"town": ["Ayr"]}:
        again, _ = added(g, pd.DataFrame(key | {"beds": [3]}))
        assert (again.vp["beds"].a.tolist(), again.vp["name"][1]) == ([0, 3, 0, 0, 0], "Ayr")


def test_without_names_the_ids_are_indices_and_an_unknown_one_is_kept(tmp_path):
    (tmp_path / "towns.csv").write_text("id,people\n2,5\n9,6\n0,7\n")
    g, said = added(path(3), tmp_path / "towns.csv")
    assert dict(zip(g.vp["name"], g.vp["people"], strict=True)) == {"0": 7, "1": 0, "2": 5, "9": 6}
    assert "without edges for the unknown ids '9'" in said


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ([10, 11, 10], "row 2: several rows have the id '10'"),
        ([1, 2, 3], "none of its columns .* such as '10', '11'"),
    ],
)
def test_a_fault_is_named(ids, message):
    with pytest.raises(ValueError, match=message):
        added(road(), pd.DataFrame({"id": ids, "people": [10, 11, 12]}))


@pytest.mark.parametrize("form", ["file", "frame"])
@pytest.mark.parametrize("ids", [[10, None, 14, None], [None, 10, None, 14]])
def test_a_place_with_a_blank_id_is_kept_without_an_edge(ids, form, tmp_path):
    places = pd.DataFrame({"name": list("abcd"), "node": ids, "people": [1, 2, 3, 4]})
    places.to_csv(tmp_path / "towns.csv", index=False)
    g, said = added(road(), places if form == "frame" else tmp_path / "towns.csv")
    found = {g.vp["name"][v]: (g.vp["id"][v], g.vp["people"][v]) for v in (0, 4, 5, 6)}
    rows = zip("abcd", ids, places.people, strict=True)
    assert found == {name: (str(id or ""), people) for name, id, people in rows}
    assert (g.num_vertices(), g.num_edges()) == (7, 4)
    assert "matched 2 of 4 rows" in said
    assert f"edges for {g.vp['name'][5]!r}, {g.vp['name'][6]!r}, for want of an id" in said


def test_a_place_with_neither_an_id_nor_a_name_is_called_by_its_row():
    g, _ = added(road(), pd.DataFrame({"id": [10, None, 12], "people": [5, 6, 7]}))
    assert (g.vp["name"][5], g.vp["people"][5]) == ("place (2)", 6)


def test_a_key_that_matches_no_vertex_is_refused():
    with pytest.raises(gt_cmp.OptionError, match="'name', which holds no id of a vertex"):
        added(road(), towns(fips=[10, 98, 99]), key="name")
    assert "matched 1 of 3 rows" in added(road(), towns(fips=[10, 98, 99]), key="fips")[1]


def test_counts_of_people_are_not_advised_as_ids():
    with pytest.raises(ValueError, match="none of its columns") as caught:
        added(road(), pd.DataFrame({"name": ["Ayr", "Troon"], "people": [12, 11]}))
    assert caught.value.args[0].advice == {}


def test_the_note_does_not_give_the_graph_an_id_that_it_never_had():
    g, said = added(road(), towns(id=[1, 2, 3], node=[14, 10, 11]))
    assert list(g.vp["id_in_file"]) == ["10", "11", "12", "13", "14"]
    assert g.vp["id"].a.tolist() == [2, 3, 0, 0, 1]
    assert ("'id_in_file'" in said, "graph's own 'id'" in said) == (True, False)


def test_a_few_repeated_captions_cost_no_vertex_its_name(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to\n1,2\n2,3\n3,4\n4,5\n5,6\n")
    (tmp_path / "nodes.csv").write_text(
        "id,name\n1,Ayr\n2,Newport\n3,\n4,Newport\n5,Troon\n6,Oban\n"
    )
    g = gt_cmp.read_network(tmp_path / "roads.csv", nodes=tmp_path / "nodes.csv")
    assert list(g.vp["name"]) == list("123456")
    assert list(g.vp["caption"]) == ["Ayr", "Newport (2)", "", "Newport (4)", "Troon", "Oban"]
    h = gt_cmp.cmp_hierarchy(g)
    assert h.join_level(["Ayr", "1", "Troon"], "Newport (2)").tolist() == [1, 1, 2]
    chain = h.partition(2).explain("Newport (2)", "Troon")
    assert (chain["u"][0], chain["v"][-1]) == ("Newport (2)", "Troon")
    g, _ = added(g, pd.DataFrame({"town": ["Troon"], "people": [15]}))
    assert (g.vp["people"].a.tolist(), g.vp["name"][4]) == ([0, 0, 0, 0, 15, 0], "Troon")
