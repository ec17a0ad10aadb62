import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas
import pytest

from gt_cmp import CriticalPoint
from gt_cmp.cli import main
from gt_cmp.cli._commands import critical


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    def run(line, status=0):
        assert main(["critical", *line.split()]) == status
        return capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    with ThreadPoolExecutor(1) as executor:
        monkeypatch.setattr(critical, "client_of", lambda _: nullcontext(executor))
        yield run


@pytest.mark.parametrize(
    ("model", "threshold"),
    [
        ("lattice --reach 1 --dimension 3 --sizes 4 8 16", 0.3116),
        ("lattice --reach 1 --sizes 8 16 48", 0.5927),
        ("erdos-renyi --mean-degree 4 --reach 1 --sizes 200 800 3200", 0.25),
    ],
)
def test_known_thresholds(run, model, threshold):
    out, err = run(f"{model} --samples 40 30 30 --seed 1 -o -")
    table = pandas.read_csv(io.StringIO(out))
    assert table.samples.tolist() == [40, 30, 30]
    assert abs(table.threshold[0] - threshold) < 3 * table.threshold_error[0] < 0.06
    assert "A threshold" in err


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        ("lattice --dimension 3 --sizes 4 6 12", ["for d = 3: nu = ", "By hyperscaling: beta = "]),
        ("erdos-renyi --mean-degree 2 --sizes 200 800 3200", ["for d = 6, as in mean-field"]),
        ("power-law --gamma 6 --vary phi --sizes 400 1600 6400", ["by hyperscaling: beta = "]),
    ],
)
def test_the_exponents_are_printed_for_the_dimension_of_the_model(run, model, lines):
    out = run(f"{model} --reach 1 --samples 30 --seed 1 --directory run").out
    assert all(line in out for line in lines)
    exponents = CriticalPoint.load("run").exponents(3 if "lattice" in model else 6)
    printed = {name for name, exponent in exponents.items() if f" {name} = {exponent}" in out}
    assert printed == ({"beta", "gamma"} if "power-law" in model else set(exponents))


def test_an_undecided_verdict_says_what_to_do(run):
    line = "power-law --gamma 3 --vary phi --reach 1 --sizes 100 200 400 --samples 10 --seed 1"
    out = run(line).out
    assert out.startswith("Undecided: the phi at which the giant cluster appears may settle or")
    assert "take larger --sizes or more --samples." in out
    assert "Critical exponents" not in out


def test_a_drift_is_reported_plotted_and_resumed(run):
    line = "power-law --gamma 4 --alpha 5 --samples 10 --directory run --sizes 500 2000 8000"
    first = run(f"{line} --seed 3 --plot run/drift.png")
    words = "No threshold: over these sizes, the giant cluster appears ever nearer to k_a = inf"
    assert first.out.startswith(words)
    assert Path("run/drift.png").read_bytes().startswith(b"\x89PNG")
    assert run(line) == first
    assert "gamma was 4.0 and is now 3.5" in run(f"{line} 9000 --gamma 3.5", 1).err


def test_advice_names_the_flag(run):
    line = "lattice --mass unit --grid 0.8:0.9:3 --sizes 4 6 8 --samples 10 --seed 1"
    assert "outside the --grid; widen it" in run(line).out


@pytest.mark.parametrize("n", [6, 7])
def test_an_erdos_renyi_graph_can_have_every_pair_once(n):
    given = {"model": "erdos-renyi", "mean_degree": n - 1}
    edges = critical._graph(n, np.random.default_rng(1), given).get_edges()
    assert sorted(map(sorted, edges.tolist())) == [
        [u, v] for u in range(n) for v in range(u + 1, n)
    ]


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("lattice --sizes 8 16", "--sizes must be 3 or more"),
        ("lattice --samples 3", "--samples must be at least 10"),
        ("lattice --sizes 2 4 8", "--sizes must be at least 3"),
        ("lattice --dimension 9", "over 2147483647 vertices"),
        ("lattice --gamma 3", "--gamma is for the model power-law"),
        ("lattice --grid 0:2:5", "--grid must be a number from 0 to 1"),
        ("lattice --plot none/a.png", "no folder"),
        ("erdos-renyi", "--mean-degree is needed"),
        ("erdos-renyi --mean-degree 8", "--sizes must be at least 9"),
        ("power-law --gamma 2", "--gamma"),
        ("power-law --gamma 4", "--sizes holds n = 8"),
        ("power-law --gamma 4 --k-a 3", "add --vary phi"),
    ],
)
def test_a_mistake_is_refused_before_any_work(run, line, text):
    model, _, rest = line.partition(" ")
    assert text in run(f"{model} --sizes 8 16 32 --samples 10 --directory run {rest}", 2).err
    assert not Path("run").exists()
