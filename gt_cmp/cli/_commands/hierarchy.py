"""``gt-cmp hierarchy``."""

from argparse import ArgumentParser, Namespace

import gt_cmp

from .. import _options, _values
from .._inputs import heading, load
from .._messages import show
from .._outputs import check_outputs, write_table

SUMMARY = "find the clusters of a network at every k_a, and how they merge"
USAGE = "NETWORK [--alpha A | --delta D | --reach R] [options]"
EXAMPLES = (
    "power --alpha 0.5",
    "dolphins -o coreness.csv --plot branches.png",
    "power --grid 2:20:30",
)


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write each vertex's coreness, the highest k_a at which it lies in the largest "
        "cluster, to a .csv by vertex name (- for standard output)",
    )
    parser.add_argument(
        "--plot", metavar="PICTURE", help="plot what the summary says: .png, .pdf or .svg"
    )
    parser.add_argument(
        "--count",
        type=_values.count,
        default=10,
        help="the most merges and core vertices to print, and branches to plot (default: 10)",
    )
    parser.add_argument(
        "--grid",
        "--k-a",
        nargs="+",
        action=_values.Grid,
        metavar="K",
        help="use only these values of k_a: numbers, or LOW:HIGH:COUNT for a logarithmic "
        "grid (default: every value, exactly)",
    )
    _options.add_law(parser)
    _options.add_network(parser)


def run(args: Namespace) -> None:
    from .._findings import summarise  # It imports numpy, which --help does without.

    check_outputs(args)
    g, model = load(args)
    hierarchy = gt_cmp.cmp_hierarchy(g, grid=args.grid, **model)
    coreness = hierarchy.coreness()
    lines, headline = summarise(hierarchy, coreness.a, args.count)
    show([*heading(args, g, repr(model["law"])), *lines], aside=args.output == "-")
    if args.output is not None:
        who = {"name": list(g.vp["name"])} if "name" in g.vp else {"vertex": g.get_vertices()}
        write_table(args.output, gt_cmp.Table(**who, coreness=coreness.a))
    if args.plot is not None:
        rows = sum(branch.sizes[-1] > 1 for branch in hierarchy.branches(args.count))
        with gt_cmp.plot.to_file(args.plot, (6.4, min(max(3.9, 2.9 + 0.22 * rows), 100))) as ax:
            gt_cmp.plot.plot_hierarchy(hierarchy, args.count, ax=ax)
            ax.figure.suptitle(headline.title(), size="medium")
            if headline.k_a is not None:
                ax.axvline(headline.k_a, color="0.88", linewidth=6, zorder=0)
