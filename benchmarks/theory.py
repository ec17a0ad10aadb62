"""Time the exact theory, and compare it with a simulation near its threshold.

usage: theory.py [speed] [simulation]
"""

from functools import partial

import numpy as np
from common import run_parts, seconds
from graph_tool import Graph

from gt_cmp import Constant, cmp_random_sweep
from gt_cmp.theory import RangeTheory


def speed() -> None:
    phi = np.linspace(0, 1, 100)
    for k_max in 400, 20_000:
        k = np.arange(3, k_max + 1)
        theory = RangeTheory(k, 5, frequencies=k**-4.0)
        time = seconds(partial(theory.giant_fraction, phi), 3)
        print(f"100 points at range 5, degrees 3 to {k_max}: {time:.2f} s", flush=True)


def simulation(n: int = 10**6, draws: int = 4) -> None:
    rng = np.random.default_rng(1)
    g = Graph(directed=False)
    g.add_vertex(n)
    g.add_edge_list(rng.integers(n, size=(n, 2)))
    degree = g.degree_property_map("total").a
    print(f"Erdős-Rényi, N = {n}, mean degree 2: simulated S / exact S at 1.5 times the threshold")
    for reach in range(1, 6):
        theory, ratios = RangeTheory(g, reach), []
        for hubs, priority in (None, None), ("first", degree), ("last", -degree):
            phi = min(1.5 * theory.threshold(hubs), 1)
            draw = partial(cmp_random_sweep, g, [phi], 1, Constant(reach), priority=priority)
            simulated = np.mean([draw(rng=rng).giant_fraction for _ in range(draws)])
            ratios.append(f"hubs={hubs} {simulated / theory.giant_fraction(phi, hubs):.3f}")
        print(f"  range {reach}: {', '.join(ratios)}", flush=True)


if __name__ == "__main__":
    run_parts(__doc__, {"speed": speed, "simulation": simulation})
