"""How often cmp_critical_point is right, undecided and wrong, where the answer is known.

A verdict is wrong if it is a threshold where there is none, a drift where there is a threshold or
towards the other end, or a threshold that lies over three errors from the true one.

Independent runs would take a day. So each size has one pool of samples, and a run draws its own
from the pool, with no sample twice. One run is then just like a run with a fresh seed, but runs
share samples, so the rates are less certain than their number suggests. The pools take about a
quarter of an hour of CPU; --cache keeps them.
"""

import argparse
import zlib
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from common import print_machine, verdict
from critical import DEGREE, RANGE_TWO, SQUARE, erdos_renyi, sites
from scipy.special import zeta

import gt_cmp
from gt_cmp import Algebraic, Constant, Hierarchy
from gt_cmp.critical._jump import AtSize
from gt_cmp.critical._verdict import Finding, judge

SEED = 2026
BUDGETS = (10, 30, 100)
MOST_WRONG = 0.01
VERTICES = (1000, 4000, 16_000)


class Case(NamedTuple):
    name: str
    experiment: Callable[[int, np.random.Generator], Hierarchy]
    sizes: tuple[int, ...]
    pool: int
    # The threshold, or else the end that the jump drifts to, in words.
    truth: float | str


def power_law_sites(gamma: float, n: int, rng: np.random.Generator) -> Hierarchy:
    g = gt_cmp.uncorrelated_configuration_model(n, gamma, rng=rng)
    return gt_cmp.cmp_random_hierarchy(g, 1, Constant(1), rng=rng)


def hubs(gamma: float, law: Algebraic | Constant, n: int, rng: np.random.Generator) -> Hierarchy:
    return gt_cmp.cmp_hierarchy(gt_cmp.uncorrelated_configuration_model(n, gamma, rng=rng), law)


def power_law(gamma: float, sizes: tuple[int, ...] = VERTICES, pool: int = 1000) -> Case:
    """Site percolation with degrees from 3 up, whose threshold is <k> / <k (k - 1)>."""
    truth = 1 / (zeta(gamma - 2, 3) / zeta(gamma - 1, 3) - 1) if gamma > 3 else "phi = 0"
    return Case(f"gamma {gamma}", partial(power_law_sites, gamma), sizes, pool, truth)


CASES = [
    Case("square", sites, (16, 32, 64, 128), 2000, SQUARE[0]),
    Case("cubic", partial(sites, dimension=3), (6, 12, 24), 1000, 0.311608),
    Case("ring", partial(sites, dimension=1), (500, 2000, 8000), 1000, "phi = 1"),
    Case("random 1", partial(erdos_renyi, 1), (250, *VERTICES), 2000, 1 / DEGREE),
    Case("random 2", partial(erdos_renyi, 2), VERTICES, 1000, RANGE_TWO),
    power_law(2.5, (500, 2000, 8000), 2000),
    power_law(2.5, (500, 1000, 2000, 4000, 8000), 2000),
    power_law(2.8),
    power_law(3),
    power_law(3.2),
    power_law(3.5, VERTICES, 2000),
    power_law(3.5, (1000, 2000, 4000, 8000, 16_000), 2000),
    power_law(4.5),
    Case("hubs algebraic", partial(hubs, 4, Algebraic(5)), VERTICES, 1000, "k_a = infinity"),
    # At range 1, the last k_a from which the sum of k (k - 1) p(k) is above the mean degree.
    Case("hubs 1", partial(hubs, 4, Constant(1)), VERTICES, 1000, 12),
    Case("hubs 1, far", partial(hubs, 3.5, Constant(1)), VERTICES, 1000, 147),
]


def pool(case: Case, size: int, cache: Path | None) -> dict[str, np.ndarray]:
    file = cache and cache / f"{case.name}-{size}.npz"
    if file and file.exists():
        return dict(np.load(file))
    rng = np.random.default_rng([SEED, zlib.crc32(case.name.encode())])
    rows = [AtSize(case.experiment, size)(rng) for _ in range(case.pool)]
    samples = {key: np.array([row[key] for row in rows]) for key in rows[0] if key != "passages"}
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        np.savez(file, **samples)
    return samples


def mark(finding: Finding, truth: float | str) -> str:
    if finding.verdict == "undecided":
        return "undecided"
    if isinstance(truth, str):
        is_right = finding.verdict == "drift" and finding.reason.endswith(truth)
    else:
        is_right = abs(finding.threshold.value - truth) <= 3 * finding.threshold.error
    return "right" if is_right else "wrong"


def measure(case: Case, runs: int, cache: Path | None) -> None:
    pools = [pool(case, size, cache) for size in case.sizes]
    print(f"{case.name}, sizes {case.sizes}, pools of {case.pool}; the truth is {case.truth}")
    rng = np.random.default_rng(SEED)

    def drawn(samples: dict[str, np.ndarray], count: int) -> dict[str, np.ndarray]:
        chosen = rng.choice(case.pool, count, replace=False)
        return {key: values[chosen] for key, values in samples.items()}

    for count in BUDGETS:
        findings = (judge([drawn(samples, count) for samples in pools]) for _ in range(runs))
        marks = Counter(mark(finding, case.truth) for finding in findings)
        counts = ", ".join(f"{marks[word]:4} {word}" for word in ("right", "undecided", "wrong"))
        print(f"  {count:3} samples: {counts} {verdict(marks['wrong'], MOST_WRONG * runs)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=sorted({case.name for case in CASES}))
    parser.add_argument("--runs", type=int, default=1000, help="for each number of samples")
    parser.add_argument("--cache", type=Path, help="a folder to keep the pools in")
    args = parser.parse_args()
    print_machine()
    for case in CASES:
        if args.only is None or case.name in args.only:
            measure(case, args.runs, args.cache)


if __name__ == "__main__":
    main()
