"""From what a reader found to the graph that `read_network` promises."""

from typing import NamedTuple

import numpy as np

from .._support.compat import Graph, GraphView, PropertyMap
from .._support.graph_copies import visible_copy
from .._support.graphs import claim, free_name, new_map, text_map, undirected_graph
from .._support.lengths import remember_lengths
from .._support.names import add_captions, in_any_case, naming_keys
from .._support.numbers import Array, as_list
from ._edges import edge_lengths, select_edges
from ._network import Loaded, RawNetwork, Values
from ._options import Options, find_column
from ._vertices._columns import add_properties
from ._vertices._nodes import add_nodes, follow_nodes
from .containers._source import Source, listed
from .tables._headers import may_name_vertices
from .tables._values import Column, typed

_GRAPH_VALUE_TYPES = {bool: "bool", int: "int64_t", float: "double", str: "string"}


class _Built(NamedTuple):
    g: Graph
    ids: PropertyMap
    dropped_loops: int
    dropped_repeats: int


def build_graph(
    source: Source, found: RawNetwork | Loaded, options: Options, nodes: Source | None = None
) -> Graph:
    """The simple, undirected and named graph, joined with any table of `nodes`."""
    columns = None
    if isinstance(found, Loaded):
        g, ids, loops, repeats = _from_loaded(source, found, options)
    else:
        if nodes is not None and found.has_only_ids:
            columns = follow_nodes(nodes, found, options)
        g, ids, loops, repeats = _from_network(source, found, options)
    claim(g.gp, "dropped_loops", g.new_graph_property("int64_t", loops))
    claim(g.gp, "dropped_repeats", g.new_graph_property("int64_t", repeats))
    if options.weights is not None:
        remember_lengths(g, _name_of_lengths(g, options.weights))
    try:
        if columns is not None:
            add_properties(g, columns, np.arange(g.num_vertices()))
        elif nodes is not None:
            two_sided = isinstance(found, RawNetwork) and found.first_side is not None
            ids = add_nodes(nodes, g, ids, two_sided, options)
        _set_names(g, ids, are_from_file=found.ids is not None)
    except UnicodeDecodeError:
        raise source.fault("the names of its vertices are not valid UTF-8") from None
    return g


def _name_of_lengths(g: Graph, weights: str | int) -> str:
    """The user's own name for the lengths, if that property has the very numbers."""
    name = in_any_case(str(weights), g.ep)
    if name is not None and np.array_equal(g.ep[name].a, g.ep["weight"].a):
        return name
    return "weight"


def _from_network(source: Source, network: RawNetwork, options: Options) -> _Built:
    lengths = position = None
    if options.weights is not None:
        position, column = _column_of_lengths(source, network, options.weights)
        lengths = edge_lengths(source, column, network.ends, network.lines, options)
    keep, loops, repeats = select_edges(source, network.ends, lengths, options.simplify)

    g = undirected_graph(len(network.ids), [network.ends[keep]])
    names = _add_edge_columns(g, network, keep, options.decimal)
    _add_other_properties(g, network, options.decimal)
    if lengths is not None:
        claim(g.ep, "weight", new_map(g, "e", lengths[keep]), origin=names.get(position, ""))
    g._gt_cmp_end_columns = network.end_columns  # No property, which would be saved with it.
    return _Built(g, new_map(g, "v", network.ids), loops, repeats)


def _column_of_lengths(source: Source, network: RawNetwork, key: str | int) -> tuple[int, Values]:
    position = find_column(source, [name for name, _ in network.edge_columns], key, "weights")
    _, column = network.edge_columns[position]
    if column is None:
        cause = f"{key!r} is an end of the edges; columns are counted from 1"
        raise source.misfit("weights", key, cause)
    return position, column


def _add_edge_columns(
    g: Graph, network: RawNetwork, keep: Array, decimal: str | None
) -> dict[int | None, str]:
    """Make properties of the rows to `keep`, and return their names by the column's position."""
    names: dict[int | None, str] = {}
    for i, (name, column) in enumerate(network.edge_columns):
        # An empty column without a name is only the padding of a spreadsheet.
        is_empty = isinstance(column, Column) and column.values == [""]
        if column is None or (is_empty and name == f"column{i + 1}"):
            continue
        kept = column.take(keep) if isinstance(column, Column) else column[keep]
        names[i] = free_name(g.ep, name)
        g.ep[names[i]] = _typed_map(g, "e", kept, decimal)
    return names


def _add_other_properties(g: Graph, network: RawNetwork, decimal: str | None) -> None:
    """Those of the vertices and of the graph."""
    for name, values in network.vertex_columns:
        if isinstance(values, Column) and may_name_vertices(name):
            made = text_map(g, "v", values.values, values.codes)
        else:
            made = _typed_map(g, "v", values, decimal)
        g.vp[free_name(g.vp, name)] = made
    if network.first_side is not None:
        sides = np.arange(len(network.ids)) >= network.first_side
        g.vp[free_name(g.vp, "side")] = new_map(g, "v", sides.astype(np.int64))
    for name, value in network.graph_values:
        g.gp[free_name(g.gp, name)] = g.new_graph_property(_GRAPH_VALUE_TYPES[type(value)], value)


def _from_loaded(source: Source, loaded: Loaded, options: Options) -> _Built:
    g = loaded.g
    edges = g.get_edges([g.edge_index]).astype(np.int64).reshape(-1, 3)
    edges = edges[np.argsort(edges[:, 2])]
    ends, index = edges[:, :2], edges[:, 2]
    lengths = None
    if options.weights is not None:
        name = _property_of_lengths(source, g, str(options.weights))
        lengths = edge_lengths(source, _values(g, g.ep[name], index), ends, None, options)
        ours = g.new_edge_property("double")
        ours.a[index] = lengths
        claim(g.ep, "weight", ours, origin=name)
    kept, loops, repeats = select_edges(source, ends, lengths, options.simplify)
    keep = g.new_edge_property("bool")
    keep.a[index] = kept
    # The copy also leaves out what a filter hid when the file was saved.
    copy, ids = copy_with_ids(GraphView(g, efilt=keep, directed=False), loaded.ids)
    return _Built(copy, ids, loops, repeats)


def _property_of_lengths(source: Source, g: Graph, wanted: str) -> str:
    name = in_any_case(wanted, g.ep)
    if name is None:
        cause = f"{wanted!r} names no edge property; it has {listed(g.ep) or 'none'}"
        raise source.misfit("weights", wanted, cause)
    return name


def _values(g: Graph, values: PropertyMap, index: Array) -> Values:
    if values.a is not None:
        return np.asarray(values.a)[index]
    texts = {int(g.edge_index[edge]): str(values[edge]).strip() for edge in g.edges()}
    return Column.of(texts[i] for i in as_list(index))


def _typed_map(g: Graph, kind: str, values: Values, decimal: str | None) -> PropertyMap:
    """A map of a column, as numbers if it spells numbers."""
    if isinstance(values, Column):
        values = typed(values, decimal)
    if isinstance(values, Column):
        return text_map(g, kind, values.values, values.codes)
    return new_map(g, kind, values)


def copy_with_ids(g: Graph, ids: PropertyMap | None) -> tuple[Graph, PropertyMap]:
    """A copy of all that `g` shows, and its vertices' `ids`, or else their indices in `g`."""
    view = GraphView(g)
    carrier = free_name(view.vp, "ids")  # Only an internal map is copied.
    view.vp[carrier] = view.vertex_index.copy("int64_t") if ids is None else view.own_property(ids)
    copy = visible_copy(view)
    ids = copy.vp[carrier]
    del copy.vp[carrier]
    return copy, ids


def _set_names(g: Graph, ids: PropertyMap, are_from_file: bool) -> None:
    """Name the vertices by the file's names or labels if those tell them apart, or else by id."""
    key = next(naming_keys(g), None)
    if key is None:
        add_captions(g, ids)
    elif are_from_file:
        g.vp[free_name(g.vp, "id")] = ids
    names = ids if key is None else g.vp[key]
    if key != "name" or names.value_type() != "string":
        claim(g.vp, "name", names.copy("string"))
