"""The names that a drawing or a map writes beside its heaviest vertices."""

from typing import TYPE_CHECKING

import numpy as np

from .._support.extras import import_extra
from .._support.numbers import Array, as_list
from ._style import Axes, vertex_text

if TYPE_CHECKING:
    from ..partition import Partition

_MOST_NAMES = 12
_NAME_SIZE = 8  # in points
_SIDES = ((0, 12), (0, -12))  # in points


def name_heaviest(ax: Axes, partition: "Partition", xy: Array) -> None:
    """Name each cluster's heaviest vertex, largest cluster first, and then the next heaviest."""
    g, vertices = partition.graph, partition.graph.get_vertices()
    label, mass = np.array(partition.label.fa), np.array(partition.mass.fa)
    shown = np.flatnonzero((partition.active.fa == 1) & ~np.isnan(xy[:, 0]))
    shown = shown[np.argsort(-mass[shown], kind="stable")]
    heads = shown[np.unique(label[shown], return_index=True)[1]]
    heads = heads[np.lexsort((-mass[heads], -partition.cluster_size[label[heads]]))]
    several = partition.cluster_size[label[heads]] > 1
    wanted = dict.fromkeys(as_list(np.r_[heads[several][:_MOST_NAMES], shown[:_MOST_NAMES]]))

    ax.autoscale_view()
    ax.apply_aspect()
    halo = import_extra("matplotlib.patheffects", "plot").withStroke(linewidth=2, foreground="w")
    points = ax.transData.transform(xy) * 72 / ax.figure.dpi
    taken: list[tuple[Array, Array]] = []  # the middle of each name, and half its size
    for place in list(wanted)[:_MOST_NAMES]:
        text = vertex_text(g, vertices[place])
        half = _NAME_SIZE * np.array([0.35 * len(text), 0.7])
        # Above its vertex or below, wherever it hides fewer others.
        hides = [(abs(points[shown] - points[place] - to) < half + 3).all(axis=1) for to in _SIDES]
        offset = _SIDES[np.sum(hides, axis=1).argmin()]
        middle = points[place] + offset
        crowded = any((abs(middle - other) < half + reach).all() for other, reach in taken)
        if not crowded and any(map(str.isalpha, text)):
            taken.append((middle, half))
            ax.annotate(
                text,
                xy[place],
                xytext=offset,
                textcoords="offset points",
                ha="center",
                va="center",
                size=_NAME_SIZE,
                parse_math=False,
                path_effects=[halo],
                in_layout=False,
            )
