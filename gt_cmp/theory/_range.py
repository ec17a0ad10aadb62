"""The exact theory of a constant range: from degrees and an order to the active vertices."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._support.numbers import Array, positive_number, real_number
from .._support.output import counted
from ..errors import Message, OptionError
from ._branch import Ends, TreeBranch, any_of, least_chance
from ._values import numbers, plain, positive, whole_reach

Hubs: TypeAlias = Literal["first", "last"] | None


class RangeTheory:
    """The exact solution for a `Constant` range on large uncorrelated networks.

    It describes the random networks that have the given degrees, in the limit of infinite size.
    For a real network it is the null model: the gap to a simulation is what the degrees do not
    explain. Distances are counted in edges.

    Parameters
    ----------
    degrees : graph_tool.Graph or array_like
        A graph, whose edges count as undirected, or the degree of each vertex.
    reach : float
        The range: at least 1, and possibly infinite. Only its whole part matters.
    frequencies : array_like, optional
        How common each of `degrees` is, as counts or probabilities. They need not sum to 1.

    Attributes
    ----------
    degrees : numpy.ndarray
        The distinct degrees, rising.
    frequencies : numpy.ndarray
        The share of the vertices that has each.
    reach : float
        The range, rounded down with :ref:`the tolerance <conventions>` that every range has.

    See Also
    --------
    ScalingTheory : For ranges that grow with the mass.
    gt_cmp.plot.plot_sweep : Draws it beside a simulation.

    Notes
    -----
    On a tree, what lies behind an edge matters through two distances: to the nearest active
    vertex, and to the nearest vertex of the giant cluster. Their joint distribution is the fixed
    point of a recursion, which Newton's method finds. The threshold is where the recursion,
    linearised about "no giant cluster", has the eigenvalue 1. The time grows as the number of
    distinct degrees times the square of the range.

    The exact solution for any range is due to L. Cirigliano, C. Castellano and G. Timár,
    "Extended-range percolation in complex networks", Phys. Rev. E 108, 044304 (2023).

    Examples
    --------
    An Erdős-Rényi network of mean degree 3:

    >>> from scipy.stats import poisson
    >>> from gt_cmp.theory import RangeTheory
    >>> theory = RangeTheory(range(40), 2, frequencies=poisson.pmf(range(40), 3))
    >>> round(theory.threshold(), 10)
    0.0893163975
    >>> theory.giant_fraction([0.05, 0.2, 1]).round(4)
    array([0.    , 0.1441, 0.9405])
    """

    def __init__(self, degrees: Any, reach: float, *, frequencies: ArrayLike | None = None) -> None:
        self.reach = whole_reach(real_number("reach", reach))
        listed = _listed(degrees, frequencies)
        self.degrees, self.frequencies = _distribution(listed, frequencies)
        self._size = len(listed) if frequencies is None else None

    def giant_fraction(
        self, phi: ArrayLike = 1, hubs: Hubs = None, *, k_a: ArrayLike | None = None
    ) -> Any:
        """Return S, the share of all vertices that lies in the giant cluster.

        Parameters
        ----------
        phi : float or array_like, default 1
            The share of the vertices that takes part, from 0 to 1.
        hubs : {None, "first", "last"}
            Which vertices those are: random ones, those of highest degree, or those of lowest.
            The last is the attack on hubs, ``priority=-degree`` in `~gt_cmp.cmp_random_sweep`.
        k_a : float or array_like, optional
            Of those, only the vertices of at least this degree are active. So
            ``giant_fraction(k_a=k_a)`` is the curve of `~gt_cmp.cmp_sweep`.

        Returns
        -------
        float or numpy.ndarray
            In the shape of `phi` and `k_a`, broadcast together.
        """

        def giant(active: Array) -> float:
            return float(active @ any_of(self._branch(active).giant_in_range(), self.degrees))

        return self._at_each(giant, phi, hubs, k_a)

    def active_fraction(
        self, phi: ArrayLike = 1, hubs: Hubs = None, *, k_a: ArrayLike | None = None
    ) -> Any:
        """Return the share of all vertices that is active, for `giant_fraction`'s arguments."""
        return self._at_each(np.sum, phi, hubs, k_a)

    def threshold(self, hubs: Hubs = None, *, k_a: float | None = None) -> float:
        """Return the `phi` above which there is a giant cluster, or NaN if there never is.

        `hubs` and `k_a` are as in `giant_fraction`. A threshold below 1e-100 is given as 0.
        """
        _check_hubs(hubs)
        least = 0.0 if k_a is None else positive_number("k_a", k_a)
        return least_chance(lambda phi: self._branch(self._active(phi, hubs, least)))

    def k_a_threshold(self) -> float:
        """Return the largest `k_a` at which there is a giant cluster, or NaN if there is none."""
        onward, chance = self._ends(self.frequencies)
        # For the threshold, only the mean degree of the active vertices matters.
        active, beyond = (values[::-1].cumsum()[::-1] for values in (chance, chance * onward))

        def gone(first: int) -> bool:
            hubs = Ends(beyond[[first]] / active[first], active[[first]])
            return not TreeBranch(
                hubs, Ends(onward[:first], chance[:first]), self.reach
            ).percolates()

        lasting = bisect_left(range(len(onward)), True, key=gone)
        return float(onward[lasting - 1] + 1) if lasting else math.nan

    def __repr__(self) -> str:
        degrees = counted(len(self.degrees), "degree")
        span = f"from {self.degrees[0]:.0f} to {self.degrees[-1]:.0f}"
        return f"<RangeTheory at range {self.reach:g}, {degrees} {span}>"

    def _at_each(
        self, measure: Callable[[Array], float], phi: ArrayLike, hubs: Hubs, k_a: ArrayLike | None
    ) -> Any:
        _check_hubs(hubs)
        shares = numbers("phi", phi)
        if (bad := (shares < 0) | (shares > 1)).any():
            raise OptionError("phi", phi, f"must lie between 0 and 1, but holds {shares[bad][0]:g}")
        points = np.broadcast(shares, 0 if k_a is None else positive("k_a", k_a))
        values = [
            math.nan if math.isnan(share + least) else measure(self._active(share, hubs, least))
            for share, least in points
        ]
        return plain(np.reshape(values, points.shape))

    def _active(self, phi: float, hubs: Hubs, k_a: float) -> Array:
        """The share of all vertices that is active and has each degree."""
        if hubs is None or phi == 1:
            taking_part = phi * self.frequencies
        else:
            order = slice(None, None, -1 if hubs == "first" else 1)
            earlier = np.append(0, self.frequencies[order].cumsum()[:-1])[order]
            taking_part = np.clip(phi - earlier, 0, self.frequencies)
        return taking_part * (self.degrees >= k_a)

    def _branch(self, active: Array) -> TreeBranch:
        return TreeBranch(self._ends(active), self._ends(self.frequencies - active), self.reach)

    def _ends(self, shares: Array) -> Ends:
        """These shares of the vertices, as one finds them by following a random edge."""
        ends = shares * self.degrees
        found = ends > 0
        return Ends(self.degrees[found] - 1, ends[found] / (self.degrees @ self.frequencies))


def _check_hubs(hubs: object) -> None:
    if not (hubs is None or (isinstance(hubs, str) and hubs in ("first", "last"))):
        reason = f"must be None for random order, 'first' or 'last', but is {hubs!r}"
        raise OptionError("hubs", hubs, reason)


def _listed(degrees: Any, frequencies: ArrayLike | None) -> Array:
    """The argument `degrees` as a checked array."""
    if hasattr(degrees, "get_total_degrees"):  # A graph, known without importing graph-tool.
        if frequencies is not None:
            raise OptionError("frequencies", frequencies, "is for a list of degrees, not a graph")
        degrees = degrees.get_total_degrees(degrees.get_vertices())
    elif hasattr(degrees, "degree"):  # numpy would take a NetworkX graph for a list.
        raise TypeError(
            f"degrees must be a graph_tool.Graph or a list of degrees, but is of type "
            f"{type(degrees).__name__}; convert a graph with gt_cmp.to_graph"
        )
    k = numbers("degrees", getattr(degrees, "fa", degrees))  # .fa is a property map's array
    if k.ndim != 1 or k.size == 0:
        reason = f"must be a flat, non-empty sequence, but has shape {k.shape}"
        raise OptionError("degrees", degrees, reason)
    if (bad := ~((k >= 0) & (k < math.inf) & (k == k.round()))).any():
        reason = f"must be whole numbers from 0, but holds {k[bad][0]:g}; for a distribution, give "
        raise OptionError("degrees", degrees, Message(reason, ("frequencies",), " too"))
    return k


def _distribution(k: Array, frequencies: ArrayLike | None) -> tuple[Array, Array]:
    """The distinct degrees that occur, and their shares."""
    weights = np.ones(len(k)) if frequencies is None else numbers("frequencies", frequencies)
    if weights.shape != k.shape:
        reason = f"must have one value for each of the {len(k)} degrees, but has shape "
        raise OptionError("frequencies", frequencies, reason + str(weights.shape))
    if not (((weights >= 0) & (weights < math.inf)).all() and weights.any()):
        reason = "must be finite and non-negative, and not all 0"
        raise OptionError("frequencies", frequencies, reason)
    distinct, place = np.unique(k, return_inverse=True)
    shares = np.bincount(place, weights / weights.max())
    return distinct[shares > 0], shares[shares > 0] / shares.sum()
