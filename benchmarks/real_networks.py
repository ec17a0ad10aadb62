"""graph-tool's own networks, in units of T, one `label_components` call on the same graph.

Usage: real_networks.py [email-Enron] [cond-mat-2005] [astro-ph] [as-22july06]

These fit in the processor's cache, so T is a few milliseconds, and varies with whatever else the
machine does. It is therefore measured again beside each job. The masses are the degrees.
"""

from functools import partial

import numpy as np
from common import run_parts, seconds, verdict
from graph_tool.collection import data
from graphs import unit

from gt_cmp import Algebraic, Constant, cmp_hierarchy, cmp_sweep, label_cmp_clusters

K_A = range(3, 31)
NAMES = "email-Enron", "cond-mat-2005", "astro-ph", "as-22july06"
ROUNDS = 9


def in_units(g, jobs):
    """For each job the median of several rounds, so that a slow moment spoils no job's figure."""
    rounds = [[seconds(job, 3) / unit(g, 3) for job in jobs] for _ in range(ROUNDS)]
    return np.median(rounds, axis=0)


def table(name):
    g = data[name]
    t, (listing,) = unit(g, 51), in_units(g, [g.get_edges])
    print(f"{name}: T = {1000 * t:.1f} ms, and g.get_edges() takes {listing:.1f} T")
    for law, at_most in (Algebraic(1), 8), (Constant(1), 4.5):
        jobs = [partial(label_cmp_clusters, g, k_a, law) for k_a in K_A]
        jobs += [partial(cmp_sweep, g, K_A, law), partial(cmp_hierarchy, g, law)]
        *one, sweep, hierarchy = in_units(g, jobs)
        print(
            f"  {law}, k_a from 3 to 30: one partition {min(one):.1f} to {max(one):.1f} T "
            f"{verdict(max(one), at_most)}, a sweep {sweep:.0f} T, the hierarchy {hierarchy:.0f} T",
            flush=True,
        )


if __name__ == "__main__":
    run_parts(__doc__, {name: partial(table, name) for name in NAMES})
