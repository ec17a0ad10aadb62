"""From the masses of clusters to their ranges, for any law and past the largest float."""

import math
from collections.abc import Callable
from sys import float_info

import numpy as np

from .._support.numbers import Array
from ..errors import Message
from ._user import check_rising, evaluate
from .builtin import Law, _BuiltinLaw

# A range reaches a distance that is longer by this share, so that rounding parts no equals.
TOLERANCE = 1e-10
UNKNOWN_RANGE = Message(
    ("law",),
    " cannot be evaluated: a mass over k_a exceeds the largest float, and the result depends on "
    "the range there. Algebraic, Logarithmic and Constant have no such limit",
)

_SAMPLES_KEPT = 10_000
_CALLS_KEPT = 1000


class Ranges:
    """Applies a law, and watches one that a user wrote for a fall.

    Such a law cannot be given an x beyond the largest float. The range there is bounded from
    below by the law at the largest float or, while `upper_bound` is set, from above. So once it
    has `overflowed`, a result is exact only if both bounds give it.
    """

    def __init__(self, law: Law) -> None:
        self.law = law
        self.upper_bound = False
        self.overflowed = False
        self._seen: list[Array] = []

    def lightest_active(self, k_a: float) -> float:
        """A mass below which there is no need to ask the law."""
        return k_a if isinstance(self.law, _BuiltinLaw) else 0.0

    def of(self, mass: Array, k_a: float, log_mass: Callable[[Array], Array]) -> Array:
        """The ranges. `log_mass` gives the logarithms at the places where x is too large."""
        with np.errstate(over="ignore"):
            x = mass / k_a
            huge = np.flatnonzero(np.isinf(x))
            log_x = log_mass(huge) - math.log(k_a)
            if isinstance(self.law, _BuiltinLaw):
                ranges = self.law(x)
                ranges[huge] = self.law._of_log(log_x)
                return ranges
            x[huge] = np.exp(log_x)
        beyond = huge[np.isinf(x[huge])]
        self.overflowed |= beyond.size > 0
        distinct, position = np.unique(np.minimum(x, float_info.max), return_inverse=True)
        ranges = evaluate(self.law, distinct)
        check_rising(distinct, ranges)
        self._seen.append(np.stack([distinct, ranges]))
        if len(self._seen) > _CALLS_KEPT:
            self.check_law()
        ranges = ranges[position]
        if self.upper_bound and beyond.size:
            ranges[beyond] = np.maximum(ranges[beyond], supremum(self.law))
        return ranges

    def check_law(self) -> None:
        """Refuse the law if it fell between any two of its calls."""
        if self._seen:
            seen = np.concatenate(self._seen, axis=1)
            check_rising(*seen)
            self._seen = [seen[:, :: 1 + seen.shape[1] // _SAMPLES_KEPT].copy()]


def reach(ranges: Array) -> Array:
    """The longest distance that each range reaches."""
    with np.errstate(over="ignore"):
        return ranges * (1 + TOLERANCE)


def supremum(law: Law) -> float:
    """The most that a user's law may give beyond the largest float."""
    try:
        return float(evaluate(law, np.array([math.inf]))[0])
    except (TypeError, ValueError):
        return math.inf
