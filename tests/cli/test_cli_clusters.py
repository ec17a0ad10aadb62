import pytest

from gt_cmp.cli import main


@pytest.mark.parametrize(
    ("pairs", "ending"), [(5, None), (6, "and 1 more cluster;"), (8, "and 3 more clusters;")]
)
def test_the_table_says_how_many_clusters_it_leaves_out(tmp_path, capsys, pairs, ending):
    file = tmp_path / "pairs.csv"
    file.write_text("source,target\n" + "".join(f"u{i},v{i}\n" for i in range(pairs)))
    assert main(["clusters", str(file), "--k-a", "1"]) == 0
    _, *rows = capsys.readouterr().out.partition("\n\n")[2].splitlines()
    assert [row.split()[-1] for row in rows[:5]] == ["u0", "u1", "u2", "u3", "u4"]
    assert rows[5:] == ([f"{ending} -o FILE.csv lists every vertex"] if ending else [])
