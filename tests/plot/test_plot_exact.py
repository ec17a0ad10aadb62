"""The exact theory beside a sweep is the sweep's own curve, or there is a warning."""

import numpy as np
import pytest
from graph_tool.collection import data

from gt_cmp import (
    Constant,
    OptionError,
    PowerLawExperiment,
    cmp_ensemble,
    cmp_random_hierarchy,
    cmp_random_sweep,
    cmp_sweep,
)
from gt_cmp.plot import plot_sweep, plot_theory
from gt_cmp.theory import RangeTheory, ScalingTheory

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

G = data["netscience"]  # It has vertices without edges.
DEGREE = G.degree_property_map("out").a.copy()
LAW, THEORY, PHI = Constant(2), RangeTheory(G, 2), np.linspace(0, 1, 11)
PRIORITY = {None: None, "first": DEGREE, "last": -DEGREE}


def line(ax):
    (found,) = (line for line in ax.lines if line.get_label().startswith("theory"))
    return found.get_label(), *found.get_data()


def swept(hubs, k_a=1, rng=1, **model):
    return cmp_random_sweep(G, PHI, k_a, LAW, priority=PRIORITY[hubs], rng=rng, **model)


@pytest.mark.parametrize("column", ["giant_fraction", "active_fraction"])
def test_by_k_a(column):
    name, k_a, values = line(plot_sweep(cmp_sweep(G, [9, 2.5, 30], LAW), THEORY, column=column))
    assert (name, k_a.tolist()) == ("theory, range 2", [2.5, *range(3, 31)])
    assert values == pytest.approx(getattr(THEORY, column)(k_a=k_a))


def test_by_k_a_the_line_ends_at_the_threshold_of_the_theory_and_not_at_a_point_of_the_sweep():
    _, k_a, values = line(plot_sweep(cmp_sweep(G, [1, 2, 1e6], LAW), THEORY))
    assert k_a[values > 0].max() == THEORY.k_a_threshold() > 2


@pytest.mark.parametrize("k_a", [1, 3])
@pytest.mark.parametrize("hubs", PRIORITY)
def test_by_phi(hubs, k_a):
    name, phi, values = line(plot_sweep(swept(hubs, k_a), THEORY, hubs=hubs))
    assert name.endswith(hubs or "random order")
    assert THEORY.threshold(hubs, k_a=k_a) in phi
    assert values == pytest.approx(THEORY.giant_fraction(phi, hubs, k_a=k_a))


def test_k_a_bars_no_degree_if_all_masses_reach_it():
    _, phi, values = line(plot_sweep(swept(None, 5, mass=5), THEORY))
    assert values == pytest.approx(THEORY.giant_fraction(phi))


@pytest.mark.parametrize("k_a", [1, 3])
@pytest.mark.parametrize("hubs", ["first", "last"])
def test_an_attack_does_not_pass_for_random_failure(hubs, k_a):
    with pytest.warns(UserWarning, match="took part by a priority; pass hubs='last'"):
        plot_sweep(swept(hubs, k_a), THEORY)


def test_any_other_misfit_gets_a_warning():
    power = data["power"]
    by_index = cmp_random_hierarchy(power, 1, LAW, priority=power.vertex_index).sweep(PHI)
    with pytest.warns(UserWarning, match="No other order has a theory"):
        plot_sweep(by_index, RangeTheory(power, 2))
    with pytest.warns(UserWarning, match="drawn at random, so leave out hubs"):
        plot_sweep(swept(None, mass=1), THEORY, hubs="last")
    with pytest.warns(UserWarning, match="degrees, masses or order are not the theory's"):
        plot_sweep(cmp_sweep(G, [2, 4], LAW, mass=2 * DEGREE), THEORY)
    with pytest.warns(UserWarning, match="degrees, masses or order are not the theory's"):
        plot_sweep(swept("first", 3), THEORY, hubs="last")


def test_an_ensemble_of_attacks():
    ensemble = cmp_ensemble(
        lambda rng, g=G, phi=PHI, priority=-DEGREE: cmp_random_sweep(
            g, phi, 1, Constant(2), priority=priority, rng=rng
        ),
        2,
        workers=1,
    )
    assert line(plot_sweep(ensemble, THEORY, hubs="last"))[0] == "theory, range 2, hubs last"
    with pytest.warns(UserWarning, match="by a priority"):
        plot_sweep(ensemble, THEORY)


def test_the_papers_experiment_at_a_constant_range_gets_the_exact_theory():
    ensemble = cmp_ensemble(PowerLawExperiment(20_000, 4, LAW, [4, 5, 6]), 2, seed=1, workers=1)
    assert line(plot_sweep(ensemble))[2] == pytest.approx(ensemble.mean.giant_fraction, abs=0.01)


def test_each_curve_has_the_colour_of_its_points_and_is_drawn_once():
    ax = plot_sweep(swept(None), THEORY)
    plot_sweep(swept("last"), THEORY, hubs="last", ax=ax)
    plot_sweep(swept(None, rng=2), THEORY, ax=ax)
    colours = [line.get_color() for line in ax.lines if line.get_label().startswith("theory")]
    assert colours == [points[0].get_color() for points in ax.containers[:2]]


def test_what_does_not_fit_is_refused():
    for sweep, theory in [
        (cmp_sweep(G, [2]), THEORY),
        (cmp_sweep(G, [2]), ScalingTheory(4, LAW)),
        (swept(None), None),
    ]:
        with pytest.raises(OptionError, match="hubs is for a RangeTheory beside a sweep over phi"):
            plot_sweep(sweep, theory, hubs="last")
    with pytest.raises(OptionError, match="hubs must be None"):
        plot_sweep(swept(None), THEORY, hubs="degree")
    with pytest.raises(OptionError, match="no curve for column n_clusters"):
        plot_sweep(swept(None), THEORY, column="n_clusters")
    with pytest.raises(TypeError, match="must be a ScalingTheory"):
        plot_theory(THEORY, [3, 9])
