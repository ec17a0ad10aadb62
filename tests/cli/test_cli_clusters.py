import pytest

from gt_cmp.cli import main


@pytest.mark.parametrize("pairs", [5, 6, 8])
def test_the_table_says_how_many_clusters_it_leaves_out(tmp_path, capsys, pairs):
    file = tmp_path / "pairs.csv"
    file.write_text("source,target\n" + "".join(f"u{i},v{i}\n" for i in range(pairs)))
    assert main(["clusters", str(file), "--k-a", "1"]) == 0
    summary, _, table = capsys.readouterr().out.partition("\n\n")
    assert [row.split()[-1] for row in table.splitlines()[1:]] == ["u0", "u1", "u2", "u3", "u4"]
    said = [line for line in summary.splitlines() if line.startswith("table")]
    line = f"table    only the 5 largest of {pairs} clusters"
    assert said == [f"{line}; for the cluster of every vertex, add -o FILE.csv"] * (pairs > 5)
    assert main(["clusters", str(file), "--k-a", "1", "-o", str(tmp_path / "out.csv")]) == 0
    assert (f"{line}\n" in (out := capsys.readouterr().out), "add -o" in out) == (pairs > 5, False)
