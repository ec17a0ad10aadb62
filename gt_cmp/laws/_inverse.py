"""The least x = mass / k_a at which a law reaches a distance.

A law never falls, so this is root finding: first a bracket, then the secant method, and last
bisection, which ends on the very float also where the law has a step or a plateau.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from sys import float_info
from typing import Any, NamedTuple

import numpy as np

from ._ranges import TOLERANCE
from ._user import check_rising, evaluate, one_at_a_time
from .builtin import BUILT_IN, Law

LEAST_POSITIVE = math.ulp(0)

_EXPONENTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, *range(32, 1024, 32)]
_UPWARDS = [*(2.0**exponent for exponent in _EXPONENTS), float_info.max]
_DOWNWARDS = [*(2.0**-exponent for exponent in _EXPONENTS), LEAST_POSITIVE]
# Beyond this x, a formula that fails or falls is taken to have overflowed on the way. Below its
# inverse, one that fades to 0 is taken to have underflowed.
_ASTRONOMICAL = 2.0**64
_SECANT_STEPS = 10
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
        self._law, self._range_at = law, one_at_a_time(law)
        self._downwards = [*_DOWNWARDS, 0.0] if from_zero else _DOWNWARDS
        self._probed: dict[float, float] = {}
        self._thresholds: dict[float, Threshold] = {}
        self._nominal: dict[float, float] = {}

    def threshold(self, distance: float) -> Threshold:
        """Where the law first reaches `distance`, with the tolerance."""
        if distance not in self._thresholds:
            self._thresholds[distance] = self._invert(distance)
        return self._thresholds[distance]

    def nominal(self, distance: float) -> float:
        """The x of `threshold` without the tolerance."""
        if distance not in self._nominal:
            least = self.threshold(distance).x
            limit = min(least * NEARBY, float_info.max)
            x = limit if least == math.inf else self._narrow(distance, 1, least, limit)[0]
            self._nominal[distance] = least if x == limit else x
        return self._nominal[distance]

    def _invert(self, distance: float) -> Threshold:
        low, high = self._bracket(distance)
        if high == math.inf:
            if (log_x := formula(self._law)) is None:
                return Threshold(math.inf, math.inf, distance, last_known=low)
            return Threshold(math.inf, log_x(distance / (1 + TOLERANCE)), distance)
        x, reached = self._narrow(distance, 1 + TOLERANCE, low, high)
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

    def _narrow(
        self, distance: float, factor: float, low: float, high: float
    ) -> tuple[float, float]:
        """The least x from `low` to `high` where factor * law(x) >= distance, and that product."""
        range_at, seen = self._range_at, {}

        def excess(x: float) -> float:
            nonlocal low, high
            seen[x] = found = range_at(x)
            if found * factor >= distance:
                high = x
            elif x > low:
                low = x
            return found * factor - distance

        # The secant comes within a few floats on a smooth law. Bisection ends the work on any.
        a, b = low, high
        at_b, at_a = excess(b), excess(a)
        for _ in range(_SECANT_STEPS):
            if at_a == at_b or not low < (x := b - at_b * (b - a) / (at_b - at_a)) < high:
                break
            a, at_a, b, at_b = b, at_b, x, excess(x)
        for step in 3e-16, 3e-15:  # The other side of the root is then a few floats away.
            if low < (x := b * (1 - step if b == high else 1 + step)) < high:
                b, _ = x, excess(x)
        while low < (x := low + (high - low) / 2) < high:
            excess(x)
        if (ranges := [seen[x] for x in sorted(seen)]) != sorted(ranges):
            check_rising(np.array(sorted(seen)), np.array(ranges))
        return high, seen[high] * factor

    def _probe(self, x: float) -> float:
        if x not in self._probed:
            seen = self._probed | {x: float(evaluate(self._law, np.array([x]))[0])}
            check_rising(np.array(list(seen)), np.array(list(seen.values())))
            self._probed = seen
        return self._probed[x] * (1 + TOLERANCE)


def formula(law: Any) -> Callable[[float], float] | None:
    """The logarithm of the inverse of a built-in law."""
    return law._log_x if type(law) in BUILT_IN.values() else None


def inverse_of(law: Law, from_zero: bool) -> Inverse:
    """Ensembles use one law on thousands of graphs, so the built-in laws are inverted once."""
    return _remembered(law) if formula(law) else Inverse(law, from_zero)


@lru_cache(maxsize=16)
def _remembered(law: Law) -> Inverse:
    return Inverse(law, from_zero=False)
