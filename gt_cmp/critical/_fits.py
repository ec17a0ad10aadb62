"""Least-squares fits over the sizes, which allow for corrections to scaling.

A correction is one more term of a fit, which dies away as the window closes. Its amplitude has a
normal prior around 0. Where the samples cannot fix it, the prior widens the error of the result.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import chdtrc, chdtri, ndtr, stdtrit

from .._support.numbers import Array
from ._moments import Measured, Scaling, Window

_STEP = 0.001
_WINDOW_EXPONENTS = np.arange(0.01, 2.5, _STEP)
# A fit is poor if chance would fit worse less often than this.
_POOR_FIT = 0.05
# How many errors make a difference clear.
_CLEAR = 2.5
# The window exponent of mean-field theory, for corrections where none was measured.
_USUAL_DECAY = 1 / 3
# Where the levels hide the window, they hide its measure of the corrections too.
_HIDDEN_CORRECTION = 0.5


class Estimate(NamedTuple):
    value: float
    error: float

    def exceeds(self, value: float, error: float = 0, samples: int | None = None) -> bool:
        """Whether it is clearly above a number, which may have an error of its own.

        Given the fewest `samples` that an error came from, it asks as much of Student's t.
        """
        clear = _CLEAR if samples is None else stdtrit(samples - 1, ndtr(_CLEAR))
        return bool(self.value - value > clear * np.hypot(self.error, error))

    def widened(self, error: float) -> "Estimate":
        return Estimate(self.value, float(np.hypot(self.error, error)))


UNKNOWN = Estimate(np.nan, np.nan)


class Fit(NamedTuple):
    estimate: Estimate
    fitted: Array
    chi_square: float
    freedom: int

    @property
    def quality(self) -> float:
        """How often chance alone would fit worse."""
        return float(chdtrc(self.freedom, self.chi_square))


def slope(log_n: Array, data: Measured, correction: float = 0, decay: float = _USUAL_DECAY) -> Fit:
    """Fit a line against ln N, with a term that starts near `correction` and falls as N^-decay."""
    x = log_n - log_n[0]
    terms = np.stack([x, np.ones_like(x), correction * np.exp(-decay * x)], axis=-1)
    value, variance, fitted, chi_square = _solve(terms, data)
    freedom = len(x) - 2
    error = np.sqrt(variance * _misfit(chi_square, freedom))
    return Fit(Estimate(float(value), float(error)), fitted, float(chi_square), freedom)


def extrapolate(data: Scaling) -> tuple[Fit, Estimate]:
    """Return the threshold and the exponent w, from means and spreads that both go as N^-w.

    At a given w both fits are linear. They are averaged over w by how well they fit.
    """
    log_n, window, correction = data.log_n, data.plain, data.correction
    x, w = log_n - log_n[0], _WINDOW_EXPONENTS[:, None]
    decay = np.exp(-w * x)
    one = np.ones_like(decay)
    terms, scales = np.stack([one, correction * decay], axis=-1), _scales(log_n, window)
    of_scales = sum(_solve(terms, Measured(value + w * x, error))[-1] for value, error in scales)
    # The correction to the mean is in proportion to its whole shift, or at least to the spread.
    means = window.mean.value
    reach = np.hypot(window.spread[0], (means[-1] - means[0]) / (1 - decay[:, -1:]))
    terms = np.stack([one, decay, correction * reach * decay**2], axis=-1)
    limit, variance, fitted, of_means = _solve(terms, window.mean)

    chi_square, freedom = of_scales + of_means, len(scales) * (len(x) - 1) + len(x) - 3
    best = chi_square.argmin()
    misfit = _misfit(chi_square[best], freedom)

    weights = np.exp((chi_square[best] - chi_square) / (2 * misfit))

    def at_best(values: Array, variance: Array | float) -> Estimate:
        square = np.average((values - values[best]) ** 2 + misfit * variance, weights=weights)
        return Estimate(float(values[best]), float(np.sqrt(square)))

    # The largest size shows what lies within two spreads of its mean. Whatever moves the jump
    # further need not fade as the window does, so that part of the way is known only to a half.
    threshold = at_best(limit, variance)
    farthest = abs(threshold.value - means[-1]) + 2 * threshold.error
    threshold = threshold.widened(max(farthest - 2 * window.spread[-1], 0) / 2)
    threshold = threshold.widened(window.spacing[-1] / np.sqrt(12))
    exponent = at_best(_WINDOW_EXPONENTS, _STEP**2 / 12)
    return Fit(threshold, fitted[best], float(chi_square[best]), freedom), exponent


def closing(log_n: Array, window: Window) -> list[Estimate]:
    """The power of 1 / N at which the window closes: one, or two if spread and width disagree."""
    fits = (slope(log_n, scale).estimate for scale in (window.log_spread, window.log_width))
    spread, width = (Estimate(-value, error) for value, error in fits)
    is_apart = abs(spread.value - width.value) > 3 * np.hypot(spread.error, width.error)
    return [spread, width] if is_apart else [_pooled([spread, width])]


def jump_exponent(data: Scaling, decay: float = _USUAL_DECAY, in_step: bool = False) -> Estimate:
    """The power of N at which the jump grows. If `in_step`, the levels hide its window."""
    correction = max(data.correction, _HIDDEN_CORRECTION) if in_step else data.correction
    jump, rival = (
        slope(data.log_n, y, correction, decay).estimate for y in (data.jump, data.rival)
    )
    # One step of a grid adds ordinary growth to the jump, and takes some from the runner-up.
    return jump.widened((jump.value - rival.value) / 2) if data.on_grid else jump


def covariance(data: Scaling, decay: float) -> float:
    """The covariance of the window exponent and the jump exponent, which share their samples.

    Both are slopes, and so linear in the numbers of each size. The slope of the covariances of
    those numbers, each times its size's weight in the jump exponent, is therefore theirs.
    """

    def fit(values: Array, like: Measured) -> Estimate:
        return slope(data.log_n, Measured(values, like.error), data.correction, decay).estimate

    weights = np.array([fit(unit, data.jump).value for unit in np.eye(len(data.log_n))])
    pairs = zip(data.plain.with_jump, _scales(data.log_n, data.plain), strict=False)
    return -_pooled([fit(weights * shared, scale) for shared, scale in pairs]).value


def _pooled(estimates: list[Estimate]) -> Estimate:
    value, error = np.transpose(estimates)
    mean, weight = np.average(value, weights=error**-2, returned=True)
    return Estimate(float(mean), float(weight**-0.5))


def _scales(log_n: Array, window: Window) -> list[Measured]:
    """The spread, and with it the more precise width, unless that falls at another rate."""
    is_apart = len(closing(log_n, window)) > 1
    return [window.log_spread] if is_apart else [window.log_spread, window.log_width]


def _misfit(chi_square: Any, freedom: int) -> float:
    """What to multiply variances by: more than 1 if chance can hardly explain the residuals."""
    excess = chi_square / chdtri(freedom, _POOR_FIT)
    return float(max(1, min(excess**2, chi_square / freedom)))


def _solve(terms: Array, data: Measured) -> tuple[Array, Array, Array, Array]:
    """Fit a sum of terms, the last of which has an amplitude of 0 +- 1 beforehand.

    Return the amplitude of the first, its variance, the fitted values and chi square. The last
    two axes of `terms` are the size and the term, and any before them hold separate fits.
    """
    # Errors of different sizes may be many powers of ten apart, and would lose the prior.
    error = np.maximum(data.error, 1e-7 * max(data.error.max(), np.ptp(data.value)))
    prior = np.zeros_like(terms[..., :1, :])
    prior[..., -1] = 1
    design = np.concatenate([terms / error[:, None], prior], axis=-2)
    residual = np.insert(data.value / error, len(error), 0, axis=-1)
    # Gram-Schmidt is far quicker than a pseudo-inverse for each of thousands of tiny fits.
    basis: list[Array] = []
    for column in np.moveaxis(design, -1, 0)[::-1]:
        for unit in basis:
            column = column - unit * _dot(unit, column)
        length = np.sqrt(_dot(column, column))
        basis.append(column / length)
        along = _dot(basis[-1], residual)
        residual = residual - basis[-1] * along
    fitted = data.value - residual[..., :-1] * error
    return (along / length)[..., 0], length[..., 0] ** -2, fitted, _dot(residual, residual)[..., 0]


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i", a, b)[..., None]
