"""An experiment as plain data that is the same in every process.

This is the experiment's "record". Numbers, strings, arrays, graphs and our own laws are recorded by
value, or by a digest if they are long, so two records show whether they are equal. Anything else
counts as code. Its record has only its source and the simple values that it reads: enough to tell
the user what has changed, but not to prove that nothing has.
"""

import hashlib
import json
import math
import sys
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import PurePath
from typing import Any

import numpy as np

from ...laws.builtin import BUILT_IN
from ..power_law import PowerLawExperiment
from .source import functions_in, named_values, source_of

CODE = "<code>"
_DEEPEST = 12
_LONGEST_LIST = 100
_LONGEST_TEXT = 1000


def describe(value: Any, depth: int = 0) -> Any:
    """Return an experiment, or one of its parameters, in JSON's types."""
    if depth > _DEEPEST:  # It may hold itself.
        return _code(value)
    inner = partial(describe, depth=depth + 1)
    if _is_plain_array(value):
        return _array(value, inner)
    if isinstance(value, float) and not math.isfinite(value):  # JSON has no such numbers.
        return {"class": "float", "value": repr(value)}
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        return _digest("str", value.encode(errors="surrogatepass"))
    if value is None or type(value) in (bool, int, float, str):
        return value
    if isinstance(value, PurePath):
        return str(value)
    if type(value) in (list, tuple):
        return _shorten([inner(item) for item in value])
    if _is_plain_dict(value):
        return _shorten({key: inner(value[key]) for key in sorted(value)})
    if _declares_parameters(value):
        return {"cmp_parameters": inner(value.cmp_parameters)}
    if type(value) in (PowerLawExperiment, *BUILT_IN.values()):
        return _our_own(value, inner)
    if "graph_tool" in sys.modules and (parts := _graph_parts(value)):
        return inner(parts)
    return _code(value)


def _is_plain_dict(value: object) -> bool:
    return type(value) is dict and all(type(key) is str and key != CODE for key in value)


def _declares_parameters(value: object) -> bool:
    return callable(value) and not isinstance(value, type) and hasattr(value, "cmp_parameters")


def _array(value: Any, inner: Callable[[Any], Any]) -> Any:
    """A short array as a list, and a long one by its digest."""
    if value.size <= _LONGEST_LIST or value.dtype.hasobject:
        return inner(value.tolist())
    kind = f"{value.dtype.name} array of shape {value.shape}"
    return _digest(kind, np.ascontiguousarray(value).view(np.uint8).data)


def _our_own(value: Any, inner: Callable[[Any], Any]) -> dict[str, Any]:
    """A built-in law or a `PowerLawExperiment`, by its fields."""
    record: dict[str, Any] = {"class": f"gt_cmp.{type(value).__name__}"}
    for field in fields(value):
        given = getattr(value, field.name)
        # The grid stays whole, however long, so that the experiment can be rebuilt.
        record[field.name] = list(given) if field.name == "k_a" else inner(given)
    if record.get("scale") == 1:  # Format 1 has no scale.
        del record["scale"]
    return record


def _graph_parts(value: Any) -> dict[str, Any] | None:
    """What a graph or a property map holds."""
    from ..._support.compat import Graph, PropertyMap

    if isinstance(value, Graph):
        maps = {f"{kind}p.{name}": values for (kind, name), values in value.properties.items()}
        shape = {"vertices": value.get_vertices(), "edges": value.get_edges()}
        shape = {name: array.astype(np.int64) for name, array in shape.items()}
        return {"class": "Graph", "directed": bool(value.is_directed()), **shape, **maps}
    if not isinstance(value, PropertyMap):
        return None
    g, kind = value.get_graph(), value.key_type()
    if kind != "g" and value.fa is not None:
        return {"class": "PropertyMap", "key": kind, "values": np.asarray(value.fa)}
    keys = [g] if kind == "g" else g.vertices() if kind == "v" else g.edges()
    # Copied one by one: a vector points into storage that the next look-up may move.
    is_vector = value.value_type().startswith("vector")
    entries = [list(value[key]) if is_vector else value[key] for key in keys]
    return {"class": "PropertyMap", "key": kind, "values": entries}


def _code(value: Any) -> dict[str, Any]:
    """The source that `value` can reach, and the simple values that it holds or reads."""
    functions = list(functions_in(value))
    named = named_values(value, functions)
    simple = {k: describe(v) for k, v in named.items() if _is_simple(v) and not k.startswith("__")}
    return {CODE: {"source": sorted(set(map(source_of, functions)))}, **simple}


def _is_simple(value: object) -> bool:
    if isinstance(value, list | tuple):
        return type(value) in (list, tuple) and all(isinstance(v, float | int | str) for v in value)
    is_numbers = _is_plain_array(value) and np.asarray(value).dtype.kind in "biuf"
    return is_numbers or type(value) in (bool, int, float, str, *BUILT_IN.values())


def _is_plain_array(value: object) -> bool:
    # Its bytes must say what it holds. Those of a long double include padding that varies, and
    # those of a masked array leave out the mask.
    if not isinstance(value, np.generic | np.ndarray):
        return False
    return value.dtype.char not in "gG" and not np.ma.isMaskedArray(value)


def _shorten(described: list[Any] | dict[str, Any]) -> Any:
    """Replace a long list or dict by its digest."""
    if len(described) <= _LONGEST_LIST:
        return described
    text = json.dumps(described)
    # A digest is compared as a value. Code must not be, so a list that holds any stays whole.
    return described if CODE in text else _digest(f"{len(described)} items", text.encode())


def _digest(kind: str, content: bytes | memoryview) -> dict[str, str]:
    return {"class": kind, "sha256": hashlib.sha256(content).hexdigest()}
