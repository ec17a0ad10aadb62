"""The active vertices as the points of a GeoJSON file, which RFC 7946 defines."""

import json
from typing import Any

import numpy as np

from .._engine.network import Network
from .._support.compat import Graph
from .._support.names import caption
from .._support.numbers import Array, as_list
from .._support.output import FilePath, atomic_path
from ._coordinates import as_pair, read_coordinates, warn_of_gaps


def write_points(path: FilePath, g: Graph, position: Any, columns: dict[str, Array]) -> None:
    """Write a feature a line. The `columns` are those of `Partition.to_dict`."""
    network = Network.of(g)
    active = columns["active"]
    xy = read_coordinates(network, *as_pair(position), True, ["position"] * 2).xy
    xy = np.where(abs(xy) > 180, xy - 360 * np.sign(xy), xy)  # Only a longitude can be beyond 180.
    warn_of_gaps(network, active & np.isnan(xy[:, 0]), True, "the file has no geometry for")
    rows = (as_list(c[active]) for c in (network.vertices, xy, columns["label"], columns["mass"]))
    features = (
        {
            "type": "Feature",
            "geometry": None if np.isnan(point[0]) else {"type": "Point", "coordinates": point},
            "properties": {"name": caption(g, vertex), "cluster": cluster, "mass": mass},
        }
        for vertex, point, cluster, mass in zip(*rows, strict=True)
    )
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    with atomic_path(path) as scratch:
        scratch.write_text(f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n', "utf-8")
