"""Values that come by vertex name, in a dict or a pandas Series, put in the network's order."""

import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from .._support.names import as_name, names_of
from .._support.numbers import as_list
from .._support.warn import warn
from .network import Network

SOME_VERTICES = "; for a table of only some vertices, or of places near them, use gt_cmp.add_places"
_NAMES_SHOWN = 5


def in_order(argument: str, values: Any, network: Network) -> Any:
    """A dict or a Series as a list by vertex. Anything else is left as it is."""
    if isinstance(values, Mapping):
        return _aligned(argument, values.keys(), list(values.values()), network)
    pandas = sys.modules.get("pandas")
    if pandas is None or not isinstance(values, pandas.Series):
        return values

    index, listed = values.index, values.tolist()
    counts_up = index.equals(pandas.RangeIndex(len(index)))
    if "name" not in network.graph.vp:
        if counts_up or index.equals(pandas.Index(network.vertices)):
            return listed
    elif counts_up and index.name is None:
        # The index 0, 1, 2, ... may be pandas' default, which means positions, or ids, which mean
        # names. It matters only if the vertices have just those names, in another order.
        names, keys = names_of(network.graph), list(map(str, index))
        if names == keys or set(names) != set(keys):
            return listed
        if isinstance(index, pandas.RangeIndex):
            warn(
                f"{argument} has the default index, so it is taken by position, but the vertices "
                f"have those numbers as names in another order; to go by name, pass "
                f"{argument}.to_dict()"
            )
            return listed
    return _aligned(argument, index, listed, network)


def vertex_name(network: Network, place: int) -> str:
    """How a message refers to one of the network's vertices."""
    g, index = network.graph, int(network.vertices[place])
    return f"vertex {index} ({g.vp['name'][index]!r})" if "name" in g.vp else f"vertex {index}"


def _aligned(argument: str, keys: Iterable[Any], values: list[Any], network: Network) -> list[Any]:
    g = network.graph
    if "name" not in g.vp:
        raise ValueError(
            f"{argument} has keys or an index, but g has no vertex property 'name' to match them "
            "with; set g.vp['name'], or pass an array in the order of the vertices"
        )
    everyone, keys = names_of(g), list(map(as_name, keys))
    names = [everyone[vertex] for vertex in as_list(network.vertices)]
    by_key, known = dict(zip(keys, values, strict=True)), set(everyone)
    faults = {
        "it repeats": _repeated(keys),
        "several vertices have the name": _repeated(names),
        "it lacks": [name for name in names if name not in by_key],
        "no vertex has the name": [key for key in by_key if key not in known],
    }
    if found := [f"{fault} {_listed(which)}" for fault, which in faults.items() if which]:
        raise ValueError(
            f"{argument} must have one value for each name in g.vp['name'], but "
            + ", and ".join(found)
            + (SOME_VERTICES if faults["it lacks"] else "")
        )
    return [by_key[name] for name in names]


def _repeated(names: list[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def _listed(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    text = ", ".join(map(repr, names[:_NAMES_SHOWN]))
    return f"{text} and {more} more" if more > 0 else text
