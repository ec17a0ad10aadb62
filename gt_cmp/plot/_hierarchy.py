"""A hierarchy as the share of its largest clusters, and as ribbons that widen and join."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from .._support.extras import import_extra
from .._support.numbers import Array, whole_number
from ._curves import set_k_a_axis
from ._style import BLUE, COLOURS, GREY, PANEL, Axes, axes_or_new, legend, vertex_text

if TYPE_CHECKING:
    from ..hierarchy import Branch, Hierarchy

_THINNEST = 0.06  # as shares of a row
_WIDEST = 0.86  # as shares of a row
_WIDTHS = 200  # A branch can grow a million times, and no eye tells more widths apart.
_FEWEST_ROWS = 2
_SHARE_ROWS = 6  # the height of the upper panel
_CORE = 5


def plot_hierarchy(hierarchy: "Hierarchy", count: int = 12, *, ax: Axes | None = None) -> Axes:
    """Plot how the clusters of a hierarchy grow and join, from left to right.

    The upper panel shows what share of the active vertices lies in the largest cluster, and in the
    second largest, from the first merge on. By k_a, the title names the five vertices that are
    first to lie in the largest cluster: those of the highest `~gt_cmp.Hierarchy.coreness`.

    Below, each of the `~gt_cmp.Hierarchy.branches` is a ribbon, whose width grows with the
    logarithm of its number of vertices. Where it ends, a line leads up to the branch that it
    joins. On its left stands the vertex that it starts from, and on its right the size that it
    ends with. The largest branch and all that join it are blue. A vertex goes by ``g.vp["name"]``
    if the graph has names, and a name that could pass for an index is quoted.

    The view is narrowed to where these branches merge and do most of their growing. The ribbons go
    on beyond it, so ``ax.set_xlim`` shows more. The values of a grid are marked along the top.

    Parameters
    ----------
    hierarchy : Hierarchy
        A result of `cmp_hierarchy` or `cmp_random_hierarchy`.
    count : int, default 12
        The most branches to show: the two largest, then those of the largest merges, and then
        the largest of the rest. A vertex that stays alone is shown only if all do.
    ax : matplotlib.axes.Axes, optional
        The axes to draw into and return, by default new ones that are high enough for the branches.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.collection import data
    >>> ax = gt_cmp.plot.plot_hierarchy(gt_cmp.cmp_hierarchy(data["power"]))
    """
    from ..hierarchy import Hierarchy

    if not isinstance(hierarchy, Hierarchy):
        raise TypeError(
            "hierarchy must be a result of cmp_hierarchy or cmp_random_hierarchy, but is a "
            + type(hierarchy).__name__
        )
    branches = _chosen(hierarchy, whole_number("count", count, 1))
    by_k_a = hierarchy.control == "k_a"
    ax = axes_or_new(ax, (6.4, max(PANEL[1], 2.6 + 0.22 * len(branches))))
    first, last = _set_level_axis(ax, hierarchy, branches)
    if hierarchy.grid is not None:
        top, ones = ax.get_xaxis_transform(), np.ones(len(hierarchy.grid))
        ax.plot(hierarchy.grid, ones, "v", color=GREY, markersize=9, transform=top)
    if not branches:
        ax.text(0.5, 0.5, "no vertex is active", ha="center", transform=ax.transAxes)
        ax.set_yticks([])
        return ax

    # What holds at every k_a, or never ends, is drawn to well outside the view.
    before, beyond = (first * 1e30, last / 1e30) if by_k_a else (0, max(last, 1))
    rows, colours = _layout(branches, by_k_a)
    largest = int(branches[0].sizes[-1])
    for branch, row, colour in zip(branches, rows, colours, strict=True):
        widths = _width(branch.sizes, largest)
        steps = np.flatnonzero(np.diff(widths, prepend=0))
        end = beyond if branch.into is None else branch.join_level
        x = np.nan_to_num(np.append(branch.levels[steps], end), posinf=before)
        half = np.append(widths[steps], widths[-1]) / 2
        ax.fill_between(x, row - half, row + half, step="post", color=colour, linewidth=0)
        if branch.into is not None:
            ends = [row + half[-1], rows[branch.into]]
            ax.plot([end, end], ends, color="black", lw=0.8, marker="o", ms=3, markevery=[1])

    names = [vertex_text(hierarchy.graph, branch.vertex) for branch in branches]
    ax.set_yticks(rows, names, size="small", parse_math=False)
    low = max(len(rows), _FEWEST_ROWS) + 0.4
    split = low / (low + _SHARE_ROWS)  # the share of the height that the ribbons have
    ax.set_ylim(low - 0.7, -0.7 - _SHARE_ROWS)
    ax.set_ylabel("starts from\nvertex", size="small", y=split / 2)
    ax.grid(axis="y", color="0.9", linewidth=0.5)
    ax.set_axisbelow(True)
    right = ax.secondary_yaxis("right")
    right.set_yticks(rows, [f"{branch.sizes[-1]:,}" for branch in branches], size="small")
    right.set_ylabel("final size", size="small", y=split / 2)
    _plot_shares(ax.inset_axes([0, split, 1, 1 - split], sharex=ax), hierarchy, beyond)
    if by_k_a:  # By phi, the first vertices of the largest cluster are a matter of chance.
        ax.set_title(_core(hierarchy), size="small", parse_math=False)
    return ax


def _chosen(hierarchy: "Hierarchy", count: int) -> "list[Branch]":
    """The branches to show, the largest first. Each `into` is a place in this list."""
    asked = count
    while True:  # In a disconnected graph, many of the largest branches join nothing.
        found = hierarchy.branches(asked)
        branches = [branch for branch in found if branch.sizes[-1] > 1]
        joining = [place for place, branch in enumerate(branches) if branch.into is not None]
        if len(branches) < asked or len(joining) >= count - 1:
            break
        asked *= 16
    branches = branches or found[:count]

    places: set[int] = set()
    for place in [*range(len(branches))[:2], *joining[:count], *range(len(branches))[:count]]:
        needed = [place]
        while (host := branches[needed[-1]].into) is not None:
            needed.append(host)
        if len(places.union(needed)) <= count:
            places.update(needed)
    row: dict[int | None, int] = {place: new for new, place in enumerate(sorted(places))}
    return [
        branches[place]._replace(into=row.get(branches[place].into)) for place in sorted(places)
    ]


def _plot_shares(panel: Axes, hierarchy: "Hierarchy", beyond: float) -> None:
    sweep, n = hierarchy.sweep(), hierarchy.graph.num_vertices()
    rows = np.flatnonzero(n * sweep.giant_fraction > 1.5)
    if sweep.phi is None:
        rows = rows[np.argsort(-sweep.k_a[rows])]
    levels = (sweep.k_a if sweep.phi is None else sweep.phi)[rows]
    active, first = sweep.active_fraction[rows], sweep.giant_fraction[rows]
    second = np.minimum(sweep.second_fraction[rows], active - first)  # It may be inactive.
    for size, label, look in (first, "largest cluster", "-"), (second, "second largest", "--"):
        if not size.any():
            continue
        share = size / active
        steps = np.flatnonzero(np.diff(np.round(_WIDTHS * share), prepend=-1))
        x, y = np.append(levels[steps], beyond), np.append(share[steps], share[-1:])
        colour = BLUE if size is first else GREY
        panel.step(x[: len(y)], y, look, where="post", color=colour, label=label)
    panel.set(ylim=(-0.04, 1.12), facecolor="none")
    panel.set_yticks([0, 0.5, 1], ["0%", "50%", "100%"], size="small")
    panel.set_ylabel("share of the\nactive vertices", size="small")
    panel.tick_params(axis="x", which="both", bottom=False, labelbottom=False)
    panel.grid(axis="y", color="0.9", linewidth=0.5)
    legend(panel, size="x-small")


def _core(hierarchy: "Hierarchy") -> str:
    coreness = hierarchy.coreness()
    core = np.argsort(-coreness.a, kind="stable")[:_CORE]
    # Spaces that do not break keep a name on one line.
    names = [vertex_text(hierarchy.graph, v).replace(" ", "\xa0") for v in core if coreness[v]]
    text = f"First in the largest cluster: {', '.join(names)}"
    return textwrap.fill(text, 72, break_on_hyphens=False) if names else ""


def _layout(branches: "list[Branch]", by_k_a: bool) -> tuple[Array, list[str]]:
    """Each branch's row and colour. One that joins sooner lies nearer, so that no lines cross."""
    paths: list[tuple[float, ...]] = []
    colours, trees = [], 0
    for place, branch in enumerate(branches):
        if branch.into is None:
            paths.append((place,))
            colours.append(COLOURS[1 + (trees - 1) % 3] if trees else BLUE)
            trees += 1
        else:
            when = -branch.join_level if by_k_a else branch.join_level
            paths.append((*paths[branch.into], when, place))
            colours.append(colours[branch.into])
    return np.argsort(sorted(range(len(paths)), key=paths.__getitem__)), colours


def _width(sizes: Array, largest: int) -> Array:
    share = np.round(_WIDTHS * np.log(sizes) / np.log(max(largest, 2))) / _WIDTHS
    return _THINNEST + (_WIDEST - _THINNEST) * share


def _set_level_axis(
    ax: Axes, hierarchy: "Hierarchy", branches: "list[Branch]"
) -> tuple[float, float]:
    """Narrow the view to where the branches grow and join. Return its left and right end."""
    by_k_a = hierarchy.control == "k_a"

    def places(levels: list[float]) -> Array:
        finite = np.array(levels, float)[np.isfinite(levels)]
        return -np.log(finite) if by_k_a else finite

    def grown_to(share: float) -> Array:
        return places([b.levels[np.searchsorted(b.sizes, share * b.sizes[-1])] for b in branches])

    joins = places([branch.join_level for branch in branches])
    # By phi, every large branch starts near 0, from a vertex that stays alone for long.
    starts = grown_to(0 if by_k_a else 0.05)
    marks = np.concatenate([starts, grown_to(0.5 if joins.size else 1), joins])
    left, right = (marks.min(), marks.max()) if marks.size else (0, 0)
    if by_k_a and len(hierarchy.levels):  # A heavy vertex can be alone long before the first merge.
        left = -np.log(hierarchy.levels[-1])
        right = max(left, right)
    if joins.size and joins.max() > left:  # The merges get half of the width, if no row is lost.
        right = min(right, starts.max(initial=2 * joins.max() - left))
    margin = 0.08 * (right - left) or 0.5
    if by_k_a:
        ax.set(xscale="log", xlim=np.exp([-right - margin, -left + margin]))
        set_k_a_axis(ax)
        if right - left < 1:  # Multiples of a power of ten would leave much of it unlabelled.
            ax.xaxis.set_major_locator(import_extra("matplotlib.ticker", "plot").AutoLocator())
            ax.minorticks_off()
        ax.invert_xaxis()
        ax.set_xlabel("$k_a$, which falls to the right as clusters merge")
        ax.tick_params(axis="x", labelsize="small")
    else:
        ax.set(xlim=(max(left - margin, 0), min(right + margin, 1.05)), xlabel=r"$\phi$")
    return ax.get_xlim()
