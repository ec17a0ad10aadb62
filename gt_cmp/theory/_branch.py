"""What lies behind a random edge of a tree-like network, at a constant range R.

It matters through two distances from the vertex at the far end: b to the nearest active vertex,
and a to the nearest vertex of the giant cluster. That vertex takes the least b and the least a of
its own branches, and adds 1 to each. Then:

- If it is active, b = 0. And a = 0 if a <= R, or else no giant cluster lies behind it.
- If it is not, and a + b <= R, the nearest active vertex joins the giant cluster, so a = b.

The distribution of b needs no solving. The chances P(b = j, a <= y) for one y follow from those
for y - 1, and for j + y <= R they equal P(b = a = j). So those last are the unknowns, for j up to
R / 2. Their complements are the chances that a branching process dies out, for which Newton's
method converges from one side, at the threshold too.

Thresholds fall exponentially with R, so no small chance is taken as a difference of large ones.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._support.numbers import Array

_ROUNDING = 1e-13
_NEGLIGIBLE = 1e-17
_ALMOST_ONE = np.nextafter(1, 0)
# Thresholds are sought down to this chance of being active, whose cube a float still holds.
_RAREST = 1e-100
# Each step at least halves the error in the end, so about 60 are the most that are taken.
_MOST_STEPS = 200


class Ends(NamedTuple):
    """Kinds of vertices at the end of an edge: their further edges, and the chance of each kind."""

    onward: Array
    chance: Array


class TreeBranch:
    """The solution for one choice of the active vertices. `reach` is whole, or infinite."""

    def __init__(self, active: Ends, inactive: Ends, reach: float) -> None:
        self.active, self.inactive, self.reach = active, inactive, reach
        branching = active.chance @ active.onward + inactive.chance @ inactive.onward
        self.hopeless = branching <= 1 + _ROUNDING or not active.chance.any()

        self.unlimited = reach == math.inf
        nearest, nearer = [active.chance.sum()], [0.0]  # P(b = j) and P(b < j)
        while len(nearest) < reach and not (self.hopeless or self.unlimited):
            nearest.append(_drop(nearer[-1], nearest[-1], inactive.onward) @ inactive.chance)
            nearer.append(nearer[-1] + nearest[-2])
            # With an active vertex within half the range of everywhere, no gap is too wide.
            self.unlimited = nearest[-1] <= _NEGLIGIBLE * nearer[-1] and 2 * len(nearest) <= reach
        self.nearest, self.nearer = np.array(nearest), np.array(nearer)

    def growth(self) -> float:
        """The factor by which a small chance of the giant cluster grows: 1 at the threshold."""
        if self.hopeless or self.unlimited:
            return 0.0 if self.hopeless else math.inf
        _, slopes, _ = self._advance(np.zeros(int(self.reach) // 2 + 1))
        return float(np.abs(np.linalg.eigvals(slopes)).max())

    def percolates(self) -> bool:
        return self.growth() > 1 + _ROUNDING

    def giant_in_range(self) -> float:
        """The chance that the giant cluster is within range along an edge: P(a < R)."""
        if not self.percolates():
            return 0.0
        if self.unlimited:  # Then it is the chance of the network's giant component.
            everyone = Ends(*map(np.concatenate, zip(self.active, self.inactive, strict=True)))
            return TreeBranch(everyone, Ends(np.zeros(0), np.zeros(0)), 1).giant_in_range()
        joined: Array = np.ones(int(self.reach) // 2 + 1)
        for _ in range(_MOST_STEPS):
            after, slopes, in_range = self._advance(joined)
            step = np.linalg.solve(np.eye(len(joined)) - slopes, joined - after)
            if step.sum() <= _ROUNDING * joined.sum():
                return in_range
            joined = np.maximum(joined - step, 0)
        raise ArithmeticError("the equations of the range theory did not converge")

    def _advance(self, joined: Array) -> tuple[Array, Array, float]:
        """From P(a = j | b = j): the same one round later, its Jacobian, and P(a < R)."""
        reach, unit = int(self.reach), self.nearest[: len(joined), None]
        # A row holds a chance, and then its derivatives by the unknowns.
        given = unit * np.column_stack([joined, np.eye(len(joined))])
        after = np.empty_like(given)
        rows = given[: (reach + 1) // 2]  # P(b = j, a <= y) for j = 0, ..., y
        for j in range(reach // 2, 0, -1):  # y rises to R - j
            further = self._through_inactive(rows[j - 1 :], j - 1)
            after[j] = further[0]
            rows = np.vstack([given[: j + 1], further[1:]])
        total, (m, chance) = rows.sum(axis=0), self.active
        after[0, 0] = any_of(total[0], m) @ chance
        after[0, 1:] = _none_of(total[0], m - 1) @ (m * chance) * total[1:]
        after /= np.where(unit > 0, unit, 1)
        return after[:, 0], after[:, 1:], float(total[0])

    def _through_inactive(self, rows: Array, first: int) -> Array:
        """From P(b = j, a <= y) for j from `first` on, P(inactive, b = j + 1, a <= y + 1)."""
        behind = np.zeros_like(rows)  # P(b > j, a <= y)
        behind[:-1] = rows[:0:-1].cumsum(axis=0)[::-1]
        span = slice(first, first + len(rows))
        below, at = self.nearer[span, None], self.nearest[span, None]
        here, far, (m, chance) = rows[:, :1], behind[:, :1], self.inactive

        # No branch has b < j. Either one with b = j brings the giant cluster and none with b > j
        # does, or one with b > j does and another has b = j. The last two terms are the second
        # case, as if the two events were independent, and the correction for that.
        share = far / np.maximum(1 - below, _NEGLIGIBLE)
        value: Array = _drop(below + far, here, m) + _drop(below, at, m) * any_of(share, m)
        value -= _drop(below + at + (1 - below - at) * share, at * share, m)
        by_here = _none_of(below + far + here, m - 1) @ (m * chance)
        by_far = _drop(below + far + here, at - here, m - 1) @ (m * chance)
        slopes = by_here[:, None] * rows[:, 1:] + by_far[:, None] * behind[:, 1:]
        return np.column_stack([value @ chance, slopes])


def least_chance(branch_at: Callable[[float], TreeBranch]) -> float:
    """The least chance at which a branch percolates: NaN if not even at 1, and 0 if at any."""
    if not branch_at(1).percolates():
        return math.nan
    if branch_at(_RAREST).percolates():
        return 0.0

    def excess(log_chance: float) -> float:
        return math.log(min(max(branch_at(math.exp(log_chance)).growth(), _RAREST), 1 / _RAREST))

    return math.exp(brentq(excess, math.log(_RAREST), 0, xtol=1e-15, maxiter=500))


def any_of(chance: Array | float, tries: Array) -> Array:
    """1 - (1 - chance)^tries."""
    return -np.expm1(tries * np.log1p(-np.clip(chance, 0, _ALMOST_ONE)))


def _none_of(chance: Array | float, tries: Array) -> Array:
    """(1 - chance)^tries."""
    return np.exp(tries * np.log1p(-np.clip(chance, 0, _ALMOST_ONE)))


def _drop(barred: Array | float, wanted: Array | float, tries: Array) -> Array:
    """The chance that no try gives a barred outcome, and at least one gives a wanted one."""
    return _none_of(barred, tries) * any_of(wanted / np.maximum(1 - barred, _NEGLIGIBLE), tries)
