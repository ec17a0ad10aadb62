"""Deciding whether the jump settles at a threshold, keeps drifting, or does neither clearly.

Per unit of ln N, let the jump move at the speed v, on a logarithmic scale, and let its window
narrow at the rate c. On the way to a threshold, finite-size scaling has the speed fall as N^-c too,
so the jump still has v / c to go. Less than 1 can be extrapolated, and more than 2 is a drift. So
is any motion without the large clusters that a threshold brings. All else is undecided.

The rules are our own. docs/critical.rst numbers them, and says how often they are wrong.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy.special import expit

from .._support.numbers import Array
from ..errors import Message
from ._fits import UNKNOWN, Estimate, covariance, extrapolate, jump_exponent, narrowing, slope
from ._moments import Samples, Scaling, log_mean, log_vertices, scaling

FEWEST_SIZES = 3
FEWEST_SAMPLES = 10
# The share of a size's samples that may lack a jump, or have it off the grid.
_MOST_LOST = 0.1
# If the largest cluster at the last level grows as a lower power of N than this, it is no giant.
_LEAST_GIANT = 0.9
# At a threshold of ordinary percolation, the largest clusters grow at least as this power of N.
_CRITICAL_GROWTH = 1 / 2


@dataclass(frozen=True)
class Finding:
    """A verdict, with the estimates that it allows."""

    verdict: Literal["threshold", "drift", "undecided"]
    reason: str
    threshold: Estimate = UNKNOWN
    window_exponent: Estimate = UNKNOWN
    jump_exponent: Estimate = UNKNOWN
    drift_exponent: Estimate = UNKNOWN
    quality: float = np.nan
    # The correlation of the window exponent with the jump exponent.
    correlation: float = np.nan
    # The fitted mean level of each size that was fitted. Those are the largest ones.
    fitted: Array = field(default_factory=lambda: np.zeros(0))


def with_jump(samples: Samples) -> Samples:
    """The samples in which the largest cluster grows at all."""
    return {name: values[samples["jump"] > 0] for name, values in samples.items()}


def lost(samples: Samples) -> Array:
    """Which samples have no jump, or one that their grid does not enclose."""
    return (samples["jump"] == 0) | (samples["off_grid"] != 0)


def judge(sizes: Sequence[Samples]) -> Finding:
    """Judge the samples of each size, given by rising number of vertices."""
    while len(sizes) > FEWEST_SIZES and lost(sizes[0]).mean() > _MOST_LOST:
        sizes = sizes[1:]
    if obstacle := _obstacle(sizes):
        return Finding("undecided", obstacle)
    data = scaling([with_jump(samples) for samples in sizes])
    velocity, jump, second = (
        slope(data.log_n, values).estimate
        for values in (data.logarithmic.mean, data.jump, data.second)
    )
    speed = Estimate(abs(velocity.value), velocity.error)
    linear, logarithmic = (narrowing(data.log_n, w) for w in (data.linear, data.logarithmic))

    # Rule 1 needs both scales. As phi drifts to 0, its window narrows on the linear one alone. As
    # k_a drifts upwards, its window may narrow on the logarithmic one alone.
    fewest = min(len(samples["jump"]) for samples in sizes)
    if all(rate.exceeds(*speed, fewest) for rate in linear + logarithmic):
        return _threshold(data)
    # Rule 2. A slow drift also rests at one level over several sizes, but its jump hardly grows.
    if jump.exceeds(_CRITICAL_GROWTH) and (step := _step(data)):
        return step
    # Rule 3. Speed alone is not enough: in graphs far too small to show a threshold in k_a, the
    # jump moves fast too. But there its window does not narrow, and its clusters grow.
    narrows = all(rate.exceeds(0) for rate in linear)
    far_to_go = all(speed.exceeds(2 * rate, 2 * error) for rate, error in logarithmic)
    stay_small = all(Estimate(_CRITICAL_GROWTH / 2, 0).exceeds(*rate) for rate in (jump, second))
    if speed.exceeds(0) and ((narrows and far_to_go) or stay_small):
        return _drift(data)
    return _undecided(data)


def _obstacle(sizes: Sequence[Samples]) -> str | None:
    """Why these samples can show no transition at all, if so."""
    if any((samples["jump"] == 0).mean() > _MOST_LOST for samples in sizes):
        return "the largest cluster never grows in over a tenth of the samples of some size"
    if any(lost(samples).mean() > _MOST_LOST for samples in sizes):
        return Message("the giant cluster often appears outside the ", ("grid",), "; widen it")
    log_n = log_vertices(sizes)
    if not np.diff(log_n).all():
        return Message("two of the ", ("sizes",), " give the same number of vertices")
    final = slope(log_n, log_mean(sizes, "final")).estimate
    if Estimate(_LEAST_GIANT, 0).exceeds(*final):
        return f"no giant cluster forms: in the end the largest grows only as N^{final.value:.2f}"
    return None


def _threshold(data: Scaling) -> Finding:
    fit, w = extrapolate(data)
    jump = jump_exponent(data, w.value)
    return Finding(
        "threshold",
        f"the larger the graph, the more sharply its giant cluster appears at one {data.control}",
        fit.estimate,
        w,
        jump,
        quality=fit.quality,
        correlation=np.clip(covariance(data, w.value) / (w.error * jump.error), -1, 1),
        fitted=fit.fitted,
    )


def _step(data: Scaling) -> Finding | None:
    """The threshold, if the larger sizes all jump at one level or in one step of the grid."""
    means, half_step = data.linear.mean.value, data.linear.spacing[-1] / 2
    middle = 1 + abs(data.log_n[1:-1] - data.log_n[[0, -1]].mean()).argmin()
    movement = np.ptp(means[middle:])
    if max(data.linear.spread[-1], movement) > half_step + 1e-9 * means[-1]:
        return None
    threshold = Estimate(float(means[-1]), float(np.hypot(half_step, movement)))
    # A drift of phi also comes to rest, in the step next to 0 or 1. A threshold lies clear of both.
    room = min(threshold.value, 1 - threshold.value) if data.control == "phi" else threshold.value
    if not Estimate(room, threshold.error).exceeds(0):
        return None
    reason = f"in all the larger graphs, the giant cluster appears in one step of {data.control}"
    return Finding("threshold", reason, threshold, jump_exponent=jump_exponent(data, in_step=True))


def _drift(data: Scaling) -> Finding:
    fit = slope(data.log_n, data.logarithmic.mean, data.correction)
    by_phi = data.control == "phi"
    upper_end = "1" if by_phi else "infinity"
    end = "0" if fit.estimate.value < 0 else upper_end
    return Finding(
        "drift",
        f"over these sizes, the giant cluster appears ever nearer to {data.control} = {end}",
        jump_exponent=jump_exponent(data),
        drift_exponent=fit.estimate,
        quality=fit.quality,
        fitted=expit(fit.fitted) if by_phi else np.exp(fit.fitted),
    )


def _undecided(data: Scaling) -> Finding:
    fit = slope(data.log_n, data.logarithmic.mean, data.correction)
    reason = Message(
        f"the {data.control} at which the giant cluster appears may settle or keep moving; ",
        *("take larger ", ("sizes",), " or more ", ("samples",)),
    )
    if data.on_grid and data.linear.spread[-1] < data.linear.spacing[-1]:
        reason += Message(", or a finer ", ("grid",))
    return Finding(
        "undecided",
        reason,
        jump_exponent=jump_exponent(data),
        drift_exponent=fit.estimate,
        quality=fit.quality,
    )
