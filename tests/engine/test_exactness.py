"""The engine against the definition, and against graph-tool's own functions."""

import numpy as np
import pytest
from brute_force import labels_by_matrix
from cases import cases, graph
from engine_paths import paths
from graph_tool import Graph
from graph_tool.collection import data
from graph_tool.generation import lattice
from hypothesis import given
from hypothesis import strategies as st

from gt_cmp import Algebraic, Constant, cmp_hierarchy, cmp_partition, label_cmp_clusters

try:
    from graph_tool.structure import label_components, vertex_percolation  # graph-tool 3
except ImportError:
    from graph_tool.topology import label_components, vertex_percolation


@given(cases(), paths())
def test_labels_match_the_definition(case, path):
    with path():
        labels = label_cmp_clusters(case.g, case.k_a, **case.options)
    assert labels.fa.tolist() == case.process().finish().labels()


@given(cases(), paths())
def test_merges_replay_to_the_partition(case, path):
    with path():
        partition = cmp_partition(case.g, case.k_a, **case.options, merges=True)
    process = case.process()
    for u, v, distance in partition.merges.tolist():
        assert distance == pytest.approx(process.distance[u, v], rel=1e-12)
        assert process.merge(u, v)
    assert process.labels() == partition.label.fa.tolist()
    assert process.finish().labels() == partition.label.fa.tolist()


@given(cases(20))
def test_partition_describes_the_clusters(case):
    partition = cmp_partition(case.g, case.k_a, **case.options)
    process = case.process()
    for v in process.vertices:
        own = process.range(v)
        assert partition.active[v] == (own > 0 if "weights" in case.options else own >= 1)
        assert partition.mass[v] == process.mass[v]
    process.finish()
    clusters = [process.cluster[v] for v in process.vertices]
    largest = max(clusters, key=len, default=())
    for v in process.vertices:
        label = partition.label[v]
        assert partition.cluster_size[label] == len(process.cluster[v])
        assert partition.cluster_mass[label] == pytest.approx(process.cluster_mass(v))
        assert partition.cluster_range[label] == pytest.approx(process.range(v))
        assert partition.giant[v] == (v in largest)
    assert partition.giant_fraction == len(largest) / max(1, len(clusters))


@pytest.mark.parametrize("seed", range(6))
def test_long_paths_near_the_critical_point(seed):
    g, mass = lattice([1000]), np.random.default_rng(seed).random(1000) < 0.64
    expected = labels_by_matrix(g.get_edges(), np.ones(999), mass, Algebraic(1))
    assert label_cmp_clusters(g, 1, mass=mass).a.tolist() == expected.tolist()


def explosive(x):
    return np.where(x > 30, np.inf, x)


@given(
    seed=st.integers(0, 2**32),
    law=st.sampled_from([Algebraic(0.5), Algebraic(1), Algebraic(30), explosive]),
    weighted=st.booleans(),
    merges=st.booleans(),
    path=paths(),
)
def test_sparse_masses_on_long_trees_with_shortcuts(seed, law, weighted, merges, path):
    """Many rounds with wide horizons, which small graphs do not reach."""
    rng, v = np.random.default_rng(seed), np.arange(1, 200)
    back = np.where(rng.random(199) < rng.choice([0, 0.1]), rng.integers(1, 30, 199), 1)
    edges = np.r_[np.c_[np.maximum(v - back, 0), v], rng.integers(200, size=(rng.integers(3), 2))]
    edges = np.unique(np.sort(edges[rng.random(len(edges)) < 0.995]), axis=0)
    lengths = rng.lognormal(0, 1, len(edges)) if weighted else np.ones(len(edges))
    mass = np.ceil(5 * rng.pareto(1, 200)) * (rng.random(200) < rng.choice([0.03, 0.1, 0.3]))
    g = graph(200)
    g.add_edge_list(edges)
    weights = g.new_ep("double", vals=lengths) if weighted else None
    with path():
        labels = cmp_partition(g, 1, law, mass=mass, weights=weights, merges=merges).label
    assert labels.a.tolist() == labels_by_matrix(edges, lengths, mass, law).tolist()


@given(cases(), st.integers(0, 2**32))
def test_renaming_the_vertices_keeps_the_partition(case, seed):
    process = case.process()
    new = dict(
        zip(
            process.vertices,
            np.random.default_rng(seed).permutation(len(process.vertices)).tolist(),
            strict=True,
        )
    )
    old = sorted(new, key=new.get)
    edges = list(case.g.edges())
    h = graph(len(new), [(new[int(e.source())], new[int(e.target())]) for e in edges])
    options = {
        **case.options,
        "mass": [process.mass[v] for v in old],
        "active": [bool(process.allowed[v]) for v in old],
    }
    if "weights" in options:
        options["weights"] = h.new_ep("double")
        options["weights"].a[:] = [case.options["weights"][e] for e in edges]
    before = label_cmp_clusters(case.g, case.k_a, **case.options)
    after = label_cmp_clusters(h, case.k_a, **options)
    pairs = {(before[v], after[new[v]]) for v in new}
    assert len(pairs) == len(set(before.fa)) == len(set(after.a))


@given(cases())
def test_with_everything_active_the_clusters_are_the_components(case):
    labels = label_cmp_clusters(
        case.g, 1, case.options["law"], mass=np.full(len(case.g.get_vertices()), 3)
    )
    assert labels.fa.tolist() == label_components(case.g, directed=False)[0].fa.tolist()


@pytest.mark.parametrize("seed", range(3))
def test_range_one_matches_vertex_percolation(seed):
    rng = np.random.default_rng(seed)
    g = Graph(directed=False)
    g.add_vertex(3000)
    g.add_edge_list(rng.integers(3000, size=(4500, 2)))
    degree = g.degree_property_map("total").a
    order = np.argsort(-degree, kind="stable")
    sizes, _ = vertex_percolation(g, order)
    for k_a in range(1, 8):
        largest = cmp_partition(g, k_a, Constant(1)).cluster_size.max()
        assert largest == sizes[np.count_nonzero(degree >= k_a) - 1]


@given(st.integers(0, 2**32), st.sampled_from([Constant(1), Algebraic(0.3), Algebraic(1)]), paths())
def test_dense_groups_with_thin_links(seed, law, path):
    """As in a network of co-authors, most edges join what is joined already."""
    rng = np.random.default_rng(seed)
    inside = rng.integers(6, size=(250, 2)) + 6 * rng.integers(6, size=(250, 1))
    edges = np.unique(np.sort(np.r_[inside, rng.integers(60, size=(35, 2))]), axis=0)
    mass = rng.integers(1, 3, 60) * (rng.random(60) < rng.choice([0.3, 0.7]))
    g = graph(60, rng.permutation(np.repeat(edges, 3, axis=0)).tolist())
    with path():
        labels = label_cmp_clusters(g, 1, law, mass=mass)
    assert labels.a.tolist() == labels_by_matrix(edges, np.ones(len(edges)), mass, law).tolist()


@pytest.mark.parametrize("law", [Constant(1), Algebraic(0.2), Algebraic(1)])
def test_a_real_network_agrees_with_its_hierarchy(law):
    g = data["astro-ph"]
    hierarchy = cmp_hierarchy(g, law)
    for k_a in 3, 10, 30:
        assert label_cmp_clusters(g, k_a, law).a.tolist() == hierarchy.labels(k_a).a.tolist()
