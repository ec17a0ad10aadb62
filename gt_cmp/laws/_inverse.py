"""The least x = mass / k_a at which a law reaches a distance."""

import math
from collections.abc import Callable
from functools import lru_cache
from sys import float_info
from typing import NamedTuple

import numpy as np

from .._support.numbers import Array
from ._ranges import TOLERANCE, reach
from ._user import check_rising, evaluate
from .builtin import Algebraic, Constant, Law, Logarithmic, _BuiltinLaw

LEAST_POSITIVE = math.ulp(0)

_EXPONENTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, *range(32, 1024, 32)]
_UPWARDS = [*(2.0**exponent for exponent in _EXPONENTS), float_info.max]
_DOWNWARDS = [*(2.0**-exponent for exponent in _EXPONENTS), LEAST_POSITIVE]
# Beyond this x, a formula that fails or falls is taken to have overflowed on the way. Below its
# inverse, one that fades to 0 is taken to have underflowed.
_ASTRONOMICAL = 2.0**64
_SECTIONS = 64
# The tolerance moves x by less than this, unless the law is all but flat there.
NEARBY = 1 + 1e-6


class Threshold(NamedTuple):
    """Where a law first reaches a distance."""

    x: float  # infinite if no float is enough; LEAST_POSITIVE if every positive number is
    log_x: float  # infinite if nothing is enough
    reach: float  # the longest distance that is in reach there
    last_known: float = math.inf  # where a user's law that falls short could last be evaluated


class Inverse:
    """Inverts a law, to the float. It is asked about 0 only if `from_zero`."""

    def __init__(self, law: Law, from_zero: bool) -> None:
        self._law = law
        self._downwards = [*_DOWNWARDS, 0.0] if from_zero else _DOWNWARDS
        self._probed: dict[float, float] = {}
        self._thresholds: dict[float, Threshold] = {}
        self._nominal: dict[float, float] = {}

    def ranges(self, x: Array) -> Array:
        """The law at `x`, refused if it falls there."""
        ranges = evaluate(self._law, x)
        check_rising(x, ranges)
        return ranges

    def threshold(self, distance: float) -> Threshold:
        """Where the law first reaches `distance`, by the rule of the single call."""
        if distance not in self._thresholds:
            self._thresholds[distance] = self._invert(distance)
        return self._thresholds[distance]

    def nominal(self, distance: float) -> float:
        """The x of `threshold` without the tolerance."""
        if distance not in self._nominal:
            least = self.threshold(distance).x
            limit = min(least * NEARBY, float_info.max)
            x = _first(lambda x: self.ranges(x) >= distance, math.nextafter(least, 0), limit)
            self._nominal[distance] = least if x == limit else x
        return self._nominal[distance]

    def _invert(self, distance: float) -> Threshold:
        low, high = self._bracket(distance)
        if high == math.inf:
            if not isinstance(self._law, _BuiltinLaw):
                return Threshold(math.inf, math.inf, distance, last_known=low)
            return Threshold(math.inf, self._law._log_x(distance / (1 + TOLERANCE)), distance)
        x = _first(lambda x: reach(self.ranges(x)) >= distance, low, high)
        reached = float(reach(self.ranges(np.array([x])))[0])
        if x * _ASTRONOMICAL < 1 and reached < float_info.min:
            x = min(x, LEAST_POSITIVE)
        return Threshold(x, math.log(x) if x else -math.inf, reached)

    def _bracket(self, distance: float) -> tuple[float, float]:
        """An x that falls short and one that does not, found by walking out from 1.

        The two are equal if every x is enough, and the second is infinite if none is.
        """
        known = 1.0
        if self._probe(known) >= distance:
            for x in self._downwards:
                if self._probe(x) < distance:
                    return x, known
                known = x
            return known, known
        for x in _UPWARDS:
            try:
                if self._probe(x) >= distance:
                    return known, x
            except ValueError:
                if x <= _ASTRONOMICAL:
                    raise
                break
            known = x
        return known, math.inf

    def _probe(self, x: float) -> float:
        if x not in self._probed:
            seen = self._probed | {x: float(evaluate(self._law, np.array([x]))[0])}
            check_rising(np.array(list(seen)), np.array(list(seen.values())))
            self._probed = seen
        return self._probed[x] * (1 + TOLERANCE)


def inverse_of(law: Law, from_zero: bool) -> Inverse:
    """Ensembles use one law on thousands of graphs, so the built-in laws are inverted once."""
    if type(law) in (Algebraic, Logarithmic, Constant):
        return _remembered(law)
    return Inverse(law, from_zero)


@lru_cache(maxsize=16)
def _remembered(law: Law) -> Inverse:
    return Inverse(law, from_zero=False)


def _first(holds: Callable[[Array], Array], low: float, high: float) -> float:
    """The least float above `low` at which `holds`, or `high` if there is none before it."""
    # Floats of one sign are in the order of their bits.
    below, above = (int(bits) for bits in np.array([low, high]).view(np.int64))
    while above - below > 1:
        stride = -((below - above) // _SECTIONS)
        bits = below + stride * np.arange(1, (above - below - 1) // stride + 1, dtype=np.int64)
        found = holds(bits.view(float))
        failing = int(found.argmax()) if found.any() else len(bits)
        below, above = below + stride * failing, min(above, below + stride * (failing + 1))
    return float(np.array(above, np.int64).view(float))
