"""The options that several subcommands share."""

import argparse
from argparse import ArgumentParser
from typing import Any

from . import _values

K_MIN = 3
COLUMNS = ("giant_fraction", "active_fraction", "second_fraction", "n_clusters", "susceptibility")
FORMATS = (
    "edgelist", "adjlist", "matrix", "mtx", "npz", "pajek", "gt", "graphml", "gml", "dot", "gexf",
    "json",
)  # fmt: skip


def add_k_a(parser: ArgumentParser, what: str, default: str = "") -> None:
    text = f"{what}: numbers, or LOW:HIGH:COUNT for a logarithmic grid{default}"
    parser.add_argument("--k-a", nargs="+", action=_values.Grid, metavar="K", help=text)


def add_curve_outputs(parser: ArgumentParser, of_sweep: bool = True) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write the curves to this CSV file")
    parser.add_argument("--plot", metavar="PICTURE", help="plot them: .png, .pdf or .svg")
    if of_sweep:
        parser.add_argument(
            "--plot-column",
            dest="column",
            type=lambda word: "giant_fraction" if word == "S" else word,
            choices=COLUMNS,
            metavar="NAME",
            help=f"what to plot: {COLUMNS[0]} (S, the default), {', '.join(COLUMNS[1:])}",
        )


def add_degrees(
    parser: ArgumentParser,
    text: str = "the degrees follow k^-GAMMA, with GAMMA above 2",
    required: bool = True,
) -> None:
    """Unless --gamma is `required`, --k-min is None if not given, so that it can be noticed."""
    parser.add_argument("--gamma", type=_values.positive, required=required, help=text)
    parser.add_argument(
        "--k-min",
        type=_values.count,
        default=K_MIN if required else None,
        metavar="K",
        help=f"the least degree, with --gamma (default: {K_MIN})",
    )


def add_law(parser: ArgumentParser, scaled: bool = True) -> None:
    """Unless `scaled`, the help leaves out --range-scale, which is there to be refused."""
    group = parser.add_argument_group(
        "a cluster's range, as a function of x = mass / k_a (default: --alpha 1)"
    )
    law = group.add_mutually_exclusive_group()
    law.add_argument("--alpha", type=_values.positive, metavar="A", help="x^A")
    law.add_argument("--delta", type=_values.positive, metavar="D", help="1 + D ln x")
    law.add_argument("--reach", type=_values.reach, metavar="R", help="R, whatever the mass")
    text = "multiply the range by this length, in the unit of the edges' lengths (default: 1)"
    group.add_argument(
        "--range-scale",
        "--scale",
        dest="scale",
        type=_values.positive,
        default=1.0,
        metavar="L",
        help=text if scaled else argparse.SUPPRESS,
    )


def add_workers(parser: ArgumentParser) -> None:
    where = parser.add_argument_group("where to run").add_mutually_exclusive_group()
    where.add_argument(
        "--workers",
        type=_values.count,
        metavar="COUNT",
        help="local processes (default: as many as fit)",
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler's address, or its scheduler file"
    )


def running(args: argparse.Namespace, client: object) -> dict[str, Any]:
    """The arguments that every function with samples takes."""
    return {"seed": args.seed, "workers": args.workers, "executor": client}


def add_network(parser: ArgumentParser) -> None:
    parser.add_argument(
        "network",
        metavar="NETWORK",
        help="a file, - for standard input, or a name in graph_tool.collection",
    )
    add = parser.add_argument_group("the model").add_argument
    add(
        "--mass",
        metavar="PROPERTY",
        help="the vertex property, or column of --nodes or --places, with the masses "
        "(default: degree)",
    )
    add("--active", metavar="PROPERTY", help="likewise, yes or no: whether a vertex may take part")
    add(
        "--weights",
        metavar="COLUMN",
        help="the column or edge property that holds the edges' lengths. They are not strengths: "
        "a larger weight puts two vertices further apart",
    )
    add(
        "--combine",
        choices=["sum", "product"],
        default="sum",
        help="how the masses of its vertices give a cluster's (default: sum)",
    )

    add = parser.add_argument_group("places and coordinates").add_argument
    add(
        "--places",
        metavar="FILE",
        help="a table of towns or the like: each is joined to the nearest junction by --position, "
        "or else found by its id. Other vertices get 0 in its columns",
    )
    add(
        "--key",
        metavar="COLUMN",
        help="its column with the ids, or with --position the names. A heading also settles which "
        "row is the header, and column1 says that there is none",
    )
    add(
        "--position",
        nargs=2,
        metavar=("X", "Y"),
        help="the vertex properties or columns with the coordinates: first east or longitude, then "
        "north or latitude",
    )
    text = "they are longitude and latitude (default: if their names say so)"
    add("--degrees", action="store_true", default=None, help=text)

    add = parser.add_argument_group(
        "reading the file (default: found from its content)"
    ).add_argument
    add("--nodes", metavar="FILE", help="a table of vertices to join by id; all of them are kept")
    add(
        "--nodes-key",
        metavar="COLUMN",
        help="its column with the ids. A heading also settles which row is the header, and column1 "
        "says that there is none",
    )
    add("--bipartite", action="store_true", default=None, help="keep the two columns' ids apart")
    add("--format", help=f"{', '.join(FORMATS[:-1])} or {FORMATS[-1]}")
    add(
        "--columns",
        nargs=2,
        metavar=("FROM", "TO"),
        help="the columns of an edge's ends, by name or counted from 1",
    )
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header")
    add("--delimiter", metavar="CHAR", help="one character, tab or space")
    add("--comments", metavar="CHARS", help="the characters that begin a comment line")
    add("--decimal", metavar="CHAR", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add(
        "--no-simplify",
        dest="simplify",
        action="store_false",
        help="keep loops and repeated edges",
    )
