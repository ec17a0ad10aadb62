"""Results with lengths on a view, against their pickles, their deep copies and their files."""

import copy
import pickle
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from graph_tool import Graph, GraphView, load_graph

import gt_cmp

_VERTICES = 400  # graph-tool keeps to one thread on smaller graphs.
_K_A = 2
_COPIERS = {
    "a pickle": lambda result: pickle.loads(pickle.dumps(result)),
    "a deep copy": copy.deepcopy,
}


def check() -> str:
    view = _view()
    partition = gt_cmp.cmp_partition(view, _K_A, weights="km")
    hierarchy = gt_cmp.cmp_hierarchy(view, weights="km")
    wanted = _described(partition)
    for kind, copier in _COPIERS.items():
        _compare(f"{kind} of a partition", _described(copier(partition)), wanted)
        _compare(f"{kind} of a hierarchy", _described(copier(hierarchy).partition(_K_A)), wanted)

    with tempfile.TemporaryDirectory() as folder:
        partition.save(path := Path(folder, "clusters.gt"))
        saved = load_graph(str(path))
    _compare("a saved partition", _contents(saved, saved.vp["label"], saved.ep["km"]), wanted)
    return "results with lengths on a view are the same when pickled, copied and saved"


def _view() -> GraphView:
    """A reversed view that hides vertices and edges, with gaps among its edge indices."""
    rng = np.random.default_rng(1)
    g = Graph()
    g.add_vertex(_VERTICES)
    g.add_edge_list(rng.integers(_VERTICES, size=(_VERTICES, 2)))
    g.ep["km"] = g.new_ep("double", vals=rng.integers(1, 9, _VERTICES) / 4)
    g.vp["tags"] = g.new_vp("object", vals=[{"number": v} for v in range(_VERTICES)])
    shown = g.new_ep("bool", vals=rng.random(_VERTICES) < 0.9)
    for edge in list(g.edges())[::20]:
        g.remove_edge(edge)
    return GraphView(g, vfilt=rng.random(_VERTICES) < 0.9, efilt=shown, reversed=True)


def _described(partition: Any) -> dict[str, list[Any]]:
    return _contents(partition.graph, partition.label, partition.weights)


def _contents(g: Graph, labels: Any, lengths: Any) -> dict[str, list[Any]]:
    """What `g` shows. A vertex goes by its tag, since a file numbers the vertices anew."""
    tags = g.vp["tags"]
    edges = [(*(tags[end]["number"] for end in edge), lengths[edge]) for edge in g.edges()]
    return {
        "vertices": [tags[v] for v in g.vertices()],
        "labels": [labels[v] for v in g.vertices()],
        "edges or lengths": sorted(edges),
    }


def _compare(origin: str, found: dict[str, list[Any]], wanted: dict[str, list[Any]]) -> None:
    for part in wanted:
        if found[part] != wanted[part]:
            raise AssertionError(f"{origin} has other {part} than the result itself")
