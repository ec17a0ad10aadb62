"""``gt-cmp figures``."""

from argparse import ArgumentParser, Namespace

import gt_cmp

from .. import _options, _values
from .._dask import client_of
from .._messages import note, show

SUMMARY = "make the paper's figures, with their data; a second run resumes"
USAGE = "DIR [NAME ...] [options]"
EXAMPLES = ("out example phase-diagram",)

FIGURES = (
    "example", "crossover-algebraic", "crossover-logarithmic", "mu", "phase-diagram", "alpha-0.5",
    "alpha-5", "delta-0.3", "delta-1", "delta-20", "finite-size", "open-random", "open-masses",
    "open-product", "open-path", "open-square",
)  # fmt: skip


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR", help="the folder to fill")
    parser.add_argument(
        "names",
        nargs="*",
        default=[],
        type=lambda name: name.removesuffix(".png"),
        metavar="NAME",
        help=f"{', '.join(FIGURES)} (default: all)",
    )
    parser.add_argument(
        "--scale",
        choices=["quick", "paper"],
        default="quick",
        help="networks of up to 300,000 vertices (the default), or of up to 10^7 (10^6 for the "
        "open questions)",
    )
    parser.add_argument("--seed", type=_values.seed, default=1, help="default: 1")
    _options.add_workers(parser)


def run(args: Namespace) -> None:
    if args.directory in FIGURES and args.directory not in args.names:
        wanted = "these figures" if args.names else "that figure"
        note(
            f"taking {args.directory} for the folder to fill; for {wanted} alone, name a folder "
            f"first: gt-cmp figures out {' '.join([args.directory, *args.names])}"
        )
    names = None if args.names in ([], ["all"]) else args.names
    with client_of(args.scheduler) as client:
        options = _options.running(args, client)
        pictures = gt_cmp.make_figures(args.directory, names, scale=args.scale, **options)
    show(pictures)
