"""The statistics of an ensemble, the paper's experiment, and a stored run."""

import csv
import math
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from ensemble_toys import Inline, bits, expected, index_of, output_of, run, toy
from scipy import stats

from gt_cmp import (
    Algebraic,
    Constant,
    Ensemble,
    Logarithmic,
    OptionError,
    PowerLawExperiment,
    cmp_ensemble,
    cmp_random_sweep,
    cmp_sweep,
    laws,
    uncorrelated_configuration_model,
)

# Written by cmp_ensemble(STORED_EXPERIMENT, 3, seed=2020) in format version 1. Every release
# must open it, so it is never made again: a new format gets a folder beside it.
STORED = Path(__file__).with_name("run-v1")
STORED_EXPERIMENT = PowerLawExperiment(1000, 3.5, Algebraic(0.5), [3, 5, 8])


def test_mean_and_standard_error():
    ensemble = run(lambda rng: replace(toy(rng), n_clusters=[1, 2, 6 * index_of(rng)]), 3)
    assert ensemble.mean.n_clusters.tolist() == [1, 2, 6]
    assert ensemble.stderr.n_clusters == pytest.approx([0, 0, 6 / math.sqrt(3)])
    assert ensemble.std.n_clusters == pytest.approx([0, 0, 6])
    assert ensemble.mean.phi is None


@pytest.mark.parametrize("level", [0.5, 0.99])
def test_the_interval_is_students(level):
    ensemble = run(toy, 5, seed=1)
    table = [sample.giant_fraction for sample in ensemble.samples]
    bounds = stats.t.interval(level, 4, np.mean(table, axis=0), stats.sem(table))
    for sweep, bound in zip(ensemble.confidence_interval(level), bounds, strict=True):
        assert sweep.giant_fraction == pytest.approx(bound)


@pytest.mark.parametrize("level", [0, 1, 95, math.nan])
def test_a_level_must_be_a_probability(level):
    with pytest.raises(ValueError, match="level must lie between 0 and 1"):
        run(toy, 2).confidence_interval(level)


def test_the_grid_is_not_averaged():
    ensemble = run(lambda rng: toy(rng, [0.1, 0.7], phi=[0.1, 0.3]), 3)
    for sweep in (ensemble.mean, ensemble.std, ensemble.stderr, *ensemble.confidence_interval()):
        assert (sweep.k_a.tolist(), sweep.phi.tolist()) == ([0.1, 0.7], [0.1, 0.3])


def test_one_sample_has_no_error():
    ensemble = run(toy, 1, seed=4)
    assert np.isnan(ensemble.stderr.giant_fraction).all()
    assert np.isnan(ensemble.std.giant_fraction).all()
    assert np.isnan(ensemble.confidence_interval()[0].giant_fraction).all()
    assert repr(ensemble) == "<Ensemble of 1 sample at 3 points, seed 4>"


def test_csv(tmp_path):
    ensemble = run(toy, 4, seed=1)
    ensemble.to_csv(tmp_path / "out.csv")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert list(rows[0])[:3] == ["k_a", "active_fraction", "active_fraction_stderr"]
    assert [row["samples"] for row in rows] == ["4"] * 3
    assert float(rows[2]["giant_fraction"]) == ensemble.mean.giant_fraction[2]
    assert float(rows[2]["giant_fraction_stderr"]) == ensemble.stderr.giant_fraction[2]


@pytest.mark.parametrize(
    ("second", "text"),
    [
        ({"k_a": [3, 5]}, "k_a grid, but sample 0 has 3 values and sample 1 has 2 values"),
        ({"k_a": [3, 6, 9]}, r"has k_a\[1\] = 5.0 and sample 1 has k_a\[1\] = 6"),
        ({"phi": [0, 0, 0]}, "phi grid, but sample 0 has none and sample 1 has one"),
    ],
)
def test_samples_on_another_grid_are_refused_and_not_stored(tmp_path, second, text):
    with pytest.raises(ValueError, match=text):
        run(lambda rng: toy(rng, **second) if index_of(rng) else toy(rng), 2, directory=tmp_path)
    assert Ensemble.load(tmp_path).indices == (0,)


def test_the_papers_experiment_on_workers():
    def by_hand(rng):
        g = uncorrelated_configuration_model(3000, 3.2, 2, rng=rng)
        return cmp_sweep(g, [9, 4], Logarithmic(2))

    experiment = PowerLawExperiment(3e3, 3.2, Logarithmic(2), np.array([9, 4]), k_min=2)
    ensemble = cmp_ensemble(experiment, 3, seed=6, workers=2)
    assert bits(ensemble.samples) == expected(6, 3, by_hand)
    assert set(ensemble.versions) == {"python", "gt_cmp", "numpy", "scipy", "graph_tool"}


def test_a_captured_graph_travels(tmp_path):
    g = uncorrelated_configuration_model(500, 3, rng=1)

    def experiment(rng):
        return cmp_random_sweep(g, [0.2, 0.6], 3, rng=rng)

    run(experiment, 1, seed=6, directory=tmp_path)
    ensemble = cmp_ensemble(experiment, 2, directory=tmp_path)
    assert bits(ensemble.samples) == expected(6, 2, experiment)


EVERY_LAW = [getattr(laws, name)(0.3) for name in laws.__all__]


@pytest.mark.parametrize(
    "law", [*EVERY_LAW, Algebraic(0.3, 2), Logarithmic(2, 0.5), Constant(math.inf)]
)
def test_the_experiment_is_rebuilt(tmp_path, law):
    experiment = PowerLawExperiment(100, 3, law, np.geomspace(3, 9, 120), k_min=2)
    run(experiment, 1, seed=1, directory=tmp_path)
    assert Ensemble.load(tmp_path).experiment == experiment


@pytest.mark.parametrize("law", [np.sqrt, lambda x: x])
def test_a_custom_law_is_recorded_but_not_rebuilt(law):
    ensemble = run(PowerLawExperiment(100, 3, law, [4]), 1, seed=1)
    assert (ensemble.experiment, ensemble.parameters["gamma"]) == (None, 3)
    assert run(toy, 1).experiment is None


@pytest.mark.parametrize(
    ("arguments", "kind", "text"),
    [
        ({"n": 10}, ValueError, "n is too small"),
        ({"gamma": 2}, ValueError, "gamma must be"),
        ({"law": Algebraic}, TypeError, "law must be an instance"),
        ({"k_a": None}, TypeError, "k_a must be a sequence"),
        ({"k_a": [3, 0]}, ValueError, "k_a must be positive"),
    ],
)
def test_an_impossible_experiment_is_refused_at_once(arguments, kind, text):
    with pytest.raises(kind, match=text):
        PowerLawExperiment(**{"n": 1000, "gamma": 4, "law": Algebraic(1), "k_a": [3]} | arguments)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [((5, 3), "raise n or lower k_min$"), ((9, 3), "^n must be even, but is 9")],
)
def test_advice_names_only_what_the_experiment_takes(arguments, text):
    with pytest.raises(OptionError, match=text) as caught:
        PowerLawExperiment(*arguments, Algebraic(1), [3])
    assert (caught.value.option, caught.value.value) == ("n", arguments[0])
    assert "k_max" not in str(caught.value)


def test_the_memory_estimate_follows_vertices_and_degrees():
    small, large, dense = (
        PowerLawExperiment(n, 4, Algebraic(1), [3], k_min).cmp_memory
        for n, k_min in [(1e6, 3), (1e7, 3), (1e6, 12)]
    )
    assert large == pytest.approx(10 * small, rel=0.01)
    assert dense > 2 * small


def test_the_stored_run_opens():
    ensemble = Ensemble.load(STORED)
    assert (ensemble.seed, ensemble.indices) == (2020, (0, 1, 2))
    assert ensemble.experiment == STORED_EXPERIMENT
    assert ensemble.versions["graph_tool"] == ("2.45",)
    assert ensemble.samples[2].giant_fraction.tolist() == [1.0, 0.19, 0.045]
    assert ensemble.samples[2].n_clusters.dtype == np.int64


def test_the_stored_run_resumes(tmp_path):
    directory, executor = shutil.copytree(STORED, tmp_path / "run"), Inline()
    cmp_ensemble(STORED_EXPERIMENT, 4, executor=executor, directory=directory)
    assert executor.indices == [3]
    assert bits(Ensemble.load(directory).samples[:3]) == bits(Ensemble.load(STORED).samples)


def test_loading_needs_no_graph_tool():
    code = (
        "import sys\n"
        "sys.modules.update(dict.fromkeys(['graph_tool', 'loky', 'cloudpickle', 'psutil']))\n"
        "from gt_cmp import Ensemble\n"
        "print(Ensemble.load(sys.argv[1]).experiment)"
    )
    assert output_of("-c", code, STORED) == (
        "PowerLawExperiment(n=1000, gamma=3.5, law=Algebraic(alpha=0.5), k_a=[3, 5, 8], k_min=3)\n"
    )
