"""The samples of each size, reduced to means and spreads with their errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .._support.numbers import Array

# The numbers that `measure` keeps, each with one row for each sample.
Samples = dict[str, Array]

# A spread is never taken for less than this share of its mean, so that it has a logarithm.
_ROUNDING = 1e-12
# Corrections to scaling at the smallest size are about this power of its relative spread. That
# was set on lattices and random graphs of known thresholds.
_CORRECTION_POWER = 1.5


class Measured(NamedTuple):
    """A quantity at each size."""

    value: Array
    error: Array


@dataclass(frozen=True)
class Window:
    """Where the samples of each size jump, on some scale of the level."""

    mean: Measured
    # How far the samples lie apart, and how far the growths within one sample do.
    log_spread: Measured
    log_width: Measured
    spacing: Array
    # The covariances of log_spread and log_width with the logarithm of the mean jump.
    with_jump: Array

    @property
    def spread(self) -> Array:
        return np.exp(self.log_spread.value)


@dataclass(frozen=True)
class Scaling:
    """All that the fits use, by rising number of vertices N."""

    control: Literal["k_a", "phi"]
    on_grid: bool
    log_n: Array
    # The levels as they are, and as ln k_a or the log-odds of phi.
    plain: Window
    relative: Window
    # The logarithms of the mean jump, and of the mean second largest cluster before it.
    jump: Measured
    rival: Measured

    @property
    def correction(self) -> float:
        """The likely relative size of corrections to scaling, at the smallest size."""
        return float(min(self.relative.spread[0], 1) ** _CORRECTION_POWER)


def scaling(sizes: Sequence[Samples]) -> Scaling:
    """Reduce samples that all have a jump."""
    return Scaling(
        "phi" if sizes[0]["by_phi"][0] else "k_a",
        bool(sizes[-1]["on_grid"].any()),
        log_vertices(sizes),
        _window(sizes, is_relative=False),
        _window(sizes, is_relative=True),
        log_mean(sizes, "jump"),
        log_mean(sizes, "rival"),
    )


def _window(sizes: Sequence[Samples], is_relative: bool) -> Window:
    rows = []
    for samples in sizes:
        level = samples["level"]
        unit: Array | float = 1
        if is_relative:
            rest = np.maximum(1 - level, _ROUNDING) if samples["by_phi"][0] else 1
            level = np.maximum(level, np.finfo(float).tiny)
            level, unit = np.log(level / rest), level * rest
        spacing = float(np.mean(samples["spacing"] / unit))
        rows.append(_reduce(level, samples["width"] / unit, spacing, samples["jump"]))
    table = np.array(rows).T
    mean, spread, width = (Measured(*table[row : row + 2]) for row in (0, 2, 4))
    return Window(mean, spread, width, table[6], table[7:])


def _reduce(level: Array, width: Array, spacing: float, jump: Array) -> tuple[float, ...]:
    count, mean = len(level), level.mean()
    # Rounding to levels averages out in a wide window. In a narrow one it shifts all samples
    # alike, and hides how narrow the window is.
    rounding = max(spacing**2 / 12, (_ROUNDING * (abs(mean) or 1)) ** 2)
    variance = max(level.var(ddof=1), rounding)
    coarse = rounding / variance
    # Dividing by count - 3 gives the variance of Student's t.
    mean_error = np.sqrt(variance * (count - 1) / (count - 3) / count + coarse * rounding)
    # Long tails make a spread less certain than that of a normal law, and few samples miss them.
    noise = max(np.var((level - mean) ** 2 / variance), 2) / (4 * (count - 1))
    spread = np.log(variance) / 2 + 1 / (2 * (count - 1)), np.hypot(np.sqrt(noise), 2 * coarse)
    square = max(width.mean() ** 2, rounding)
    width_error = np.hypot(np.sqrt(width.var(ddof=1) / (count - 3) / square), 2 * rounding / square)
    # What each sample adds to the logarithms of the spread and of the mean width.
    shares = np.array([(level - mean) ** 2 / (2 * variance), width / np.sqrt(square)]) / count
    with_jump = shares @ (jump / jump.mean() - 1) / (count - 1)
    return mean, mean_error, *spread, np.log(square) / 2, width_error, spacing, *with_jump


def log_vertices(sizes: Sequence[Samples]) -> Array:
    return np.log([samples["vertices"].mean() for samples in sizes])


def log_mean(sizes: Sequence[Samples], name: str) -> Measured:
    """The logarithm of the mean of a number of vertices, which is only known to within one."""
    mean = np.array([samples[name].mean() for samples in sizes])
    variance = np.array([(s[name].var(ddof=1) + 1 / 12) / (len(s[name]) - 3) for s in sizes])
    return Measured(np.log(mean), np.sqrt(variance) / mean)
