import json

import numpy as np
import pytest
from graph_tool import GraphView
from place_cases import LON_LAT, added, road, towns

import gt_cmp
from gt_cmp.cli import main


def partition(g=None, k_a=7):
    g = added(road(), towns(), position=LON_LAT)[0] if g is None else g
    return gt_cmp.cmp_partition(g, k_a, mass="people", weights="km")


def features(path):
    collection = json.loads(path.read_text("utf-8"), parse_constant=pytest.fail)
    assert collection["type"] == "FeatureCollection"
    assert {feature["type"] for feature in collection["features"]} <= {"Feature"}
    return [(f["geometry"], f["properties"]) for f in collection["features"]]


def point(lon, lat, name, cluster, mass):
    where = {"type": "Point", "coordinates": [lon, lat]}
    return where, {"name": name, "cluster": cluster, "mass": mass}


POINTS = [
    point(-84.41, 40.5, "Ayr", 5, 46),
    point(-84.3, 40.51, "Troon", 5, 15),
    point(-84.02, 40.5, "Irvine", 6, 34),
]


def test_the_active_vertices_are_points(tmp_path):
    file = tmp_path / "regions.GeoJSON"
    partition().save(file, position=LON_LAT)
    assert features(file) == POINTS
    partition(k_a=100).save(file, position=LON_LAT)
    assert features(file) == []


def test_a_view_a_gap_and_a_longitude_beyond_180(tmp_path):
    p = partition(GraphView(partition().graph, vfilt=np.arange(8) != 5))
    with pytest.warns(UserWarning, match="no geometry for 1 vertex .*Irvine"):
        p.save(tmp_path / "a.geojson", position=([1, 1, 1, 1, None, 181, None], 10))
    (troon, irvine) = features(tmp_path / "a.geojson")
    assert (troon, irvine[0]) == (point(-179, 10, "Troon", 5, 15), None)


@pytest.mark.parametrize(
    ("name", "position", "message"),
    [
        ("a.geojson", None, "position must give the longitude"),
        ("a.geojson", ("lat", "lon"), "give 'lon' first"),
        ("a.geojson", (5e5, 4e6), "longitude and latitude, but .* convert them first"),
        ("a.geojson", (40, -120), "swapped"),
        ("a.graphml", LON_LAT, "position is for a .geojson file"),
    ],
)
def test_what_cannot_be_degrees_is_refused(name, position, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        partition().save(tmp_path / name, position=position)
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    road("x_coord", "y_coord").save("roads.graphml")
    towns().to_csv("towns.csv", index=False)
    towns(id=[10, 11, 14])[["id", "name", "people"]].to_csv("ids.csv", index=False)

    def run(line):
        name, *options = line.split()
        status = main([name, "roads.graphml", *options])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.filterwarnings("always")
def test_the_command_goes_from_two_files_to_points_and_a_map(command, tmp_path):
    model = "--mass people --k-a 7 --weights km --position x_coord y_coord --degrees"
    status, said = command(f"clusters --places towns.csv {model} -o a.geojson --draw a.svg")
    assert (status, features(tmp_path / "a.geojson")) == (0, POINTS)
    assert "at most 1.69 km" in said
    assert "longitude" in (tmp_path / "a.svg").read_text()

    status, said = command(f"clusters --places ids.csv {model} -o a.geojson")
    assert features(tmp_path / "a.geojson")[2] == point(-84, 40.5, "Irvine", 3, 34)


@pytest.mark.parametrize("places", ["towns.csv --position lon lat", "ids.csv"])
def test_without_weights_the_step_to_a_junction_does_not_count(command, places):
    status, said = command(f"hierarchy --places {places} --mass people")
    assert (status, "from 15 down to 11.33" in said, "Troon" in said) == (0, True, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("clusters --k-a 1 -o a.geojson", "name them with --position"),
        ("clusters --k-a 1 --degrees", "--degrees is for --position"),
        ("hierarchy --position lon lat", "for --places, which is missing"),
        ("sweep --places towns.csv -o towns.csv", "would replace the input"),
        ("sweep --places towns.csv --position lat lon", "--position runs from west to east"),
    ],
)
def test_a_mistake_in_the_options(command, line, message):
    status, said = command(line)
    assert (status, message in said) == (2, True)


@pytest.mark.filterwarnings("always")
def test_the_decimal_mark_and_the_encoding_serve_for_the_places(command, tmp_path):
    (tmp_path / "ids.csv").write_text("id;name;people\n10;Łódź;8.678\n", "cp1250")
    line = "clusters --places ids.csv --mass people --k-a 7 --position x_coord y_coord -o a.geojson"
    assert "as 8.678; if that is wrong, pass --decimal ','" in command(line)[1]
    status, said = command(f"{line} --decimal , --encoding cp1250")
    assert (status, "--decimal" in said) == (0, False)
    assert features(tmp_path / "a.geojson") == [point(-84.4, 40.5, "Łódź", 0, 8678)]
