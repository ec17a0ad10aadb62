"""Turns the caller's graph and property maps into checked arrays for the engine."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._support.compat import Graph, PropertyMap
from .._support.lengths import remembered_lengths, warn_of_steps
from .._support.numbers import Array, real_number
from .._support.warn import warn
from ..errors import Message, OptionError
from ..laws import Law
from ..laws._user import check_law
from .by_name import SOME_VERTICES, in_order, vertex_name
from .by_property import leaving_out, length_map, means_degree, vertex_property, zeroing
from .network import MOST_VERTICES, Network
from .rounds import Model

Combine: TypeAlias = Literal["sum", "product"]
VertexValues: TypeAlias = PropertyMap | str | ArrayLike | Mapping[Any, Any] | None
Lengths: TypeAlias = PropertyMap | str | Literal[False] | None

_KINDS = {"v": "a vertex", "e": "an edge", "g": "a graph"}
_ALL_ZERO = "all are 0, as after a join or a reindex that matched no name" + SOME_VERTICES
_CONVERTIBLE = {
    "networkx": "a NetworkX graph",
    "igraph": "an igraph graph",
    "scipy": "a SciPy matrix",
    "pandas": "a pandas object",
}


def read_model(
    g: Graph,
    law: Law,
    mass: VertexValues,
    active: VertexValues,
    weights: Lengths,
    combine: Combine,
) -> Model:
    """Check the arguments that all the public functions share."""
    check_graph(g)
    check_law(law)
    if not isinstance(combine, str) or combine not in ("sum", "product"):
        raise OptionError("combine", combine, f"must be 'sum' or 'product', but is {combine!r}")
    if weights is None and (unused := remembered_lengths(g)):
        warn_of_steps(unused)
    network = _network(g, length_map(g, weights))
    masses = _masses(network, mass, summed=combine == "sum")
    if masses.size and not masses.any():
        cause = _ALL_ZERO if len(network.ends) else "the graph has no edges"
        warn(f"no vertex has any mass: {cause}")
    return Model(network, law, masses, _flags(network, active), multiply=combine == "product")


def check_graph(g: object) -> None:
    if not isinstance(g, Graph):
        packages = {kind.__module__.partition(".")[0] for kind in type(g).__mro__}
        if kind := next((_CONVERTIBLE[name] for name in _CONVERTIBLE if name in packages), None):
            raise TypeError(
                f"g must be a graph_tool.Graph, but is {kind}; convert it with gt_cmp.to_graph(g)"
            )
        raise TypeError(f"g must be a graph_tool.Graph, but is of type {type(g).__name__}")
    if (count := g.num_vertices(ignore_filter=True)) > MOST_VERTICES:
        raise ValueError(f"g must have at most {MOST_VERTICES} vertices, but has {count}")


def copy_weights(g: Graph, weights: Lengths) -> PropertyMap | None:
    """A new map of `g` with the same lengths."""
    # The array of a map does not keep it alive, so `lengths` must.
    if (lengths := length_map(g, weights)) is None:
        return None
    copy = g.new_edge_property("double")
    copy.a[:] = _map_values("weights", lengths, g, "e")
    return copy


def _network(g: Graph, weights: PropertyMap | None) -> Network:
    if weights is None:
        return Network.of(g)
    network = Network.of(g, _map_values("weights", weights, g, "e"))
    lengths = network.lengths
    assert lengths is not None
    if (bad := np.flatnonzero(~((lengths >= 0) & (lengths < np.inf)))).size:
        tail, head = network.vertices[[network.tails[bad[0]], network.heads[bad[0]]]]
        raise _fault(
            "weights",
            f"be finite and non-negative, but edge ({tail}, {head}) has {lengths[bad[0]]:g}",
        )
    _check_sum("weights", lengths)
    return network


def _masses(network: Network, mass: VertexValues, summed: bool) -> Array:
    if means_degree(network.graph, mass):
        return network.degrees().astype(float)
    masses = vertex_numbers("mass", mass, network).astype(float)
    if (bad := np.flatnonzero(~((masses >= 0) & (masses < np.inf)))).size:
        found = f"{vertex_name(network, bad[0])} has {masses[bad[0]]:g}"
        if np.isnan(masses[bad[0]]):
            found += _filling_gaps(mass) + SOME_VERTICES
        raise _fault("mass", f"be finite and non-negative, but {found}")
    if summed:
        _check_sum("mass", masses)
    return masses


def _filling_gaps(mass: VertexValues) -> str:
    """The advice for a NaN, as a line that works on masses of this kind."""
    if isinstance(mass, PropertyMap):
        return leaving_out(zeroing("mass.a"))
    if isinstance(mass, np.ndarray) or hasattr(mass, "iloc"):
        return leaving_out(zeroing("mass"))
    if isinstance(mass, Mapping):
        return leaving_out("mass = {name: m if m >= 0 else 0 for name, m in mass.items()}")
    return leaving_out("mass = [m if m and m >= 0 else 0 for m in mass]")  # polars has None.


def read_priority(network: Network, priority: VertexValues) -> Array:
    """The priorities in their own type, since floats would make ties of large integers."""
    values = vertex_numbers("priority", priority, network)
    if (bad := np.flatnonzero(~np.isfinite(values))).size:
        vertex = vertex_name(network, bad[0])
        raise _fault("priority", f"be finite, but {vertex} has {values[bad[0]]:g}")
    # graph-tool's arrays of degrees are unsigned, so -degree wraps round to huge numbers, while 0
    # stays 0 and would come last. Read as signed, they are the negative numbers that were meant.
    if values.dtype == np.uint64 and (np.negative(values) < 2**32).all():
        return values.astype(np.int64)
    return values


def vertex_numbers(name: str, values: VertexValues, network: Network) -> Array:
    """As `vertex_values`, but one number stands for all vertices."""
    if isinstance(values, Real) and not isinstance(values, bool):
        values = np.broadcast_to(real_number(name, values), network.size)
    return vertex_values(name, values, network)


def _flags(network: Network, active: VertexValues) -> Array:
    if active is None:
        return np.ones(network.size, bool)
    flags = vertex_values("active", active, network)
    if isinstance(active, PropertyMap):
        if active.value_type() != "bool":
            raise TypeError(f"active must have value type bool, but has {active.value_type()}")
    elif flags.size and flags.dtype.kind == "f":
        raise TypeError(f"active must hold booleans, but holds {flags.dtype}")
    elif (bad := np.flatnonzero((flags != 0) & (flags != 1))).size:
        vertex = vertex_name(network, bad[0])
        raise _fault(
            "active", f"hold one boolean for each vertex, but {vertex} has {flags[bad[0]]}"
        )
    return flags.astype(bool)


def _check_sum(name: str, values: Array) -> None:
    """Refuse values whose sums could overflow. The factor leaves room to add several such sums."""
    with np.errstate(over="ignore"):
        if np.isinf(4 * values.sum()):
            raise _fault(name, "have a sum that a float can hold; scale the values down")


def _fault(name: str, demand: str) -> ValueError:
    """The error for a fault in the data that an argument holds."""
    return ValueError(Message((name,), f" must {demand}"))


def vertex_values(name: str, values: VertexValues, network: Network) -> Array:
    """The values at the visible vertices, from any form that `mass` takes but a single number."""
    if isinstance(values, str):
        return vertex_property(network.graph, name, values)
    if isinstance(values, PropertyMap):
        return _map_values(name, values, network.graph, "v")[network.vertices]
    values = in_order(name, values, network)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must be a flat array, but: {error}") from None
    if array.ndim == 0 or array.dtype.kind not in "biuf":
        found = repr(values) if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(
            f"{name} must be a vertex property map or numbers, in an array or by vertex name, but "
            f"is {found}"
        )
    if array.shape == (network.size,):
        return array
    if array.shape == (network.graph.num_vertices(ignore_filter=True),):
        return array[network.vertices]
    raise ValueError(
        f"{name} must have one value for each of the {network.size} vertices, but has shape "
        f"{array.shape}"
    )


def _map_values(name: str, pmap: PropertyMap, g: Graph, key_type: str) -> Array:
    """The values of a numeric map, by vertex or edge index."""
    check_map(name, pmap, g, key_type)
    value_type = pmap.value_type()
    if value_type.startswith(("vector", "string", "python")):
        fault = f"{name} must have a numeric value type, but has {value_type}"
        if value_type == "string":
            fault += "; for values stored as text, pass the property's name"
        raise TypeError(fault)
    if not pmap.is_writable():  # The index maps, which have no array.
        return np.arange(
            g.num_vertices(ignore_filter=True) if key_type == "v" else g.edge_index_range
        )
    return np.asarray(g.own_property(pmap).a)


def check_map(name: str, pmap: object, g: Graph, key_type: str) -> None:
    wanted = f"{name} must be {_KINDS[key_type]} property map"
    if not isinstance(pmap, PropertyMap):
        example = "or the name of one" if key_type == "e" else "such as g.new_vp(...)"
        raise TypeError(f"{wanted}, {example}, but is of type {type(pmap).__name__}")
    if pmap.key_type() != key_type:
        raise TypeError(f"{wanted}, but is {_KINDS[pmap.key_type()]} property map")
    owner = pmap.get_graph()
    if owner is None or owner.base is not g.base:
        raise ValueError(f"{wanted} of g, but belongs to another graph; see Graph.copy_property")
