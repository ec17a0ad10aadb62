"""The laws that come with the package."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._support.numbers import Array, positive_number, real_number
from ..errors import OptionError

__all__ = ["Algebraic", "Constant", "Logarithmic"]

Law: TypeAlias = Callable[[Any], Any]


@dataclass(frozen=True, repr=False)
class _BuiltinLaw(ABC):
    """A law that is 0 below x = 1."""

    def __call__(self, x: ArrayLike) -> Any:
        """Return the range at `x`, a number or an array."""
        x = np.asarray(x, dtype=float)
        with np.errstate(over="ignore"):
            ranges = self._from_one(np.maximum(x, 1.0))
        return np.where(x < 1, 0.0, ranges)[()]

    def __repr__(self) -> str:
        shown = [
            f"{field.name}={repr(getattr(self, field.name)).removesuffix('.0')}"
            for field in fields(self)
            if field.name != "scale" or getattr(self, field.name) != 1
        ]
        return f"{type(self).__name__}({', '.join(shown)})"

    @abstractmethod
    def _from_one(self, x: Array) -> Array:
        """The range at x >= 1."""

    @abstractmethod
    def _of_log(self, log_x: Array) -> Array:
        """The range from ln(x), for an x that no float holds."""

    @abstractmethod
    def _log_x(self, distance: float) -> float:
        """The least ln(x), from 0 on, at which the range is `distance` or more."""


@dataclass(frozen=True, repr=False)
class Algebraic(_BuiltinLaw):
    r"""The range :math:`x^\alpha` for :math:`x \ge 1`, and 0 for smaller :math:`x`.

    Parameters
    ----------
    alpha : float
        The exponent: positive and finite.
    scale : float, default 1
        The range at :math:`x = 1`, which multiplies every range. It is a length in the unit of
        the weights: with ``scale=1000``, roads in metres give the clusters that the default
        gives for roads in kilometres.

    Examples
    --------
    >>> from gt_cmp import Algebraic
    >>> Algebraic(0.5)([0.5, 1, 9])
    array([0., 1., 3.])
    """

    alpha: float
    scale: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "alpha", positive_number("alpha", self.alpha))
        object.__setattr__(self, "scale", positive_number("scale", self.scale))

    def _from_one(self, x: Array) -> Array:
        return self.scale * x**self.alpha

    def _of_log(self, log_x: Array) -> Array:
        return self.scale * np.exp(self.alpha * log_x)

    def _log_x(self, distance: float) -> float:
        return math.log(distance / self.scale) / self.alpha if distance > self.scale else 0.0


@dataclass(frozen=True, repr=False)
class Logarithmic(_BuiltinLaw):
    r"""The range :math:`1 + \delta \ln x` for :math:`x \ge 1`, and 0 for smaller :math:`x`.

    Parameters
    ----------
    delta : float
        How fast the range grows: positive and finite. The limit of ``delta = 0`` is
        ``Constant(1)``.
    scale : float, default 1
        The range at :math:`x = 1`, which multiplies every range. It is a length in the unit of
        the weights: with ``scale=1000``, roads in metres give the clusters that the default
        gives for roads in kilometres.

    Examples
    --------
    >>> from gt_cmp import Logarithmic
    >>> Logarithmic(2)([0.5, 1, 10]).round(2)
    array([0.  , 1.  , 5.61])
    """

    delta: float
    scale: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "delta", positive_number("delta", self.delta))
        object.__setattr__(self, "scale", positive_number("scale", self.scale))

    def _from_one(self, x: Array) -> Array:
        return self._of_log(np.log(x))

    def _of_log(self, log_x: Array) -> Array:
        return self.scale * (1 + self.delta * log_x)

    def _log_x(self, distance: float) -> float:
        return max(distance / self.scale - 1, 0) / self.delta


@dataclass(frozen=True, repr=False)
class Constant(_BuiltinLaw):
    r"""The same range for every :math:`x \ge 1`, and 0 for smaller :math:`x`.

    ``Constant(1)`` gives degree-ordered percolation with the default masses, and site
    percolation with random active flags. A longer reach gives extended-range percolation.

    Parameters
    ----------
    reach : float, default 1
        The range: positive, and possibly infinite.

    Examples
    --------
    >>> from gt_cmp import Constant
    >>> Constant(2)([0.5, 1, 100])
    array([0., 2., 2.])
    """

    reach: float = 1.0

    def __post_init__(self) -> None:
        reach = real_number("reach", self.reach)
        if not reach > 0:
            raise OptionError("reach", reach, f"must be positive, but is {reach:g}")
        object.__setattr__(self, "reach", reach)

    def _from_one(self, x: Array) -> Array:
        return np.where(np.isnan(x), np.nan, self.reach)

    def _of_log(self, log_x: Array) -> Array:
        return self._from_one(log_x)

    def _log_x(self, distance: float) -> float:
        return 0.0 if distance <= self.reach else math.inf


LINEAR = Algebraic(1)
# Every law above, by the name that it has in a stored run. A user's subclass may be another law.
BUILT_IN: dict[str, Any] = {f"gt_cmp.{law.__name__}": law for law in _BuiltinLaw.__subclasses__()}
