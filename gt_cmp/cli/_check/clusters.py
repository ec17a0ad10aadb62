"""The engine against the definition of CMP, on small random graphs."""

from itertools import product
from typing import Any

import numpy as np
from graph_tool import Graph, GraphView
from scipy.sparse.csgraph import connected_components, floyd_warshall

import gt_cmp

_LAWS = (gt_cmp.Algebraic(1), gt_cmp.Algebraic(0.5), gt_cmp.Logarithmic(1), gt_cmp.Constant(2))
_GRAPHS_OF_A_KIND = 6
_K_A = 2


def check() -> str:
    rng = np.random.default_rng(1)
    cases = list(product(_LAWS, (False, True), (False, True), range(_GRAPHS_OF_A_KIND)))
    for law, is_view, has_lengths, _ in cases:
        n = int(rng.integers(5, 40))
        edges = rng.integers(n, size=(n + 3, 2))
        mass = rng.choice([0, 1, 2, 3, 5], n, p=[0.4, 0.2, 0.2, 0.1, 0.1])
        lengths = rng.integers(1, 9, len(edges)) / 4 if has_lengths else np.ones(len(edges))
        shown, kept = (rng.random(size) < (0.85 if is_view else 1) for size in (n, len(edges)))

        g = Graph(directed=bool(rng.integers(2)))
        g.add_vertex(n)
        g.add_edge_list(edges)
        weights, vfilt, efilt = g.new_ep("double"), g.new_vp("bool"), g.new_ep("bool")
        weights.a = lengths
        vfilt.a = shown
        efilt.a = kept
        graph = GraphView(g, vfilt=vfilt, efilt=efilt) if is_view else g
        labels = gt_cmp.label_cmp_clusters(
            graph, _K_A, law, mass=mass, weights=weights if has_lengths else None
        )

        kept &= shown[edges].all(axis=1)
        distance = _distances(n, edges[kept], lengths[kept])[np.ix_(shown, shown)]
        found, wanted = labels.a[shown].tolist(), _by_definition(distance, mass[shown], law)
        if found != wanted:
            kind = "a view" if is_view else "a graph"
            if has_lengths:
                kind += " with lengths"
            raise AssertionError(
                f"on {kind} under {law!r} the labels are {found}, but the definition gives {wanted}"
            )
    return f"{len(cases)} graphs, with and without views and lengths, match the definition"


def _distances(n: int, edges: Any, lengths: Any) -> Any:
    distance = np.where(np.eye(n), 0, np.inf)
    np.minimum.at(distance, tuple(edges.T), lengths)
    return floyd_warshall(distance, directed=False)


def _by_definition(distance: Any, mass: Any, law: Any) -> list[int]:
    """Merge all clusters that reach each other, until none do. Labels follow the vertices."""
    cluster, count = np.arange(len(mass)), len(mass)
    while True:
        reach = law(np.bincount(cluster, mass)[cluster] / _K_A)
        before = count
        count, cluster = connected_components(distance <= np.minimum.outer(reach, reach))
        if count == before:
            break
    labels: dict[int, int] = {}
    return [labels.setdefault(int(one), len(labels)) for one in cluster]
