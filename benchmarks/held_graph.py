"""Ensembles on a graph that the experiment holds, against doing without cmp_ensemble.

Usage: python benchmarks/held_graph.py [cond-mat enron lattice torus memory]

Each time is what the caller waits for, the start of the workers included. The plain pool is a
forked multiprocessing.Pool, whose workers inherit the graph.
"""

import multiprocessing
import os
import re
import statistics
from functools import partial
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"  # As in our workers. With more, a forked process would hang.

import numpy as np
import psutil
from common import run_parts, seconds, verdict
from graph_tool.collection import data
from graph_tool.generation import lattice
from graphs import structure

from gt_cmp import (
    Constant,
    cmp_critical_point,
    cmp_ensemble,
    cmp_random_hierarchy,
    cmp_random_sweep,
)

PHI = np.linspace(0.1, 1, 10)
ROUNDS = 3
inherited = None


def sweep(g, rng):
    return cmp_random_sweep(g, PHI, 1, Constant(1), rng=rng)


def in_pool(stream):
    return sweep(inherited, np.random.default_rng(stream))


def against_pool(name, make, samples):
    global inherited
    inherited, found = make(), {}
    sweep(lattice([3, 3]), 1)  # The pool inherits the imports too.

    def pool():
        with multiprocessing.get_context("fork").Pool(2) as workers:
            found["pool"] = workers.map(in_pool, np.random.SeedSequence(1).spawn(samples))

    def ensemble():
        found["ours"] = cmp_ensemble(partial(sweep, inherited), samples, seed=1, workers=2).samples

    times = [(seconds(pool, 1), seconds(ensemble, 1)) for _ in range(ROUNDS)]
    for one, other in zip(*found.values(), strict=True):
        assert one.susceptibility.tolist() == other.susceptibility.tolist()
    ratio, (plain, ours) = statistics.median(b / a for a, b in times), np.median(times, axis=0)
    print(
        f"{samples} sweeps of {name} on 2 workers: a plain pool {plain:.1f} s, cmp_ensemble "
        f"{ours:.1f} s, {ratio:.2f} times as long {verdict(ratio, 2)}",
        flush=True,
    )


def torus(samples=500):
    tori = {side: lattice([side, side], periodic=True) for side in (4, 8, 256)}
    order = np.random.default_rng(1).permutation(256**2)
    print(f"a critical point with {samples} samples of a held torus of side 256, on 1 worker:")
    for reach, at_most in (1, 2), (2, None):

        def experiment(side, rng, reach=reach):
            return cmp_random_hierarchy(tori[side], 1, Constant(reach), rng=rng)

        # The two other sizes that a critical point needs are tiny, and their time is counted in.
        run = partial(cmp_critical_point, experiment, tori, [10, 10, samples], seed=1, workers=1)
        unit = partial(seconds, lambda: structure.vertex_percolation(tori[256], order), 30)
        before, waited, after = unit(), seconds(run, 1), unit()
        ratio = waited / samples / (v := (before + after) / 2)
        bar = verdict(ratio, at_most) if at_most else ""
        print(f"  range {reach}: {ratio:.2f} V a sample, with V = {v:.4f} s {bar}", flush=True)


def memory():
    """Compare the peak of a worker that is sent the graph with that of one that builds it."""

    def resident():
        return psutil.Process().memory_info().rss / 2**20

    def experiment(g, rng):
        before = resident()
        g = lattice([1000, 1000]) if g is None else g
        size = resident() - before
        sweep(g, rng)
        # getrusage would give the peak of the caller, if that is higher.
        peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
        return {"size": size, "peak": int(peak[1]) / 2**10}

    own = cmp_ensemble(partial(experiment, None), 1).samples[0]
    held = cmp_ensemble(partial(experiment, lattice([1000, 1000])), 5, workers=1).samples[-1]
    copies = 1 + (held["peak"] - own["peak"]) / own["size"]
    print(
        f"a lattice of 10^6 takes {own['size']:.0f} MiB. A worker peaks at {own['peak']:.0f} MiB "
        f"if it builds one, and at {held['peak']:.0f} MiB over 5 samples if it is sent one: as if "
        f"it had {copies:.2f} copies {verdict(copies, 2.5)}"
    )


if __name__ == "__main__":
    parts = {
        "cond-mat": partial(against_pool, "cond-mat-2005", lambda: data["cond-mat-2005"], 500),
        "enron": partial(against_pool, "email-Enron", lambda: data["email-Enron"], 500),
        "lattice": partial(against_pool, "a lattice of 10^6", lambda: lattice([1000, 1000]), 20),
        "torus": torus,
        "memory": memory,
    }
    run_parts(__doc__, parts)
