"""What a Hierarchy answers beyond its labels, and what it refuses."""

import gc
import io
import math
import pickle
import sys
from collections import Counter

import numpy as np
import pytest
from cases import graph, path
from graph_tool import GraphView
from graph_tool.collection import data
from graph_tool.generation import lattice
from hierarchy_cases import always_two, columns, exact_cases
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.cluster import hierarchy as scipy_hierarchy

from gt_cmp import Algebraic, Constant, OptionError, cmp_hierarchy, cmp_random_hierarchy
from gt_cmp._support import progress

FEWER = settings(max_examples=settings().max_examples // 3)
MASS = [1, 1, 0, 2, 0, 0, 1]


@st.composite
def hierarchies(draw):
    case, on_grid = draw(exact_cases(24)), draw(st.sampled_from([False, False, True]))
    if draw(st.booleans()):
        return cmp_hierarchy(case.g, grid=[1, 2, 3, 6] if on_grid else None, **case.options)
    grid = [0.2, 0.5, 0.9] if on_grid else None
    return cmp_random_hierarchy(case.g, case.k_a, rng=1, grid=grid, **case.options)


def history(h):
    """Each level and its labels in the order of merging, from the outset if there is no grid."""
    by_k_a = h.control == "k_a"
    if h.grid is not None:
        return [(x, h.labels(x).fa.copy()) for x in (h.grid[::-1] if by_k_a else h.grid)]
    outset = (math.inf, h.labels(1e99).fa.copy()) if by_k_a else (0, h.labels(0).fa.copy())
    return [outset] + [(x, h.labels(x).fa.copy()) for x in (h.levels[::-1] if by_k_a else h.levels)]


def canonical(labels):
    numbers = {}
    return [numbers.setdefault(label, len(numbers)) for label in labels]


@FEWER
@given(hierarchies())
def test_join_level_is_the_first_with_one_label(h):
    vertices = h.graph.get_vertices()
    expected = np.full((len(vertices),) * 2, np.nan)
    for level, labels in reversed(history(h)):
        expected[labels[:, None] == labels] = level
    np.testing.assert_array_equal(h.join_level(vertices[:, None], vertices), expected)


@FEWER
@given(hierarchies())
def test_the_jump_and_the_coreness_follow_the_largest_cluster(h):
    coreness = np.full(h.graph.num_vertices(), np.nan)
    jump, before = (math.nan, 0), 1
    for level, labels in history(h):
        sizes = np.bincount(labels, minlength=1)
        if sizes.max() > 1:
            coreness[(labels == sizes.argmax()) & np.isnan(coreness)] = level
        if sizes.max() - before > jump[1] and level < math.inf:
            jump = level, sizes.max() - before
        before = max(sizes.max(), 1)
    if h.control == "k_a":
        coreness[np.isnan(coreness)] = 0
    np.testing.assert_array_equal(h.coreness().fa, coreness)
    np.testing.assert_array_equal(h.largest_jump(), jump)


@FEWER
@given(hierarchies())
def test_scipy_accepts_the_linkage_and_cuts_it_alike(h):
    if h.graph.num_vertices() < 2:
        with pytest.raises(ValueError, match="two vertices"):
            h.linkage()
        return
    matrix = h.linkage()
    assert scipy_hierarchy.is_valid_linkage(matrix, throw=True)
    assert np.isfinite(matrix).all()
    assert (np.diff(matrix[:, 2]) >= 0).all()
    scipy_hierarchy.to_tree(matrix)  # It checks the sizes.
    for level, labels in history(h):
        height = 1 / level if h.control == "k_a" else level
        assert canonical(scipy_hierarchy.fcluster(matrix, height, "distance")) == labels.tolist()


@FEWER
@given(hierarchies())
def test_branches_follow_the_larger_cluster_through_each_merge(h):
    branches, steps = h.branches(99), history(h)
    place = {v: i for i, v in enumerate(h.graph.get_vertices())}
    assert len({branch.vertex for branch in branches}) == len(branches)
    ends = [branch.sizes[-1] for branch in branches]
    assert ends == sorted(ends, reverse=True)
    assert [b.vertex for b in h.branches(2)] == [b.vertex for b in branches[:2]]

    sign = -1 if h.control == "k_a" else 1
    for level, labels in steps:
        sizes, found = np.bincount(labels), Counter()
        for branch in branches:
            grown = branch.sizes[sign * branch.levels <= sign * level]
            if grown.size and not sign * branch.join_level <= sign * level:
                found[label := labels[place[branch.vertex]]] += 1
                assert sizes[label] == grown[-1]
        assert all(found[label] == 1 for label in np.flatnonzero(sizes > 1))
    for number, branch in enumerate(branches):
        assert (branch.into is None) == math.isnan(branch.join_level)
        if branch.into is not None:
            into = branches[branch.into]
            assert branch.into < number
            assert h.join_level(branch.vertex, into.vertex) == branch.join_level
            earlier = into.sizes[sign * into.levels < sign * branch.join_level]
            assert branch.into_size == earlier[-1] >= branch.sizes[-1]


def test_a_branch_starts_from_the_vertex_that_is_active_first():
    (branch,) = cmp_hierarchy(path(3), Constant(1), mass=[1, 2, 5]).branches()
    assert (branch.vertex, branch.into, branch.into_size) == (2, None, 0)
    assert (branch.levels.tolist(), branch.sizes.tolist()) == ([5, 2, 1], [1, 2, 3])


@settings(max_examples=settings().max_examples // 6)
@given(hierarchies())
def test_a_pickle_gives_the_same_answers(h):
    copy, vertices = (
        pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(h)))),
        h.graph.get_vertices(),
    )
    gc.collect(0)
    assert repr(copy) == repr(h)
    assert copy.graph.get_vertices().tolist() == vertices.tolist()
    assert copy.graph.num_edges() == h.graph.num_edges()
    for level in h.levels:
        assert copy.labels(level).a.tolist() == h.labels(level).a.tolist()
    assert columns(copy.sweep()) == columns(h.sweep())
    np.testing.assert_array_equal(copy.coreness().fa, h.coreness().fa)
    np.testing.assert_array_equal(
        copy.join_level(vertices, vertices[::-1]), h.join_level(vertices, vertices[::-1])
    )


def test_a_pickled_view_keeps_its_names_and_its_maps_outlive_it():
    g = path(5)
    g.vp.name = g.new_vp("string", vals=list("abcde"))
    view = GraphView(g, vfilt=g.new_vp("bool", vals=[0, 1, 1, 0, 1]))
    h = pickle.loads(pickle.dumps(cmp_hierarchy(view, lambda x: x)))
    assert h.graph.vp.name[h.branches()[0].vertex] == "b"
    labels = h.labels(1)
    del h, g, view
    gc.collect()
    assert (labels.a.tolist(), labels.fa.tolist()) == ([-1, 0, 0, -1, 1], [0, 0, 1])


def test_a_graph_with_a_filter_of_its_own_is_pickled_and_left_alone():
    g = path(4)
    g.set_vertex_filter(g.new_vp("bool", vals=[0, 1, 1, 1]))
    h = pickle.loads(pickle.dumps(cmp_hierarchy(g)))
    assert h.labels(1).a.tolist() == [-1, 0, 0, 0]
    assert (g.num_vertices(), len(g.properties), len(h.graph.properties)) == (3, 0, 0)


def test_nothing_recurses_on_a_deep_tree():
    n = 20_000
    h = cmp_hierarchy(lattice([n]), Constant(1), mass=np.arange(1, n + 1))
    h = pickle.loads(pickle.dumps(h))
    assert h.levels.tolist() == list(range(1, n))
    assert h.join_level(0, n - 1) == 1
    assert h.coreness().a.tolist() == [*range(1, n), n - 1]
    assert h.linkage()[:, 3].tolist() == h.branches()[0].sizes[1:].tolist() == [*range(2, n + 1)]


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("grid", [None, [1]])
def test_graphs_without_edges(n, grid):
    for h in cmp_hierarchy(graph(n), grid=grid), cmp_random_hierarchy(graph(n), 1, grid=grid):
        assert h.levels.size == 0
        assert h.labels(1).a.tolist() == list(range(n))
        assert h.sweep().giant_fraction.tolist() == [1 / n if n else 0]
        assert h.branches() == []
        assert h.join_level([], []).shape == (0,)
        assert len(h.coreness().a) == n
        np.testing.assert_array_equal(h.largest_jump(), (math.nan, 0))


def test_clusters_that_hold_at_every_k_a():
    h = cmp_hierarchy(path(3), always_two, mass=[0, 0, 0])
    assert h.levels.size == 0
    assert h.join_level(0, 2) == h.coreness()[1] == math.inf
    assert h.sweep().giant_fraction.tolist() == [1]
    assert h.linkage()[:, 2].tolist() == [0, 0]


def test_vertices_come_as_descriptors_indices_or_collections():
    g = path(7)
    h = cmp_hierarchy(g, mass=MASS)
    assert h.join_level(g.vertex(0), g.vertex(3)) == h.join_level(np.uint8(0), 3) == 1
    assert type(h.join_level(0, 3)) is float
    expected = [math.inf, 1, math.nan, 1, math.nan, math.nan, 1 / 3]
    for others in g.vertices(), list(g.vertices()), range(7), g.get_vertices():
        np.testing.assert_array_equal(h.join_level(0, others), expected)


def test_bad_vertices():
    g = path(4)
    h = cmp_hierarchy(GraphView(g, vfilt=g.new_vp("bool", vals=[1, 0, 1, 1])))
    for each, vertex in (h, 1), (h, 4), (cmp_hierarchy(g), -1), (cmp_hierarchy(g), 4):
        with pytest.raises(OptionError, match=f"v must be a visible vertex .* is {vertex}$"):
            each.join_level(0, [0, vertex])
    for vertex in 0.5, "a", None, True:
        with pytest.raises(TypeError, match="u must be a vertex"):
            h.join_level(vertex, 0)
    with pytest.raises(ValueError, match="shapes"):
        h.join_level([0, 2], [0, 2, 3])


@pytest.mark.parametrize("level", [-1, math.nan, math.inf])
def test_bad_levels(level):
    for h in cmp_hierarchy(path(3)), cmp_random_hierarchy(path(3), 1):
        with pytest.raises(ValueError, match="level must"):
            h.labels(level)
        with pytest.raises(ValueError, match="levels must"):
            h.sweep([1, level, 0.5])
        with pytest.raises(TypeError, match="level must be a number"):
            h.labels([1])


def test_a_grid_answers_for_its_own_values_only():
    h = cmp_hierarchy(path(3), grid=[1, 0.1 + 0.2])
    assert h.partition(0.3).k_a == h.sweep([0.3]).k_a[0] == 0.1 + 0.2
    with pytest.raises(OptionError, match=r"0\.3001 is not; the nearest value is 0\.30000000000"):
        h.labels(0.3001)
    for value in 0.2, 2:
        with pytest.raises(OptionError, match="levels must be on the grid"):
            h.sweep([1, value])
    phi = np.linspace(0, 1, 11)
    h = cmp_random_hierarchy(path(99), 1, rng=1, grid=phi)
    assert columns(h.sweep(phi.round(1))) == columns(h.sweep())


def test_a_product_refuses_a_light_vertex_that_becomes_active():
    options = {"mass": [2, 0.5, 2], "combine": "product"}
    with pytest.raises(ValueError, match=r"vertex 1 has 0\.5 and becomes active"):
        cmp_hierarchy(path(3), **options)
    assert cmp_hierarchy(path(3), active=[1, 0, 1], **options).levels.tolist() == [1]
    assert cmp_random_hierarchy(path(3), 1, **options).labels(1).a.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (lambda x: 1 / x, "non-decreasing"),
        (lambda x: 2 if 1 <= x < 50 else 0, "non-decreasing"),
        (lambda x: np.sqrt(x - 9), "gives nan"),
    ],
)
def test_a_bad_law_is_refused(law, message):
    with pytest.raises(ValueError, match=message):
        cmp_hierarchy(path(3), law, mass=[1, 100, 1])
    with pytest.raises(ValueError, match=message):
        cmp_random_hierarchy(path(3), 1, law, mass=[1, 100, 1])


def test_a_law_is_asked_only_about_what_can_occur():
    assert cmp_hierarchy(path(2), lambda x: 1 + math.log(x)).levels.tolist() == [1]
    table = {1: 1, 2: 2, 3: 2, 4: 2}
    h = cmp_random_hierarchy(path(4), 1, table.__getitem__, mass=np.ones(4), rng=0)
    assert h.labels(1).a.tolist() == [0, 0, 0, 0]


@pytest.mark.parametrize("change", [lambda g: g.add_vertex(), lambda g: g.remove_vertex(0)])
def test_every_question_refuses_a_graph_that_has_changed_its_size(change):
    h = cmp_hierarchy(g := path(3))
    change(g)
    arguments = {"labels": [1], "partition": [1], "join_level": [0, 1]}
    methods = [name for name, value in vars(type(h)).items() if callable(value) and name[0] != "_"]
    assert len(methods) == 8
    for name in methods:
        with pytest.raises(ValueError, match="had 3 vertices"):
            getattr(h, name)(*arguments.get(name, []))


def test_ties_form_a_balanced_tree():
    root = scipy_hierarchy.to_tree(cmp_hierarchy(lattice([1024]), mass=1).linkage())
    for _ in range(10):
        assert root.left.count == root.right.count
        root = root.left
    matrix = cmp_hierarchy(data["power"], Algebraic(0.5)).linkage()
    assert len(scipy_hierarchy.dendrogram(matrix, no_plot=True)["leaves"]) == 4941


def test_the_notes_on_scipy_hold():
    deep = cmp_hierarchy(lattice([9000]), Constant(1), mass=np.arange(1, 9001)).linkage()
    assert len(scipy_hierarchy.dendrogram(deep, 30, "lastp", no_plot=True)["leaves"]) == 30
    h = cmp_hierarchy(graph(3, [(0, 1)]), mass=[8, 8, 4])
    assert scipy_hierarchy.cut_tree(h.linkage(), height=1 / 8).max() == 2 != h.labels(8).a.max()
    lowest = h.sweep().k_a[0] / 2
    for k_a, count in (lowest * 1.001, 2), (lowest, 1):
        assert scipy_hierarchy.fcluster(h.linkage(), 1 / k_a, "distance").max() == count


def test_branches_print_briefly():
    assert repr(cmp_hierarchy(path(8), mass=[2, 2, 2, 0, 0, 0, 3, 3]).branches()) == (
        "[<Branch of 5 vertices from index 0>, "
        "<Branch of 2 vertices from index 6, joins branch 0 at 1.5>]"
    )


def test_the_repr_is_short():
    h = cmp_hierarchy(path(7), mass=MASS)
    assert repr(h) == "<Hierarchy of 7 vertices by k_a: 2 levels from 0.3333 to 1>"
    h = cmp_random_hierarchy(path(2), 1, grid=[0, 1])
    assert repr(h) == "<Hierarchy of 2 vertices by phi on a grid of 2: 1 level at 1>"


@pytest.mark.parametrize(("weighted", "unit"), [(False, "distances"), (True, "merges")])
def test_long_work_shows_progress(monkeypatch, weighted, unit):
    stream = io.StringIO()
    stream.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    g = lattice([200])
    cmp_random_hierarchy(g, 1, rng=1, weights=g.new_ep("double", val=0.5) if weighted else None)
    assert unit in stream.getvalue()
