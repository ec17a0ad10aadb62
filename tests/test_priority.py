"""Vertices that take part in a given order."""

import math
from fractions import Fraction

import numpy as np
import pandas
import pytest
from cases import cases, graph, path
from graph_tool.collection import data
from hypothesis import given, settings
from hypothesis import strategies as st

from gt_cmp import Constant, cmp_random_hierarchy, cmp_random_sweep

try:
    from graph_tool.structure import vertex_percolation  # graph-tool 3
except ImportError:
    from graph_tool.topology import vertex_percolation


def order_of(g, priority, rng=0):
    """The vertices as they take part. Alone, each is a branch that starts in its turn."""
    h = cmp_random_hierarchy(g, 1, Constant(1), mass=1, priority=priority, rng=rng)
    return [branch.vertex for branch in sorted(h.branches(99), key=lambda b: b.levels[0])]


@settings(max_examples=settings().max_examples // 5)
@given(cases(20), st.integers(0, 99))
def test_the_first_vertices_take_part_as_the_definition_has_it(case, seed):
    process = case.process()
    n, tenths = len(process.vertices), [0, 3, 5, 7, 10]
    priority = np.random.default_rng(seed + 1).integers(-2, 3, n) / 2
    draw = np.random.default_rng(seed).random(n)
    order = sorted(range(n), key=lambda i: (-priority[i], draw[i]))
    options, phi = {"rng": seed, "priority": priority, **case.options}, np.divide(tenths, 10)
    h = cmp_random_hierarchy(case.g, case.k_a, grid=phi, **options)
    for tenth in tenths:
        first = {process.vertices[i] for i in order[: math.ceil(Fraction(tenth * n, 10))]}
        allowed = {v: process.allowed[v] and v in first for v in process.vertices}
        assert h.labels(tenth / 10).fa.tolist() == case.process(allowed=allowed).finish().labels()
    sweep = cmp_random_sweep(case.g, phi, case.k_a, **options)
    assert pandas.DataFrame(sweep.to_dict()).equals(pandas.DataFrame(h.sweep().to_dict()))


def test_range_one_is_vertex_percolation_point_for_point():
    g = data["power"]
    n, degree = g.num_vertices(), g.get_total_degrees(g.get_vertices())
    order = np.lexsort((np.random.default_rng(5).random(n), degree))
    expected = np.maximum(vertex_percolation(g, order)[0], 1) / n
    options = {"rng": 5, "priority": -degree}
    h = cmp_random_hierarchy(g, 1, Constant(1), **options)
    for phi in None, np.arange(1, n + 1) / n, np.linspace(1 / n, 1, n):
        assert np.array_equal(h.sweep(phi).giant_fraction, expected)
    sweep = cmp_random_sweep(g, np.arange(1, n + 1, 99) / n, 1, Constant(1), **options)
    assert np.array_equal(sweep.giant_fraction, expected[::99])


def test_a_share_that_is_whole_on_paper_is_not_rounded_up():
    phi = [0, 1e-9, 0.07, 0.1 + 0.2, 0.301, 1]
    sweep = cmp_random_sweep(path(100), phi, 1, priority=0)
    assert (100 * sweep.active_fraction).round().tolist() == [0, 1, 7, 30, 31, 100]


def test_priorities_come_in_every_form_of_a_mass():
    g = graph(3)
    g.vp.name = g.new_vp("string", vals=list("abc"))
    by_name = {"c": 0.5, "a": -1e300, "b": 1e300}
    for priority in by_name, pandas.Series(by_name), g.new_vp("int16_t", vals=[-1, 5, 0]):
        assert order_of(g, priority) == [1, 2, 0]


def test_integers_keep_their_order_at_any_size():
    for seed in range(5):
        assert order_of(graph(3), [2**62 + 1, 2**62, 2**62 + 2], seed) == [2, 0, 1]
    assert order_of(graph(3), [-(2**63), 0, 2**63 - 1]) == [2, 1, 0]
    assert order_of(graph(3), np.array([0, 2**64 - 1, 2**63], np.uint64)) == [1, 2, 0]
    assert order_of(graph(3), -np.array([2, 0, 1], np.uint64)) == [1, 2, 0]


def test_ties_are_broken_by_the_seed():
    assert len({tuple(order_of(graph(3), [1, 2, 1], seed)) for seed in range(9)}) == 2


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_bad_priorities(value):
    with pytest.raises(ValueError, match=f"priority must be finite, but vertex 1 has {value}"):
        cmp_random_sweep(path(2), [1], 1, priority=[0, value])
    with pytest.raises(ValueError, match="priority must have one value for each of the 2"):
        cmp_random_hierarchy(path(2), 1, priority=[value])
