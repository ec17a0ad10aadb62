"""``gt-cmp clusters``."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

import gt_cmp

from .. import _draw, _options, _values
from .._inputs import heading, load
from .._messages import counted, exact, note, printable, show, vertex_text
from .._outputs import check_outputs, format_of, write_table

SUMMARY = "find the clusters of a network at one k_a"
USAGE = "NETWORK --k-a K [--alpha A | --delta D | --reach R] [options]"
EXAMPLES = (
    "power --k-a 5 --alpha 0.5 -o clusters.csv",
    "dolphins --k-a 8 --draw dolphins.png",
    "lesmis --k-a 10 --explain Myriel Gavroche",
    "lesmis --k-a 10 -o clusters.graphml --portable",
)

_CLUSTERS_SHOWN = 5


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--k-a", type=_values.positive, required=True, metavar="K", help="the activation threshold"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write a .csv by vertex name (- for standard output), a .gt, .graphml, .gml or .dot "
        "graph with the maps label, mass and active, or the active vertices as .geojson points",
    )
    parser.add_argument(
        "--portable",
        action="store_true",
        help="write that graph for other tools, such as NetworkX and igraph: with standard types "
        "only, the cluster as cluster, and a caption as label",
    )
    parser.add_argument(
        "--explain",
        nargs=2,
        metavar=("U", "V"),
        help="show the chain of merges between two vertices, or why they are apart; each is a "
        "name, or an index if no vertex has that name",
    )
    _draw.add_options(parser)
    _options.add_law(parser)
    _options.add_network(parser)


def run(args: Namespace) -> None:
    check_outputs(args, "draw", takes_graphs=True)
    _draw.check_options(args)
    g, model = load(args)
    _draw.check_network(args, g)
    partition = gt_cmp.cmp_partition(g, args.k_a, merges=args.draw is not None, **model)
    show([*_summary(args, partition), *_explanation(args, partition)], aside=args.output == "-")
    if (format := format_of(args.output)) == "geojson":
        partition.save(args.output, position=args.position)
    elif format is not None:
        partition.save(args.output, portable=args.portable)
    elif args.output is not None:
        write_table(args.output, partition)
    if args.draw is not None:
        _draw.draw(args, partition)


def _summary(args: Namespace, partition: "gt_cmp.Partition") -> Sequence[object]:
    g, clusters = partition.graph, partition.clusters()
    active = clusters["size"].sum()
    lines = [
        *heading(args, g, f"k_a = {exact(args.k_a)}", repr(partition.law)),
        f"active   {counted(active, 'vertex', 'vertices')} "
        f"({100 * active / g.num_vertices():.3g}%) in {counted(len(clusters['size']), 'cluster')}",
        f"S        {partition.giant_fraction:.4g}",
    ]
    if not active:
        return lines
    largest = {key: values[:_CLUSTERS_SHOWN] for key, values in clusters.items()}
    table = {
        "cluster": largest["label"],
        "vertices": largest["size"],
        "mass": [f"{mass:.7g}" for mass in largest["mass"]],
        "range": largest["range"],
        "heaviest vertex": [vertex_text(g, _heaviest(partition, c)) for c in largest["label"]],
    }
    if (count := len(clusters["size"])) > _CLUSTERS_SHOWN:
        line = f"table    only the {_CLUSTERS_SHOWN} largest of {count} clusters"
        if args.output is None:
            line += "; for the cluster of every vertex, add -o FILE.csv"
        lines.append(line)
    return [*lines, "", gt_cmp.Table(table)]


def _explanation(args: Namespace, partition: "gt_cmp.Partition") -> Sequence[object]:
    if args.explain is None:
        return []
    table = partition.explain(*(_vertex(partition.graph, word) for word in args.explain))
    for end in ("u", "v"):
        table[end] = [printable(str(name)) for name in table[end]]
    return ["", table]


def _vertex(g: Any, word: str) -> str | int:
    if not word.isdecimal() or int(word) >= g.num_vertices() or word in iter(g.vp["name"]):
        return word
    note(
        f"no vertex has the name {word}, so it is taken as the index of {vertex_text(g, int(word))}"
    )
    return int(word)


def _heaviest(partition: "gt_cmp.Partition", label: int) -> int:
    """The index of a cluster's heaviest vertex, of which the table of clusters has the name."""
    (members,) = (partition.label.a == label).nonzero()
    return int(members[partition.mass.a[members].argmax()])
