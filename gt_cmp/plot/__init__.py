"""Plots of curves, clusters and the theory. They need the extra ``gt_cmp[plot]``.

Each function draws into `ax`, or into a new figure, and returns the axes. `to_file` gives axes
that go to a file.
"""

from ._critical import plot_critical_point
from ._curves import plot_sweep, plot_theory
from ._drawing import draw_partition, draw_stages
from ._hierarchy import plot_hierarchy
from ._map import plot_map
from ._phases import plot_phase_diagram
from ._sizes import plot_cluster_sizes
from ._style import to_file

__all__ = [
    "draw_partition",
    "draw_stages",
    "plot_cluster_sizes",
    "plot_critical_point",
    "plot_hierarchy",
    "plot_map",
    "plot_phase_diagram",
    "plot_sweep",
    "plot_theory",
    "to_file",
]
