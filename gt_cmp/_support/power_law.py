"""What the generator and the theory must agree on: the bounds of gamma, and the degrees."""

import math
from typing import Any

import numpy as np

from ..errors import OptionError
from .numbers import Array, real_number


def check_gamma(gamma: object) -> float:
    """Return the exponent of the degree distribution as a float, or refuse it."""
    value = real_number("gamma", gamma)
    if not 2 < value < math.inf:
        raise OptionError("gamma", gamma, f"must be finite and greater than 2, but is {value:g}")
    return value


def cut_off(n: Any, gamma: float) -> Any:
    """min(n^(1/(gamma-1)), sqrt(n)), for a number or an array."""
    return n ** (1 / max(gamma - 1, 2))


def rounded_down(k_max: Any) -> Any:
    """A `cut_off` as a whole degree."""
    # The margin keeps an exact root whole: 1e6 ** (1 / 3) is 99.99999999999997.
    return np.floor(k_max * (1 + 1e-13))


def degree_distribution(gamma: float, k_min: int, k_max: float) -> tuple[Array, Array]:
    """The whole degrees from `k_min` to `k_max`, and their frequencies relative to the first."""
    degrees = np.arange(k_min, k_max + 1, dtype=float)
    return degrees, (degrees / k_min) ** -gamma
