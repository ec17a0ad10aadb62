"""``gt-cmp critical``."""

import math
from argparse import ArgumentError, ArgumentParser, Namespace
from dataclasses import dataclass
from typing import Any

import gt_cmp
from gt_cmp import Message, OptionError

from .. import _options, _values
from .._dask import client_of
from .._inputs import law_of
from .._messages import describe, note, show
from .._outputs import check_outputs, write_table

SUMMARY = "estimate a threshold and its exponents with errors, or find that it drifts"
USAGE = "MODEL --sizes SIZE ... --samples COUNT [options]"
EXAMPLES = (
    "lattice --reach 1 --sizes 8 16 32 64 --samples 50 --seed 1 --plot sites.png",
    "erdos-renyi --mean-degree 3 --reach 2 --sizes 250 1000 4000 --samples 50 -o er.csv",
    "power-law --gamma 4 --alpha 5 --sizes 500 2000 8000 --samples 20 --directory hubs",
)

# The options of each model, with their defaults. None is for one that must be given.
_MODELS: dict[str, dict[str, Any]] = {
    "power-law": {"gamma": None, "k_min": 3},
    "erdos-renyi": {"mean_degree": None},
    "lattice": {"dimension": 2},
}
# The upper critical dimension of percolation, whose exponents hold above it and on random graphs.
_MEAN_FIELD = 6
_MOST_VERTICES = 2**31 - 1
# Measured peaks of a graph and its hierarchy, rounded up.
_BYTES_A_VERTEX = 400
_BYTES_AN_END = 100


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("model", choices=list(_MODELS), metavar="MODEL", help=", ".join(_MODELS))
    text = "three or more numbers of vertices, or sides of a periodic lattice"
    add("--sizes", nargs="+", type=_values.count, required=True, metavar="SIZE", help=text)
    text = "how many networks of each size: one count of 10 or more, or one for each size"
    add("--samples", nargs="+", type=_values.count, required=True, metavar="COUNT", help=text)
    add("--seed", type=_values.seed, help="default: the stored one, or a new one")
    add("--directory", metavar="DIR", help="keep the samples here, and resume")
    add("-o", "--output", metavar="FILE", help="write the table and the estimates to this CSV file")
    add("--plot", metavar="PICTURE", help="plot the extrapolation and the collapse")

    add = parser.add_argument_group("the networks").add_argument
    add("--gamma", type=_values.positive, help="power-law: the degrees follow k^-GAMMA")
    add("--k-min", type=_values.count, metavar="K", help="power-law: the least degree (default: 3)")
    add("--mean-degree", type=_values.positive, metavar="K", help="erdos-renyi: the mean degree")
    add("--dimension", type=_values.count, metavar="D", help="lattice: its dimension (default: 2)")

    add = parser.add_argument_group("the activation and the masses").add_argument
    add(
        "--vary",
        choices=["k_a", "phi"],
        type=lambda word: word.replace("-", "_"),
        help="the least active mass, or the probability of taking part (default: k_a for "
        "power-law, and phi for the others)",
    )
    add("--k-a", type=_values.positive, metavar="K", help="its value while phi varies (default: 1)")
    add(
        "--grid",
        nargs="+",
        metavar="LEVEL",
        help="compute only these levels: numbers, or LOW:HIGH:COUNT (default: all, exactly)",
    )
    add("--mass", choices=["degree", "unit"], default="degree", help="default: degree")
    add("--combine", choices=["sum", "product"], default="sum", help="default: sum")
    _options.add_law(parser)
    _options.add_workers(parser)


def run(args: Namespace) -> None:
    experiment = _experiment(args)
    check_outputs(args)
    samples = args.samples if len(args.samples) > 1 else args.samples[0]
    with client_of(args.scheduler) as client:
        point = gt_cmp.cmp_critical_point(
            experiment,
            args.sizes,
            samples,
            directory=args.directory,
            **_options.running(args, client),
        )
    note(f"{point.table['samples'].sum()} samples, seed {point.seed}")
    report = str(point).replace(point.reason, describe(point.reason, args))
    show(
        [*report.split("\n"), *_exponents(point, experiment.cmp_parameters)],
        aside=args.output == "-",
    )
    if args.output is not None:
        write_table(args.output, point)
    if args.plot is not None:
        with gt_cmp.plot.to_file(args.plot, (10.4, 3.9)) as ax:
            gt_cmp.plot.plot_critical_point(point, ax=ax)


def _exponents(point: "gt_cmp.CriticalPoint", given: dict[str, Any]) -> list[str]:
    if math.isnan(point.window_exponent):
        return []
    dimension = min(given.get("dimension", _MEAN_FIELD), _MEAN_FIELD)
    exponents = point.exponents(dimension)

    def listed(*names: str) -> str:
        return ", ".join(f"{name} = {exponents[name]}" for name in names)

    if given["model"] == "power-law":  # It has no dimension, and these two need none.
        return [f"Critical exponents, by hyperscaling: {listed('beta', 'gamma')}"]
    assumed = "" if dimension == given.get("dimension") else ", as in mean-field theory"
    return [
        f"Critical exponents for d = {dimension}{assumed}: {listed('nu', 'd_f')}",
        f"By hyperscaling: {listed('beta', 'gamma', 'beta/nu', 'gamma/nu')}",
    ]


@dataclass(frozen=True)
class _Experiment:
    cmp_parameters: dict[str, Any]
    cmp_memory: float

    def __call__(self, size: int, rng: Any) -> "gt_cmp.Hierarchy":
        given = self.cmp_parameters
        g = _graph(size, rng, given)
        options = {name: given[name] for name in ("law", "grid", "combine")}
        if given["mass"] == "unit":
            options["mass"] = g.new_vp("double", val=1)
        if given["k_a"] is None:
            return gt_cmp.cmp_hierarchy(g, **options)
        return gt_cmp.cmp_random_hierarchy(g, given["k_a"], rng=rng, **options)


def _graph(n: int, rng: Any, given: dict[str, Any]) -> Any:
    import numpy as np
    from graph_tool import Graph, generation

    if given["model"] == "power-law":
        return gt_cmp.uncorrelated_configuration_model(n, given["gamma"], given["k_min"], rng=rng)
    if given["model"] == "lattice":
        return generation.lattice([n] * given["dimension"], periodic=True)
    pairs = n * (n - 1) // 2
    chosen = rng.choice(pairs, rng.binomial(pairs, given["mean_degree"] / (n - 1)), replace=False)
    # The pairs are numbered by their distance around a ring, and then by their first vertex.
    gap, first = np.divmod(chosen, n)
    g = Graph(directed=False)
    g.add_vertex(n)
    g.add_edge_list(np.column_stack([first, (first + gap + 1) % n]))
    return g


def _experiment(args: Namespace) -> _Experiment:
    given = {"model": args.model}
    for model, defaults in _MODELS.items():
        for name, default in defaults.items():
            value = vars(args)[name]
            if model == args.model:
                given[name] = default if value is None else value
                if given[name] is None:
                    raise OptionError(name, value, f"is needed for the model {model}")
            elif value is not None:
                raise OptionError(name, value, f"is for the model {model}, not {args.model}")
    control = args.vary or ("k_a" if args.model == "power-law" else "phi")
    if control == "k_a" and args.k_a is not None:
        reason = Message("cannot be fixed while it varies; add ", ("vary", "phi"))
        raise OptionError("k_a", args.k_a, reason)
    given["k_a"] = None if control == "k_a" else args.k_a or 1.0
    given |= {"law": law_of(args), "mass": args.mass, "combine": args.combine}
    given["grid"] = args.grid and _grid(args.grid, control)
    return _Experiment(given, max(_checked_memory(size, given) for size in args.sizes))


def _grid(words: list[str], control: str) -> list[float]:
    """Its steps are even for phi and its ratios for k_a, so it is read once that is known."""
    read = Namespace()
    try:
        _values.Grid([], control)(ArgumentParser(), read, words)
    except ArgumentError as error:
        raise OptionError("grid", words, error.message) from None
    return vars(read)[control]


def _checked_memory(size: int, given: dict[str, Any]) -> float:
    """Refuse a size that the model cannot have, or estimate the bytes of one sample."""
    n, least = size, 3
    if given["model"] == "power-law":
        try:
            gt_cmp.generators.degree_grid(size, given["gamma"], given["k_min"])
        except OptionError as error:
            if error.option != "n":
                raise
            raise OptionError("sizes", size, Message(f"holds n = {size}: ", *error.args)) from None
        degree = 3 * given["k_min"]
    elif given["model"] == "lattice":
        n, degree = size ** min(given["dimension"], 64), 2 * given["dimension"]
    else:
        degree = given["mean_degree"]
        least = degree + 1
    if size < least:
        raise OptionError("sizes", size, f"must be at least {least:g} here, but holds {size}")
    if n > _MOST_VERTICES:
        raise OptionError(
            "sizes", size, f"holds {size}, which gives over {_MOST_VERTICES} vertices"
        )
    return n * (_BYTES_A_VERTEX + _BYTES_AN_END * degree)
