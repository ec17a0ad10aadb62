"""Wherever we copy a user's graph, its Python objects, its direction and the settings are kept."""

import copy
import gc
import pickle
import sys

import graph_tool
import numpy as np
import pandas as pd
import pytest
from cases import graph
from graph_tool import GraphView, load_graph
from graph_tool.generation import lattice

import gt_cmp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PLACES = pd.DataFrame({"node": [1], "people": [5]})
COPIERS = {
    "save": lambda g, path: gt_cmp.cmp_partition(g, 1).save(path),
    "add_places": lambda g, path: gt_cmp.add_places(g, PLACES),
    "to_graph": lambda g, path: gt_cmp.to_graph(g),
    "deep copy": lambda g, path: copy.deepcopy(gt_cmp.cmp_partition(g, 1)),
    "pickle": lambda g, path: pickle.dumps(gt_cmp.cmp_hierarchy(g)),
}


@pytest.fixture
def threads():
    """Three OpenMP threads, where graph-tool has them."""
    if not graph_tool.openmp_enabled():
        pytest.skip("this graph-tool has no OpenMP")
    before = graph_tool.openmp_get_num_threads()
    graph_tool.openmp_set_num_threads(3)
    yield 3
    graph_tool.openmp_set_num_threads(before)


def with_objects(kind, tags, is_view):
    g = lattice([20, 20])
    g.properties[kind, "tag"] = g.new_property(kind, "object")
    for number, owner in enumerate(g.vertices() if kind == "v" else g.edges()):
        g.properties[kind, "tag"][owner] = tags[number % 2]
    return GraphView(g, vfilt=np.arange(400) != 7) if is_view else g


@pytest.mark.parametrize("is_view", [False, True])
@pytest.mark.parametrize("kind", "ve")
@pytest.mark.parametrize("copier", COPIERS)
def test_python_objects_are_copied_in_one_thread(
    copier, kind, is_view, threads, monkeypatch, tmp_path
):
    """A race shows only now and then, so this also watches the setting whenever a copy is made."""
    tags = [{"road"}, {"rail"}]
    g, seen = with_objects(kind, tags, is_view), []
    make = graph_tool.Graph.__init__

    def watching(self, original=None, *arguments, **options):
        if original is not None and (kind, "tag") in original.properties:
            seen.append(graph_tool.openmp_get_num_threads())
        make(self, original, *arguments, **options)

    monkeypatch.setattr(graph_tool.Graph, "__init__", watching)
    counts = list(map(sys.getrefcount, tags))
    COPIERS[copier](g, tmp_path / "g.gt")
    gc.collect()
    assert set(seen) == (set() if copier == "pickle" and not is_view else {1})
    assert list(map(sys.getrefcount, tags)) == counts
    assert graph_tool.openmp_get_num_threads() == threads


def test_the_threads_are_back_after_an_error(threads):
    class Unique:
        def __deepcopy__(self, memo):
            raise RuntimeError("there is only one")

    with pytest.raises(RuntimeError, match="only one"):
        copy.deepcopy(gt_cmp.cmp_partition(with_objects("v", [Unique()] * 2, False), 1))
    assert graph_tool.openmp_get_num_threads() == threads


def reversed_roads(how):
    g = graph(4, [(0, 1), (2, 1), (2, 3)], directed=True)
    g.ep["km"] = g.new_ep("double", vals=[1, 2, 3])
    if how == "in place":
        g.set_reversed(True)
        return g
    return GraphView(g, reversed=True, vfilt=[1, 1, 1, 1] if how == "filtered view" else None)


def arcs(g):
    return sorted((int(e.source()), int(e.target()), float(g.ep["km"][e])) for e in g.edges())


@pytest.mark.parametrize("how", ["view", "filtered view", "in place"])
def test_a_reversed_graph_keeps_the_edges_that_it_shows(how, tmp_path):
    g, shown = reversed_roads(how), [(1, 0, 1), (1, 2, 2), (3, 2, 3)]
    partition = gt_cmp.cmp_partition(g, 1, weights="km")
    for name in "g.gt", "g.graphml", "g.gml", "g.dot":
        partition.save(tmp_path / name)
        assert arcs(load_graph(str(tmp_path / name))) == shown
    for name in "portable.graphml", "portable.gml":
        partition.save(tmp_path / name, portable=True)
        assert arcs(load_graph(str(tmp_path / name))) == shown
    assert arcs(gt_cmp.add_places(g, PLACES)) == shown
    assert arcs(copy.deepcopy(partition).graph) == shown
    assert arcs(pickle.loads(pickle.dumps(partition)).graph) == shown
    assert arcs(g) == shown
