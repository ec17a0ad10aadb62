"""The distribution of cluster sizes."""

from typing import TYPE_CHECKING

import numpy as np

from ._style import COLOURS, Axes, axes_or_new, legend

if TYPE_CHECKING:
    from ..partition import Partition

_MARKERS = "os^Dv<"


def plot_cluster_sizes(
    partition: "Partition", *, label: str | None = None, ax: Axes | None = None
) -> Axes:
    """Plot how many active clusters have at least s vertices, on logarithmic axes.

    Parameters
    ----------
    partition : Partition
        A result of `cmp_partition`. Inactive vertices are left out.
    label : str, optional
        The curve's name in the legend. The default gives `k_a`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw into and return, by default new ones.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.collection import data
    >>> ax = gt_cmp.plot.plot_cluster_sizes(gt_cmp.cmp_partition(data["power"], k_a=6))
    """
    from ..partition import check_partition

    check_partition(partition)
    sizes, counts = np.unique(partition.clusters()["size"], return_counts=True)
    ax = axes_or_new(ax)
    series = len(ax.lines) % len(COLOURS)
    ax.plot(
        sizes,
        counts[::-1].cumsum()[::-1],
        drawstyle="steps-pre",
        color=COLOURS[series],
        linewidth=0.8,
        marker=_MARKERS[series],
        markersize=4.5,
        label=label or f"$k_a$ = {partition.k_a:g}",
    )
    if sizes.size == 0:
        ax.update_datalim([(1, 1), (10, 10)])  # Logarithmic axes need something to span.
    ax.set(xscale="log", yscale="log")
    ax.set(xlabel="cluster size $s$", ylabel="active clusters of size $s$ or more")
    legend(ax, "upper right")
    return ax
