"""The look that all plots share, and the figures that they go into."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from .._support.extras import import_extra
from .._support.output import FilePath, atomic_path

Axes: TypeAlias = Any  # matplotlib is optional, so its types cannot be named

# Okabe and Ito's palette for the colour-blind. No plot relies on colour alone.
COLOURS = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"
BLUE, ORANGE, GREEN, PINK, SKY, RED = COLOURS
GREY = "#777777"
INDIGO = "#332288"
YELLOW = "#F0E442"
PANEL = (5.2, 3.9)  # inches
_LONGEST_NAME = 24


def axes_or_new(ax: Axes | None, size: tuple[float, float] = PANEL, **grid: Any) -> Axes:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot")
        return pyplot.subplots(figsize=size, layout="compressed", **grid)[1]
    return ax


def file_figure(size: tuple[float, float] = PANEL) -> Any:
    """A figure for `save`, which opens no window and which pyplot does not keep."""
    return import_extra("matplotlib.figure", "plot").Figure(figsize=size, layout="compressed")


def save(figure: Any, path: FilePath) -> None:
    with atomic_path(path) as scratch:
        figure.savefig(scratch, dpi=200)


@contextmanager
def to_file(path: FilePath, size: tuple[float, float] = PANEL) -> Iterator[Axes]:
    """Give new axes to a ``with`` block, and save their figure once it has ended well.

    No window opens, so it needs no display.

    Parameters
    ----------
    path : str or pathlib.Path
        The picture, in the format that its extension names, such as ``.png``, ``.pdf`` or
        ``.svg``. It is replaced only once the new file is complete.
    size : pair of float, default (5.2, 3.9)
        The width and the height in inches. An inch has 200 pixels.

    Examples
    --------
    >>> from gt_cmp import plot
    >>> with plot.to_file("phases.png") as ax:
    ...     _ = plot.plot_phase_diagram(ax=ax)
    """
    figure = file_figure(size)
    yield figure.subplots()
    save(figure, path)


def legend(ax: Axes, loc: str = "best", size: str = "small") -> None:
    """A legend of the curves that are in view, so it must come after the limits are set."""
    ax.get_xlim()  # This applies any scaling that is still due.
    entries = zip(*ax.get_legend_handles_labels(), strict=True)
    if shown := [entry for entry in entries if _in_view(ax, entry[0])]:
        handles, labels = zip(*shown, strict=True)
        ax.legend(handles, labels, loc=loc, fontsize=size, frameon=False, handlelength=2.6)


def _in_view(ax: Axes, handle: Any) -> bool:
    line = handle[0] if isinstance(handle, tuple) else handle  # Error bars are a tuple.
    if not hasattr(line, "get_xydata"):
        return True
    path = line.get_transform().transform_path(line.get_path())
    return np.isfinite(path.vertices).all(axis=1).any() and path.intersects_bbox(ax.bbox, False)


def key_below(ax: Axes, *entries: Any, **options: Any) -> None:
    """A legend that hides nothing of a drawing or a map."""
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0)}
    ax.legend(*entries, ncol=2, fontsize="small", frameon=False, **place, **options)


def vertex_text(g: Any, vertex: int) -> str:
    """A vertex's name as one short line, or its index. A bare number is always the index."""
    from .._support.names import caption  # It needs graph-tool, which the theory's plots do not.

    index = str(vertex)
    text = " ".join(caption(g, vertex).split())
    text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
    return f'"{text}"' if text.isdecimal() and text != index else text
