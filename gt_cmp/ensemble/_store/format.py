"""The files of a stored run, as docs/run-format.rst specifies them."""

import hashlib
import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..._support.numbers import Array, as_list
from ..._support.output import atomic_path
from ...curves import Sweep
from .._sample import Sample
from .._values import arrays, from_arrays
from .overflow import is_suspect

_FORMAT = "gt_cmp run"
_VERSION = 3
_TYPES = {"int64": int, "float64": float}


class DamagedError(Exception):
    """A file is not as it was written."""


@dataclass(frozen=True)
class Recipe:
    """The seed and the record of the experiment that began a run. Together they identify it."""

    seed: int
    experiment: dict[str, Any]
    # The format that the run began in. Its manifest stays in that one, so resuming changes no file.
    version: int = field(default=_VERSION, compare=False)


def write(path: Path, recipe: Recipe, sample: Sample | None = None) -> None:
    """Write a sample's file, or without `sample` the manifest."""
    content = {
        "format": _FORMAT,
        "version": recipe.version if sample is None else _VERSION,
        "seed": recipe.seed,
        "experiment": recipe.experiment,
    }
    if sample is not None:
        content["index"] = sample.index
        content["versions"] = sample.versions
        content["source"] = sample.source
        if sample.revision is not None:
            content["revision"] = sample.revision
        if sample.trusted:
            content["trusted"] = True
        entries = arrays(sample.result).items()
        if isinstance(sample.result, Sweep):
            content["columns"] = {name: _listed(array) for name, array in entries}
        else:
            content["values"] = {
                name: {"type": array.dtype.name, "shape": array.shape, "items": _listed(array)}
                for name, array in entries
            }
    content["sha256"] = _checksum(content)
    text = json.dumps(content, indent=1 if sample is None else None, allow_nan=False)
    with atomic_path(path) as scratch:
        scratch.write_text(f"{text}\n", encoding="ascii")


def read(path: Path, index: int | None) -> tuple[Recipe, Sample | None]:
    """Read the file of sample `index`, or with None the manifest."""
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        raise DamagedError from None
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise DamagedError
    # This comes first: a later format may have another checksum, and must not be taken for damage.
    if isinstance(version := content.get("version"), int) and version > _VERSION:
        raise ValueError(
            f"{path} has format version {version}, but this gt_cmp reads only up to version "
            f"{_VERSION}; upgrade gt_cmp, or choose another folder"
        )
    if content.pop("sha256", None) != _checksum(content) or content.get("index") != index:
        raise DamagedError
    try:
        recipe = Recipe(int(content["seed"]), dict(content["experiment"]), content["version"])
        if index is None:
            return recipe, None
        if is_sweep := "columns" in content:
            entries = {
                name: np.array([float(v) if isinstance(v, str) else v for v in items])
                for name, items in dict(content["columns"]).items()
            }
        else:
            entries = {name: _array(entry) for name, entry in dict(content["values"]).items()}
        revision = dict(content["revision"]) if "revision" in content else None
        result, versions = from_arrays(entries, is_sweep), dict(content["versions"])
        suspect = version == 2 and is_suspect(result, revision or recipe.experiment)
        trusted, source = "trusted" in content, content.get("source")
        return recipe, Sample(index, result, versions, revision, trusted, source, suspect)
    except (KeyError, OverflowError, TypeError, ValueError):
        raise DamagedError from None


def _listed(array: Array) -> list[Any]:
    return [item if math.isfinite(item) else repr(item) for item in as_list(array.ravel())]


def _array(entry: dict[str, Any]) -> Array:
    items = list(map(_TYPES[entry["type"]], entry["items"]))
    return np.array(items, entry["type"]).reshape(entry["shape"])


def _checksum(content: dict[str, Any]) -> str:
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
