from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest

from gt_cmp import Ensemble, Sweep, make_figures
from gt_cmp.figures import _make, _open_questions, _simulated, _slopes
from gt_cmp.theory import RangeTheory


def test_all_figures_are_made_and_resumed(tmp_path, monkeypatch):
    monkeypatch.setitem(_simulated.SCALES, "quick", {3000: 2, 20_000: 3})
    tiny = {"power law": (100, 200, 400), "path": (10, 20, 40), "square": (4, 6, 8)}
    tiny = {model: dict.fromkeys(sizes, 10) for model, sizes in tiny.items()}
    monkeypatch.setitem(_open_questions.SCALES, "quick", tiny)
    with ThreadPoolExecutor(1) as executor:
        pictures = make_figures(tmp_path, executor=executor)
    assert [path.stem for path in pictures] == list(_make.NAMES)
    for path in pictures:
        assert path.read_bytes().startswith(b"\x89PNG")
        rows = len(pandas.read_csv(path.with_suffix(".csv")))
        assert rows == 3 if path.stem in ("open-path", "open-square") else rows > 10
    merges = pandas.read_csv(tmp_path / "example-merges.csv")
    assert merges.distance.tolist() == [1, 1, 1, 1, 2, 3]
    slopes = (tmp_path / "slopes.csv").read_text()
    assert len(slopes.splitlines()) == 7

    # The executor is shut down, so it would refuse any new sample.
    make_figures(tmp_path, ["alpha-0.5", "open-product"], executor=executor)
    assert (tmp_path / "slopes.csv").read_text() == slopes


def test_a_size_has_one_marker_in_all_the_stored_figures():
    looks = set()
    for name, panel in _simulated.PANELS.items():
        table = pandas.read_csv(Path(__file__).parents[2] / "docs" / "figures" / f"{name}.csv")
        figure = _simulated.draw(panel, {column: table[column].to_numpy() for column in table})
        for points in figure.axes[0].containers:
            looks.add((points.get_label().removesuffix(", range 1"), points[0].get_marker()))
    assert looks == {("$N = 10^{5}$", "o"), ("$N = 10^{6}$", "s"), ("$N = 10^{7}$", "^")}


def test_the_stored_curve_at_range_one_is_the_exact_one():
    curves = pandas.read_csv(Path(__file__).parents[2] / "docs" / "figures" / "alpha-0.5.csv")
    curve = curves.query("law == 'Constant(reach=1)' and n == 1e7 and k_a <= 18")
    assert curve.k_a.max() == 18
    k = np.arange(3, 392)
    exact = RangeTheory(k, 1, frequencies=k**-3.7).giant_fraction(k_a=curve.k_a)
    assert curve.giant_fraction.tolist() == pytest.approx(exact, rel=0.01)


def test_the_fit_finds_a_known_slope_and_its_error():
    k_a, slopes = np.array([3.0, 6, 10, 20, 30, 90]), np.array([-2.99, -3, -3.01])
    curves = tuple(Sweep(k_a, k_a, (k_a / 14) ** slope / 100, k_a, k_a, k_a) for slope in slopes)
    series = _simulated.Series(10**7, False, Ensemble(curves, (0, 1, 2), 0, {}, {}))
    row = _slopes.fit(_simulated.PANELS["alpha-0.5"], [series])
    assert (row["k_a_from"], row["k_a_to"]) == ("6", "30")
    assert (row["predicted_slope"], row["fitted_slope"]) == ("-3.4", "-3")
    assert float(row["error"]) == pytest.approx(slopes.std(ddof=1) / np.sqrt(3), rel=0.01)


@pytest.mark.parametrize("options", [{"names": ["mu", "nu"]}, {"scale": "huge"}, {"workers": 0}])
def test_a_mistake_is_refused_before_any_work(tmp_path, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        make_figures(tmp_path / "new", **options)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("name", _open_questions.NAMES)
def test_the_stored_answers_are_those_of_the_full_scale(name):
    table = pandas.read_csv(Path(__file__).parents[2] / "docs" / "figures" / f"{name}.csv")
    scale = _open_questions.SCALES["paper"]
    counts = scale.get(name.removeprefix("open-"), scale["power law"])
    assert set(zip(table["size"], table["samples"], strict=True)) == set(counts.items())
