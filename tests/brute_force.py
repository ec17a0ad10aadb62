"""CMP written straight from its definition, sharing no code with the package."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

TOLERANCE = 1e-10


def distances(vertices, edges):
    """All shortest distances (Floyd-Warshall), from rows of (u, v, length)."""
    d = {(u, v): 0 if u == v else math.inf for u in vertices for v in vertices}
    for u, v, length in edges:
        d[u, v] = d[v, u] = min(d[u, v], length)
    for w in vertices:
        for u in vertices:
            if d[u, w] < math.inf:
                for v in vertices:
                    d[u, v] = min(d[u, v], d[u, w] + d[w, v])
    return d


class Process:
    """The merging operator on a partition that starts as single vertices."""

    def __init__(self, vertices, edges, mass, allowed, k_a, law, combine="sum"):
        self.vertices, self.mass, self.allowed = vertices, mass, allowed
        self.k_a, self.law = k_a, law
        self.combine = sum if combine == "sum" else math.prod
        self.distance = distances(vertices, edges)
        self.cluster = {v: frozenset([v]) for v in vertices}

    def cluster_mass(self, v):
        return float(self.combine(Fraction(float(self.mass[u])) for u in self.cluster[v]))

    def range(self, v):
        return max(0, self.law(self.cluster_mass(v) / self.k_a)) if self.allowed[v] else 0

    def merge(self, u, v):
        """Merge the clusters of u and v if the definition lets them, and say whether it did."""
        d = self.distance[u, v]
        if self.cluster[u] == self.cluster[v] or d == math.inf:
            return False
        shorter = min(self.range(u), self.range(v))
        if shorter == 0 or d > shorter * (1 + TOLERANCE):
            return False
        union = self.cluster[u] | self.cluster[v]
        self.cluster.update(dict.fromkeys(union, union))
        return True

    def finish(self):
        able = [v for v in self.vertices if self.range(v) > 0]
        while sum(self.merge(u, v) for u, v in combinations(able, 2)):
            pass
        return self

    def labels(self):
        numbers = {}
        return [numbers.setdefault(self.cluster[v], len(numbers)) for v in self.vertices]


def labels_by_matrix(edges, lengths, mass, law):
    """The same definition with k_a = 1, all pairs at once: for simple graphs of 1000 vertices."""
    n = len(mass)
    ends = tuple(edges.T.astype(np.int32))  # Some versions of SciPy search with no other type.
    distance = dijkstra(coo_array((lengths, ends), shape=(n, n)), directed=False)
    labels = np.arange(n)
    while True:
        reach = law(np.bincount(labels, mass))[labels] * (1 + TOLERANCE)
        shorter = np.minimum.outer(reach, reach)
        mutual = np.isfinite(distance) & (distance <= shorter) & (shorter > 0)
        before, labels = labels, connected_components(csr_array(mutual), directed=False)[1]
        if (labels == before).all():
            return labels
