"""A graph laid out once, painted by graph_draw and shown in matplotlib axes."""

import io
import warnings
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from .._support.compat import PropertyMap
from .._support.extras import import_extra
from .._support.graphs import new_map, undirected_graph
from .._support.numbers import Array
from ..errors import OptionError
from ..partition import Partition
from ._links import MergeLinks
from ._style import BLUE, GREEN, ORANGE, PINK, RED, YELLOW, Axes, key_below

_PIXELS = 1600
_MARGIN = 110
# Blues and circles are kept for the largest cluster. The others go through all 15 pairs of these.
_COLOURS = (ORANGE, GREEN, PINK, RED, YELLOW)
_SHAPES = ("circle", "square", "triangle", "pentagon")
_MARKERS = "s^p"
_LONE = (0.45, 0.45, 0.45, 1)
_OUTLINE = (0.2, 0.2, 0.2, 1)
_EDGE = (0.72, 0.72, 0.72, 1)


def graph_tool_draw() -> ModuleType:
    """graph_tool.draw, which warns on import of all that it cannot do without a display."""
    import_extra("matplotlib", "plot")
    try:
        with warnings.catch_warnings(action="ignore"):
            draw = import_module("graph_tool.draw")
    except (ImportError, ValueError):  # GTK raises ValueError for a missing library.
        draw = None
    if draw is None or not hasattr(draw, "graph_draw"):
        raise ImportError(
            "drawing needs graph-tool's own drawing libraries: run `conda install -c conda-forge "
            "graph-tool`, or `apt install python3-cairo python3-gi python3-gi-cairo gir1.2-gtk-3.0`"
        )
    return draw


class Canvas:
    """Vertices are numbered by their position among the visible ones."""

    def __init__(self, partition: Partition, pos: Any) -> None:
        self._links = links = MergeLinks(partition)
        self._partition, self._edges = links.partition, links.edges
        self.stages = len(links.partition._stage_ends)
        self._draw = graph_tool_draw()
        self._n = n = links.network.size
        if n == 0:
            raise ValueError("partition has no vertex to draw")

        xy = self._positions(pos)
        xy -= xy.min(axis=0)
        xy *= (_PIXELS - 2 * _MARGIN) / (xy.max() or 1)
        size = np.maximum(xy.max(axis=0) + 2 * _MARGIN, _PIXELS / 4)
        self.xy = xy + (size - xy.max(axis=0)) / 2
        self._size = tuple(size.astype(int).tolist())
        self._diameter = float(np.clip(0.3 * _PIXELS / np.sqrt(n), 4, 64))
        self.aspect = size[1] / size[0]
        self.has_room_for_text = n <= 100
        self._shown: set[str] = set()
        self._others: set[int] = set()  # the styles shown, apart from the largest cluster's

    def draw(self, ax: Axes, stage: int) -> Array:
        """Draw a stage, with its merges that follow no edge. Return each vertex's cluster."""
        count = self._partition._stage_ends[stage]
        cluster, arcs = self._links.clusters(count), self._links.distant(count)
        active = np.array(self._partition.active.fa, bool)
        merged = np.bincount(cluster)[cluster] > 1
        style = self._styles(cluster)
        palette = import_extra("matplotlib.colors", "plot").to_rgba_array([BLUE, *_COLOURS])
        other = merged & (style > 0)
        colour = palette[np.where(other, 1 + (style - 1) % len(_COLOURS), 0)]
        fill = np.where(merged[:, None], colour, np.where(active[:, None], _LONE, 1.0))
        shape = np.where(other, 1 + (style - 1) % len(_MARKERS), 0)

        g = undirected_graph(self._n, [self._edges, arcs])
        tails, heads = np.concatenate([self._edges, arcs]).T
        dashed, inner = np.arange(len(tails)) >= len(self._edges), cluster[tails] == cluster[heads]
        kinds = {"largest": merged & ~other, "other": other, "lone": active & ~merged}
        kinds |= {"inactive": ~active, "arc": dashed}
        self._shown |= {kind for kind, where in kinds.items() if where.any()}
        self._others.update(style[other].tolist())
        unit = self._diameter
        # On a large graph the active vertices stay large enough to show their colour and shape.
        size = np.where(active, max(unit, 15), 0.6 * unit) * np.where(shape, 1.3, 1)
        dash, bow = [0.3 * unit + 7, 0.25 * unit + 5, 0], [0, 0, 0.3, 0, 0.7, 0, 1, 0]
        span = np.linalg.norm(self.xy[tails] - self.xy[heads], axis=1)
        dashes, bows = g.new_ep("vector<double>"), g.new_ep("vector<double>")
        for (u, v), length in zip(arcs.tolist(), span[dashed], strict=True):
            bow[3] = bow[5] = min(0.3 * length, _MARGIN)
            dashes[g.edge(u, v)], bows[g.edge(u, v)] = dash, bow

        picture = io.BytesIO()
        self._draw.graph_draw(
            g,
            pos=new_map(g, "v", self.xy),
            vorder=new_map(g, "v", active + merged.astype(float)),
            eorder=new_map(g, "e", inner + dashed.astype(float)),
            vertex_size=new_map(g, "v", size),
            vertex_shape=g.new_vp("string", vals=[_SHAPES[i] for i in shape]),
            vertex_fill_color=new_map(g, "v", fill),
            vertex_color=new_map(g, "v", np.where(active[:, None], _OUTLINE, _LONE)),
            vertex_pen_width=max(0.06 * unit, 0.6),
            edge_color=new_map(g, "e", np.where(inner[:, None], colour[tails], _EDGE)),
            edge_pen_width=new_map(g, "e", np.where(inner, 2.4, 1) * max(0.06 * unit, 1.2)),
            edge_dash_style=dashes,
            edge_control_points=bows,
            output=picture,
            fmt="png",
            output_size=self._size,
            fit_view=False,
            inline=False,
            bg_color=(1, 1, 1, 1),
        )
        picture.seek(0)
        ax.imshow(import_extra("matplotlib.image", "plot").imread(picture))
        ax.set_axis_off()
        return cluster

    def explain(self, ax: Axes, largest: str) -> None:
        """Put a key to all that was drawn below `ax`. `largest` names the blue cluster."""
        line = import_extra("matplotlib.lines", "plot").Line2D

        def dot(fill: Any, marker: str = "o", size: float = 7, outline: Any = _OUTLINE) -> Any:
            return line([], [], ls="", marker=marker, ms=size, mfc=fill, mec=outline, mew=0.6)

        others = tuple(
            dot(_COLOURS[(style - 1) % len(_COLOURS)], _MARKERS[(style - 1) % len(_MARKERS)])
            for style in sorted(self._others)[:3]
        )
        entries = {
            "largest": (dot(BLUE), largest),
            "other": (others, "other clusters"),
            "arc": (line([], [], ls="--", color=_OUTLINE), "merge at a distance"),
            "lone": (dot(_LONE), "active, but alone"),
            "inactive": (dot("white", size=5, outline=_LONE), "inactive"),
        }
        side_by_side = import_extra("matplotlib.legend_handler", "plot").HandlerTuple(None)
        shown = zip(*(entry for kind, entry in entries.items() if kind in self._shown), strict=True)
        key_below(ax, *shown, handler_map={tuple: side_by_side}, handlelength=3)

    def annotate(self, ax: Axes, texts: dict[int, str]) -> None:
        """Write a text above each of some vertices."""
        box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.8}
        for vertex, text in texts.items():
            x, y = self.xy[vertex]
            ax.text(x, y - 0.8 * self._diameter, text, ha="center", va="bottom", size=8, bbox=box)

    def _styles(self, cluster: Array) -> Array:
        """A number for each vertex's cluster. The first part of a final one has that one's."""
        final_size = self._partition.cluster_size
        _, member, size = np.unique(cluster, return_index=True, return_counts=True)
        final = np.array(self._partition.label.fa)[member]
        order = np.lexsort([member, size == 1])
        heirs = order[np.unique(final[order], return_index=True)[1]]
        others = order[~np.isin(order, heirs)]
        style = np.empty(len(size), int)
        style[heirs] = np.argsort(np.argsort(-final_size, kind="stable"))
        style[others] = np.count_nonzero(final_size > 1) + np.arange(len(others))
        return style[cluster]

    def _positions(self, pos: Any) -> Array:
        g = self._partition.graph
        if pos is None and "pos" in g.vp and _is_layout(g.vp["pos"]):
            pos = g.vp["pos"]
        if pos is None:
            g = undirected_graph(self._n, [self._edges])
            pos = self._draw.sfdp_layout(g) if self._n > 1 else [(0, 0)]
        if isinstance(pos, PropertyMap):
            if not _is_layout(pos):
                raise TypeError(f"pos must be a vertex map of vectors, but is {pos!r}")
            pos = [tuple(pos[v])[:2] or (np.nan, np.nan) for v in g.vertices()]
        xy = np.array(pos, dtype=float)
        if xy.shape != (self._n, 2) or not np.isfinite(xy).all():
            raise OptionError(
                "pos",
                pos,
                f"must hold two finite coordinates for each vertex, in the shape ({self._n}, 2)",
            )
        return xy


def _is_layout(pos: PropertyMap) -> bool:
    value_type = pos.value_type()
    return pos.key_type() == "v" and value_type.startswith("vector") and "string" not in value_type
