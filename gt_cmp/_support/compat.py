"""The one place that imports graph-tool, and that knows how its versions differ."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

__all__ = ["Graph", "GraphView", "PropertyMap", "graph_tool", "is_filtered", "shortest_distance"]


def _refuse_numpy_that_crashes() -> None:
    # A graph-tool compiled against numpy 1 dies with a segmentation fault under numpy 2.
    spec = find_spec("graph_tool")
    if spec is None or spec.origin is None or np.__version__.startswith("1."):
        return
    site = Path(spec.origin).parent.parent
    if site not in Path(np.__file__).parents and any(site.glob("numpy-1.*-info")):
        raise ImportError(
            f"the graph-tool in {site} was built for numpy 1 and crashes under numpy "
            f"{np.__version__}; run `pip install 'numpy<2'` in this environment"
        )


try:
    _refuse_numpy_that_crashes()
    import graph_tool
    from graph_tool import Graph, GraphView, PropertyMap
except ModuleNotFoundError as error:
    if error.name != "graph_tool":
        raise
    raise ModuleNotFoundError(
        "gt_cmp needs graph-tool, which pip cannot install. Use `conda install -c conda-forge "
        "graph-tool`, or `apt install python3-graph-tool` and a venv made with "
        "`/usr/bin/python3 -m venv --system-site-packages`",
        name="graph_tool",
    ) from None

try:
    from graph_tool.structure import shortest_distance  # versions after 3.9
except ImportError:
    from graph_tool.topology import shortest_distance


def is_filtered(g: Graph) -> bool:
    """Whether `g` has a filter, be it a view or not. It takes no time, unlike counting edges."""
    filters = g.get_vertex_filter(), g.get_edge_filter()
    # Older versions pair the map with a flag that inverts it.
    maps = [held[0] if isinstance(held, tuple) else held for held in filters]
    return any(values is not None for values in maps)
