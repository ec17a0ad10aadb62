"""``gt-cmp theory``."""

import math
from argparse import ArgumentParser, Namespace

import gt_cmp
from gt_cmp import Message, OptionError

from .. import _options, _values
from .._inputs import law_of
from .._messages import note, show
from .._outputs import check_outputs, write_table

SUMMARY = "print what the scaling theory predicts"
USAGE = "--gamma GAMMA [options]"
EXAMPLES = (
    "--gamma 4 --alpha 5 --n 1e7",
    "--gamma 4 --reach 2 --n 1e7",
    "--gamma 3.7 --delta 1 --k-a 3:300:20 -o theory.csv --plot theory.png",
)

_CONSTANTS = (
    "mean_degree", "kappa", "a", "b", "beta", "mu", "first_crossover_degree", "crossover_degree",
    "crossover_size", "degree_ordered_threshold",
)  # fmt: skip
_OF_SIZE = ("k_max", "s1_threshold", "s2_threshold", "finite_size_threshold")
# Up to this largest degree, the threshold for whole degrees takes a moment.
_MOST_DEGREES = 10**6


def add_options(parser: ArgumentParser) -> None:
    _options.add_degrees(parser)
    parser.add_argument("--n", type=_values.size, help="the network's size (default: infinite)")
    _options.add_k_a(parser, "tabulate the curves at these")
    _options.add_curve_outputs(parser, of_sweep=False)
    _options.add_law(parser, scaled=False)


def run(args: Namespace) -> None:
    import numpy as np

    theory = gt_cmp.theory.ScalingTheory(args.gamma, law_of(args), args.k_min)
    top = 100 * args.k_min if args.n is None else theory.k_max(args.n)
    if top < args.k_min:
        reason = Message(f"is too small: its largest degree, {top:.3g}, is below ", ("k_min",))
        raise OptionError("n", args.n, reason)
    k_a = args.k_a or np.geomspace(args.k_min, top, 41)
    if args.plot is not None and min(k_a) == max(k_a):
        raise OptionError("plot", args.plot, Message("needs two values of ", ("k_a",), " or more"))
    check_outputs(args)
    curves = theory.curves(k_a, args.n)

    _summarise(args, theory, curves)
    if args.output is not None:
        write_table(args.output, curves)
    if args.plot is not None:
        with gt_cmp.plot.to_file(args.plot) as ax:
            gt_cmp.plot.plot_theory(theory, k_a, n=args.n, ax=ax)


def _summarise(args: Namespace, theory: "gt_cmp.theory.ScalingTheory", curves: object) -> None:
    values = {name: getattr(theory, name) for name in _CONSTANTS}
    if args.n is not None:
        values |= {name: getattr(theory, name)(args.n) for name in _OF_SIZE}
        if args.reach is not None and theory.k_max(args.n) <= _MOST_DEGREES:
            values["discrete_threshold"] = theory.discrete_threshold(args.n)
    rows = {"law": repr(theory.law), "regime": theory.regime}
    rows |= {k: "does not exist" if math.isnan(v) else f"{v:.6g}" for k, v in values.items()}
    lines: list[object] = [f"{name:<26}{value}" for name, value in rows.items()]
    if args.k_a and args.output is None:
        lines += ["", curves]
    show(lines, aside=args.output == "-")
    if args.reach is None:
        note("degree_ordered_threshold is that of range 1, a lower bound on this law's")
    elif "discrete_threshold" not in values:
        whole = f"--n gives that of whole ones too, up to a k_max of {_MOST_DEGREES:,}"
        note(f"degree_ordered_threshold is for continuous degrees; {whole}")
