"""`label_cmp_clusters` in units of T, one `label_components` call on the same graph.

With lengths the unit is D, one full `shortest_distance` from one vertex.

Usage: clusters.py [power-law] [lattices] [roads] [bonds] [small] [hard] [baseline] [large]
With no argument it runs all but `large`, which is N = 10^7.
"""

import sys
from functools import partial

import numpy as np
from common import peak_gib, report, run_parts, seconds
from graph_tool import GraphView
from graph_tool.collection import data
from graph_tool.generation import lattice
from graphs import from_edges, power_law, roads, structure, unit, weighted_unit
from scipy.cluster.hierarchy import DisjointSet

from gt_cmp import Algebraic, cmp_partition, label_cmp_clusters

N = 10**6


def heading(name, g, repeats=5):
    t = unit(g, repeats)
    print(f"{name}: T = {t:.3f} s")
    return t


def power_law_table(n=N, repeats=5, at_most=0.75):
    g = power_law(n)
    t = heading(f"power law, N = {n:.0e}, Algebraic(5)", g, repeats)
    for k_a in (3, 3.5, 4, 5, 6, 8, 10, 12, 14, 20, 30, 40, 60, 80):
        work = partial(label_cmp_clusters, g, k_a, Algebraic(5))
        report(f"k_a = {k_a}", t, work, at_most, repeats)


def large():
    power_law_table(10**7, repeats=3, at_most=None)
    print(f"  peak memory {peak_gib():.2f} GiB")


def lattices():
    for name, shape, p, at_most in [("path", [N], 0.65, 9), ("square", [1000, 1000], 0.14, 3.5)]:
        g, mass = lattice(shape), np.random.default_rng(1).random(N) < p
        t = heading(f"{name} lattice", g)
        work = partial(label_cmp_clusters, g, 1, mass=mass)
        report(f"mass 1 with probability {p}", t, work, at_most)


def with_lengths():
    g, weights, mass = roads()
    d = weighted_unit(g, weights)
    print(f"Delaunay graph: D = {d:.3f} s")
    for k_a in (3, 10, 100):
        work = partial(label_cmp_clusters, g, k_a, mass=mass, weights=weights)
        report(f"k_a = {k_a}", d, work, 4, symbol="D")


def bonds():
    """Bond percolation, on views that hide most edges. T is that of the view."""
    g = data["email-Enron"]
    draw = np.random.default_rng(1).random(g.num_edges())
    for p in 0.02, 0.1, 0.5:
        view = GraphView(g, efilt=g.new_ep("bool", vals=draw < p))
        t = heading(f"email-Enron, each edge with probability {p}", view, 51)
        report("k_a = 3", t, partial(label_cmp_clusters, view, 3), repeats=51)


def small():
    """Here a call's fixed costs count, and T says little."""
    flags = np.random.default_rng(1).random(1024) < 0.14
    g, weights, mass = roads(1000)
    works = {
        "power law, k_a = 6": partial(label_cmp_clusters, power_law(1000), 6, Algebraic(5)),
        "square lattice": partial(label_cmp_clusters, lattice([32, 32]), 1, mass=flags),
        "Delaunay graph, k_a = 10": partial(label_cmp_clusters, g, 10, mass=mass, weights=weights),
    }
    print("about 1000 vertices")
    for name, work in works.items():
        print(f"  {name:<44}{1000 * seconds(work, 101):7.2f} ms")


def hard():
    rng = np.random.default_rng(1)
    leaves = np.arange(1, N)
    star = from_edges(N, np.column_stack([np.zeros_like(leaves), leaves]))
    mass = np.r_[0, rng.integers(1, 100, N - 1)]
    report("inactive centre", heading("star", star), lambda: label_cmp_clusters(star, 1, mass=mass))

    starts = np.flatnonzero(np.arange(1, N + 1) % 10)
    pieces = from_edges(N, np.column_stack([starts, starts + 1]))
    mass = 2.0 * (rng.random(N) < 0.2)
    t = heading("10^5 paths of 10 vertices", pieces)
    report("Algebraic(1000)", t, lambda: label_cmp_clusters(pieces, 1, Algebraic(1000), mass=mass))

    g = power_law(N)
    lengths = g.new_ep("double", vals=rng.uniform(0.5, 1.5, g.num_edges()))
    t = heading("power law", g)
    for k_a in (4, 10, 40):
        work = partial(label_cmp_clusters, g, k_a, Algebraic(1000))
        report(f"Algebraic(1000), k_a = {k_a}", t, work)
    report("weights, k_a = 10", t, lambda: label_cmp_clusters(g, 10, Algebraic(5), weights=lengths))
    report("merges=True, k_a = 4", t, lambda: cmp_partition(g, 4, Algebraic(5), merges=True))


def one_search_per_vertex(g, k_a, law):
    """What a user would write: bounded searches from every active vertex, until nothing merges."""
    mass = g.degree_property_map("total").a.astype(float)
    is_active = mass >= k_a
    active = np.flatnonzero(is_active).tolist()
    clusters, searched = DisjointSet(active), dict.fromkeys(active, 0)
    merged = True
    while merged:
        merged = False
        for v in active:
            if clusters.n_subsets == 1:
                break
            reach = int(min(law(mass[clusters[v]] / k_a) * (1 + 1e-10), g.num_vertices()))
            if reach == searched[v]:
                continue
            searched[v] = reach
            distance = structure.shortest_distance(g, g.vertex(v), max_dist=reach).a
            for u in np.flatnonzero(is_active & (distance <= reach)).tolist():
                one, other = clusters[v], clusters[u]
                if one != other and distance[u] <= law(mass[other] / k_a) * (1 + 1e-10):
                    clusters.merge(u, v)
                    mass[clusters[v]], merged = mass[one] + mass[other], True
    lowest = np.arange(g.num_vertices())
    for members in clusters.subsets():
        lowest[list(members)] = min(members)
    return np.unique(lowest, return_inverse=True)[1]


def baseline():
    g, k_a, law = power_law(10**5), 10, Algebraic(5)
    t = heading("power law, N = 1e+05, Algebraic(5), k_a = 10", g)
    results = []
    work = lambda: results.append(one_search_per_vertex(g, k_a, law))  # noqa: E731
    report("one bounded search per active vertex", t, work, repeats=1)
    report("label_cmp_clusters", t, lambda: label_cmp_clusters(g, k_a, law))
    if not np.array_equal(results[0], label_cmp_clusters(g, k_a, law).a):
        sys.exit("the two partitions differ")


if __name__ == "__main__":
    parts = {"power-law": power_law_table, "lattices": lattices, "roads": with_lengths}
    parts |= {"bonds": bonds, "small": small, "hard": hard, "baseline": baseline}
    run_parts(__doc__, parts, large=large)
