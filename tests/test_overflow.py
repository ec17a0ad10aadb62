"""Each sum, product and packed key of 32-bit values, on a graph where it passes 2^31."""

import numpy as np
import pytest
from graph_tool.generation import lattice

import gt_cmp
from gt_cmp import Algebraic, Constant

HALF = 70_000
N = 2 * HALF + 1
MOST = 2**31 - 1


@pytest.fixture(scope="module")
def path():
    return lattice([N])


@pytest.fixture(scope="module")
def cut():
    return {"mass": 1, "active": np.arange(N) != HALF}


def test_squares_of_sizes(path, cut):
    for sweep in (
        gt_cmp.cmp_sweep(path, [1], Constant(1), **cut),
        gt_cmp.cmp_random_sweep(path, [1], 1, Constant(1), **cut),
        gt_cmp.cmp_hierarchy(path, Constant(1), **cut).sweep(),
        gt_cmp.cmp_hierarchy(path, Constant(1), grid=[1], **cut).sweep(),
        gt_cmp.cmp_random_hierarchy(path, 1, Constant(1), rng=1, **cut).sweep([1]),
    ):
        assert sweep.susceptibility.tolist() == [HALF]
        assert sweep.second_fraction.tolist() == [HALF / N]


def test_a_sum_of_squares_that_each_fit():
    size, count = 20_000, 8
    active = np.arange(count * (size + 1)) % (size + 1) > 0
    sweep = gt_cmp.cmp_sweep(lattice([len(active)]), [1], Constant(1), active=active)
    assert sweep.susceptibility.tolist() == [size]


def test_a_user_can_square_the_sizes(path, cut):
    partition = gt_cmp.cmp_partition(path, 1, Constant(1), **cut)
    branch = gt_cmp.cmp_hierarchy(path, Constant(1), **cut).branches()[0]
    for sizes in partition.cluster_size, partition.clusters()["size"], branch.sizes:
        assert (sizes**2).max() == HALF**2


def test_sums_and_products_of_masses():
    g = lattice([3])
    mass = g.new_vp("int32_t", val=MOST)
    for combine, total in ("sum", 3 * MOST), ("product", MOST**3):
        partition = gt_cmp.cmp_partition(g, 1, mass=mass, combine=combine)
        assert partition.cluster_mass.tolist() == [pytest.approx(total, rel=1e-15)]
    g = lattice([5])
    mass = np.array([MOST, MOST, 0, MOST, MOST], np.int32)
    assert gt_cmp.cmp_hierarchy(g, mass=mass).join_level(0, 4) == MOST


def test_sums_of_lengths():
    g = lattice([4])
    model = {"mass": [1, 0, 0, 1], "weights": g.new_ep("int32_t", val=MOST)}
    assert gt_cmp.label_cmp_clusters(g, 1, Constant(3 * MOST - 1), **model)[3] == 3
    merges = gt_cmp.cmp_partition(g, 1, Constant(3 * MOST), merges=True, **model).merges
    assert merges.tolist() == [(0, 3, 3 * MOST)]


def test_the_keys_of_pairs_of_clusters(path):
    merges = gt_cmp.cmp_partition(path, 1, Constant(1), merges=True).merges
    assert np.array_equal(np.sort(merges["u"]), np.arange(N - 1))
    assert np.array_equal(merges["v"], merges["u"] + 1)


def test_the_keys_of_a_tree(path):
    """Sizes and steps are packed with vertices. The two arms grow in turn, and meet last."""
    place = np.arange(N)
    h = gt_cmp.cmp_hierarchy(path, Constant(1), mass=2 * abs(place - HALF) + 1 + (place < HALF))
    left, right = h.branches(2)
    assert (left.vertex, left.sizes[-1], right.vertex, right.sizes[-1]) == (0, N, N - 1, HALF)
    assert (right.join_level, right.into, right.into_size) == (1, 0, HALF)
    assert h.largest_jump() == (1, HALF + 1)
    assert h.coreness().a[HALF - 2 : HALF + 2].tolist() == [6, 4, 1, 1]
    assert h.sweep().susceptibility[:3].tolist() == [0, HALF, HALF - 1]
    assert h.linkage()[-1, 2:].tolist() == [1, N]


def test_the_keys_of_a_generated_network():
    g = gt_cmp.uncorrelated_configuration_model(100_000, 3, rng=1)
    edges = np.sort(g.get_edges().astype(np.int64))
    assert len(np.unique(edges[:, 0] * 100_000 + edges[:, 1])) == len(edges)
    assert (edges[:, 0] < edges[:, 1]).all()
    assert np.bincount(edges.ravel(), minlength=100_000).min() == 3


def test_a_range_beyond_32_bits():
    g, model = lattice([9]), {"law": Algebraic(1), "mass": [2**40, *[0] * 7, 2**33]}
    assert gt_cmp.cmp_partition(g, 1, **model).cluster_range[0] == 2**40 + 2**33
    assert gt_cmp.cmp_hierarchy(g, **model).levels.tolist() == [2**30]
