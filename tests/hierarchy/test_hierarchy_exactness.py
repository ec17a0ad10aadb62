"""The hierarchy against the definition, the engine and graph-tool, at and around every level."""

import math

import numpy as np
import pytest
from cases import graph, path, steps
from graph_tool import GraphView
from graph_tool.collection import data
from graph_tool.generation import lattice
from hierarchy_cases import (
    around,
    by_definition,
    columns,
    exact_cases,
    method,
    methods,
    saturating,
    strict_step,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from gt_cmp import (
    Algebraic,
    Constant,
    Logarithmic,
    cmp_coreness,
    cmp_hierarchy,
    cmp_random_hierarchy,
    cmp_random_sweep,
    cmp_sweep,
    label_cmp_clusters,
    uncorrelated_configuration_model,
)
from gt_cmp.hierarchy._forest import sorting_order

try:
    from graph_tool.structure import vertex_percolation  # graph-tool 3
except ImportError:
    from graph_tool.topology import vertex_percolation

FEWER = settings(max_examples=settings().max_examples // 3)


@pytest.fixture(params=["by distance", "by events"])
def each_method(request):
    with method(request.param == "by events", 16):
        yield


def assert_equals_the_single_call(g, law, values=None, **options):
    h = cmp_hierarchy(g, law, **options)
    for k_a in around(h.levels) if values is None else values:
        assert np.array_equal(h.labels(k_a).a, label_cmp_clusters(g, k_a, law, **options).a), k_a
    return h


@FEWER
@given(exact_cases(20), methods())
def test_labels_by_k_a_match_the_definition(case, how):
    with method(*how):
        h, process = cmp_hierarchy(case.g, **case.options), case.process()
    for k_a in [1e-9, 1e9, *around(h.levels)]:
        assert h.labels(k_a).fa.tolist() == by_definition(process, k_a), k_a
    for k_a in h.levels:
        assert h.labels(k_a).fa.tolist() != h.labels(k_a * (1 + 1e-7)).fa.tolist()


@FEWER
@given(exact_cases(24), st.integers(0, 99), methods())
def test_labels_by_phi_match_the_definition(case, seed, how):
    with method(*how):
        h = cmp_random_hierarchy(case.g, case.k_a, rng=seed, **case.options)
    process = case.process()
    allowed = process.allowed
    draw = np.random.default_rng(seed).random(len(process.vertices))
    changes, before = [], list(range(len(draw)))
    for phi in sorted([0, 1, *draw, *np.nextafter(draw, 1)]):
        taking_part = {v: allowed[v] and draw[i] < phi for i, v in enumerate(process.vertices)}
        expected = by_definition(process, allowed=taking_part)
        assert h.labels(phi).fa.tolist() == expected
        changes += [phi] * (expected != before)
        before = expected
    assert h.levels.tolist() == changes


@FEWER
@given(exact_cases(60), methods())
def test_curves_and_coreness_by_k_a_equal_the_engine(case, how):
    with method(*how):
        h = cmp_hierarchy(case.g, **case.options)
    whole = h.sweep()
    assert set(h.levels) <= set(whole.k_a)
    assert columns(whole) == columns(cmp_sweep(case.g, whole.k_a, **case.options))
    values = [1e-9, *around(whole.k_a[::3]), 1e9, 1e-9]
    assert columns(h.sweep(values)) == columns(cmp_sweep(case.g, values, **case.options))
    expected = cmp_coreness(case.g, [*whole.k_a, 1e99], **case.options).a
    assert h.coreness().a.tolist() == np.where(expected == 1e99, np.inf, expected).tolist()


@FEWER
@given(exact_cases(60), st.integers(0, 99), methods())
def test_curves_by_phi_equal_the_engine(case, seed, how):
    with method(*how):
        h = cmp_random_hierarchy(case.g, case.k_a, rng=seed, **case.options)
    for sweep in h.sweep(), h.sweep([1, 0.3, 0, 0.5, 0.3]):
        expected = cmp_random_sweep(case.g, sweep.phi, case.k_a, rng=seed, **case.options)
        assert columns(sweep) == columns(expected)


@FEWER
@given(exact_cases(30, weighted=[None, "int", "tenths", "wide"]))
def test_a_grid_gives_the_engine_at_its_values(case):
    g, options, grid = case.g, case.options, [3, 1, 9, 1.5, 2, 3]
    h = cmp_hierarchy(g, grid=grid, **options)
    assert h.grid.tolist() == [1, 1.5, 2, 3, 9]
    labels = [label_cmp_clusters(g, k_a, **options).fa.tolist() for k_a in h.grid]
    assert [h.labels(k_a).fa.tolist() for k_a in h.grid] == labels
    before = [*labels[1:], list(range(g.num_vertices()))]
    assert h.levels.tolist() == [
        k for k, a, b in zip(h.grid, labels, before, strict=True) if a != b
    ]
    assert columns(h.sweep()) == columns(cmp_sweep(g, h.grid, **options))
    assert h.coreness().a.tolist() == cmp_coreness(g, grid, **options).a.tolist()

    h = cmp_random_hierarchy(g, case.k_a, rng=1, grid=[0.7, 0, 1, 0.4], **options)
    expected = cmp_random_sweep(g, [0, 0.4, 0.7, 1], case.k_a, rng=1, **options)
    assert columns(h.sweep()) == columns(expected)


@pytest.mark.parametrize("law", [Algebraic(0.5), Algebraic(5), Logarithmic(1), math.sqrt])
def test_large_networks_equal_the_engine(law):
    for g in data["power"], uncorrelated_configuration_model(20_000, gamma=3.5, rng=1):
        levels = cmp_hierarchy(g, law).levels
        assert_equals_the_single_call(g, law, around(levels[:: len(levels) // 3]))


@pytest.mark.parametrize(
    ("shape", "law"),
    [([100, 100], Algebraic(1)), ([100, 100], Constant(5)), ([600], Algebraic(1)), ([900], steps)],
)
@pytest.mark.usefixtures("each_method")
def test_lattices_under_random_activation_equal_the_engine(shape, law):
    g = lattice(shape)
    options = {"rng": 2, "mass": np.ones(g.num_vertices())}
    h = cmp_random_hierarchy(g, 1, law, **options)
    jump = h.largest_jump()[0]
    phi = [*h.levels[:: len(h.levels) // 25], jump, np.nextafter(jump, 0)]
    assert columns(h.sweep(phi)) == columns(cmp_random_sweep(g, phi, 1, law, **options))


def test_range_one_is_vertex_percolation_point_for_point():
    g = lattice([150, 150])
    n = g.num_vertices()
    order = np.argsort(np.random.default_rng(5).random(n))
    sizes = vertex_percolation(g, order)[0]
    sweep = cmp_random_hierarchy(g, 1, Constant(1), rng=5).sweep()
    assert np.array_equal(sweep.giant_fraction, np.maximum(sizes, 1) / n)


def test_the_power_grid_has_a_coreness_of_twelve():
    assert cmp_hierarchy(data["power"], Algebraic(0.5)).coreness().a.max() == 12


@pytest.mark.parametrize(
    ("law", "mass", "distance", "level"),
    [
        (Algebraic(1), 36, 3, 12),
        (Algebraic(1), 13, 3, 13 / 3),
        (Algebraic(1), 0.3, 3, 0.1),
        (Algebraic(0.5), 108, 3, 12),
        (Algebraic(1 / 3), 768, 4, 12),
        (Algebraic(1, scale=1.5), 16, 2, 12),
        (math.sqrt, 12, 1, 12),
        (lambda x: x ** (1 / 3), 1500, 5, 12),
        (steps, 36, 4, 12),
        (steps, 108, 40, 12),
    ],
)
@pytest.mark.usefixtures("each_method")
def test_a_level_reads_as_it_does_on_paper(law, mass, distance, level):
    masses = [mass, *[0] * (distance - 1), mass]
    h = assert_equals_the_single_call(path(distance + 1), law, mass=masses)
    assert h.levels.tolist() == [level]
    assert h.join_level(0, distance) == h.coreness()[0] == h.largest_jump()[0] == level


@pytest.mark.usefixtures("each_method")
def test_levels_that_are_equal_on_paper_are_one():
    g = graph(9, [(0, 1), (2, 3), (3, 4), (5, 6), (6, 7), (7, 8)])
    h = assert_equals_the_single_call(g, Algebraic(1), mass=[12, 12, 24, 0, 24, 36, 0, 0, 36])
    assert h.levels.tolist() == [12]
    # Just above 12 the neighbours are inactive, while the tolerance still joins the others.
    assert h.labels(np.nextafter(12, 13)).a.tolist() == [0, 1, 2, 3, 2, 4, 5, 6, 4]

    g = graph(12, [(0, 1), (1, 2), *((v, v + 1) for v in range(3, 11))])
    h = assert_equals_the_single_call(g, Algebraic(2), mass=[7, 0, 7, 14, *[0] * 7, 14])
    assert h.levels == pytest.approx([7 / math.sqrt(2)], rel=1e-14)


@pytest.mark.usefixtures("each_method")
def test_the_single_call_changes_at_the_same_float():
    for law in Algebraic(0.7), Logarithmic(3), np.log1p:
        options = {"law": law, "mass": [7.3, 0, 0, 11]}
        h = cmp_hierarchy(path(4), **options)
        low, high = h.levels[0], h.levels[0] * (1 + 1e-7)
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if h.labels(middle)[3] == 0 else (low, middle)
        assert [label_cmp_clusters(path(4), k_a, **options)[3] for k_a in (low, high)] == [0, 3]


@pytest.mark.usefixtures("each_method")
def test_a_step_in_the_law_is_safe_from_the_order_of_a_sum():
    rng = np.random.default_rng(0)
    for _ in range(10):
        mass = [*rng.uniform(1, 1.2, 5), 0, 0, 0, 0, 0, 99]
        h = assert_equals_the_single_call(path(11), lambda x: (x >= 1) + 9 * (x >= 7), mass=mass)
        assert h.join_level(0, 10) == pytest.approx(sum(mass[:5]) / 7, rel=2e-12)


@pytest.mark.usefixtures("each_method")
def test_levels_that_differ_by_the_rounding_of_a_sum_are_one():
    g = graph(10, [(0, 1), (2, 3), (3, 4), *((v, v + 1) for v in range(4, 9))])
    for mass in np.arange(1, 40) / 7:
        masses = [mass, mass, 3 * mass, 0, 0, 3 * mass, 0, 0, 0, 0]
        assert cmp_hierarchy(g, mass=masses).levels == pytest.approx([mass], rel=1e-14)


@pytest.mark.parametrize(("heavy", "light"), [(1e30, 1e-9), (2.0**1000, 1e-60)])
@pytest.mark.usefixtures("each_method")
def test_light_clusters_keep_their_mass_beside_heavy_ones(heavy, light):
    g = graph(8, [(0, 1), (2, 3), (3, 4), (4, 5), (5, 6), (6, 7)])
    mass = [heavy, heavy, light, light, 0, 0, light, light]
    h = assert_equals_the_single_call(g, Algebraic(1), mass=mass)
    assert h.join_level(2, 7) / light == pytest.approx(2 / 3, rel=1e-14)


@pytest.mark.parametrize(
    ("law", "mass"),
    [
        (Logarithmic(0.001), [1e110] * 4 + [0] + [1e130] * 4),  # No float reaches 2.
        (Logarithmic(0.003), [1e110] * 3 + [0, 0] + [1e130] * 3),
        (Algebraic(0.001), [1e110] * 5 + [0, 0] + [1e130] * 5),
    ],
)
@pytest.mark.usefixtures("each_method")
def test_products_beyond_the_largest_float(law, mass):
    options = {"mass": mass, "combine": "product"}
    g = path(len(mass))
    h = cmp_hierarchy(g, law, **options)
    level = h.join_level(0, len(mass) - 1)
    assert 0 < level < 1e100
    assert_equals_the_single_call(g, law, [level, level * 0.999, level * 1.001], **options)
    for k_a in level * 0.999, level * 1.001:
        random = cmp_random_hierarchy(g, k_a, law, rng=0, **options)
        assert random.labels(1).a.tolist() == h.labels(k_a).a.tolist()


@pytest.mark.usefixtures("each_method")
def test_a_law_of_ones_own_is_bounded_where_products_overflow():
    options = {"mass": [1e200, 1e200, *[0] * 7, 1e200, 1e200], "combine": "product"}

    def slow(x):
        return 1 + np.log1p(np.log1p(x))

    with pytest.raises(ValueError, match="exceeds the largest float"):
        cmp_hierarchy(path(11), slow, **options, active=np.array(options["mass"]) > 0)
    with pytest.raises(ValueError, match="exceeds the largest float"):
        cmp_random_hierarchy(path(11), 1, slow, **options, active=np.array(options["mass"]) > 0)
    h = assert_equals_the_single_call(path(11), lambda x: np.minimum(x, 7), **options)
    assert math.isnan(h.join_level(0, 10))


@pytest.mark.usefixtures("each_method")
def test_a_formula_that_overflows_far_out_is_no_error():
    h = assert_equals_the_single_call(path(10), saturating, mass=[1, 0, 0, 0, 1, 0, 0, 0, 0, 1])
    assert h.labels(1e-9).a.tolist() == [0, 1, 2, 3, 0, 4, 5, 6, 7, 8]
    mass = [1e60, 1e60, *[0] * 5, 1e60, 1e60]
    with pytest.raises(ValueError, match="exceeds the largest float"):
        cmp_hierarchy(path(9), saturating, mass=mass, combine="product")


def test_distant_vertices_need_no_search_at_each_distance():
    mass = np.zeros(3001)
    mass[[0, -1]] = 6000
    assert cmp_hierarchy(lattice([3001]), mass=mass).levels.tolist() == [2]


@pytest.mark.usefixtures("each_method")
def test_each_component_has_its_own_merges():
    g = lattice([40, 40])
    view = GraphView(g, vfilt=np.random.default_rng(1).random(1600) < 0.55)
    for law in Algebraic(1), Constant(math.inf):
        h = cmp_hierarchy(view, law, mass=(mass := np.random.default_rng(2).pareto(1, 1600)))
        assert_equals_the_single_call(view, law, h.levels[::40], mass=mass)


@pytest.mark.parametrize("length", [None, 0, 1])
def test_a_law_that_every_x_satisfies_holds_always(length):
    g = path(2)
    options = {} if length is None else {"weights": g.new_ep("double", val=length)}
    fading = [math.sqrt, np.square] if length == 0 else []
    for law in (lambda x: 1 + x), strict_step, *fading:
        for mass in 1e-20, 1, 1e20:
            h = cmp_hierarchy(g, law, mass=mass, **options)
            assert (h.levels.size, h.join_level(0, 1)) == (0, math.inf)


def test_the_radix_sort_orders_any_times_and_keys():
    rng = np.random.default_rng(1)
    times = np.append(rng.normal(size=3000) * 10.0 ** rng.integers(-300, 300, 3000), [0, -0.0])
    times[:9], times[9:19] = np.inf, -np.inf
    for values in times, abs(times), -abs(times), np.ones(3000), rng.integers(2**62, size=3000):
        assert np.array_equal(values[sorting_order(values)], np.sort(values))
