"""A network file with lengths, in units of D, one full `shortest_distance` on the same graph.

    python benchmarks/road_file.py FILE --weights COLUMN

The lengths are scaled to a median of 1. The masses, the law and the values of k_a are those of the
random points in the other scripts. D is a few milliseconds on the roads of a city, and varies with
whatever else the machine does, so it is measured again beside each job.
"""

import argparse
from functools import partial

import numpy as np
from common import print_machine, seconds
from graphs import weighted_unit

from gt_cmp import cmp_hierarchy, cmp_sweep, label_cmp_clusters, read_network

ROUNDS = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", help="anything that read_network reads")
    parser.add_argument("--weights", required=True, metavar="COLUMN", help="the lengths")
    args = parser.parse_args()
    g = read_network(args.file, weights=args.weights)
    weights = g.ep["weight"]
    if not (weights.a > 0).any():
        parser.error(f"{args.file} has no edge of a positive length")
    weights.a /= np.median(weights.a[weights.a > 0])
    model = {"mass": np.random.default_rng(1).pareto(1.2, g.num_vertices()) + 1, "weights": weights}

    print_machine()
    d = weighted_unit(g, weights)
    print(f"{g.num_vertices()} vertices, {g.num_edges()} edges: D = {1000 * d:.1f} ms")
    jobs = {
        f"one partition, k_a = {k_a}": partial(label_cmp_clusters, g, k_a, **model)
        for k_a in (3, 10, 100)
    }
    jobs["a sweep of 30 points"] = partial(cmp_sweep, g, np.geomspace(1, 1000, 30), **model)
    jobs["the hierarchy"] = partial(cmp_hierarchy, g, **model)
    for name, job in jobs.items():
        rounds = [(seconds(job, 1), weighted_unit(g, weights)) for _ in range(ROUNDS)]
        time = np.median([time for time, _ in rounds])
        ratio = np.median([time / unit for time, unit in rounds])
        print(f"  {name:<44}{ratio:7.1f} D  {1000 * time:6.0f} ms", flush=True)


if __name__ == "__main__":
    main()
