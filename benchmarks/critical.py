"""Critical points: known thresholds, the coverage of the errors, and the paper's drift.

--only exponents runs the larger budget that gives the square lattice's beta to a tenth.
"""

import argparse
from collections.abc import Callable
from functools import partial

import numpy as np
from common import print_machine, verdict
from graph_tool import Graph
from graph_tool.generation import lattice

import gt_cmp
from gt_cmp import Algebraic, Constant, CriticalPoint, Hierarchy

NAMES = ("threshold", "window_exponent", "jump_exponent")
SQUARE = (0.592746, 3 / 8, 91 / 96)
SQUARE_EXPONENTS = {"nu": 4 / 3, "beta": 5 / 36, "gamma": 43 / 18, "d_f": 91 / 48}
DEGREE = 3
# At range 2, on a random graph whose branching factor is its mean degree.
RANGE_TWO = (1 + DEGREE - ((1 + DEGREE) ** 2 - 4) ** 0.5) / (2 * DEGREE)
SEEDS = 40
# With a true coverage of 19 in 20, fewer than this many of 40 has a chance of 1.4%.
LEAST_COVERED = 35
# The stated error over the scatter of the estimates.
MOST_INFLATION = 1.5
DRIFT_TOLERANCE = 0.05

Run = Callable[..., CriticalPoint]


def sites(side: int, rng: np.random.Generator, dimension: int = 2) -> Hierarchy:
    g = lattice([side] * dimension, periodic=True)
    return gt_cmp.cmp_random_hierarchy(g, 1, Constant(1), rng=rng)


def erdos_renyi(reach: int, n: int, rng: np.random.Generator) -> Hierarchy:
    g = Graph(directed=False)
    g.add_vertex(n)
    g.add_edge_list(rng.integers(n, size=(rng.poisson(DEGREE * n / 2), 2)))
    return gt_cmp.cmp_random_hierarchy(g, 1, Constant(reach), rng=rng)


def power_law(gamma: float, alpha: float, n: int, rng: np.random.Generator) -> Hierarchy:
    g = gt_cmp.uncorrelated_configuration_model(n, gamma, rng=rng)
    return gt_cmp.cmp_hierarchy(g, Algebraic(alpha))


def known(run: Run) -> None:
    sizes = [1000, 4000, 16_000, 64_000]
    for title, experiment, truth in [
        ("square lattice", sites, SQUARE),
        ("Erdős–Rényi, range 1", partial(erdos_renyi, 1), (1 / DEGREE, 1 / 3, 2 / 3)),  # noqa: RUF001
        ("Erdős–Rényi, range 2", partial(erdos_renyi, 2), (RANGE_TWO, 1 / 3, 2 / 3)),  # noqa: RUF001
    ]:
        point = run(experiment, [32, 64, 128, 256] if experiment is sites else sizes, 300, seed=1)
        print(f"{title}: {point!r}, fit quality {point.fit_quality:.2f}")
        for name, true in zip(NAMES, truth, strict=True):
            off = abs(getattr(point, name) - true) / getattr(point, f"{name}_error")
            print(f"  {name}: {off:.1f} errors from {true:.6g} {verdict(off, 3)}")
        if experiment is sites:
            print(f"  error: {point.threshold_error:.5f} {verdict(point.threshold_error, 0.001)}")


def coverage(run: Run, sides: list[int], samples: int) -> None:
    points = [run(sites, sides, samples, seed=101 + seed) for seed in range(SEEDS)]
    print(f"{SEEDS} seeds of the square lattice, with {samples} samples of the sides {sides}:")
    for name, true in zip(NAMES, SQUARE, strict=True):
        miss = np.array([getattr(point, name) - true for point in points])
        error = np.array([getattr(point, f"{name}_error") for point in points])
        covered, scatter = (abs(miss) <= 2 * error).sum(), np.sqrt(np.mean(miss**2))
        ratio = np.median(error) / scatter
        print(
            f"  {name}: {covered} within two errors "
            f"(at least {LEAST_COVERED}: {'met' if covered >= LEAST_COVERED else 'MISSED'}); "
            f"median error {np.median(error):.2g} over root mean square miss {scatter:.2g} is "
            f"{ratio:.2f} {verdict(ratio, MOST_INFLATION)}"
        )


def drift(run: Run) -> None:
    sizes = [16_000, 64_000, 256_000]
    for gamma, alpha in [(4, 5), (3.7, 0.5)]:
        point = run(partial(power_law, gamma, alpha), sizes, 30, seed=1)
        predicted = gt_cmp.theory.ScalingTheory(gamma, Algebraic(alpha)).finite_size_threshold(
            sizes
        )
        slope = np.polyfit(np.log(sizes), np.log(predicted), 1)[0]
        gap = abs(point.drift_exponent - slope)
        print(f"gamma {gamma}, alpha {alpha}: {point!r}")
        print(f"  predicted exponent {slope:.3f}, off by {gap:.3f} {verdict(gap, DRIFT_TOLERANCE)}")
        print(f"  k_a over the predicted one: {(point.table['level'] / predicted).round(2)}")


def exponents(run: Run) -> None:
    found = run(sites, [64, 128, 256, 512], 1000, seed=1).exponents(2)
    for name, true in SQUARE_EXPONENTS.items():
        off = abs(found[name].value - true) / found[name].error
        print(f"{name} = {found[name]}: {off:.1f} errors from {true:.4g} {verdict(off, 3)}")
    share = found["beta"].error / SQUARE_EXPONENTS["beta"]
    print(f"the error of beta over its true value: {share:.3f} {verdict(share, 0.1)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", choices=["known", "coverage", "drift", "exponents"])
    add("--sides", type=int, nargs="+", default=[16, 32, 64, 128], help="for the coverage")
    add("--samples", type=int, default=100, help="for the coverage")
    add("--workers", type=int)
    args = parser.parse_args()
    print_machine()
    run = partial(gt_cmp.cmp_critical_point, workers=args.workers)
    if args.only in (None, "known"):
        known(run)
    if args.only in (None, "coverage"):
        coverage(run, args.sides, args.samples)
    if args.only in (None, "drift"):
        drift(run)
    if args.only == "exponents":
        exponents(run)


if __name__ == "__main__":
    main()
