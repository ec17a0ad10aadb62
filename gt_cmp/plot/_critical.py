"""The extrapolation to a critical point, and the collapse of the curves around it."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import OptionError
from ._curves import SERIES, add_points
from ._style import BLUE, PANEL, Axes, axes_or_new, legend

if TYPE_CHECKING:
    from ..critical import CriticalPoint

SYMBOLS = {"k_a": "k_a", "phi": r"\phi"}
# How much of the collapse is in view, in spreads to either side of the jump.
_SPREADS_SHOWN = 6


def plot_critical_point(point: "CriticalPoint", *, ax: Any = None) -> Any:
    """Plot the extrapolation of the jump to an infinite graph, and the collapse of the curves.

    The first panel has the mean level of the jump against ``N ** -window_exponent``, where the
    threshold is the intercept. The second has the median curve of each size, scaled by the
    threshold and both exponents: they fall on one another if those are right.

    Without a threshold and a window, the first panel has the level against N, with any drift,
    and the second has the curves as they are.

    Parameters
    ----------
    point : CriticalPoint
        A result of `cmp_critical_point`.
    ax : matplotlib.axes.Axes or a pair of them, optional
        The two panels, which are returned as an array. A single one is replaced by two that share
        its place. The default is a new figure.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> def sites(side, rng):
    ...     g = lattice([side, side], periodic=True)
    ...     return gt_cmp.cmp_random_hierarchy(g, 1, gt_cmp.Constant(1), rng=rng)
    >>> point = gt_cmp.cmp_critical_point(sites, [8, 16, 32], 30, seed=1, workers=1)
    >>> extrapolation, collapse = gt_cmp.plot.plot_critical_point(point)
    """
    from ..critical import CriticalPoint

    if not isinstance(point, CriticalPoint):
        raise TypeError(f"point must be a CriticalPoint, but is a {type(point).__name__}")
    panels = _two_panels(ax)
    if np.isnan(point.window_exponent):
        _level_by_size(panels[0], point)
        _plain_curves(panels[1], point)
    else:
        _extrapolation(panels[0], point)
        _collapse(panels[1], point)
    return panels


def _two_panels(ax: Any) -> Any:
    panels = np.ravel(axes_or_new(ax, (2 * PANEL[0], PANEL[1]), ncols=2))
    if len(panels) == 1 and (place := panels[0].get_subplotspec()) is not None:
        halves = place.subgridspec(1, 2).subplots()
        panels[0].remove()
        return halves
    if len(panels) != 2:
        raise OptionError("ax", ax, f"must be two axes or one subplot, but holds {len(panels)}")
    return panels


def _extrapolation(ax: Axes, point: "CriticalPoint") -> None:
    table, x = point.table, point.table["vertices"] ** -point.window_exponent
    _mean_levels(ax, x, point)
    ax.plot([*x, 0], [*table["fitted_level"], point.threshold], color=BLUE, lw=1.3, label="fit")
    label = _stated(point, "threshold", f"${SYMBOLS[point.control]}^c$")
    ax.errorbar(0, point.threshold, point.threshold_error, fmt="s", color=BLUE, label=label)
    ax.set_xlabel(_stated(point, "window_exponent", "$N^{-w}$, with $w$"))
    legend(ax)


def _level_by_size(ax: Axes, point: "CriticalPoint") -> None:
    n = point.table["vertices"]
    _mean_levels(ax, n, point)
    if point.verdict == "threshold":
        label = _stated(point, "threshold", f"${SYMBOLS[point.control]}^c$")
        ax.axhline(point.threshold, color=BLUE, lw=1.3, label=label)
        band = point.threshold + np.array([-1, 1]) * point.threshold_error
        ax.axhspan(*band, color=BLUE, alpha=0.15, lw=0)
    elif point.verdict == "drift":
        label = _stated(point, "drift_exponent", "no threshold: drift exponent")
        ax.plot(n, point.table["fitted_level"], color=BLUE, lw=1.3, label=label)
    else:
        ax.set_title("undecided", fontsize="medium")
    ax.update_datalim([(size, 0) for size in n], updatey=False)  # All levels may be NaN.
    ax.set(xscale="log", xlabel="$N$", yscale=_scale_of_levels(point))
    legend(ax)


def _mean_levels(ax: Axes, x: Any, point: "CriticalPoint") -> None:
    add_points(ax, x, point.table["level"], point.table["level_error"], "mean", *SERIES[0])
    ax.set_ylabel(f"${SYMBOLS[point.control]}$ of the jump")


def _collapse(ax: Axes, point: "CriticalPoint") -> None:
    w, symbol = point.window_exponent, SYMBOLS[point.control]
    n, level, spread = (point.table[name][-1] for name in ("vertices", "level", "spread"))
    view = (level - point.threshold + np.array([-1, 1]) * _SPREADS_SHOWN * spread) * n**w
    highest = 0.0
    for n, level, share, look in _curves(point):
        x, y = (level - point.threshold) * n**w, share * n ** (1 - point.jump_exponent)
        ax.plot(x, y, **look)
        highest = y[(view[0] <= x) & (x <= view[1])].max(initial=highest)
    ax.set(xlim=view, ylim=(0, 1.1 * highest or None), xlabel=rf"$({symbol} - {symbol}^c) \, N^w$")
    ax.set_ylabel(_stated(point, "jump_exponent", r"$S \, N^{1 - D}$, with $D$"))
    legend(ax)


def _plain_curves(ax: Axes, point: "CriticalPoint") -> None:
    for _, level, share, look in _curves(point):
        ax.plot(level, share, **look)
    scale = _scale_of_levels(point)
    ax.set(xlabel=f"${SYMBOLS[point.control]}$", ylabel="$S$", xscale=scale)
    ax.set_yscale("log" if scale == "log" or point.control == "k_a" else "linear")
    legend(ax)


def _curves(point: "CriticalPoint") -> Any:
    """For each size: its number of vertices, its median curve, and how to draw it."""
    for index, (size, n) in enumerate(
        zip(point.table["size"], point.table["vertices"], strict=True)
    ):
        rows, (colour, marker) = point.curves["size"] == size, SERIES[index % len(SERIES)]
        look = {"color": colour, "marker": marker, "markersize": 4.5, "linewidth": 0.6}
        look["markerfacecolor"] = "none" if index < len(SERIES) else colour
        look["label"] = f"$N = {round(n)}$"
        yield n, point.curves["level"][rows], point.curves["giant_fraction"][rows], look


def _scale_of_levels(point: "CriticalPoint") -> str:
    """The scale on which a drift is a straight line."""
    if point.verdict != "drift":
        return "linear"
    return "logit" if point.control == "phi" and point.drift_exponent > 0 else "log"


def _stated(point: "CriticalPoint", name: str, text: str) -> str:
    from ..critical.result import with_error

    value, error = getattr(point, name), getattr(point, f"{name}_error")
    return f"{text} = {with_error(value, error) if error > 1e-6 * abs(value) else f'{value:g}'}"
