"""Masses and flags from the vertex properties of a file, which often are text."""

import math
from typing import Any

import numpy as np

from ._engine.arguments import check_graph
from ._support.compat import Graph
from ._support.numbers import Array
from .errors import Message, OptionError

__all__ = ["from_properties"]

_FLAGS = {"true": 1, "yes": 1, "false": 0, "no": 0}


def from_properties(
    g: Graph, *, mass: str | None = None, active: str | None = None, priority: str | None = None
) -> dict[str, Any]:
    """Return `mass`, `active` and `priority` from vertex properties of any scalar type.

    Parameters
    ----------
    g : graph_tool.Graph
        The graph or view.
    mass : str, optional
        The name of a property that holds numbers, or text that spells them. ``"degree"`` stands
        for the default masses, unless a property has just that name. Other names may be given in
        any case.
    active : str, optional
        The name of a property that holds 1, 0, true, false, yes or no, in any case.
    priority : str, optional
        The name of a property that holds any finite numbers, for `cmp_random_sweep`.

    Returns
    -------
    dict
        Keyword arguments for `cmp_partition`, `cmp_sweep` and their kin.

    Raises
    ------
    OptionError
        If there is no such property, or it holds vectors.
    ValueError
        If a vertex has no valid value. The error names it.

    Examples
    --------
    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> g = lattice([3])
    >>> g.vp["people"] = g.new_vp("string", vals=["2", "9", "2.5"])
    >>> g.vp["open"] = g.new_vp("string", vals=["yes", "no", "True"])
    >>> model = gt_cmp.from_properties(g, mass="people", active="open")
    >>> gt_cmp.label_cmp_clusters(g, 1, **model).a.tolist()
    [0, 1, 0]
    """
    check_graph(g)
    model = {}
    if mass is not None and (mass != "degree" or mass in g.vp):
        mass = find_property(g, "mass", mass)
        masses = model["mass"] = _numbers(g, "mass", mass, {})
        _require(g, "mass", mass, (masses >= 0) & (masses < np.inf), "finite, non-negative numbers")
    if active is not None:
        active = find_property(g, "active", active)
        flags = _numbers(g, "active", active, _FLAGS)
        _require(g, "active", active, (flags == 0) | (flags == 1), "1, 0, true, false, yes or no")
        model["active"] = flags == 1
    if priority is not None:
        priority = find_property(g, "priority", priority)
        values = model["priority"] = _numbers(g, "priority", priority, {})
        _require(g, "priority", priority, np.isfinite(values), "finite numbers")
    return model


def find_property(g: Graph, option: str, name: str) -> str:
    """The property of this name, or else the only one that has it in another case."""
    if not isinstance(name, str):
        raise TypeError(f"{option} must be the name of a vertex property, but is {name!r}")
    keys: list[str] = list(g.vp.keys())
    found = [name] if name in keys else [key for key in keys if key.casefold() == name.casefold()]
    if len(found) != 1:
        known = ", ".join(map(repr, keys)) or "none"
        raise OptionError(option, name, f"finds no vertex property {name!r}; the graph has {known}")
    return found[0]


def _numbers(g: Graph, option: str, name: str, words: dict[str, int]) -> Array:
    """A property at the visible vertices as floats, with NaN for what is no number."""
    values = g.vp[name]
    if values.value_type().startswith("vector"):
        raise OptionError(option, name, f"needs one value a vertex, but {name!r} holds vectors")
    if not values.value_type().startswith(("string", "python")):
        return np.array(values.fa, float)

    def number(text: str) -> float:
        try:
            return float(words.get(text.strip().lower(), text))
        except ValueError:
            return math.nan

    return np.array([number(str(value)) for value in values])


def _require(g: Graph, option: str, name: str, fine: Array, wanted: str) -> None:
    if not fine.all():
        vertex = int(g.get_vertices()[fine.argmin()])
        who = g.vp["name"][vertex] if "name" in g.vp else vertex
        found = f"but in {name!r} vertex {who!r} has {g.vp[name][vertex]!r}"
        raise ValueError(Message((option,), f" needs {wanted}, {found}"))
