"""The experiments behind the runs in wrapped/ and run-v3. None of these is ever edited.

The release at commit b55ec2a wrote wrapped/, with seed 1. It added the second sample of
wrapped/mixed to a run that the release at 9503f99 had begun.
"""

import numpy as np
from graph_tool.generation import lattice

from gt_cmp import Constant, cmp_random_sweep, cmp_sweep


def halves(rng):
    """A path with one gap, so that the susceptibility is the shorter part: 70,000 or a bit less."""
    active = np.arange(140_001) != 70_000 - rng.integers(100)
    return cmp_sweep(lattice([140_001]), [1], Constant(1), active=active)


def derived(rng):
    return {"peak": halves(rng).susceptibility.max()}


def small(rng):
    return cmp_random_sweep(lattice([30, 30]), [0.5, 0.6, 0.7], 1, Constant(1), rng=rng)


def coin(rng):
    return {"heads": np.sum(rng.random(1000) < 0.5)}
