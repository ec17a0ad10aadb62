"""The statistics, on made-up samples whose scaling is known exactly."""

import numpy as np
import pytest

from gt_cmp.critical._verdict import judge
from gt_cmp.critical.result import with_error

SIZES = (1e3, 1e4, 1e5, 1e6)


def judged(
    mean, spread, *, by_phi=False, width=None, count=100, seeds=20, lost=0, sizes=SIZES, growth=1
):
    def samples(n, rng):
        jump = 1e3 * (n / 1e3) ** growth * rng.uniform(0.1, 0.3, count)
        jump[: lost if n == sizes[0] else 0] = 0
        constant = {"by_phi": by_phi, "on_grid": 0, "off_grid": 0, "spacing": 0.0}
        return {
            name: np.full(count, value)
            for name, value in (constant | {"vertices": n, "final": n}).items()
        } | {
            "level": np.where(jump, mean(n) + spread(n) * rng.uniform(-1.7, 1.7, count), np.nan),
            "width": (width or spread)(n) * rng.uniform(0.5, 1.5, count),
            "jump": jump,
            "rival": jump,
        }

    streams = map(np.random.default_rng, range(seeds))
    return [judge([samples(n, rng) for n in sizes]) for rng in streams]


def covered(findings, name, true):
    value, error = np.transpose([getattr(finding, name) for finding in findings])
    return np.mean(abs(value - true) < 2 * error)


@pytest.mark.parametrize(("shift", "w"), [(0, 0.25), (-1.5, 1), (12, 0.4)])
def test_a_threshold_is_found_wherever_the_mean_lies(shift, w):
    def spread(n):
        return 0.02 * (n / 1e3) ** -w

    findings = judged(lambda n: 0.3 + shift * spread(n), spread, by_phi=True)
    assert {finding.verdict for finding in findings} == {"threshold"}
    assert covered(findings, "threshold", 0.3) >= 0.85
    assert covered(findings, "window_exponent", w) >= 0.85
    assert covered(findings, "jump_exponent", 1) >= 0.85


def test_corrections_to_scaling_do_not_fool_many_samples():
    def spread(n):
        return n ** (-1 / 3) * (1 + 0.5 * n ** (-1 / 3))

    def mean(n):
        return 1 + 1.5 * n ** (-1 / 3) - n ** (-2 / 3)

    findings = judged(mean, spread, count=20_000)
    assert covered(findings, "threshold", 1) >= 0.85
    assert covered(findings, "window_exponent", 1 / 3) >= 0.85


def test_the_window_is_the_spread_where_each_sample_is_sharper():
    findings = judged(lambda n: 2 + n**-0.5, lambda n: n**-0.5, width=lambda n: 1 / n)
    assert covered(findings, "window_exponent", 0.5) >= 0.85
    assert covered(findings, "threshold", 2) >= 0.85


def test_a_size_with_many_samples_without_a_jump_is_left_out():
    (finding,) = judged(lambda n: 2, lambda n: n**-0.4, lost=50, seeds=1)
    assert (finding.verdict, len(finding.fitted)) == ("threshold", 3)


@pytest.mark.parametrize("count", [10, 1000])
@pytest.mark.parametrize(
    ("mean", "spread", "by_phi"),
    [
        (lambda n: n**0.05, lambda n: 0.1 * n**0.05, False),
        (lambda n: n**0.2, lambda n: 0.3, False),
        (lambda n: n**0.2, lambda n: n**-0.1, False),
        (np.log, lambda n: 1, False),
        (np.log, lambda n: 3 / np.log(n), False),
        (lambda n: n**-0.3, lambda n: 0.2 * n**-0.3, False),
        (lambda n: n**-0.3, lambda n: 0.5 * n**-0.5, True),
        (lambda n: 1 - n**-0.3, lambda n: 0.2 * n**-0.3, True),
        (lambda n: 1 / np.log(n), lambda n: np.log(n) ** -2, True),
        (lambda n: 0.5, lambda n: 0.1, True),
    ],
)
def test_no_threshold_is_invented(mean, spread, by_phi, count):
    findings = judged(mean, spread, by_phi=by_phi, count=count, seeds=8)
    assert np.isnan([finding.threshold for finding in findings]).all()


@pytest.mark.parametrize(("z", "growth"), [(-0.2, 1), (0.2, 0)])
def test_a_drift_has_its_exponent(z, growth):
    findings = judged(lambda n: n**z, lambda n: 0.1 * n**z, count=50, growth=growth)
    assert {finding.verdict for finding in findings} == {"drift"}
    assert covered(findings, "drift_exponent", z) >= 0.85


def test_a_rising_k_a_with_growing_clusters_may_have_a_distant_threshold():
    # So do the paper's networks of gamma 3.5 at range 1, on their way to k_a = 147.
    findings = judged(lambda n: n**0.26, lambda n: 0.14 * n**0.26, growth=0.3)
    assert {finding.verdict for finding in findings} == {"undecided"}


@pytest.mark.parametrize(
    ("mean", "spread"),
    [
        (lambda n: 5 - 3 * n**-0.1, lambda n: n**-0.1),
        (lambda n: 0.09 + 2 * n**-0.33, lambda n: 0.15 * n**-0.22),
    ],
)
def test_slow_convergence_is_not_called_a_drift(mean, spread):
    findings = judged(mean, spread, count=50, seeds=8)
    assert "drift" not in {finding.verdict for finding in findings}


# Site percolation on the paper's networks: the mean level, spread and width at HEAVY_SIZES.
HEAVY_SIZES = (1000, 4000, 16_000)
HEAVY_TAILS = {
    2.5: ((0.185, 0.124, 0.084), (0.037, 0.024, 0.016), (0.029, 0.0173, 0.0105)),
    3: ((0.235, 0.182, 0.144), (0.043, 0.030, 0.0215), (0.033, 0.0214, 0.015)),
    3.2: ((0.269, 0.217, 0.180), (0.042, 0.029, 0.021), (0.034, 0.023, 0.0157)),
    3.5: ((0.316, 0.264, 0.231), (0.040, 0.028, 0.020), (0.035, 0.023, 0.0158)),
    5: ((0.462, 0.418, 0.385), (0.034, 0.022, 0.015), (0.035, 0.022, 0.0142)),
}


@pytest.mark.parametrize("count", [30, 3000])
@pytest.mark.parametrize(
    ("gamma", "truth"), [(2.5, 0), (3, 0), (3.2, 0.0703), (3.5, 0.1505), (5, 0.3464)]
)
def test_heavy_tails_get_no_wrong_verdict(gamma, truth, count):
    mean, spread, width = (dict(zip(HEAVY_SIZES, y, strict=True)).get for y in HEAVY_TAILS[gamma])
    findings = judged(mean, spread, width=width, by_phi=True, count=count, sizes=HEAVY_SIZES)
    assert ("drift" if truth else "threshold") not in {finding.verdict for finding in findings}
    found = [finding.threshold for finding in findings if finding.verdict == "threshold"]
    assert all(abs(value - truth) < 3 * error for value, error in found)
    assert found or gamma < 5


def test_a_narrowing_width_alone_is_no_threshold():
    findings = judged(lambda n: 0.5, lambda n: 0.1, width=lambda n: n**-0.5, by_phi=True)
    assert {finding.verdict for finding in findings} == {"undecided"}


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.59281, 0.00061, "0.5928(6)"),
        (0.3661, 0.0132, "0.366(13)"),
        (0.5, 0.000996, "0.5000(10)"),
        (4, 0.5, "4.0(5)"),
        (1234.4, 56, "1234(56)"),
        (-0.0001, 0.04, "0.00(4)"),
        (4, 0, "4"),
    ],
)
def test_errors_are_written_in_brackets(value, error, text):
    assert with_error(value, error) == text
