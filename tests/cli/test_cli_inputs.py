"""What the command says of the network that it has read."""

from pathlib import Path

import pytest

import gt_cmp
from gt_cmp.cli import main

COMMANDS = ["clusters --k-a 1", "sweep", "hierarchy"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(line.split()) == status
        return "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("content", "ends"),
    [("km,from,to\n1,a,b\n2,b,c\n", "2 (from) and 3 (to)"), ("1 2\n2 3\n", "1 and 2")],
)
def test_every_summary_names_the_ends(run, command, content, ends):
    Path("net").write_text(content)
    assert f"columns {ends}\n" in run(f"{command} net")


@pytest.mark.parametrize("command", COMMANDS)
def test_other_formats_have_no_columns(run, command):
    Path("net").write_text("graph { a -- b }")
    assert "columns" not in run(f"{command} net")


def test_columns_in_any_case(run):
    Path("net").write_text("source,target,KM\n1,2,1\n2,3,1\n")
    Path("towns").write_text("id,PEOPLE\n1,5\n2,6\n3,7\n")
    assert " 18 " in run("clusters net --k-a 1 --nodes towns --mass people --weights km")


def test_a_table_of_the_command_joins_back(run):
    Path("net").write_text("source,target\n@ann,@bo\n@bo,@cy\n")
    run("hierarchy net -o cores.csv")
    assert '"\'@ann"' in Path("cores.csv").read_text()
    assert "3 vertices, 2 edges" in run("clusters net --k-a 1 --nodes cores.csv --mass coreness")


@pytest.mark.filterwarnings("always::UserWarning")
@pytest.mark.parametrize("options", ["", "--format gt"])
def test_a_network_of_the_collection_goes_by_its_name(run, options):
    assert "gt-cmp: polblogs: dropped 3 loops" in run(f"clusters polblogs --k-a 50 {options}")
    assert "error: karate: --weights" in run(f"clusters karate --k-a 1 --weights km {options}", 2)


def test_running_out_of_memory_names_the_network_and_the_limit(run, monkeypatch):
    Path("net").write_text("1 2\n2 3\n")
    monkeypatch.setattr(gt_cmp, "cmp_partition", lambda *_, **__: bytes(2**62))
    monkeypatch.setattr("resource.getrlimit", lambda _: (2**40, 2**40))
    said = run("clusters net --k-a 1", 1)
    assert "out of memory in the work on net (3 vertices, 2 edges); raise ulimit -v" in said


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("command", COMMANDS)
def test_key_names_a_column_of_the_places(run, command):
    Path("net").write_text("1 2\n2 3\n")
    Path("towns").write_text("name,fips,people\nAyr,3,46\nTroon,1,15\n")
    assert "name it with --key fips" in run(f"{command} net --places towns --mass people", 1)
    assert "error" not in run(f"{command} net --places towns --mass people --key fips")
    assert "--key finds no column 'zip'" in run(f"{command} net --places towns --key zip", 2)
    assert "--key is for --places" in run(f"{command} net --key fips", 2)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("table", ["--places", "--nodes"])
def test_a_vertex_without_a_mass_takes_no_part(run, command, table):
    Path("net").write_text("Ayr Troon\nTroon Irvine\n")
    line = f"{command} net {table} towns --mass PEOPLE"
    Path("towns").write_text("name,people\nAyr,46\nTroon,0\nIrvine,34\n")
    right = run(line)
    Path("towns").write_text("name,people\nAyr,46\nTroon,\nIrvine,34\n")
    note = "gt-cmp: gave the mass 0 to 1 vertex with no value in 'people': Troon\n"
    assert (note in (said := run(line)), said.replace(note, "")) == (True, right)


@pytest.mark.filterwarnings("always::UserWarning")
@pytest.mark.parametrize("command", COMMANDS)
def test_the_key_of_nodes_has_a_flag_of_its_own(run, command):
    Path("net").write_text("1 2\n2 3\n")
    Path("junctions").write_text("id,code,beds\n1,3,10\n2,1,20\n3,2,30\n")
    Path("towns").write_text("id,fips,people\n1,3,46\n2,1,15\n")
    line = f"{command} net --nodes junctions"
    said = run(f"{line} --places towns")
    assert "pass --nodes-key code\n" in said
    assert "use --key fips" in said
    said = run(f"{line} --nodes-key code --places towns --key fips")
    assert ("--nodes-key" in said, "by the column 'fips'" in said) == (False, True)
    assert "--nodes-key finds no column 'zip'" in run(f"{line} --nodes-key zip", 2)
    assert "--nodes-key names a column of --nodes" in run(f"{command} net --nodes-key code", 2)
    assert "named with --nodes-key" in run(f"{line} --key code", 2)
