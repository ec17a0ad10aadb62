"""The coordinates of the vertices, from the forms in which data holds them."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._engine.arguments import check_map, vertex_numbers, vertex_values
from .._engine.by_name import in_order, vertex_name
from .._engine.by_property import find_property
from .._engine.network import Network
from .._support.compat import Graph, PropertyMap
from .._support.numbers import Array
from .._support.output import counted
from .._support.warn import warn
from ..errors import OptionError
from ..readers.tables._values import MISSING, POINT, point_entry

LIMITS = (360, 90)  # Of degrees. Longitudes may also run from 0 to 360.
_LONGITUDE = {"lon", "lng", "long", "longitude"}
_LATITUDE = {"lat", "latitude"}
_EAST = {"x", "east", "easting"}
_NORTH = {"y", "north", "northing"}
_FILLERS = {"coord", "coordinate", "pos", "point", "graphics"}


class Coordinates(NamedTuple):
    xy: Array  # a row for each visible vertex, of NaN if it lies nowhere
    labels: tuple[str, str]
    in_degrees: bool


def read_coordinates(
    network: Network, x: Any, y: Any, degrees: bool | None, options: Sequence[str] = "xy"
) -> Coordinates:
    """Check `x` and `y`, which errors call `options`. Without `degrees`, their names decide."""
    if not isinstance(degrees, bool | np.bool_ | None):
        raise TypeError(f"degrees must be True, False or None, but is {degrees!r}")
    xy = np.column_stack([_coordinate(network, options[i], v, i) for i, v in enumerate((x, y))])
    labels = _label(network, x), _label(network, y)
    declared = called_degrees(options[0], labels) or _has_crs_of_degrees(network.graph)
    if degrees is None:
        degrees = declared and not (abs(xy) > LIMITS).any()
    in_degrees = bool(degrees)
    xy = checked(xy, in_degrees, lambda v, cause: ValueError(cause.format(vertex_name(network, v))))
    if np.isnan(xy).all():
        raise ValueError("the coordinates must give some vertex a place, but none has both")
    return Coordinates(xy, ("longitude", "latitude") if in_degrees else labels, in_degrees)


def _has_crs_of_degrees(g: Graph) -> bool:
    """OSMnx and `add_places` note the system of reference in a graph property."""
    return "crs" in g.gp and str(g.gp["crs"]).lower().endswith("epsg:4326")


def warn_of_gaps(network: Network, missing: Array, in_degrees: bool, consequence: str) -> None:
    """Say which vertices lie nowhere."""
    if not missing.any():
        return
    lack = "no coordinates or with 0 for both" if in_degrees else "no coordinates"
    example = vertex_name(network, int(missing.argmax()))
    warn(f"{consequence} {counted(missing.sum(), 'vertex')} with {lack}, such as {example}")


def as_pair(position: Any) -> tuple[Any, Any]:
    if not isinstance(position, tuple | list) or len(position) != 2:
        raise TypeError(f"position must be a pair such as ('lon', 'lat'), but is {position!r}")
    return position[0], position[1]


def checked(xy: Array, degrees: bool, fault: Callable[[int, str], ValueError]) -> Array:
    """The coordinates, with NaN in a row that lies nowhere. `fault` puts a row's name for "{}"."""
    is_wrong = abs(xy) > LIMITS if degrees else np.isinf(xy)
    for row in np.flatnonzero(is_wrong.any(axis=1)):
        found = f"{{}} lies at {xy[row, 0]:.8g}, {xy[row, 1]:.8g}"
        if not degrees:
            raise fault(row, f"the coordinates must be finite, but {found}")
        way_out = "are they swapped?" if all(abs(xy[row, ::-1]) <= LIMITS) else "convert them first"
        raise fault(row, f"the coordinates must be longitude and latitude, but {found}; {way_out}")
    unknown = np.isnan(xy).any(axis=1)
    if degrees:  # 0° by 0° lies in the open sea, and many files hold it for an unknown place.
        unknown |= (xy == 0).all(axis=1)
    return np.where(unknown[:, None], np.nan, xy)


def called_degrees(option: str, labels: Sequence[str]) -> bool:
    """Whether these are the names of longitude and latitude. The other order is refused."""
    east, north = map(_words, labels)
    if east & _LATITUDE and north & _LONGITUDE:
        reason = f"runs from west to east, but is {labels[0]!r}; give {labels[1]!r} first"
        raise OptionError(option, labels[0], reason)
    return bool(east & _LONGITUDE and north & _LATITUDE)


def usual_pair(names: Iterable[str], texts: Mapping[str, Iterable[str]]) -> tuple[str, str] | None:
    """The usual names of coordinates, if there is one such pair among the `names`.

    Those are names like stop_lon and stop_lat, or else like x_coord and y_coord. Failing that, it
    is twice the name of any of the `texts` that holds points.
    """
    words = {name: _words(name) for name in names}
    bare = {name: own for name, own in words.items() if len(own - _FILLERS) == 1}
    pairs = _pairs(words, _LONGITUDE, _LATITUDE) or _pairs(bare, _EAST, _NORTH)
    if len(pairs) == 1:
        return pairs[0]
    for name, cells in texts.items():
        if any(map(POINT.match, cells)):
            return name, name
    return None


def _pairs(words: dict[str, set[str]], east: set[str], north: set[str]) -> list[tuple[str, str]]:
    """The names that differ only in a word for east and one for north."""
    eastern = [name for name in words if words[name] & east]
    northern = [name for name in words if words[name] & north]
    return [(x, y) for x in eastern for y in northern if words[x] - east == words[y] - north]


def _words(label: str) -> set[str]:
    return set(re.findall("[a-z]+", label.lower()))


def _coordinate(network: Network, axis: str, values: Any, entry: int) -> Array:
    """One float for each visible vertex, or NaN. Of vectors, it is their `entry`."""
    g = network.graph
    if isinstance(values, str):
        values = g.vp[find_property(g, axis, values)]

    if isinstance(values, PropertyMap):
        check_map(axis, values, g, "v")
        values = _entries(g.own_property(values), entry)
    else:
        values = in_order(axis, values, network)

    if isinstance(values, np.ma.MaskedArray):
        values = values.tolist()  # with None for what is masked
    if not isinstance(values, PropertyMap):
        cells = np.asarray(values, object)
        if cells.ndim == 1:
            # Positions, so that the values of hidden vertices are never read.
            chosen = vertex_values(axis, np.arange(len(cells)), network)
            values = list(_numbers(network, axis, cells[chosen]))
    numbers = vertex_numbers(axis, values, network).astype(float)
    if np.isinf(numbers).any():
        vertex = vertex_name(network, int(np.isinf(numbers).argmax()))
        raise ValueError(f"{axis} must be finite, or NaN where it is missing, but {vertex} has inf")
    return numbers


def _entries(values: PropertyMap, entry: int) -> PropertyMap | list[Any]:
    """One `entry` of each vector or point. A map of numbers stays as it is."""
    if values.value_type().startswith("vector"):
        return [vector[entry] if entry < len(vector) else None for vector in values]
    if values.value_type().startswith(("string", "python")):
        return [point_entry(str(value), entry) for value in values]
    return values


def _numbers(network: Network, axis: str, cells: Array) -> Iterable[float]:
    for place, cell in enumerate(cells):
        try:
            yield float(cell)
        except (TypeError, ValueError):
            if str(cell).strip().lower() not in {*MISSING, "<na>"}:
                vertex = vertex_name(network, place)
                raise ValueError(f"{axis} must hold numbers, but {vertex} has {cell!r}") from None
            yield math.nan


def _label(network: Network, values: Any) -> str:
    """What the data calls a coordinate: the name of its property, or of its pandas Series."""
    if isinstance(values, PropertyMap):
        # A view has maps of its own, which share their values with those of its graph.
        graphs = network.graph, values.get_graph()
        return next((key for g in graphs for key, own in g.vp.items() if own is values), "")
    name = values if isinstance(values, str) else getattr(values, "name", None)
    return name if isinstance(name, str) else ""
