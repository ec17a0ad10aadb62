import subprocess
import sys
from pathlib import Path

import pytest

from gt_cmp.cli import main

NETWORK = "roads.csv --nodes towns.csv --mass people --k-a 2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text("from,to\nAsh,Birch\nBirch,0\n0,3\n")
    Path("towns.csv").write_text(
        "name,people,Lat,Lon\nAsh,5,55,-4\nBirch,0,55.2,-4.5\n0,0,,\n3,2,55.5,-4.1\n7,3,55.1,-4.2\n"
    )


@pytest.fixture
def clusters(capsys):
    def run(options, status=0):
        assert main(["clusters", *options.split()]) == status
        return capsys.readouterr()

    return run


def test_a_position_gives_a_map(clusters):
    err = clusters(f"{NETWORK} --draw map.svg --position Lon Lat").err
    assert "gt-cmp: the map leaves out 1 vertex" in err
    picture = Path("map.svg").read_text()
    assert all(word in picture for word in ("longitude", "latitude", "active, but alone"))
    assert "not a map" not in picture


def test_a_layout_does_not_pass_for_a_map(clusters):
    err = clusters(f"{NETWORK} --draw layout.svg").err
    assert err.endswith("is a layout; for a map, name the coordinates with --position X Y\n")
    assert "not a map" in Path("layout.svg").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--position Lon Lat", "--position places the vertices for --draw, which is missing"),
        ("--position x y --draw map.png", "--position finds no vertex property 'x'; the graph has"),
    ],
)
def test_a_wrong_position_is_refused_before_the_work(clusters, options, message):
    out, err = clusters(f"{NETWORK} {options}", 2)
    assert out == ""
    assert message in err


def test_a_layout_misses_its_libraries_before_the_work_and_a_map_needs_none():
    def run(options):
        code = (
            "import sys; sys.modules.update(dict.fromkeys(['cairo', 'gi', 'graph_tool.draw'])); "
            "from gt_cmp.cli import main; sys.exit(main(sys.argv[1:]))"
        )
        command = [sys.executable, "-c", code, "clusters", *options.split()]
        return subprocess.run(command, capture_output=True, text=True)

    layout = run("missing.csv --k-a 1 --draw out.png")
    assert layout.returncode == 1
    assert "drawing libraries" in layout.stderr
    assert "a map, with --position, needs none" in layout.stderr
    assert run(f"{NETWORK} --draw out.png --position Lon Lat").returncode == 0
    assert Path("out.png").stat().st_size


def test_a_name_is_quoted_if_it_could_pass_for_another_vertex(clusters):
    rows = clusters(NETWORK).out.partition("\n\n")[2].splitlines()[1:]
    assert [row.split()[-1] for row in rows] == ["Ash", "3", '"7"']
