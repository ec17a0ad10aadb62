"""Values that come as the name of a property, which may hold them as text."""

import math
import re
from collections.abc import Callable

import numpy as np

from .._support.compat import Graph, PropertyMap
from .._support.names import in_any_case
from .._support.numbers import Array
from ..errors import Message, OptionError

FLAGS = {"true": 1, "yes": 1, "false": 0, "no": 0}

# For each argument, what it needs and the test of that.
_NEEDS: dict[str, tuple[str, Callable[[Array], Array]]] = {
    "mass": ("finite, non-negative numbers", lambda x: (x >= 0) & (x < np.inf)),
    "active": ("1, 0, true, false, yes or no", lambda x: (x == 0) | (x == 1)),
    "priority": ("finite numbers", np.isfinite),
}


def find_property(g: Graph, option: str, name: str, kind: str = "vertex") -> str:
    """The property of this name, or else the only one that has it in another case."""
    if not isinstance(name, str):
        raise TypeError(f"{option} must be the name of a vertex property, but is {name!r}")
    keys = g.vp if kind == "vertex" else g.ep
    found = in_any_case(name, keys)
    if found is None:
        known = ", ".join(map(repr, keys)) or "none"
        raise OptionError(option, name, f"finds no {kind} property {name!r}; the graph has {known}")
    return found


def means_degree(g: Graph, mass: object) -> bool:
    return mass is None or (isinstance(mass, str) and mass == "degree" and mass not in g.vp)


def vertex_property(g: Graph, option: str, name: str) -> Array:
    """The checked values of `mass`, `active` or `priority` at the visible vertices."""
    name = find_property(g, option, name)
    values, (wanted, test) = g.vp[name], _NEEDS[option]
    if _is_text(option, name, values):
        words = FLAGS if option == "active" else {}
        numbers = np.array([_number(value, words) for value in values])
    else:
        numbers = np.array(values.fa)
    if (bad := g.get_vertices()[~test(numbers)]).size:
        # One wrong word leaves a whole column as text, and then that word says more than a gap.
        vertex = int(next((v for v in bad if values[v] != ""), bad[0]))
        who = g.vp["name"][vertex] if "name" in g.vp else vertex
        found = f"but in {name!r} vertex {who!r} has {values[vertex]!r}"
        if option == "mass" and values.a is not None and np.isnan(values.a[bad]).all():
            found += leaving_out(zeroing(f"g.vp[{name!r}].a"))
        raise ValueError(Message((option,), f" needs {wanted}, {found}", _way_out(values[vertex])))
    return numbers == 1 if option == "active" else numbers


def leaving_out(line: str) -> str:
    return f"; to let such vertices take no part, run {line}"


def zeroing(array: str) -> str:
    """The line that sets each NaN of an array to 0, and needs no import."""
    return f"{array}[~({array} >= 0)] = 0"


def length_map(g: Graph, weights: PropertyMap | str | bool | None) -> PropertyMap | None:
    """The map that `weights` is or names. For a property of text, it is a new one of numbers."""
    if not isinstance(weights, str):
        return None if weights is False else weights
    name = find_property(g, "weights", weights, "edge")
    if not _is_text("weights", name, values := g.ep[name]):
        return values
    lengths = g.new_edge_property("double")
    for edge in g.edges():
        lengths[edge] = _number(values[edge], {})
        if math.isnan(lengths[edge]):
            found = f"but in {name!r} edge {edge} has {values[edge]!r}"
            raise ValueError(
                Message(("weights",), f" needs numbers, {found}", _way_out(values[edge]))
            )
    return lengths


def _way_out(value: object) -> str:
    if re.fullmatch(r"\d+(\.\d{3}){2,}", str(value)):
        return Message("; if those points mark thousands, read its file with ", ("decimal", ","))
    if not re.fullmatch(r"[\d.]+,[\d.,]+", str(value)):
        return ""
    lead = Message("; write it without the comma, or read its file with ", ("decimal", "."))
    return lead + Message(" if that marks thousands, or with ", ("decimal", ","), " if decimals")


def _is_text(option: str, name: str, values: PropertyMap) -> bool:
    if values.value_type().startswith("vector"):
        raise OptionError(option, name, f"needs single values, but {name!r} holds vectors")
    return bool(values.value_type().startswith(("string", "python")))


def _number(value: object, words: dict[str, int]) -> float:
    try:
        return float(words.get(text := str(value).strip().lower(), text))
    except ValueError:
        return math.nan
