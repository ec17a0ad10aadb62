"""``gt-cmp ensemble``."""

from argparse import ArgumentParser, Namespace

import gt_cmp

from .. import _options, _values
from .._dask import client_of
from .._inputs import law_of
from .._messages import counted, note
from .._outputs import check_outputs, write_curves

SUMMARY = "average the curves of random power-law networks, as CSV"
USAGE = "--n N --gamma GAMMA --samples COUNT [options]"
EXAMPLES = (
    "--n 1e4 --gamma 4 --alpha 5 --samples 4 --seed 1 --plot curve.png",
    "--n 1e4 --gamma 3.7 --delta 1 --samples 4 --directory run -o curve.csv",
)


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--n", type=_values.count, required=True, help="vertices in each network")
    parser.add_argument(
        "--samples", type=_values.count, required=True, metavar="COUNT", help="how many networks"
    )
    _options.add_degrees(parser)
    _options.add_k_a(parser, "thresholds", " (default: across the degrees)")
    parser.add_argument("--seed", type=_values.seed, help="default: the stored one, or a new one")
    parser.add_argument("--directory", metavar="DIR", help="keep the samples here, and resume")
    _options.add_curve_outputs(parser)
    _options.add_law(parser)
    _options.add_workers(parser)


def run(args: Namespace) -> None:
    k_a = args.k_a or gt_cmp.generators.degree_grid(args.n, args.gamma, args.k_min)
    experiment = gt_cmp.PowerLawExperiment(args.n, args.gamma, law_of(args), k_a, args.k_min)
    check_outputs(args)
    with client_of(args.scheduler) as client:
        ensemble = gt_cmp.cmp_ensemble(
            experiment, args.samples, directory=args.directory, **_options.running(args, client)
        )
    note(f"{counted(len(ensemble), 'sample')}, seed {ensemble.seed}")
    write_curves(args, ensemble)
