"""A copy of a result answers as the result does, be it shallow, deep or out of a pickle."""

import copy
import gc
import io
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from cases import cases, graph, path
from graph_tool import GraphView, PropertyMap
from hypothesis import given, settings
from hypothesis import strategies as st

import gt_cmp
from gt_cmp import Algebraic, cmp_hierarchy, cmp_partition, cmp_random_hierarchy

HERE = Path(__file__).parent


def pickled(result):
    return pickle.loads(pickle.dumps(result))


COPIERS = [copy.copy, copy.deepcopy, pickled]
each_copier = pytest.mark.parametrize("copier", COPIERS)
each_builder = pytest.mark.parametrize(
    "build",
    [
        lambda g, **model: cmp_partition(g, 1, merges=True, **model),
        cmp_hierarchy,
        lambda g, **model: cmp_random_hierarchy(g, 1, rng=1, **model),
    ],
    ids=["partition", "by k_a", "by phi"],
)


def text_of(result):
    result.to_csv(file := io.StringIO())
    return file.getvalue()


def answers(result):
    """What a partition or a hierarchy says, as plain data. Its maps must be of its own graph."""
    g = result.graph
    vertices = g.get_vertices().tolist()
    if isinstance(result, gt_cmp.Hierarchy):
        maps = [result.labels(1), result.coreness()]
        said = [answers(result.partition(1)), text_of(result.sweep()), result.levels.tolist()]
        said += [result.join_level(vertices[0], vertices).tolist(), result.linkage().tolist()]
        said += [result.largest_jump(), result.branches()]
    else:
        maps = [result.label, result.mass, result.active, result.giant]
        said = [text_of(result), text_of(result.clusters()), result.merges]
        said += [str(result.explain(vertices[0], v)) for v in vertices]
        if result.weights is not None:
            said.append(sorted((*map(int, e), result.weights[e]) for e in g.edges()))
    assert all(each.get_graph().base is g.base for each in maps)
    return repr([result, vertices, *said, *(each.a.tolist() for each in maps)])


def roads(shape):
    """A ring with a tail, whose edges are out of order and have gaps among their indices."""
    g = graph(8, [(6, 7), (0, 4), (4, 5), (2, 3), (1, 5), (0, 1), (3, 4), (1, 2), (5, 0), (5, 6)])
    g.vp["name"] = g.new_vp("string", vals=list("abcdefgh"))
    g.ep["km"] = g.new_ep("double")
    g.ep["km"].a = [9, 1, 1, 2, 1, 1, 3, 1, 7, 2]
    g.ep["text"] = g.ep["km"].copy("string")
    if shape != "whole":
        g.remove_edge(g.edge(0, 4))
        g.remove_edge(g.edge(1, 5))
    vertices, edges = g.new_vp("bool", vals=np.arange(8) != 2), g.new_ep("bool")
    edges.a = g.ep["km"].a != 3
    if shape in ("vertex filter", "filters"):
        g.set_vertex_filter(vertices)
    if shape in ("edge filter", "filters"):
        g.set_edge_filter(edges)
    views = {
        "view": {},
        "vertex view": {"vfilt": vertices},
        "edge view": {"efilt": edges},
        "reversed view": {"vfilt": vertices, "directed": True, "reversed": True},
    }
    return GraphView(g, **views[shape]) if shape in views else g


SHAPES = ["whole", "gaps", "vertex filter", "edge filter", "filters"]
SHAPES += ["view", "vertex view", "edge view", "reversed view"]
LENGTHS = {
    "none": lambda g: None,
    "named": lambda g: "km",
    "text": lambda g: "text",
    "external": lambda g: g.ep["km"].copy("int"),
    "index": lambda g: g.edge_index,
}


@pytest.fixture
def quick_collection():
    gc.freeze()
    yield
    gc.unfreeze()


@pytest.mark.usefixtures("quick_collection")
@each_builder
@pytest.mark.parametrize("copier", [copy.deepcopy, pickled])
@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_copy_outlives_the_graph_and_ignores_its_edits(build, copier, lengths, shape):
    g = roads(shape)
    result = build(g, mass=[1, 2, 1, 3, 0, 2, 1, 4], weights=LENGTHS[lengths](g))
    expected, copied, original = answers(result), copier(result), weakref.ref(g.base)
    assert answers(result) == expected
    g.ep["km"].a, g.vp["name"][0] = 50, "changed"
    g.base.clear_edges()
    g.base.add_vertex()
    del g, result
    gc.collect()
    assert original() is None
    assert answers(copied) == answers(copier(copied)) == expected


@settings(max_examples=settings().max_examples // 3)
@given(cases(24), st.sampled_from(COPIERS))
def test_any_partition_keeps_its_clusters(case, copier):
    partition = cmp_partition(case.g, case.k_a, **case.options)
    copied = copier(partition)
    assert text_of(copied) == text_of(partition)
    for v in (vertices := case.g.get_vertices())[1:4]:
        together = partition.label[vertices[0]] == partition.label[v]
        assert (copied.explain(vertices[0], v).reason is None) == together


@each_builder
@pytest.mark.parametrize("shape", ["whole", "gaps", "vertex view"])
def test_a_deep_copy_leaves_no_map_of_ours_to_graph_tool(build, shape):
    """Its versions differ in where they put the values, and a copied map keeps the old graph."""
    copy.deepcopy(build(roads(shape), weights="km"), memo := {})
    assert not any(isinstance(each, PropertyMap) for each in memo.values())


@each_builder
@pytest.mark.parametrize("copier", [copy.copy, copy.deepcopy])
def test_a_copy_keeps_what_no_pickle_can_hold(build, copier):
    g = roads("whole")
    g.gp["rule"] = g.new_gp("object", lambda: 7)
    result = build(g, law=lambda x: x, weights="km")
    copied = copier(result)
    assert (answers(copied), copied.graph.gp["rule"]()) == (answers(result), 7)


@each_builder
@pytest.mark.parametrize("shape", SHAPES)
def test_a_shallow_copy_shares_the_graph(build, shape):
    result = build(g := roads(shape), weights="km")
    copied = copy.copy(result)
    assert copied is not result
    assert copied.graph is g
    assert answers(copied) == answers(result)


@each_builder
@pytest.mark.parametrize("copier", [copy.deepcopy, pickled])
@pytest.mark.parametrize("shape", ["whole", "gaps"])
def test_a_graph_that_is_copied_along_stays_the_results_own(build, copier, shape):
    g = roads(shape)
    g, result, again = copier([g, *[build(g)] * 2])
    assert result.graph is g
    assert result is again


@each_builder
@pytest.mark.parametrize("copier", [copy.deepcopy, pickled])
def test_a_graph_that_is_copied_after_a_result_without_lengths_stays_its_own(build, copier):
    g = roads("whole")
    result, g = copier([build(g), g])
    assert result.graph is g


def test_a_deep_copy_has_arrays_of_its_own_and_can_be_saved(tmp_path):
    partition = cmp_partition(roads("vertex view"), 1, weights="km")
    expected, copied = answers(partition), copy.deepcopy(partition)
    partition.save(tmp_path / "a.gml", portable=True)
    partition.label.a, partition.cluster_mass[:], partition.weights.a = 0, 0, 0
    copied.save(tmp_path / "b.gml", portable=True)
    assert answers(copied) == expected
    assert (tmp_path / "a.gml").read_text() == (tmp_path / "b.gml").read_text()


@each_copier
@pytest.mark.parametrize("name", ["partition-of-a-view", "hierarchy-with-model"])
def test_a_result_from_a_released_pickle_can_be_copied(copier, name):
    result = pickle.loads((HERE / f"released/pickles/{name}.pickle").read_bytes())
    assert answers(copier(result)) == answers(result)


class PlainUnpickler(pickle.Unpickler):
    """Of graph-tool's classes, only a plain graph is unpickled alike by all its versions."""

    def find_class(self, module, name):
        assert not module.startswith("graph_tool") or name == "Graph"
        return super().find_class(module, name)


def plainly_pickled(result):
    return PlainUnpickler(io.BytesIO(pickle.dumps(result))).load()


@each_builder
@pytest.mark.parametrize("lengths", LENGTHS)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_pickle_holds_no_view_no_map_and_no_filter(build, lengths, shape):
    g = roads(shape)
    result = build(g, weights=LENGTHS[lengths](g))
    assert answers(plainly_pickled(result)) == answers(result)
    assert b"_Graph__save__" not in pickle.dumps(result)


@pytest.mark.parametrize("shape", ["whole", "filters", "reversed view"])
def test_an_earlier_pickle_opens_and_is_carried_over_by_pickling_it_again(shape):
    """These were pickled by version 1.1.0 under graph-tool 2.45."""
    earlier = pickle.loads((HERE / "released/pickles/results-with-lengths.pickle").read_bytes())
    g, model = roads(shape), {"mass": [1, 2, 1, 3, 0, 2, 1, 4], "weights": "km"}
    fresh = cmp_partition(g, 1, merges=True, **model), cmp_hierarchy(g, **model)
    for result, expected in zip(earlier[shape], fresh, strict=True):
        assert answers(result) == answers(plainly_pickled(result)) == answers(expected)


@each_builder
@pytest.mark.parametrize("copier", [copy.deepcopy, pickled])
def test_a_copy_has_the_maps_of_the_view_and_not_those_of_its_parent(build, copier):
    g = roads("gaps")
    view = GraphView(g, vfilt=np.arange(8) != 2)
    view.vp["tags"] = view.new_vp("object", vals=[[v] for v in view.get_vertices().tolist()])
    g.gp["rule"] = g.new_gp("object", lambda: 7)
    copied = copier(build(view, weights="km")).graph
    assert (list(copied.vp["tags"]), list(copied.gp)) == (list(view.vp["tags"]), [])
    assert copied.vp["tags"][0] is not view.vp["tags"][0]


@pytest.mark.parametrize("shape", ["gaps", "reversed view"])
def test_in_a_worker_a_result_still_belongs_to_the_graph_beside_it(shape):
    g = roads(shape)
    parent, result = g.base, cmp_hierarchy(g, weights="km")
    expected = answers(result)

    def experiment(rng):
        return {"ok": [result.graph.base is parent, answers(result) == expected], "x": rng.random()}

    with ThreadPoolExecutor(1) as pool:
        (sample,) = gt_cmp.cmp_ensemble(experiment, 1, executor=pool).samples
    assert sample["ok"].tolist() == [True, True]


def ensemble():
    return gt_cmp.Ensemble.load(HERE / "ensemble/run-v1")


def partition():
    return cmp_partition(path(7), 1, mass=[1, 1, 0, 2, 0, 0, 1])


# How to make each of the results that hold no graph, and what to ask of it.
PLAIN = {
    "sweep": (lambda: gt_cmp.cmp_sweep(roads("view")), lambda s: (text_of(s), s.threshold())),
    "ensemble": (ensemble, lambda e: (text_of(e), e.std, e.confidence_interval(), e.experiment)),
    "critical point": (
        lambda: gt_cmp.CriticalPoint.load(HERE / "critical/critical-run"),
        lambda point: (str(point), text_of(point), point.exponents(2), point.curves),
    ),
    "clusters": (lambda: partition().clusters(), text_of),
    "chain": (lambda: partition().explain(0, 3), text_of),
    "reason": (lambda: partition().explain(0, 6), lambda table: table.reason),
    "branch": (lambda: cmp_hierarchy(path(7)).branches()[0], tuple),
    "range theory": (
        lambda: gt_cmp.theory.RangeTheory(roads("whole"), 2),
        lambda theory: (theory.threshold(), theory.giant_fraction([0.5, 1], "last")),
    ),
    "scaling theory": (
        lambda: gt_cmp.theory.ScalingTheory(4, Algebraic(5)),
        lambda theory: (theory.curves([5, 50]), theory.crossover_degree),
    ),
}


@each_copier
@pytest.mark.parametrize("kind", PLAIN)
def test_a_result_without_a_graph(copier, kind):
    make, ask = PLAIN[kind]
    before = copier(result := make())
    expected = repr((result, ask(result)))
    for copied in before, copier(result):  # The second has what the questions left cached.
        assert repr((copied, ask(copied))) == expected
