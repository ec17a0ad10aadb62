from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from graph_tool.generation import lattice
from matplotlib.figure import Figure

import gt_cmp
from gt_cmp.plot import plot_critical_point, to_file


def point_of(dimension, sizes, k_a=1):
    def experiment(side, rng):
        g = lattice([side] * dimension, periodic=True)
        return gt_cmp.cmp_random_hierarchy(g, k_a, gt_cmp.Constant(1), rng=rng)

    with ThreadPoolExecutor(1) as executor:
        return gt_cmp.cmp_critical_point(experiment, sizes, 40, seed=1, executor=executor)


def test_the_fit_ends_at_the_threshold_and_the_curves_collapse():
    point = point_of(2, [16, 32, 64])
    extrapolation, collapse = plot_critical_point(point)
    (fit,) = (line for line in extrapolation.lines if line.get_label() == "fit")
    assert fit.get_xydata()[-1].tolist() == [0, point.threshold]
    assert [line.get_label() for line in collapse.lines] == [f"$N = {4**k}$" for k in (4, 5, 6)]
    # The unscaled levels of these sizes lie 4 ** w = 1.7 times apart.
    at = [np.interp(0.2, line.get_ydata(), line.get_xdata()) for line in collapse.lines]
    assert np.ptp(at) < 0.35 * abs(np.mean(at))


def test_a_drift_is_drawn_against_the_size():
    levels, curves = plot_critical_point(point_of(1, [50, 200, 800]), ax=Figure().subplots(2))
    assert (levels.get_xscale(), levels.get_yscale()) == ("log", "logit")
    assert any("no threshold" in text.get_text() for text in levels.get_legend().get_texts())
    assert len(curves.lines) == 3


@pytest.mark.filterwarnings("error")
def test_one_subplot_is_split_even_with_nothing_to_show(tmp_path):
    with to_file(tmp_path / "none.png") as ax:
        panels = plot_critical_point(point_of(1, [5, 10, 20], k_a=9), ax=ax)
    assert panels[0].figure.axes == list(panels)
    assert panels[0].get_title() == "undecided"
    with pytest.raises(ValueError, match="ax must be two axes"):
        plot_critical_point(point_of(1, [5, 10, 20]), ax=Figure().subplots(3))


@pytest.mark.parametrize("error", [0, 4e-16, 1e-9])
def test_a_threshold_with_next_to_no_error_has_few_digits(error):
    point = replace(point_of(1, [5, 10, 20]), verdict="threshold", window_exponent=np.nan)
    point = replace(point, threshold=1 / 3, threshold_error=error)
    levels, _ = plot_critical_point(point, ax=Figure().subplots(2))
    assert r"$\phi^c$ = 0.333333" in levels.get_legend_handles_labels()[1]
    assert ("phi = 0.333333333333," in repr(point)) == (error < 1e-12)


def test_anything_else_is_refused():
    with pytest.raises(TypeError, match="must be a CriticalPoint"):
        plot_critical_point(0.5)
