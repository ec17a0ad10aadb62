"""When a cluster's range covers a distance, as k_a falls or as phi rises.

The methods know only *time*, which is phi or minus k_a, and in which ranges never shrink. A *clock*
answers their one question: from what time on does a cluster of this mass reach this distance? By
phi, that is always or never. By k_a it is mass / k_a = x, where x is the inverse of the law at the
distance.
"""

import math
from abc import ABC, abstractmethod
from bisect import bisect
from functools import cached_property, lru_cache
from sys import float_info
from typing import NamedTuple

import numpy as np

from ..._engine.rounds import Model
from ..._support.numbers import Array, as_list
from ...errors import Message, OptionError
from ...laws._inverse import LEAST_POSITIVE, Threshold, formula, inverse_of
from ...laws._ranges import TOLERANCE, Ranges, reach, supremum
from .._tree import Tree
from .levels import Levels

ALWAYS = -math.inf
NEVER = math.inf
# Round distances, like the marks on a slide rule: from 0 to infinity, sixteen to each doubling.
MARKS: list[float] = [0, *as_list(2 ** (np.arange(-16 * 1022, 16 * 1024) / 16)), math.inf]
# No user asks for a lower k_a, so a law that cannot be evaluated there is no reason to fail.
_LOWEST_K_A = 1e-100
_LOG_OF_LARGEST = math.log(float_info.max)


class InReach(NamedTuple):
    """The `time` from which each cluster reaches a distance.

    A law may jump past the distance. Then the same times hold for all distances up to `longest`.
    """

    time: Array
    longest: float


class _Clusters(NamedTuple):
    """Clusters that each exist unchanged from the time `birth` until the time `death`."""

    birth: Array
    death: Array
    mass: Array
    log_product: Array | None  # if any product has overflowed
    singles: int  # the first so many are single vertices

    def log_mass(self, which: Array) -> Array:
        return np.log(self.mass[which]) if self.log_product is None else self.log_product[which]


class Clock(ABC):
    """Turns masses into times. `start` is when each vertex is first allowed to take part."""

    def __init__(self, model: Model, start: Array) -> None:
        self.model = model
        self._start = start
        self.ranges = Ranges(model.law)
        self._inverse = inverse_of(model.law, bool((model.allowed & (model.mass == 0)).any()))
        self._log_x = formula(model.law)

    def activation(self) -> InReach:
        """When each vertex becomes active."""
        model = self.model
        time = np.full(model.network.size, NEVER)
        allowed = np.flatnonzero(model.allowed)
        if allowed.size == 0:
            return InReach(time, 1)
        start, never = self._start[allowed], time[allowed]
        singles = _Clusters(start, never, model.mass[allowed], None, len(allowed))
        shortest = 1 if model.network.lengths is None else LEAST_POSITIVE
        time[allowed], longest = self._in_reach(singles, shortest)
        if model.multiply and (light := np.flatnonzero((time < NEVER) & (model.mass < 1))).size:
            vertex, mass = model.network.vertices[light[0]], model.mass[light[0]]
            reason = Message(
                "must be at least 1 at active vertices when ",
                ("combine", "product"),
                f", but vertex {vertex} has {mass:g} and becomes active; leave it out with ",
                ("active",),
                ", or pass a ",
                ("grid",),
                " on which it stays inactive",
            )
            raise OptionError("mass", mass, reason)
        return InReach(time, longest)

    def in_reach(self, tree: Tree, vertices: Array, distance: int) -> InReach:
        """When the cluster of each leaf of `tree`, the given `vertices`, first reaches so far."""
        mass, log_product = self.model.mass[vertices], None
        if self.model.multiply:
            with np.errstate(over="ignore"):
                total = tree.combine(np.multiply, mass)
            if np.isinf(total).any():
                log_product = tree.combine(np.add, np.log(np.maximum(mass, 1)))
        else:
            total = tree.combine(np.add, mass, exact=self._sums_are_exact)
        times = np.append(tree.times, NEVER)
        clusters = _Clusters(times[tree.birth], times[tree.death], total, log_product, tree.leaves)
        time, longest = self._in_reach(clusters, distance)
        return InReach(time[tree.first_marked(time < clusters.death)[: tree.leaves]], longest)

    def may_reach(self, distance: int) -> bool:
        """False if it is clear that no cluster ever reaches `distance`."""
        return self._log_x is None or self._log_x(distance / (1 + TOLERANCE)) < math.inf

    @abstractmethod
    def when(self, mass: float, log_mass: float, distance: float, now: float) -> float:
        """When one active cluster would reach `distance` if it never grew.

        Any time up to `now` means that it reaches the distance now. A later one may be only a
        lower bound, so the caller asks again at that time.
        """

    def merged(self, now: float, mass: float, size: int, distance: float) -> None:  # noqa: B027
        """Note a merge that had waited until now for a cluster of this mass and size to reach."""

    @abstractmethod
    def _in_reach(self, clusters: _Clusters, distance: float) -> InReach:
        """When each cluster would reach `distance` if it never grew."""

    @cached_property
    def _sums_are_exact(self) -> bool:
        """Whether no sum of masses rounds: all are multiples of the last bit of their total."""
        mass = self.model.mass
        with np.errstate(over="ignore", invalid="ignore"):
            bit = np.spacing(mass.sum())
            return bool((np.floor(mass / bit) * bit == mass).all())


class RisingPhi(Clock):
    """A cluster reaches a distance from its birth on, or never.

    A user's law is asked only about the masses that occur.
    """

    def __init__(self, model: Model, k_a: float, draw: Array) -> None:
        super().__init__(model, np.nextafter(draw, 1))  # A vertex takes part above its draw.
        self._k_a, self._log_k_a = k_a, math.log(k_a)
        self._reach_of_one = lru_cache(maxsize=1 << 16)(self._ask_about_one)

    def when(self, mass: float, log_mass: float, distance: float, now: float) -> float:
        if self._log_x is None:
            enough = self._reach_of_one(mass, log_mass, self.ranges.upper_bound) >= distance
        else:
            enough = self._log_x(distance / (1 + TOLERANCE)) <= log_mass - self._log_k_a
        return ALWAYS if enough else NEVER

    def _ask_about_one(self, mass: float, log_mass: float, _upper_bound: bool) -> float:
        """The last argument is for the cache alone, since `Ranges.upper_bound` changes answers."""
        ranges = self.ranges.of(np.array([mass]), self._k_a, np.array([log_mass]).take)
        return float(reach(ranges)[0])

    def _in_reach(self, clusters: _Clusters, distance: float) -> InReach:
        born = np.flatnonzero(clusters.birth < NEVER)
        ranges = self.ranges.of(
            clusters.mass[born], self._k_a, lambda i: clusters.log_mass(born[i])
        )
        reached = reach(ranges)
        enough = reached >= distance
        time = np.full(len(clusters.birth), NEVER)
        time[born[enough]] = clusters.birth[born[enough]]
        return InReach(time, reached[enough].min(initial=np.inf))


class FallingKa(Clock):
    """A time is minus the highest float k_a at which `cmp_partition` would find the range enough.

    That includes the tolerance, so a merge that is at 12 on paper has the time -12.0000000012.
    `levels` gathers the values on paper, which are the ones that users see.
    """

    def __init__(self, model: Model) -> None:
        super().__init__(model, np.full(model.network.size, ALWAYS))
        self.levels = Levels()
        # Without lengths there are few distances, and the law is inverted at each to the last
        # bit. With lengths a built-in law uses its formula, which may be a few floats off.
        self._formula = None if model.network.lengths is None else self._log_x
        masses = model.mass[model.allowed & (model.mass > 0)]
        if masses.size and self._log_x is None:
            # A user's law must not fall. Inverting it tries few values, so try some more.
            octaves = min(math.log2(masses.max()) - math.log2(masses.min()), 64)
            self.ranges.of(2 ** np.linspace(0, octaves, 100), 1, np.asarray)

    def may_reach(self, distance: int) -> bool:
        return self._threshold(distance).log_x < math.inf or (
            self.model.multiply and super().may_reach(distance)
        )

    def when(self, mass: float, log_mass: float, distance: float, now: float) -> float:
        if self._formula is not None:
            return _time_at_log(log_mass - self._formula(distance / (1 + TOLERANCE)))
        # Inverting is slow, and the inverses at the marks are kept. So those on either side of
        # the distance answer if they can.
        mark = bisect(MARKS, distance)
        time = self._when_by_inverse(mass, log_mass, MARKS[mark - 1])
        if time > now or distance == MARKS[mark - 1]:
            return time
        if self._when_by_inverse(mass, log_mass, MARKS[mark]) < now:
            return ALWAYS
        return self._when_by_inverse(mass, log_mass, distance)

    def merged(self, now: float, mass: float, size: int, distance: float) -> None:
        if self._formula is not None:
            x = math.exp(min(self._formula(distance), _LOG_OF_LARGEST))
            self.levels.add_one(now, mass, x, rounded=True)
        else:
            rounded = size > 1 and bool(self._may_be_rounded(mass))
            self.levels.add_one(now, mass, self._inverse.nominal(distance), rounded)

    def _when_by_inverse(self, mass: float, log_mass: float, distance: float) -> float:
        x, log_x, _, last_known = self._inverse.threshold(distance)
        if last_known < math.inf:
            x, log_x, _, _ = self._threshold(distance, log_mass)
        if x <= LEAST_POSITIVE:
            return ALWAYS if mass >= x else NEVER
        if not 0 < (k_a := mass / x) < math.inf:
            return _time_at_log(log_mass - log_x)
        k_a = math.nextafter(k_a, math.inf)
        while k_a and mass / k_a < x:
            k_a = math.nextafter(k_a, 0)
        return -k_a or NEVER

    def _in_reach(self, clusters: _Clusters, distance: float) -> InReach:
        with np.errstate(divide="ignore"):
            heaviest = clusters.log_mass(clusters.mass.argmax(axis=0, keepdims=True))[0]
        threshold = self._threshold(distance, heaviest)
        k_a = _highest_k_a(clusters, threshold)
        if threshold.last_known < math.inf:
            k_a[k_a < _LOWEST_K_A] = 0
        time = np.where(k_a > 0, -k_a, NEVER)

        changing = np.flatnonzero((clusters.birth < time) & (time < clusters.death))
        if changing.size:
            mass = clusters.mass[changing]
            rounded = (changing >= clusters.singles) & self._may_be_rounded(mass)
            self.levels.add(time[changing], mass, self._inverse.nominal(distance), rounded)
        return InReach(np.maximum(clusters.birth, time), threshold.reach)

    def _threshold(self, distance: float, log_mass: float = -math.inf) -> Threshold:
        """Where the law reaches `distance`, for a cluster whose mass has this logarithm.

        A user's law may fall short at the last x that it can take, while a product of masses lies
        beyond that x. The answer is then unknown, and this gives the bound that `Ranges` asks for.
        """
        threshold = self._inverse.threshold(distance)
        x = threshold.last_known
        matters = self.model.multiply and log_mass - math.log(x) >= math.log(_LOWEST_K_A)
        if matters and self._supremum >= distance:
            self.ranges.overflowed = True
            if self.ranges.upper_bound:
                return threshold._replace(x=x, log_x=math.log(x), reach=self._supremum)
        return threshold

    def _may_be_rounded(self, mass: Array | float) -> Array | bool:
        """Whether the mass of a cluster could round differently in another order of merging."""
        if self.model.multiply:
            return (mass >= 2**53) | (not self._masses_are_whole)
        return not self._sums_are_exact

    @cached_property
    def _masses_are_whole(self) -> bool:
        return bool((self.model.mass == np.floor(self.model.mass)).all())

    @cached_property
    def _supremum(self) -> float:
        return supremum(self.model.law) * (1 + TOLERANCE)


def _time_at_log(log_k_a: float) -> float:
    return ALWAYS if log_k_a > _LOG_OF_LARGEST else -math.exp(log_k_a) or NEVER


def _highest_k_a(clusters: _Clusters, threshold: Threshold) -> Array:
    """The highest float k_a at which mass / k_a, as it rounds, is at least the threshold."""
    mass, x = clusters.mass, threshold.x
    if x <= LEAST_POSITIVE:
        return np.where(mass >= x, np.inf, 0)
    with np.errstate(all="ignore"):
        k_a = np.minimum(mass / x, math.nextafter(float_info.max, 0))
        # The answer is that quotient or one of its two neighbours.
        bits = k_a.view(np.int64)
        bits += 1
        for _ in range(2):
            bits -= mass / k_a < x
        huge = np.flatnonzero(np.isinf(mass) | (x == np.inf))
        k_a[huge] = np.exp(clusters.log_mass(huge) - threshold.log_x)
    k_a[k_a == float_info.max] = np.inf
    return k_a
