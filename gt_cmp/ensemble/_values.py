"""What a sample returns, a Sweep or a dict, seen as named arrays."""

import reprlib
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from .._support.numbers import Array
from .._support.output import counted
from ..curves import Sweep

Result: TypeAlias = Sweep | dict[str, Any]


def arrays(result: Result) -> dict[str, Array]:
    """Return the entries of `result` by name, with a number as an array of no dimension."""
    if isinstance(result, Sweep):
        return result.to_dict()
    return {name: np.asarray(value) for name, value in result.items()}


def from_arrays(entries: dict[str, Array], is_sweep: bool) -> Result:
    """Undo `arrays`."""
    if is_sweep:
        return Sweep(**entries)
    return {name: value if value.ndim else value.item() for name, value in entries.items()}


def grid_names(result: Result) -> tuple[str, ...]:
    """Return the entries that all samples share, and that are not averaged."""
    return ("phi", "k_a") if isinstance(result, Sweep) else ()


def normalised(result: object, index: int) -> Result:
    """Return what sample `index` gave in int64 and float64, as it will be read from a file."""

    def refusal(found: str) -> TypeError:
        return TypeError(
            "experiment must return a Sweep, as cmp_sweep does, or a dict of numbers and arrays "
            f"by name, but sample {index} returned {found}"
        )

    given = result.to_dict() if isinstance(result, Sweep) else result
    if not isinstance(given, Mapping) or not given:
        raise refusal(reprlib.repr(result))
    entries = {}
    for name, value in given.items():
        if not isinstance(name, str):
            raise refusal(f"the key {name!r}, which is not a string")
        if (array := _numbers(value)) is None:
            raise refusal(f"{reprlib.repr(value)} as {name!r}")
        entries[str(name)] = array
    return from_arrays(entries, isinstance(result, Sweep))


def _numbers(value: Any) -> Array | None:
    # A dropped mask would put the hidden values into the mean.
    if not np.isscalar(value) and not isinstance(value, np.ndarray | list | tuple | range):
        return None
    try:
        array = np.asarray(value)
    except ValueError:  # Rows of unequal lengths.
        return None
    if array.dtype.kind not in "biuf" or np.ma.is_masked(value):
        return None
    if array.dtype.kind == "u" and int(array.max(initial=0)) >= 2**63:
        return None
    return array.astype(np.float64 if array.dtype.kind == "f" else np.int64)


def misfit(first: Result, other: Result) -> tuple[str, str, str, str] | None:
    """Say why two results cannot be averaged: what they must share, what each has, and advice."""
    if isinstance(first, Sweep) != isinstance(other, Sweep):
        one, two = ("a Sweep" if isinstance(r, Sweep) else "a dict" for r in (first, other))
        return "kind of result", one, two, "return one kind"
    ours, theirs = arrays(first), arrays(other)
    for name in grid_names(first):
        a, b = ours.get(name), theirs.get(name)
        if a is None or b is None:
            if a is b:
                continue
            one, two = ("none" if grid is None else "one" for grid in (a, b))
        elif len(a) != len(b):
            one, two = (counted(len(grid), "value") for grid in (a, b))
        elif (unequal := np.flatnonzero(a != b)).size:
            one, two = (f"{name}[{unequal[0]}] = {grid[unequal[0]]}" for grid in (a, b))
        else:
            continue
        return f"{name} grid", one, two, f"pass the sweep a fixed {name}"
    if ours.keys() != theirs.keys():
        return "keys", str(list(ours)), str(list(theirs)), "return nan for a missing number"
    for name in ours:
        if ours[name].shape != theirs[name].shape:
            advice = "fix its length, as the bins of numpy.histogram or bincount's minlength do"
            return f"shape of {name!r}", str(ours[name].shape), str(theirs[name].shape), advice
    return None


def first_difference(stored: Result, fresh: Result, ignored: str | None) -> str | None:
    """Say where a sample that was computed again departs from the stored one, if it does."""
    if found := misfit(stored, fresh):
        return "its {} changed from {} to {}".format(*found)
    again = arrays(fresh)
    for name, old in arrays(stored).items():
        new = again[name]
        unequal = np.argwhere((old != new) & ~(np.isnan(old) & np.isnan(new)))
        if len(unequal) and name != ignored:
            at = tuple(unequal[0].tolist())
            place = f"{name}{list(at) or ''}"
            return f"its {place} was {old[at].item()!r} and is now {new[at].item()!r}"
    return None
