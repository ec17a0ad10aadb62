"""A sweep's curves against k_a or phi, and the theory's."""

import numpy as np
from numpy.typing import ArrayLike

from .._support.extras import import_extra
from .._support.numbers import Array, positive_grid
from .._support.power_law import cut_off, degree_distribution, rounded_down
from ..curves import Sweep
from ..ensemble import Ensemble
from ..errors import Message, OptionError
from ..laws import Constant
from ..theory import RangeTheory, ScalingTheory
from ..theory._range import Hubs
from ._exact import exact_line
from ._style import BLUE, GREEN, GREY, INDIGO, ORANGE, PINK, RED, SKY, Axes, axes_or_new, legend

SERIES = (("black", "o"), (ORANGE, "s"), (PINK, "^"), (SKY, "D"), (INDIGO, "v"))
_AXIS_LABELS = {
    "giant_fraction": "$S$",
    "active_fraction": "active fraction",
    "second_fraction": "second largest cluster / $N$",
    "n_clusters": "active clusters",
    "susceptibility": "susceptibility",
}
_PREDICTED = ("giant_fraction", "active_fraction")


def plot_sweep(
    sweep: Sweep | Ensemble,
    theory: RangeTheory | ScalingTheory | None = None,
    *,
    hubs: Hubs = None,
    column: str = "giant_fraction",
    n: int | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Plot a column of a sweep, by default the size S of the largest cluster, beside the theory.

    Against `k_a` the axes are logarithmic, but for the vertical one of the susceptibility and of
    the number of clusters, which can be 0. Against `phi` both are linear.

    Call it again with the same `ax` to add a curve, which gets a marker of its own.

    Parameters
    ----------
    sweep : Sweep or Ensemble
        An ensemble is shown as its mean, with error bars of one standard error. A random sweep
        is plotted against `phi`.
    theory : RangeTheory or ScalingTheory, optional
        A `~gt_cmp.theory.RangeTheory` adds its exact curve, in the colour of the points. A
        `~gt_cmp.theory.ScalingTheory`, for a sweep by `k_a` only, adds the lines that exist for
        it: the active fraction, both mechanisms, and the crossover if it is in view. Those
        predict slopes only, and are not shifted. An ensemble of a `PowerLawExperiment` gets by
        default the first under a `Constant` law, and the second under any other built-in law
        without a scale.
    hubs : {None, "first", "last"}
        The order of a sweep by `phi`, for a `~gt_cmp.theory.RangeTheory`: random,
        ``priority=degree`` or ``priority=-degree``. A sweep does not record it, so the legend
        says which was drawn. :ref:`attacks` has an example.
    column : str, default "giant_fraction"
        What to plot: ``"giant_fraction"``, ``"active_fraction"``, ``"second_fraction"``,
        ``"n_clusters"`` or ``"susceptibility"``. The theory predicts only the first two.
    n : int, optional
        Cuts a scaling theory's second mechanism off at the largest degree of so many vertices.
    label : str, optional
        The curve's name in the legend.
    ax : matplotlib.axes.Axes, optional
        The axes to draw into and return, by default new ones.

    Warns
    -----
    UserWarning
        If the numbers of active vertices do not fit the `~gt_cmp.theory.RangeTheory`: the sweep
        then had another order, other degrees, or masses that are not its degrees.

    Examples
    --------
    >>> import gt_cmp
    >>> law = gt_cmp.Algebraic(5)
    >>> g = gt_cmp.uncorrelated_configuration_model(10_000, gamma=4, rng=1)
    >>> theory = gt_cmp.theory.ScalingTheory(4, law)
    >>> sweep = gt_cmp.cmp_sweep(g, law=law)
    >>> ax = gt_cmp.plot.plot_sweep(sweep, theory)
    >>> ax = gt_cmp.plot.plot_sweep(sweep, column="susceptibility")
    """
    if not isinstance(column, str) or column not in _AXIS_LABELS:
        reason = f"must be one of {', '.join(_AXIS_LABELS)}, but is {column!r}"
        raise OptionError("column", column, reason)
    curve = _mean_curve(sweep)
    error = None
    if isinstance(sweep, Ensemble):
        error = getattr(sweep.stderr, column)
        label = label or f"mean of {len(sweep)}"
        if theory is None and column in _PREDICTED:
            theory = _theory_of(sweep)
    _check_theory(theory, curve, column, hubs)
    if isinstance(theory, RangeTheory):
        one = sweep.samples[0] if isinstance(sweep, Ensemble) else sweep
        *line, line_name = exact_line(theory, one, column, hubs)

    ax = axes_or_new(ax)
    columns = ax.get_ylabel().split(", ") if ax.containers else []
    name = _AXIS_LABELS[column]
    x = curve.k_a if curve.phi is None else curve.phi
    y = getattr(curve, column)
    colour, marker = SERIES[len(ax.containers) % len(SERIES)]
    add_points(ax, x, y, error, label or ("simulation" if name == "$S$" else name), colour, marker)
    if column not in _PREDICTED:  # With no theory to follow, the eye needs a line.
        order = np.argsort(x)
        ax.plot(x[order], y[order], color=colour, linewidth=0.6)
    if isinstance(theory, RangeTheory):
        if not _shown(ax, line_name, *line):
            ax.plot(*line, color=colour, linewidth=1.1, label=line_name)
    elif theory is not None:
        add_theory(ax, theory, curve.k_a, n, mechanisms=column == "giant_fraction")

    ax.set_ylabel(", ".join(dict.fromkeys([*columns, name])))
    _set_axes(ax, curve, column)
    return ax


def _mean_curve(sweep: object) -> Sweep:
    """A sweep itself, or the mean of an ensemble of them."""
    if isinstance(sweep, Sweep):
        return sweep
    if not isinstance(sweep, Ensemble):
        raise TypeError(f"sweep must be a Sweep or an Ensemble, but is a {type(sweep).__name__}")
    if not isinstance(mean := sweep.mean, Sweep):
        raise TypeError(
            "sweep must be an Ensemble of Sweeps, but its samples are dicts, which have no "
            "k_a or phi to plot against; plot its mean and stderr with ax.errorbar"
        )
    return mean


def _set_axes(ax: Axes, curve: Sweep, column: str) -> None:
    """Give `ax` the scales and the legend that suit this column."""
    if curve.phi is None:
        set_k_a_axis(ax)
        if column.endswith("_fraction") and (getattr(curve, column) > 0).any():
            set_fraction_axis(ax)
    else:
        ax.set_xlabel(r"$\phi$")
    legend(ax, "lower left" if ax.get_yscale() == "log" and column in _PREDICTED else "best")


def plot_theory(
    theory: ScalingTheory, k_a: ArrayLike, *, n: int | None = None, ax: Axes | None = None
) -> Axes:
    """Plot the lines that `plot_sweep` adds for a scaling theory, without a simulation.

    Parameters
    ----------
    theory : ScalingTheory
        The theory to show.
    k_a : array_like
        Two or more thresholds. The lines run from the lowest to the highest.
    n, ax
        As in `plot_sweep`.

    Examples
    --------
    >>> import gt_cmp
    >>> theory = gt_cmp.theory.ScalingTheory(4, gt_cmp.Algebraic(5))
    >>> ax = gt_cmp.plot.plot_theory(theory, [3, 300])
    """
    if not isinstance(theory, ScalingTheory):
        raise TypeError(f"theory must be a ScalingTheory, but is {theory!r}")
    grid = positive_grid("k_a", k_a)
    if grid.min() == grid.max():
        raise OptionError("k_a", k_a, f"must span a range to plot, but holds only {grid[0]:g}")
    ax = axes_or_new(ax)
    add_theory(ax, theory, grid, n)
    ax.set(yscale="log", ylabel="$S$")
    set_k_a_axis(ax)
    legend(ax, "lower left")
    return ax


def add_points(
    ax: Axes,
    x: Array,
    y: Array,
    error: Array | None,
    label: str,
    colour: str,
    marker: str,
    filled: bool = False,
) -> None:
    ax.errorbar(
        x,
        y,
        None if error is None or np.isnan(error).all() else error,
        fmt=marker,
        color=colour,
        markersize=4.5,
        markerfacecolor=colour if filled else "none",
        elinewidth=0.8,
        label=label,
        zorder=2.5 if filled else 3,
    )


def add_theory(
    ax: Axes, theory: ScalingTheory, k_a: Array, n: int | None = None, mechanisms: bool = True
) -> None:
    """Add the theory's lines over the span of `k_a`, but none that `ax` shows already."""
    k = np.geomspace(k_a.min(), k_a.max(), 200)
    gamma = theory.gamma
    lines = [(theory.phi(k), rf"$\phi$, slope ${1 - gamma:g}$", RED, ":")]
    if mechanisms:
        second = "$S^{(2)}$, distant hubs" + ("" if n is None else f", $N = {power_of_ten(n)}$")
        lines.append((theory.s1(k), f"$S^{{(1)}}$, slope ${4 - 2 * gamma:g}$", GREEN, "-."))
        lines.append((theory.s2(k, n), second, BLUE, "--"))
    for values, name, colour, style in lines:
        if (values > 0).any() and not _shown(ax, name, k, values):
            ax.plot(k, values, color=colour, linestyle=style, linewidth=1.3, label=name)
    crossover = theory.crossover_degree
    name = f"$k_2^* = {crossover:.3g}$"
    if mechanisms and k[0] <= crossover <= k[-1] and name not in ax.get_legend_handles_labels()[1]:
        ax.axvline(crossover, color=GREY, linewidth=0.8, label=name)


def power_of_ten(n: float) -> str:
    """A number for a legend, in TeX."""
    digits, exponent = f"{n:e}".split("e")
    factor = "" if float(digits) == 1 else rf"{float(digits):g} \times "
    return f"{factor}10^{{{int(exponent)}}}"


def _shown(ax: Axes, name: str, k: Array, values: Array) -> bool:
    return any(
        line.get_label() == name and np.array_equal(line.get_data(), [k, values], equal_nan=True)
        for line in ax.lines
    )


def _check_theory(theory: object, sweep: Sweep, column: str, hubs: Hubs) -> None:
    if not isinstance(theory, RangeTheory | ScalingTheory | None):
        raise TypeError(f"theory must be a RangeTheory or a ScalingTheory, but is {theory!r}")
    if hubs is not None and not (isinstance(theory, RangeTheory) and sweep.phi is not None):
        raise OptionError("hubs", hubs, "is for a RangeTheory beside a sweep over phi")
    if isinstance(theory, ScalingTheory) and sweep.phi is not None:
        reason = "describes activation by degree, but this sweep is over phi; use a RangeTheory"
        raise OptionError("theory", theory, reason)
    if theory is not None and column not in _PREDICTED:
        reason = Message("has no curve for ", ("column",), f" {column}")
        raise OptionError("theory", theory, reason + f", only for {' and '.join(_PREDICTED)}")


def _theory_of(ensemble: Ensemble) -> RangeTheory | ScalingTheory | None:
    if (experiment := ensemble.experiment) is None:
        return None
    gamma, law, k_min = experiment.gamma, experiment.law, experiment.k_min
    try:
        if not isinstance(law, Constant):
            return ScalingTheory(gamma, law, k_min)
        k_max = rounded_down(cut_off(experiment.n, gamma))
        degrees, frequencies = degree_distribution(gamma, k_min, k_max)
        return RangeTheory(degrees, law.reach, frequencies=frequencies)
    except OptionError:  # The theory does not describe this law.
        return None


def set_fraction_axis(ax: Axes) -> None:
    """Make the vertical axis logarithmic. The data set the view, however far the theory falls."""
    values = np.concatenate([points[0].get_ydata(orig=False) for points in ax.containers])
    ax.set(yscale="log", ylim=(values[values > 0].min() / 3, 2 * max(values.max(), 1)))


def set_k_a_axis(ax: Axes) -> None:
    ax.set(xscale="log", xlabel="$k_a$")
    low, high = ax.get_xlim()
    if high < 1000 * low:  # Powers of ten alone would leave one label, or none.
        ticker = import_extra("matplotlib.ticker", "plot")
        steps = (1, 2, 3, 5) if high > 4 * low else range(1, 10)
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=tuple(steps)))
        ax.xaxis.set_major_formatter("{x:g}")
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
