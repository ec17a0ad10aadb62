"""The law, the network and the model that the options name."""

import os
from argparse import Namespace
from difflib import get_close_matches
from functools import partial
from inspect import signature
from typing import Any

import gt_cmp
from gt_cmp import Message, OptionError

from ._messages import counted, note, vertex_text
from ._outputs import format_of

_GAPS_NAMED = 12


def law_of(args: Namespace) -> "gt_cmp.Algebraic | gt_cmp.Logarithmic | gt_cmp.Constant":
    if args.delta is not None:
        return gt_cmp.Logarithmic(args.delta, args.scale)
    if args.reach is not None:
        return gt_cmp.Constant(args.reach * args.scale)
    return gt_cmp.Algebraic(args.alpha or 1, args.scale)


def load(args: Namespace) -> tuple[Any, dict[str, Any]]:
    """The graph, and the keyword arguments that clusters and sweeps share."""
    model = {"law": law_of(args), "combine": args.combine}
    _check_places(args)
    args.renamed = {"key": "nodes_key"}  # For `describe`. Later on, a key is that of the places.
    g = _graph(args)
    args.renamed = {}
    if g.num_vertices() == 0:
        raise ValueError(f"{args.network} holds no vertex")
    args.loaded = _counts(g)  # For `describe`, should the memory run out.
    if args.places is not None:
        junctions, g = g.num_vertices(), _with_places(args, g)
        if args.weights is None and args.position is not None and g.num_vertices() > junctions:
            # Count steps, but none from a place to its junction.
            edges = g.get_edges([g.edge_index])
            model["weights"] = g.new_ep("double")
            model["weights"].a[edges[:, 2]] = edges[:, :2].max(axis=1) < junctions
            note("each edge of the network has the length 1; for other lengths, add --weights")
        if args.mass is None:
            note("the masses are the degrees; for a column of --places, add --mass")
    if args.weights is not None:
        model["weights"] = g.ep["weight"]
    if args.mass is not None:
        _fill_gaps(g, args.mass)
    return g, model | gt_cmp.from_properties(g, mass=args.mass, active=args.active)


def size_of(g: Any) -> str:
    """The size of the network, and for a table of edges which columns were the ends."""
    columns = gt_cmp.readers.end_columns(g).items()
    ends = " and ".join(f"{number} ({name})" if name else str(number) for number, name in columns)
    return _counts(g) + (ends and f", with the ends in columns {ends}")


def heading(args: Namespace, g: Any, *model: str) -> list[str]:
    """The first lines of a summary. The options that all commands share follow `model`."""
    words = [*model, f"mass = {args.mass or 'degree'}"]
    if args.combine == "product":
        words.append("combine = product")
    words += [f"{key} = {vars(args)[key]}" for key in ("active", "weights") if vars(args)[key]]
    name = "standard input" if args.network == "-" else args.network
    return [f"network  {name}: {size_of(g)}", f"model    {', '.join(words)}"]


def _fill_gaps(g: Any, mass: str) -> None:
    """Give a vertex without a mass the mass 0, with which it takes no part."""
    keys = [mass] if mass in g.vp else [key for key in g.vp if key.casefold() == mass.casefold()]
    if not keys or (values := g.vp[keys[0]].a) is None:
        return
    (gaps,) = (values != values).nonzero()
    if len(gaps) in (0, len(values)):  # If no vertex has one, the library says so.
        return
    values[gaps] = 0
    names = [vertex_text(g, v) for v in gaps[:_GAPS_NAMED]]
    if len(gaps) > _GAPS_NAMED:
        names.append("...")
    vertices = counted(len(gaps), "vertex", "vertices")
    note(f"gave the mass 0 to {vertices} with no value in {keys[0]!r}: {', '.join(names)}")


def _check_places(args: Namespace) -> None:
    for option, needed in ("key", "places"), ("degrees", "position"):
        if (value := vars(args)[option]) is not None and vars(args)[needed] is None:
            reason = Message("is for ", (needed,), ", which is missing")
            if option == "key" and args.nodes is not None:
                reason += "; the ids of --nodes are named with --nodes-key"
            raise OptionError(option, value, reason)
    used = args.places or getattr(args, "draw", None) or format_of(args.output) == "geojson"
    if args.position is not None and not used:
        use = "draw" if "draw" in args else "places"
        reason = Message("places the vertices for ", (use,), ", which is missing")
        if use == "draw":
            reason += "; it also serves --places and a .geojson file"
        raise OptionError("position", args.position, reason)


def _with_places(args: Namespace, g: Any) -> Any:
    options = {name: vars(args)[name] for name in ("key", "decimal", "encoding")}
    add = partial(gt_cmp.add_places, g, args.places, **options)
    try:
        return add(position=args.position, degrees=args.degrees)
    except OptionError as error:
        if "position" not in error.args[0].advice or not os.path.isfile(args.places):
            raise
    return add()  # The table has no coordinates: they are for a map.


def _counts(g: Any) -> str:
    return f"{counted(g.num_vertices(), 'vertex', 'vertices')}, {counted(g.num_edges(), 'edge')}"


def _graph(args: Namespace) -> Any:
    read_network = gt_cmp.read_network  # Without graph-tool, this says how to get it.
    network, shared = args.network, {"weights": args.weights, "simplify": args.simplify}
    about_files = signature(read_network).parameters.keys() - {"path", *shared}
    given = vars(args) | {"key": args.nodes_key}
    of_file = {name: given[name] for name in about_files if given[name] is not None}
    if network == "-" or (os.path.exists(network) and not os.path.isdir(network)):
        return read_network(network, **shared, **of_file)
    from graph_tool import collection

    if network in collection.descriptions:
        # The library's messages begin with `label`, for which `describe` puts the network's name.
        if of_file:  # Such as a table of vertices, which only a file can be joined to.
            args.label = collection.get_data_path(network)
            return read_network(args.label, **shared, **of_file)
        args.label = "the graph"
        return gt_cmp.to_graph(collection.data[network], **shared)
    close = get_close_matches(network, list(collection.descriptions), 1, 0.7)
    raise ValueError(
        f"{network} is neither a file nor a network of graph_tool.collection"
        + (f"; did you mean {close[0]}?" if close else "")
    )
