"""Clusters and edges in the data's own coordinates."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support.extras import import_extra
from .._support.numbers import Array
from .._support.output import counted
from ._names import name_heaviest
from ._style import BLUE, GREEN, GREY, ORANGE, PINK, RED, Axes, axes_or_new, key_below

if TYPE_CHECKING:
    from ..partition import Partition
    from ..places._coordinates import Coordinates

# The looks of the largest clusters, in order. No two are alike, and only the first is blue.
_LOOKS = [(BLUE, "o")] + [((ORANGE, GREEN, PINK, RED)[i % 4], "s^D"[i % 3]) for i in range(12)]
_MOST_AS_VECTORS = 5_000  # vertices and edges
_LINES_AT_ONCE = 1000


def plot_map(
    partition: "Partition", x: Any, y: Any, *, ax: Axes | None = None, degrees: bool | None = None
) -> Axes:
    """Draw the clusters and the edges in the data's own coordinates, north up and to scale.

    The largest cluster is drawn in blue circles. The next twelve each have a colour and shape of
    their own, and smaller ones are dark dots. Active vertices that stay alone are grey, and
    inactive ones are hollow. A heavier vertex is larger. Edges are straight lines, and a dashed
    line is a merge between vertices that share no edge. The heaviest vertices of the largest
    clusters get their names where there is room, unless those are numbers.

    Parameters
    ----------
    partition : Partition
        A result of `cmp_partition`. If it holds no merges, they are computed.
    x, y : str, graph_tool.VertexPropertyMap, array_like, dict or pandas.Series
        How far east and how far north each vertex lies: the name of a vertex property, or any
        form that `mass` takes. Text is read as numbers. A map of vectors gives its first entry
        as `x` and its second as `y`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw into and return, by default new ones. Other layers stay, and so do limits,
        labels and a legend that were set before.
    degrees : bool, optional
        Whether `x` and `y` are longitude and latitude. By default they are if their properties or
        Series are named so (``lon``, ``lng``, ``long`` or ``longitude``, and ``lat`` or
        ``latitude``), or if ``g.gp["crs"]`` is ``"epsg:4326"``, as from OSMnx.

    Warns
    -----
    UserWarning
        If a vertex lacks a coordinate: it has NaN, None, or text such as ``""`` or ``"NA"``, or 0
        for both longitude and latitude. The map leaves it out, with its edges.

    See Also
    --------
    draw_partition : For a graph without coordinates.

    Notes
    -----
    `x` and `y` have one scale, unless they are degrees. Then the scale is true at the middle
    latitude, and a region across 180° is drawn in one piece, with 181 standing for -179.

    With over 5,000 vertices and edges, a PDF or SVG file holds them as an image.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> p = gt_cmp.cmp_partition(lattice([4]), 1, mass=[2, 0, 3, 1])
    >>> ax = gt_cmp.plot.plot_map(p, x=[0, 1, 2, 2], y=[0, 0, 1, 2])
    """
    from ..places._coordinates import read_coordinates, warn_of_gaps
    from ._links import MergeLinks

    links = MergeLinks(partition)
    network = links.network
    edges = links.edges
    merges = links.distant()
    clusters, places = partition.clusters(), read_coordinates(network, x, y, degrees)
    warn_of_gaps(network, np.isnan(places.xy[:, 0]), places.in_degrees, "the map leaves out")

    # Each vertex's place among the clusters, the largest first. The last three are shared.
    smaller, lone, inactive = range(len(_LOOKS), len(_LOOKS) + 3)
    by_label = np.full(len(partition.cluster_size), inactive)
    order = np.minimum(np.arange(len(clusters["label"])), smaller)
    by_label[clusters["label"]] = np.where(clusters["size"] > 1, order, lone)
    label, mass = (np.array(m.a[network.vertices]) for m in (partition.label, partition.mass))
    rank = by_label[label]

    ax = axes_or_new(ax, (6.4, 6.4))
    if places.in_degrees:
        _join_across_seam(ax, places.xy[:, 0])
    _set_frame(ax, places)
    pen = _Pen(ax, places, len(edges), mass, rank < inactive)
    inner = label[edges[:, 0]] == label[edges[:, 1]]
    pen.lines(edges[~inner], "0.78", 1)
    names = {0: f"largest cluster, {counted(clusters['size'].max(initial=0), 'vertex')}"}
    names[smaller] = "smaller clusters"
    for place, (colour, marker) in enumerate([*_LOOKS, ("0.15", ".")]):
        pen.dots(rank == place, colour, marker, names.get(place, "other clusters"))
        pen.lines(edges[inner & (rank[edges[:, 0]] == place)], colour, 1.6)
        pen.lines(merges[rank[merges[:, 0]] == place], colour, 1.3, dashed=True)
    pen.dots(rank == lone, "0.65", "o", "active, but alone")
    pen.dots(rank == inactive, "white", "o", "inactive", outline="0.6")
    ends = places.xy[merges]
    if pen.shows(ends[abs(ends[:, 0] - ends[:, 1]).sum(axis=1) > 0].reshape(-1, 2)):
        ax.plot([], [], "--", linewidth=1, color=GREY, label="merge at a distance")
    if ax.get_legend() is None:
        _explain(ax, pen.layers)
    name_heaviest(ax, partition, places.xy)
    return ax


class _Pen:
    """Draws lines and dots, the finer the more vertices there are."""

    def __init__(
        self, ax: Axes, places: "Coordinates", edges: int, mass: Array, active: Array
    ) -> None:
        self._ax = ax
        self._places = places
        self._diameters = _diameters(mass, active)
        counts = np.array([len(mass), active.sum() or 1])
        self._width, self._dash_width = np.clip(20 / np.sqrt(counts), 0.2, 1)
        self._as_image = len(places.xy) + edges > _MOST_AS_VECTORS
        self.layers: list[Any] = []  # of dots, each below those before it

    def shows(self, xy: Array) -> bool:
        """Whether any of these points lies within the limits that the user may have set."""
        ax, inside = self._ax, np.ones(len(xy), bool)
        for values, free, (low, high) in (
            (xy[:, 0], ax.get_autoscalex_on(), ax.get_xbound()),
            (xy[:, 1], ax.get_autoscaley_on(), ax.get_ybound()),
        ):
            inside &= free | ((low <= values) & (values <= high))
        return bool(inside.any())

    def lines(self, pairs: Array, colour: str, width: float, dashed: bool = False) -> None:
        ends = self._places.xy[pairs]
        ends = ends[~np.isnan(ends).any(axis=(1, 2))]
        if not len(ends):
            return
        if self._places.in_degrees:
            ends = _the_short_way(ends)
        # One broken line is far quicker than a line for each pair, but Agg limits its length.
        broken = np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1)
        runs = np.split(broken, range(_LINES_AT_ONCE, len(broken), _LINES_AT_ONCE))
        lines = import_extra("matplotlib.collections", "plot").LineCollection(
            [run.reshape(-1, 2) for run in runs],
            colors=colour,
            linewidths=width * (self._dash_width if dashed else self._width),
            linestyles="--" if dashed else "-",
            rasterized=self._as_image,
            zorder=2,
        )
        self._ax.add_collection(lines, autolim=False)

    def dots(self, chosen: Array, colour: str, marker: str, label: str, outline: str = "") -> None:
        chosen = chosen & ~np.isnan(self._places.xy[:, 0])
        if not chosen.any():
            return
        explained = any(layer.get_label() == label for layer in self.layers)
        layer = self._ax.scatter(
            *self._places.xy[chosen].T,
            s=self._diameters[chosen] ** 2,
            marker=marker,
            facecolors=colour,
            edgecolors=outline or "white",
            linewidths=0.6 * self._width if outline or not self._as_image else 0,
            label=label if self.shows(self._places.xy[chosen]) and not explained else "",
            rasterized=self._as_image,
            zorder=2.2 - len(self.layers) / 100,
        )
        self.layers.append(layer)


def _join_across_seam(ax: Axes, longitude: Array) -> None:
    """Move the longitudes east of a seam on by 360°, if all then lie on one half of the globe."""
    known = np.sort(longitude[~np.isnan(longitude)])
    if len(gap := np.flatnonzero(np.diff(known) > 180)):
        longitude[longitude <= known[gap[0]]] += 360
        ax.xaxis.set_major_formatter(
            lambda x, _: f"{180 - (180 - x) % 360:.8g}".replace("-", "\N{MINUS SIGN}")
        )


def _the_short_way(ends: Array) -> Array:
    """Lines in degrees, of which one across the map's seam leaves at both of its sides."""
    turns = np.round((ends[:, 1, 0] - ends[:, 0, 0]) / 360)
    out, back = ends.copy(), ends[turns != 0]
    out[:, 1, 0] -= 360 * turns
    back[:, 0, 0] += 360 * turns[turns != 0]
    return np.concatenate([out, back])


def _diameters(mass: Array, active: Array) -> Array:
    """In points. An active vertex grows with the logarithm of its mass, to 2.5 times the least."""
    diameters = np.full(len(mass), np.clip(50 / math.sqrt(len(mass)), 0.2, 4))
    # Among junctions without mass, an inactive town must still be seen.
    diameters[mass > 0] = np.clip(50 / math.sqrt(np.count_nonzero(mass) or 1), 0.2, 4)
    if active.any():
        scale = np.log(np.maximum(mass[active], np.finfo(float).tiny))
        share = (scale - scale.min()) / (np.ptp(scale) or 1)
        diameters[active] = np.clip(70 / math.sqrt(active.sum()), 1.3, 6) * (1 + 1.5 * share)
    return diameters


def _set_frame(ax: Axes, places: "Coordinates") -> None:
    low, high = np.nanmin(places.xy, axis=0), np.nanmax(places.xy, axis=0)
    middle, stretch = (low + high) / 2, 1.0
    if places.in_degrees:
        stretch = 1 / math.cos(math.radians(min(abs(middle[1]), 89)))
    if places.in_degrees or ax.get_aspect() == "auto":
        ax.set_aspect(stretch)
    # Places along one line would leave the axes no height.
    least = (((high - low) * (1, stretch)).max() or 1) / 3 / np.array([1, stretch])
    half = np.maximum(high - low, least) / 2
    ax.update_datalim(middle + half * [(-1, -1.08), (1, 1.08)])  # with room for names
    for axis, label in zip((ax.xaxis, ax.yaxis), places.labels, strict=True):
        if not axis.get_label_text():
            axis.set_label_text(label, parse_math=False)


def _explain(ax: Axes, layers: list[Any]) -> None:
    """Put a key below `ax`, in which the `layers` of the map have dots of one size."""
    even = import_extra("matplotlib.legend_handler", "plot").HandlerPathCollection(sizes=[36])
    gap = 4.2 if ax.get_xlabel() else 2.4
    key_below(ax, handler_map=dict.fromkeys(layers, even), borderaxespad=gap)
