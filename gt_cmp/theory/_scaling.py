"""The formulas of the scaling theory. They are worked in logarithms, which do not overflow."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import roots_legendre

from .._support.numbers import Array, real_number
from .._support.power_law import check_gamma, cut_off, degree_distribution, rounded_down
from ..errors import OptionError
from ..laws import Law, Logarithmic
from ..laws._user import check_law, evaluate
from ..table import Table
from ._branch import Ends, TreeBranch, least_chance
from ._crossing import check_shape, growth, last_crossing, tame_alpha
from ._range import RangeTheory
from ._values import plain, positive, whole_reach

_MOST_TERMS = 10**7


@dataclass(frozen=True)
class ScalingTheory:
    r"""The predictions of :ref:`the paper <sources>`, for degree-ordered CMP on power-law networks.

    The networks are uncorrelated. Masses are degrees, which are continuous, with the density
    :math:`P(k) = (\gamma-1) k_{\min}^{\gamma-1} k^{-\gamma}`. The theory gives the slopes of
    the curve :math:`S(k_a)`, not its amplitude.

    Constants are properties. Functions of a degree or of the network size `n` are methods, which
    take a positive number or an array and return the same. **A quantity that does not exist is
    NaN**, and NaN in gives NaN out. One that diverges, or that no float can hold, is infinite.

    Parameters
    ----------
    gamma : float
        The exponent of the degree distribution: finite and greater than 2.
    law : callable
        The range as a function of ``x = mass / k_a``. It must be non-decreasing and first reach
        1 at ``x = 1``. `Algebraic` and `Logarithmic` have closed forms, and their `scale` must be
        1. Any other law is solved numerically up to ``x = 1e100``, and its mean slope against
        ``ln(x)`` from ``1e50`` on takes the place of :math:`\delta`.
    k_min : float, default 3
        The smallest degree: at least 1.

    Raises
    ------
    TypeError
        If `gamma` or `k_min` is not a number, or `law` is not callable.
    ValueError
        If a parameter is outside the bounds above.

    See Also
    --------
    RangeTheory : The exact curve for a constant range.
    gt_cmp.uncorrelated_configuration_model : The networks that the theory describes.

    Notes
    -----
    These quantities do not exist, and are NaN:

    - For :math:`\gamma \le 3` or :math:`\kappa \le 1`: `a`, `b`, `distance`, and both mechanisms
      with their crossovers and thresholds. The mechanisms are NaN for :math:`k_a < k_{\min}` too.
    - For :math:`\delta \le a` or a bounded law: `omega`, `k_x`, `s2`, `beta`, `s2_threshold` and
      `finite_size_threshold`.
    - For :math:`\delta \le b` or a bounded law: `crossover_degree`, `crossover_size`, `mu` and
      `giant_fraction`.
    - For a law that never reaches 2: `k_e`, `first_crossover_degree` and the second of `s1_terms`.

    Examples
    --------
    >>> from gt_cmp import Algebraic, Logarithmic
    >>> from gt_cmp.theory import ScalingTheory
    >>> theory = ScalingTheory(4, Algebraic(5))
    >>> theory.regime, round(theory.crossover_degree, 1)
    ('crossover', 22.6)
    >>> theory.k_x([10, 100]).round(1)
    array([ 11.3, 127.2])
    >>> ScalingTheory(3.7, Logarithmic(0.3)).k_x(10)
    nan
    """

    gamma: float
    law: Law
    k_min: float = 3

    def __post_init__(self) -> None:
        gamma, k_min = check_gamma(self.gamma), real_number("k_min", self.k_min)
        if not 1 <= k_min < math.inf:
            raise OptionError("k_min", k_min, f"must be finite and at least 1, but is {k_min:g}")
        check_law(self.law)
        check_shape(self.law)
        object.__setattr__(self, "gamma", gamma)
        object.__setattr__(self, "k_min", k_min)

    # The network

    @property
    def mean_degree(self) -> float:
        r""":math:`\langle k \rangle = k_{\min} (\gamma-1) / (\gamma-2)`."""
        return self.k_min * ((self.gamma - 1) / (self.gamma - 2))

    @property
    def mean_square_degree(self) -> float:
        r""":math:`\langle k^2 \rangle = k_{\min}^2 (\gamma-1) / (\gamma-3)`, or infinite."""
        return self.mean_degree * (self.kappa + 1)

    @property
    def kappa(self) -> float:
        r"""The branching factor :math:`\kappa = \langle k^2 \rangle / \langle k \rangle - 1`.

        It is infinite for :math:`\gamma \le 3`.
        """
        if self.gamma <= 3:
            return math.inf
        return self.k_min - 1 + self.k_min / (self.gamma - 3)

    @property
    def a(self) -> float:
        r""":math:`a = (\gamma-3) / \ln\kappa`, the growth of `distance` with :math:`\ln k`."""
        return (self.gamma - 3) / self._log_kappa

    @property
    def b(self) -> float:
        r""":math:`b = 2 (\gamma-2) / \ln\kappa`, the :math:`\delta` above which `s2` leads."""
        return 2 * (self.gamma - 2) / self._log_kappa

    def phi(self, k_a: ArrayLike) -> Any:
        r"""The active fraction :math:`\phi = (k_a / k_{\min})^{1-\gamma}`, at most 1."""
        return _exp((1 - self.gamma) * self._log_ratio(k_a))

    def k_c(self, k_a: ArrayLike) -> Any:
        r""":math:`k_c = (k_a / k_{\min})^{\gamma-2}`: one neighbour in so many is active."""
        return _exp((self.gamma - 2) * self._log_ratio(k_a))

    def distance(self, k: ArrayLike) -> Any:
        r"""The mean distance from a vertex of degree `k` to the nearest of no lower degree.

        .. math:: d(k) = 1 + a \ln(k / k_{\min})
        """
        return plain(1 + self.a * self._depth("k", k))

    def k_max(self, n: ArrayLike) -> Any:
        r"""The largest degree among `n` vertices, :math:`\min(n^{1/(\gamma-1)}, \sqrt{n})`."""
        return plain(cut_off(positive("n", n), self.gamma))

    # The outcome

    @property
    def regime(
        self,
    ) -> Literal["all active", "crossover", "subleading", "finite threshold", "no giant"]:
        r"""What decides the largest cluster as `k_a` grows.

        ``"all active"``
            :math:`\gamma \le 3`: it holds nearly all active vertices, under any law.
        ``"crossover"``
            :math:`\delta > b`, or an algebraic law: `s2` overtakes `s1` at `crossover_degree`.
        ``"subleading"``
            :math:`a < \delta \le b`: `s2` stays below `s1`, and shows only where the extended
            mechanism gives out.
        ``"finite threshold"``
            :math:`\delta \le a`, or a bounded law: distant hubs do not merge, and the giant
            cluster vanishes at a finite `k_a`, no lower than `degree_ordered_threshold`.
        ``"no giant"``
            :math:`\kappa \le 1`: the network itself has no giant component.
        """
        if self.gamma <= 3:
            return "all active"
        if self.kappa <= 1:
            return "no giant"
        if (delta := growth(self.law)) > self.b:
            return "crossover"
        return "subleading" if delta > self.a else "finite threshold"

    @property
    def beta(self) -> float:
        r"""The exponent in :math:`S \sim \phi^\beta` as :math:`\phi \to 0`.

        It is 1 for :math:`\gamma \le 3` and for an algebraic law, and
        :math:`\delta / (\delta - a)` for a logarithmic law with :math:`\delta > a`.
        """
        if self.gamma <= 3:
            return 1.0
        delta = growth(self.law)
        if not delta > self.a:
            return math.nan
        return 1 + self.a / (delta - self.a)

    def giant_fraction(self, k_a: ArrayLike) -> Any:
        r"""The scaling of :math:`S`, in the regimes where the theory gives it at every `k_a`.

        That is `phi` for ``"all active"``, the larger of `s1` and `s2` for ``"crossover"``, and 0
        for ``"no giant"``. In the other two it is NaN, since the theory does not say where the
        extended mechanism gives out.
        """
        if self.regime == "crossover":
            return plain(np.maximum(self.s1(k_a), self.s2(k_a)))
        return self.phi(k_a) * {"all active": 1, "no giant": 0}.get(self.regime, math.nan)

    def curves(self, k_a: ArrayLike, n: float | None = None) -> Table:
        """A `~gt_cmp.Table` of `phi`, `omega`, `k_x`, `s1` and `s2`, with a row for each `k_a`.

        With `n`, `s2` is cut off at the largest degree of a network of that size.
        """
        k = positive("k_a", k_a).ravel()
        columns = {name: getattr(self, name)(k) for name in ("phi", "omega", "k_x", "s1")}
        return Table(k_a=k, **columns, s2=self.s2(k, n))

    # The extended mechanism: small clusters merge at distance 2

    def s1(self, k_a: ArrayLike) -> Any:
        r"""The size of the giant cluster by the extended mechanism.

        .. math:: S^{(1)} = \langle k \rangle (k_a / k_{\min})^{2 (2-\gamma)}

        This form for large `k_a` is an overestimate, and passes 1 near `k_min`.
        """
        return _exp(math.log(self.mean_degree) + 2 * (2 - self.gamma) * self._depth("k_a", k_a))

    def s1_terms(self, k_a: ArrayLike) -> tuple[Any, Any]:
        r"""Both terms of the extended mechanism, of which `s1` keeps the first.

        They are the fractions of vertices that are active with an active neighbour, and that
        have none but have a range of 2 or more:

        .. math::

            \frac{N_\mathrm{NI}}{N} = S^{(1)}, \qquad
            \frac{N_{r \ge 2}}{N} = \left(\frac{k_e}{k_{\min}}\right)^{1-\gamma}
            \left[1 - \frac{\gamma-1}{\gamma-2} \frac{k_e}{k_c}\right]

        The second is NaN where `k_a` is so small that the bracket is negative.
        """
        depth = self._depth("k_a", k_a)
        depth_e = depth + self._log_range_two
        bracket = 1 - _exp(math.log(self.mean_degree) + depth_e - (self.gamma - 2) * depth)
        second = _exp((1 - self.gamma) * depth_e) * np.where(bracket >= 0, bracket, np.nan)
        return self.s1(k_a), plain(second)

    def k_e(self, k_a: ArrayLike) -> Any:
        r"""The degree from which the range is 2, such as :math:`k_e = 2^{1/\alpha} k_a`."""
        return _scale(positive("k_a", k_a), self._log_range_two)

    @property
    def first_crossover_degree(self) -> float:
        r"""The `k_a` at which the two `s1_terms` are equal.

        .. math::

            k_1^* = k_{\min} \left[\langle k \rangle (c + c^{\gamma-1})\right]^{1/(\gamma-3)},
            \qquad c = k_e / k_a
        """
        log_c = self._log_range_two
        if math.isnan(log_c + self.a):
            return math.nan
        log_sum = np.logaddexp(log_c, (self.gamma - 1) * log_c)
        return _scale(self.k_min, (math.log(self.mean_degree) + log_sum) / (self.gamma - 3))

    # The second mechanism: distant hubs merge

    def omega(self, k_a: ArrayLike) -> Any:
        r"""The ratio :math:`\omega = k_x / k_a`.

        It is the largest root of :math:`f(\omega) = 1 + a \ln(\omega u)`, where :math:`f` is the
        law and :math:`u = k_a / k_{\min}`. For the algebraic and the logarithmic law,

        .. math::

            \omega^\alpha = -\frac{a}{\alpha}
            W_{-1}\left(-\frac{\alpha}{a} e^{-\alpha/a} u^{-\alpha}\right), \qquad
            \omega = u^{a / (\delta-a)}

        It is NaN for a law that does not outgrow the distance, as when :math:`\delta \le a`.
        """
        return _exp(self._log_omega(self._depth("k_a", k_a)))

    def omega_expansion(self, k_a: ArrayLike) -> Any:
        r"""The form of `omega` for large `k_a` under an algebraic law; NaN under any other.

        .. math::

            \omega^\alpha \simeq 1 + \frac{a}{\alpha} \ln\frac{a}{\alpha}
            + a \ln\frac{k_a}{k_{\min}}
        """
        alpha = tame_alpha(self.law)
        ratio = self.a / alpha
        bracket = 1 + ratio * math.log(ratio) + self.a * self._depth("k_a", k_a)
        return _exp(np.log(bracket) / alpha)

    def k_x(self, k_a: ArrayLike) -> Any:
        r"""The degree :math:`k_x = \omega k_a` from which on :math:`r(k) \ge d(k)`."""
        return _scale(positive("k_a", k_a), self._log_omega(self._depth("k_a", k_a)))

    def s2(self, k_a: ArrayLike, n: ArrayLike | None = None) -> Any:
        r"""The size of the giant cluster by the merging of distant hubs.

        .. math:: S^{(2)} = (k_x / k_{\min})^{1-\gamma} - (k_{\max}(n) / k_{\min})^{1-\gamma}

        Without `n` the network is infinite and the second term is absent. With it, the result
        is 0 from `s2_threshold` on.
        """
        depth = self._depth("k_a", k_a)
        above_k_x = _exp((1 - self.gamma) * (depth + self._log_omega(depth)))
        if n is None:
            return above_k_x
        above_k_max = _exp((1 - self.gamma) * self._depth("k_max", self.k_max(n)))
        return plain(np.maximum(above_k_x - above_k_max, 0))

    def s2_expansion(self, k_a: ArrayLike) -> Any:
        r"""The form of `s2` for large `k_a` under an algebraic law; NaN under any other.

        .. math::

            S^{(2)} \sim [a \ln(k_a / k_{\min})]^{(1-\gamma)/\alpha} (k_a / k_{\min})^{1-\gamma}
        """
        depth = self._depth("k_a", k_a)
        with np.errstate(divide="ignore"):
            log_omega = np.log(self.a * depth) / tame_alpha(self.law)
        return _exp((1 - self.gamma) * (depth + log_omega))

    # The crossover between them

    @property
    def crossover_degree(self) -> float:
        r"""The `k_a` from which on `s2` exceeds `s1`; NaN outside the ``"crossover"`` regime.

        .. math::

            k_2^* = k_{\min} \left[\langle k \rangle \bar\omega^{\gamma-1}\right]^{1/(\gamma-3)},
            \qquad f(\bar\omega) = 1 + \frac{\ln\langle k \rangle}{\ln\kappa} + b \ln\bar\omega
        """
        if self.regime != "crossover":
            return math.nan
        log_mean = math.log(self.mean_degree)
        log_omega = float(last_crossing(self.law, log_mean / self._log_kappa, self.b))
        return _scale(self.k_min, (log_mean + (self.gamma - 1) * log_omega) / (self.gamma - 3))

    @property
    def crossover_size(self) -> float:
        r"""The network size :math:`N_2^* = (k_2^*)^{\gamma-1}` at which `k_max` is that degree."""
        return _exp((self.gamma - 1) * math.log(self.crossover_degree))

    @property
    def mu(self) -> float:
        r"""The exponent in :math:`k_2^* = k_{\min} \langle k \rangle^\mu`.

        .. math:: \mu = \frac{\delta - a}{(\gamma-3) (\delta - b)}

        It exists for a `Logarithmic` law with :math:`\delta > b`.
        """
        if not (isinstance(self.law, Logarithmic) and self.law.delta > self.b):
            return math.nan
        return (self.law.delta - self.a) / (self.law.delta - self.b) / (self.gamma - 3)

    # Thresholds

    def s1_threshold(self, n: ArrayLike) -> Any:
        r"""The `k_a` at which the extended mechanism ends among `n` vertices.

        There :math:`k_c = k_{\max}(n)`, so it is
        :math:`k_{\min} n^{1 / [(\gamma-1) (\gamma-2)]}`. For :math:`\gamma` near 3 that can
        exceed `k_max`, where no vertex is active.
        """
        log_k_max = self._depth("k_max", self.k_max(n)) + math.log(self.k_min)
        return _scale(self.k_min, log_k_max / (self.gamma - 2))

    def s2_threshold(self, n: ArrayLike) -> Any:
        r"""The `k_a` at which hubs stop merging among `n` vertices: :math:`k_x = k_{\max}(n)`.

        It is NaN if :math:`k_x` is beyond :math:`k_{\max}(n)` at every `k_a`.
        """

        def excess(depth: float, top: float) -> float:
            # Capped, because the solver cannot interpolate an infinity.
            return float(np.minimum(depth + self._log_omega(depth) - top, 1))

        tops = self._depth("k_max", self.k_max(n))
        depths = [
            brentq(excess, 0, top, (top,), xtol=1e-14, maxiter=500)
            if excess(0, top) <= 0
            else math.nan
            for top in tops.flat
        ]
        return _scale(self.k_min, np.reshape(depths, tops.shape))

    def finite_size_threshold(self, n: ArrayLike) -> Any:
        """The `k_a` at which a network of `n` vertices loses a giant cluster by its size alone.

        It is `s2_threshold` if `n` exceeds `crossover_size`, and `s1_threshold` otherwise. It
        exists in the ``"crossover"`` and ``"subleading"`` regimes.
        """
        if self.regime not in ("crossover", "subleading"):
            return plain(positive("n", n) * math.nan)
        beyond = positive("n", n) > self.crossover_size
        return plain(np.where(beyond, self.s2_threshold(n), self.s1_threshold(n)))

    @property
    def degree_ordered_threshold(self) -> float:
        r"""The `k_a` at which the giant cluster vanishes if ranges do not grow with the mass.

        Every cluster then has the range of a vertex that is just active. Under ``Constant(R)``
        that is R, and this is the law's own threshold. Under `Algebraic` and `Logarithmic` it is
        1, and this is the paper's :math:`(k_a)_c^\mathrm{DOP}`, a lower bound on the law's:

        .. math::

            (\kappa + 1) (k_a / k_{\min})^{3-\gamma} - (k_a / k_{\min})^{2-\gamma} = 1

        Longer ranges are solved as in `RangeTheory`, up to a `k_c` of 1e100. Beyond that, and for
        :math:`\gamma \le 3`, it is infinite. The network is infinite and its degrees continuous.
        To compare with a simulation use `discrete_threshold`, which can be half as large.
        """
        if self.gamma <= 3:
            return math.inf
        if self.kappa <= 1:
            return math.nan
        if self._first_range > 1:
            chance = least_chance(self._branch)
            return self.k_min * chance ** (1 / (2 - self.gamma)) if chance else math.inf
        # In t = (gamma - 3) ln(k_a / k_min) the root has a short bracket, however near gamma is
        # to 3.
        excess = self.gamma - 3
        t = brentq(
            lambda t: math.log(self.kappa - math.expm1(-t / excess)) - t,
            0,
            math.log(self.kappa + 1) + 1,
            xtol=1e-14,
        )
        return _scale(self.k_min, t / excess)

    def discrete_threshold(self, n: ArrayLike) -> Any:
        r"""The `degree_ordered_threshold` for whole degrees from `k_min` to ``k_max(n)``.

        Those are the degrees of `uncorrelated_configuration_model`. The result is the largest
        whole `k_a` with a giant cluster, by `RangeTheory`, or NaN if there is none.
        """

        def threshold(k_max: float) -> float:
            if not k_max >= math.ceil(self.k_min):
                return math.nan
            if k_max > _MOST_TERMS:
                raise OptionError(
                    "n",
                    n,
                    f"must give a k_max of at most {_MOST_TERMS:g} for the degrees to be "
                    f"summed, but gives {k_max:g}; use degree_ordered_threshold",
                )
            k, frequencies = degree_distribution(self.gamma, math.ceil(self.k_min), k_max)
            return RangeTheory(k, self._first_range, frequencies=frequencies).k_a_threshold()

        k_max = np.asarray(rounded_down(self.k_max(n)))
        return plain(np.reshape([threshold(one) for one in k_max.flat], k_max.shape))

    @property
    def _first_range(self) -> float:
        """The whole range of a vertex that is just active."""
        return whole_reach(evaluate(self.law, np.ones(1))[0])

    def _branch(self, chance: float) -> TreeBranch:
        """The continuous degrees at the `k_a` at which a neighbour is active with this chance."""
        # In s = (gamma - 2) ln(k / k_min), the degree of a neighbour has the density exp(-s).
        top = -math.log(chance)
        nodes, weights = roots_legendre(32 + 8 * int(top))
        s = top * (nodes + 1) / 2
        inactive = Ends(
            self.k_min * np.exp(s / (self.gamma - 2)) - 1, top / 2 * weights * np.exp(-s)
        )
        # For the threshold, only the mean degree of the active neighbours matters.
        mean = (self.kappa + 1) * math.exp(top / (self.gamma - 2))
        return TreeBranch(
            Ends(np.array([mean - 1]), np.array([chance])), inactive, self._first_range
        )

    @property
    def _log_kappa(self) -> float:
        return math.log(self.kappa) if 1 < self.kappa < math.inf else math.nan

    @property
    def _log_range_two(self) -> float:
        return 0.0 if self._first_range >= 2 else float(last_crossing(self.law, 1.0, 0.0))

    def _log_ratio(self, k_a: ArrayLike) -> Array:
        """ln(k_a / k_min), or 0 where every vertex is active."""
        return np.log(np.maximum(positive("k_a", k_a) / self.k_min, 1))

    def _depth(self, name: str, k: ArrayLike) -> Array:
        """ln(k / k_min), with NaN wherever the two mechanisms do not apply."""
        ratio = positive(name, k) / self.k_min
        return np.asarray(np.log(np.where((ratio >= 1) & (self.a > 0), ratio, np.nan)))

    def _log_omega(self, depth: Array | float) -> Array:
        return last_crossing(self.law, self.a * depth, self.a)


def _exp(exponent: Any) -> Any:
    return _scale(1.0, exponent)


def _scale(values: Any, log_factor: Any) -> Any:
    with np.errstate(over="ignore", under="ignore"):
        return plain(values * np.exp(log_factor))
