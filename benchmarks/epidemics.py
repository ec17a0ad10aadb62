"""The simulated SIS threshold of real networks, beside CMP's first merge and 1 / eigenvalue.

Usage: epidemics.py [star] [NETWORK ...]

It needs numba, which gt_cmp itself does not use, and about ten minutes. The part "star" checks
the simulation against the exact solution for a star.
"""

import heapq
from functools import partial

import numba
import numpy as np
from common import run_parts
from graph_tool import Graph, GraphView
from graph_tool.collection import data
from graphs import structure
from numpy.random import Generator, default_rng
from scipy.optimize import brentq
from scipy.sparse import coo_array, csr_array
from scipy.sparse.linalg import eigsh

from gt_cmp import cmp_hierarchy

NETWORKS = ["power", "netscience", "hep-th", "cond-mat", "astro-ph", "as-22july06"]
# A rough scan, in multiples of 1 / eigenvalue, and then longer runs around its highest point.
ROUGH, ROUGH_EVENTS = 1.15 ** np.arange(-1, 13), 10**7
FINE, FINE_EVENTS = 1.05 ** np.arange(-3, 4), 2 * 10**7
SEEDS = (1, 2, 3)
# The states that an epidemic can restart from: so many, and so far apart in time.
SNAPSHOTS, INTERVAL = 1000, 2.0


@numba.njit
def simulate(starts, neighbours, rate, events, rng):
    """Return the variance over the mean of the number infected, in the quasi-stationary state.

    An infected vertex of degree k acts at the rate 1 + k * rate: it recovers, or passes the
    infection to a random neighbour. When the last one recovers, the epidemic goes on from one of
    its own recent states. All start infected, and the first fifth of the events is not measured.
    """
    degree = starts[1:] - starts[:-1]
    pace = 1 + rate * degree
    infected = np.ones(len(degree), np.bool_)
    # A heap of the infected vertices, by the time of their next act.
    due = [(rng.exponential() / pace[v], v) for v in range(len(degree))]
    heapq.heapify(due)
    snapshots, taken = [np.arange(len(degree))] * SNAPSHOTS, 0
    now = span = total = squares = 0.0
    for event in range(events):
        if len(due) == 0:
            for v in snapshots[int(rng.random() * min(taken, SNAPSHOTS))]:
                infected[v] = True
                heapq.heappush(due, (now + rng.exponential() / pace[v], v))
        count, (then, v) = len(due), due[0]
        while taken * INTERVAL < then:
            snapshots[taken % SNAPSHOTS] = np.array([entry[1] for entry in due])
            taken += 1
        if 5 * event >= events:
            span += then - now
            total += (then - now) * count
            squares += (then - now) * count**2
        now, choice = then, rng.random() * pace[v] / rate
        if choice >= degree[v]:
            infected[v] = False
            heapq.heappop(due)
            continue
        heapq.heapreplace(due, (now + rng.exponential() / pace[v], v))
        target = neighbours[starts[v] + int(choice)]
        if not infected[target]:
            infected[target] = True
            heapq.heappush(due, (now + rng.exponential() / pace[target], target))
    return squares / total - total / span


def susceptibility(matrix: csr_array, rate: float, events: int, rng: Generator) -> float:
    starts, neighbours = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
    return simulate(starts, neighbours, rate, events, rng)


def adjacency(edges: np.ndarray) -> csr_array:
    ends = np.concatenate([edges, edges[:, ::-1]]).astype(np.int64)
    return coo_array((np.ones(len(ends)), tuple(ends.T))).tocsr()


def exact_star(leaves: int, rate: float) -> float:
    """The susceptibility from the star's own chain. State 2 i + h has i leaves and h hubs ill."""
    flow = np.zeros((2 * leaves + 2, 2 * leaves + 2))
    for i in range(leaves + 1):
        flow[2 * i, 2 * i + 1], flow[2 * i + 1, 2 * i] = rate * i, 1
        if i:
            flow[2 * i, 2 * i - 2] = flow[2 * i + 1, 2 * i - 1] = i
            flow[2 * i - 1, 2 * i + 1] = rate * (leaves - i + 1)
    values, vectors = np.linalg.eig((flow - np.diag(flow.sum(axis=1)))[1:, 1:].T)
    weights = abs(vectors[:, values.real.argmax()])
    ill = (np.arange(1, len(flow)) + 1) // 2
    return (weights @ ill**2) / (weights @ ill) - (weights @ ill) / weights.sum()


def star(leaves: int = 100) -> None:
    matrix = adjacency(np.array([(0, leaf + 1) for leaf in range(leaves)]))
    rng = default_rng(1)
    print(f"Susceptibility of a star of {leaves} leaves")
    for rate in (0.05, 0.1, 0.15, 0.2, 0.3):
        found, exact = susceptibility(matrix, rate, ROUGH_EVENTS, rng), exact_star(leaves, rate)
        print(
            f"  rate {rate:<5} simulated {found:.3f}, exact {exact:.3f}: {found / exact - 1:+.1%}"
        )


def k_a(rate: float) -> float:
    return np.log(1 + 1 / rate) / np.log((1 + rate) ** 2 / (1 + 2 * rate))


def network(name: str) -> None:
    labels, sizes = structure.label_components(data[name])
    g = Graph(GraphView(data[name], vfilt=labels.a == sizes.argmax()), prune=True)
    matrix = adjacency(g.get_edges())
    assert matrix.max() == 1, "the simulation takes no loops and no parallel edges"
    inverse = 1 / eigsh(matrix, 1, which="LA")[0][0]
    first = cmp_hierarchy(g).levels[-1]
    merge = brentq(lambda rate: k_a(rate) - first, 1e-4, 100)
    print(f"{name}: {g.num_vertices()} vertices, 1 / eigenvalue {inverse:.4f}")
    print(f"  deepest k-core {structure.kcore_decomposition(g).a.max()}")
    print(f"  first merge at k_a = {first:g}, rate {merge:.4f}")

    def scan(rates: np.ndarray, events: int, seed: int) -> np.ndarray:
        rng = default_rng(seed)
        curve = np.array([susceptibility(matrix, rate, events, rng) for rate in rates])
        points = (f"{rate:.4f}: {value:.1f}" for rate, value in zip(rates, curve, strict=True))
        print(f"  seed {seed}  {'  '.join(points)}", flush=True)
        return curve

    rough = inverse * ROUGH
    rates = rough[scan(rough, ROUGH_EVENTS, 0).argmax()] * FINE
    curves = np.array([scan(rates, FINE_EVENTS, seed) for seed in SEEDS])
    # The median, since a run that moves from one region of the network to another has a spike.
    peak, each = rates[np.median(curves, axis=0).argmax()], rates[curves.argmax(axis=1)]
    edge = "" if rates[0] < peak < rates[-1] else " (AT THE END OF THE SCAN)"
    print(f"  peak at {peak:.4f}{edge}, in single runs from {each.min():.4f} to {each.max():.4f}")
    print(f"  over the peak: first merge {merge / peak:.2f}, 1 / eigenvalue {inverse / peak:.2f}")


if __name__ == "__main__":
    run_parts(__doc__, {"star": star} | {name: partial(network, name) for name in NETWORKS})
