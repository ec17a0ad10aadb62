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
from .._support.compat import PropertyMap
from .._support.numbers import Array
from .._support.output import counted
from .._support.warn import warn
from ..errors import OptionError
from ..readers.tables._values import MISSING, POINT, point_entry

LIMITS = (360, 90)  # Of degrees. Longitudes may also run from 0 to 360.
_LONGITUDE = {"lon", "lng", "long", "longitude"}
_LATITUDE = {"lat", "latitude"}
_EAST, _NORTH = {"x", "east", "easting"}, {"y", "north", "northing"}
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
    crs = str(network.graph.gp["crs"]) if "crs" in network.graph.gp else ""
    declared = called_degrees(options[0], labels) or crs.lower().endswith("epsg:4326")
    in_degrees = bool(declared and not (abs(xy) > LIMITS).any() if degrees is None else degrees)
    xy = checked(xy, in_degrees, lambda v, cause: ValueError(cause.format(vertex_name(network, v))))
    if np.isnan(xy).all():
        raise ValueError("the coordinates must give some vertex a place, but none has both")
    return Coordinates(xy, ("longitude", "latitude") if in_degrees else labels, in_degrees)


def warn_of_gaps(network: Network, missing: Array, in_degrees: bool, consequence: str) -> None:
    """Say which vertices lie nowhere."""
    if missing.any():
        warn(
            f"{consequence} {counted(missing.sum(), 'vertex')} with no coordinates"
            + " or with 0 for both" * in_degrees
            + f", such as {vertex_name(network, int(missing.argmax()))}"
        )


def as_pair(position: Any) -> tuple[Any, Any]:
    if not isinstance(position, tuple | list) or len(position) != 2:
        raise TypeError(f"position must be a pair such as ('lon', 'lat'), but is {position!r}")
    return position[0], position[1]


def checked(xy: Array, degrees: bool, fault: Callable[[int, str], ValueError]) -> Array:
    """The coordinates, with NaN in a row that lies nowhere. `fault` puts a row's name for "{}"."""
    for row in np.flatnonzero((abs(xy) > LIMITS if degrees else np.isinf(xy)).any(axis=1)):
        wanted = "longitude and latitude" if degrees else "finite"
        way_out = "are they swapped?" if all(abs(xy[row, ::-1]) <= LIMITS) else "convert them first"
        found = f"{{}} lies at {xy[row, 0]:.8g}, {xy[row, 1]:.8g}" + f"; {way_out}" * degrees
        raise fault(row, f"the coordinates must be {wanted}, but {found}")
    # 0° by 0° lies in the open sea, and is what many files hold for a place that is not known.
    unknown = np.isnan(xy).any(axis=1) | (degrees & (xy == 0).all(axis=1))
    return np.where(unknown[:, None], np.nan, xy)


def called_degrees(option: str, labels: Sequence[str]) -> bool:
    """Whether these are the names of longitude and latitude. The other order is refused."""
    east, north = map(_words, labels)
    if east & _LATITUDE and north & _LONGITUDE:
        reason = f"runs from west to east, but is {labels[0]!r}; give {labels[1]!r} first"
        raise OptionError(option, labels[0], reason)
    return bool(east & _LONGITUDE and north & _LATITUDE)


def usual_pair(names: Iterable[str], texts: Mapping[str, Iterable[str]]) -> Any:
    """The only names like stop_lon and stop_lat, or x_coord and y_coord, or twice one of points."""
    words = {name: _words(name) for name in names}
    plain = {name: own for name, own in words.items() if len(own - _FILLERS) == 1}
    for among, east, north in (words, _LONGITUDE, _LATITUDE), (plain, _EAST, _NORTH):
        pairs = [
            (x, y)
            for x in among
            if words[x] & east
            for y in among
            if words[y] & north and words[x] - east == words[y] - north
        ]
        if pairs:
            break
    points = ((name, name) for name, cells in texts.items() if any(map(POINT.match, cells)))
    return pairs[0] if len(pairs) == 1 else next(points, None)


def _words(label: str) -> set[str]:
    return set(re.findall("[a-z]+", label.lower()))


def _coordinate(network: Network, axis: str, values: Any, entry: int) -> Array:
    """One float for each visible vertex, or NaN. Of vectors, it is their `entry`."""
    g = network.graph
    if isinstance(values, str):
        values = g.vp[find_property(g, axis, values)]

    if isinstance(values, PropertyMap):
        check_map(axis, values, g, "v")
        if values.value_type().startswith("vector"):
            values = [v[entry] if entry < len(v) else None for v in g.own_property(values)]
        elif values.value_type().startswith(("string", "python")):
            values = [point_entry(str(v), entry) for v in g.own_property(values)]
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
