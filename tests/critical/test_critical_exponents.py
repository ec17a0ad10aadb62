"""The exponents as papers print them, and their errors."""

import math
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from critical_cases import erdos_renyi, run, sites

from gt_cmp import CriticalPoint, OptionError
from gt_cmp.critical._verdict import judge

HERE = Path(__file__).parent
NAMES = ["nu", "beta", "gamma", "d_f", "beta/nu", "gamma/nu"]
SQUARE = [4 / 3, 5 / 36, 43 / 18, 91 / 48, 5 / 48, 43 / 24]


@pytest.fixture(scope="module")
def point():
    return CriticalPoint.load(HERE / "critical-run")


@pytest.mark.parametrize(
    ("experiment", "sizes", "dimension", "truth"),
    [(sites, [8, 16, 48], 2, SQUARE), (erdos_renyi, [250, 1000, 4000], 6, [0.5, 1, 1, 4, 2, 2])],
)
def test_known_exponents(experiment, sizes, dimension, truth):
    found = run(experiment, sizes, 60).exponents(dimension)
    assert list(found) == NAMES
    for (value, error), true in zip(found.values(), truth, strict=True):
        assert abs(value - true) < 3 * error < max(true, 1)


@pytest.mark.parametrize("correlation", [-0.8, 0, 0.8])
def test_the_errors_are_the_scatter_of_correlated_draws(point, correlation):
    fitted = {"window_exponent": 3 / 8, "jump_exponent": 91 / 96, "_correlation": correlation}
    point = replace(point, **fitted, window_exponent_error=0.004, jump_exponent_error=0.002)
    a, b = np.random.default_rng(1).normal(size=(2, 40_000))
    w = 3 / 8 + 0.004 * a
    d_f = 2 * (91 / 96 + 0.002 * (correlation * a + math.sqrt(1 - correlation**2) * b))
    nu = 1 / (2 * w)
    drawn = [nu, nu * (2 - d_f), nu * (2 * d_f - 2), d_f, 2 - d_f, 2 * d_f - 2]
    values, errors = np.transpose(list(point.exponents(2).values()))
    assert values == pytest.approx(SQUARE)
    assert errors == pytest.approx(np.std(drawn, axis=1), rel=0.02)


@pytest.mark.parametrize("link", [-1, 0, 1])
def test_the_correlation_is_that_between_runs(link):
    def samples(n, rng):
        place, sharp, other = rng.normal(size=(3, 50))
        spread = 1e-3 * n**-0.4
        constant = {"by_phi": 0, "on_grid": 0, "off_grid": 0, "spacing": 0, "rival": n}
        constant |= {"vertices": n, "final": n}
        return {name: np.full(50, value) for name, value in constant.items()} | {
            "level": 1 + spread * place,
            "width": spread * (1 - 0.2 * sharp),
            "jump": n * (0.2 + 0.02 * (link * sharp + 0.5 * other)),
        }

    rng = np.random.default_rng(1)
    runs = [judge([samples(n, rng) for n in (1e3, 1e4, 1e5)]) for _ in range(150)]
    seen = np.corrcoef(np.transpose([(f.window_exponent[0], f.jump_exponent[0]) for f in runs]))
    assert np.median([f.correlation for f in runs]) == pytest.approx(seen[0, 1], abs=0.15)
    assert seen[0, 1] == pytest.approx(0.85 * link, abs=0.2)


def test_they_print_with_their_errors(point):
    point = replace(point, window_exponent=0.375, window_exponent_error=0.01)
    assert repr(point.exponents(2)).startswith("{'nu': 1.33(4), 'beta': ")


@pytest.mark.parametrize(
    "experiment",
    [
        lambda n, rng: erdos_renyi(n * n, rng, degree=0.6),
        lambda side, rng: sites(side, rng, grid=[0.1, 0.3, 0.35, 0.75, 1]),
    ],
)
def test_there_are_none_unless_a_window_was_seen_to_close(experiment):
    assert np.isnan(list(run(experiment, [8, 16, 32], 10).exponents(2).values())).all()


@pytest.mark.parametrize(("dimension", "error"), [(0, OptionError), ("2", TypeError)])
def test_a_dimension_is_a_positive_number(point, dimension, error):
    with pytest.raises(error, match="dimension must be"):
        point.exponents(dimension)


def test_a_released_pickle_opens_and_gets_the_widest_errors(point):
    # The release at commit b55ec2a wrote it, from the stored run.
    old = pickle.loads((HERE / "critical-point.pickle").read_bytes())
    assert "phi = 0.598(15)" in str(old)
    assert old.to_dict().keys() == point.to_dict().keys()
    assert old.threshold == pytest.approx(point.threshold)
    for name, (value, error) in old.exponents(2).items():
        ends = [replace(old, _correlation=end).exponents(2)[name].error for end in (-1, 1)]
        assert (value, error) == pytest.approx((point.exponents(2)[name].value, max(ends)))
    assert pickle.loads(pickle.dumps(point)).exponents(2) == point.exponents(2)
