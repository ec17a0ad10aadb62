"""Every public number at the sizes that we promise, each by routes that share no arithmetic.

`make test-large` runs these. The reference is plain counts of labels, in Python's own integers.
"""

import gc
from collections import Counter
from functools import cache

import numpy as np
import pytest
from graph_tool import Graph, GraphView
from graph_tool.generation import lattice
from scipy.cluster.hierarchy import fcluster

import gt_cmp
from gt_cmp import Algebraic, Constant
from gt_cmp.critical._jump import measure

try:
    from graph_tool.structure import label_components, vertex_percolation  # graph-tool 3
except ImportError:
    from graph_tool.topology import label_components, vertex_percolation


@pytest.fixture(autouse=True)
def _free_memory():
    yield
    gc.collect()


def power_law(n):
    return gt_cmp.uncorrelated_configuration_model(n, 3.7, rng=1)


def counted(labels, active):
    """A row of a sweep."""
    n, sizes = len(labels), np.bincount(labels)
    of_active = np.sort(sizes[np.bincount(labels, active) > 0])
    others = Counter(of_active[:-1].tolist()).items()
    squares, total = (sum(count * size**power for size, count in others) for power in (2, 1))
    second, giant = np.sort(np.append(sizes, 0))[-2:].tolist()
    return {
        "active_fraction": np.count_nonzero(active) / n,
        "giant_fraction": giant / n,
        "second_fraction": second / n,
        "n_clusters": len(of_active),
        "susceptibility": squares / max(total, 1),
    }


def assert_all_agree(h, sweep, single, mass):
    """`single(level)` is the partition by the single call, and the sweep's levels rise in time."""
    levels = sweep.k_a if sweep.phi is None else sweep.phi
    n, sign = len(mass), -1 if sweep.phi is None else 1
    u, v = np.random.default_rng(1).integers(n, size=(2, 100_000))
    joined, coreness = sign * h.join_level(u, v), sign * h.coreness().a.copy()
    branches, linkage, from_hierarchy = h.branches(5), h.linkage(), h.sweep(levels)
    assert linkage[-1, 3] == n
    rows = []
    for row, level in enumerate(levels.tolist()):
        p = single(level)
        labels, active = np.array(p.label.a), np.array(p.active.a, bool)
        sizes = np.bincount(labels)
        rows.append(expected := counted(labels, active))
        for curves in sweep, from_hierarchy:
            assert {name: getattr(curves, name)[row] for name in expected} == expected

        assert np.array_equal(h.labels(level).a, labels)
        assert np.array_equal(p.cluster_size, sizes)
        np.testing.assert_allclose(p.cluster_mass, np.bincount(labels, mass), rtol=1e-10)
        assert p.giant_fraction == expected["giant_fraction"]
        assert np.array_equal(p.giant.a, labels == sizes.argmax())
        table = p.clusters()
        assert (len(table["size"]), table["size"][0]) == (expected["n_clusters"], sizes.max())
        np.testing.assert_allclose(table["range"], p.law(table["mass"] / p.k_a))

        assert np.array_equal(joined <= sign * level, labels[u] == labels[v])
        assert sizes.max() == 1 or (coreness[labels == sizes.argmax()] <= sign * level).all()
        for branch in branches:
            grown = branch.sizes[sign * branch.levels <= sign * level]
            if grown.size and not sign * branch.join_level <= sign * level:
                assert sizes[labels[branch.vertex]] == grown[-1]
        if row == len(levels) // 2:
            cut = fcluster(linkage, level**sign, "distance")
            assert np.array_equal(np.bincount(cut)[cut], sizes[labels])
            assert np.array_equal(h.partition(level).cluster_mass, p.cluster_mass)

    peak = int(np.argmax([row["susceptibility"] for row in rows]))
    enclosed = 0 < peak < len(rows) - 1 and rows[peak]["susceptibility"] > 2
    for curves in sweep, from_hierarchy:
        np.testing.assert_equal(curves.threshold(), levels[peak] if enclosed else np.nan)
    level, jump = h.largest_jump()
    before = level * (1 + 1e-8) if sign < 0 else np.nextafter(level, 0)
    assert jump == single(level).cluster_size.max() - single(before).cluster_size.max()


def by_k_a(g, k_a, law, mass=None, **options):
    options |= {"law": law, "mass": mass}
    h = gt_cmp.cmp_hierarchy(g, **options)
    single = cache(lambda level: gt_cmp.cmp_partition(g, level, **options))
    masses = g.get_total_degrees(g.get_vertices()).astype(float) if mass is None else mass
    assert_all_agree(h, gt_cmp.cmp_sweep(g, k_a, **options), single, masses)

    expected = np.zeros(len(masses))
    for level in reversed(k_a):
        expected[(single(level).giant.a == 1) & (single(level).cluster_size.max() > 1)] = level
    assert np.array_equal(gt_cmp.cmp_coreness(g, k_a, **options).a, expected)


def by_phi(g, phi, law, **options):
    n, options = g.num_vertices(), options | {"law": law, "mass": 1}
    draw = np.random.default_rng(1).random(n)
    h = gt_cmp.cmp_random_hierarchy(g, 1, rng=1, **options)
    sweep = gt_cmp.cmp_random_sweep(g, phi, 1, rng=1, **options)

    def single(level):
        return gt_cmp.cmp_partition(g, 1, active=draw < level, **options)

    assert_all_agree(h, sweep, single, np.ones(n))
    return h, sweep, draw


@pytest.mark.parametrize("side", [1000, 3163])
def test_site_percolation_is_graph_tools(side):
    g = lattice([side, side])
    h, sweep, draw = by_phi(g, [0.57, 0.59, 0.5925, 0.595, 0.62], Constant(1))
    for row, phi in enumerate(sweep.phi):
        sizes = np.sort(label_components(GraphView(g, vfilt=draw < phi))[1]).tolist()
        assert sweep.n_clusters[row] == len(sizes)
        assert sweep.susceptibility[row] == sum(s * s for s in sizes[:-1]) / sum(sizes[:-1])
    assert sweep.susceptibility.max() * side**2 > 2**33
    largest = np.maximum(vertex_percolation(g, np.argsort(draw))[0], 1)
    assert np.array_equal(h.sweep().giant_fraction, largest / side**2)
    sample = measure(h)
    assert sample["final"] == side**2
    assert sample["jump"] in np.diff(largest)
    assert sample["level"] == pytest.approx(0.5927, abs=0.005)


@pytest.mark.parametrize("n", [10**6, 10**7])
def test_a_power_law(n):
    by_k_a(power_law(n), [80, 40, 20, 10, 3], Algebraic(0.5))


@pytest.mark.parametrize("n", [250_000, 10**6])
def test_a_dense_power_law(n):
    g = gt_cmp.uncorrelated_configuration_model(n, 2.5, k_min=4, rng=1)
    assert g.num_edges() > 4 * g.num_vertices()
    by_k_a(g, [400, 200, 40, 10, 5], Algebraic(0.5))


@pytest.mark.parametrize("n", [10**6, 10**7])
def test_an_attack_is_graph_tools(n):
    g = power_law(n)
    degree = g.get_total_degrees(g.get_vertices())
    order = np.lexsort((np.random.default_rng(1).random(n), degree))
    largest = np.maximum(vertex_percolation(g, order)[0], 1)
    options, counts = {"rng": 1, "priority": -degree}, np.arange(1, 11) * (n // 10)
    h = gt_cmp.cmp_random_hierarchy(g, 1, Constant(1), **options)
    assert np.array_equal(h.sweep().giant_fraction, largest / n)
    sweep = gt_cmp.cmp_random_sweep(g, counts / n, 1, Constant(1), **options)
    assert np.array_equal(sweep.giant_fraction, largest[counts - 1] / n)
    theory = gt_cmp.theory.RangeTheory(g, 1).giant_fraction(counts / n, hubs="last")
    assert sweep.giant_fraction == pytest.approx(theory, abs=0.01)


def test_a_lattice_with_heavy_tailed_masses():
    mass = np.random.default_rng(1).pareto(1.2, 10**6) + 1
    by_k_a(lattice([1000, 1000]), [300, 100, 60, 30, 2], Algebraic(1), mass)


def test_a_lattice_with_lengths():
    g, rng = lattice([1000, 1000]), np.random.default_rng(1)
    weights = g.new_ep("double", vals=rng.uniform(0.5, 1.5, g.num_edges()))
    by_k_a(g, [300, 100, 60, 30, 2], Algebraic(1), rng.pareto(1.2, 10**6) + 1, weights=weights)


def test_hubs_that_lie_close_together():
    g = gt_cmp.uncorrelated_configuration_model(10**5, 2.5, rng=1)
    degree, edges = g.get_total_degrees(g.get_vertices()).astype(float), g.get_edges([g.edge_index])
    weights = g.new_ep("double")
    weights.a[edges[:, 2]] = degree[edges[:, :2]].prod(axis=1) ** -0.5
    by_phi(g, [0.001, 0.01, 0.1, 0.5, 0.9], Constant(0.3), weights=weights)


def test_a_tree_with_mass_on_its_leaves():
    g, v = Graph(directed=False), np.arange(1, 2**18 - 1)
    g.add_edge_list(np.c_[(v - 1) // 2, v])
    is_leaf = v >= 2**17 - 1
    lengths = np.random.default_rng(1).uniform(0.5, 1.5, len(v)) * np.where(is_leaf, 1, 0.01)
    weights = g.new_ep("double", vals=lengths)
    by_k_a(g, [0.97, 0.9, 0.8, 0.6, 0.5], Algebraic(1), np.r_[0.0, is_leaf], weights=weights)


def test_a_path():
    by_phi(lattice([10**6]), [0.55, 0.62, 0.64, 0.66, 0.7], Algebraic(1))


def test_an_ensemble_keeps_the_numbers_through_its_files(tmp_path):
    def experiment(rng):
        return gt_cmp.cmp_random_sweep(lattice([1000, 1000]), [0.59], 1, Constant(1), rng=rng)

    gt_cmp.cmp_ensemble(experiment, 2, seed=1, workers=1, directory=tmp_path)
    stored = gt_cmp.Ensemble.load(tmp_path)
    one, other = (
        gt_cmp.cmp_random_hierarchy(lattice([1000, 1000]), 1, Constant(1), rng=seed)
        .sweep([0.59])
        .susceptibility[0]
        for seed in np.random.SeedSequence(1).spawn(2)
    )
    assert stored.mean.susceptibility[0] == pytest.approx((one + other) / 2)
    assert stored.stderr.susceptibility[0] == pytest.approx(abs(one - other) / 2)
