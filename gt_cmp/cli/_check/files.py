"""A network from an edge list, through each format that graph-tool writes, and back."""

import tempfile
import warnings
from pathlib import Path

from graph_tool import Graph

import gt_cmp

_ROADS = [("Ayr", "Troon", 2.5), ("Cádiz", "Troon", 0.125), ("Ayr", "New Lanark", 9.0)]
_FORMATS = ("gt", "graphml", "gml", "dot")


def check() -> str:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "roads.csv")
        rows = [("source", "target", "km"), *_ROADS]
        table.write_text("".join(f"{u},{v},{km}\n" for u, v, km in rows), encoding="utf-8")
        g = gt_cmp.read_network(table, weights="km")
        _compare(g, "an edge list")
        partition = gt_cmp.cmp_partition(g, 1, weights="km")
        for format in _FORMATS:
            path = Path(folder, f"roads.{format}")
            # It warns that some formats round, which these lengths do not need.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                partition.save(path)
            _compare(gt_cmp.read_network(path, weights="weight"), f"a {format} file")
    return f"a network came back whole from an edge list, {', '.join(_FORMATS)}"


def _compare(g: Graph, origin: str) -> None:
    name, length = g.vp["name"], g.ep["weight"]
    roads = [(*sorted([name[e.source()], name[e.target()]]), length[e]) for e in g.edges()]
    if sorted(roads) != sorted(_ROADS):
        raise AssertionError(f"{origin} should hold {sorted(_ROADS)}, but gave {sorted(roads)}")
