"""Saying how two records of experiments differ, and which differences forbid resuming.

An experiment is "declared" if it is a `PowerLawExperiment` or has ``cmp_parameters``. A change in
a declared value forbids resuming. Any other change may be harmless, and serves only for messages:
repeating stored samples decides. The old record may be in any format, and the new one is today's.
"""

import json
from collections.abc import Iterator
from typing import Any

from ..._support.output import counted
from ...laws.builtin import BUILT_IN
from .describe import CODE

EDIT = "the experiment's source has changed"
_WIDTH = 100
_DIGEST = {"class", "sha256"}
# Where an object occurs twice, formats 1 and 2 have this key in its second place, and no value.
_REPEAT = "same as"


def is_conclusive(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Tell whether comparing the records is enough, so that no sample need be computed again.

    It is if the experiment is declared, and both records hold all of its values as plain data.
    """
    return _is_declared(new) and CODE not in json.dumps(new) and _REPEAT not in dict(leaves(old))


def changed_parameters(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Return a phrase for each declared parameter that differs."""
    if _is_declared(old) != _is_declared(new):
        return [f"experiment was {_show(old)} and is now {_show(new)}"]
    return list(_changed(old, new, "experiment", in_code=False)) if _is_declared(old) else []


def changes(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Return a phrase for each difference, in the code and the values that it reads too."""
    found = list(_changed(old, new, "experiment", in_code=True))
    # An edited function shows as a source that is gone. One that was only added does not count.
    if lost := _sources(old) - _sources(new):
        found.append("the experiment's earlier source is not on record" if None in lost else EDIT)
    return found


def leaves(record: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each string, number and null in `record`, with the last key on the way to it."""
    if isinstance(record, dict | list):
        for pair in record.items() if isinstance(record, dict) else [(key, v) for v in record]:
            yield from leaves(pair[1], pair[0])
    else:
        yield key, record


def _sources(record: dict[str, Any]) -> set[str | None]:
    """The sources of the functions in `record`. None stands for one that was not found."""
    found = (text for key, text in leaves(record) if key == "source")
    return {text for text in found if text is None or str(text).startswith(("def", "lambda", "#"))}


def _is_declared(record: dict[str, Any]) -> bool:
    named = "cmp_parameters" in record or record.get("class") == "gt_cmp.PowerLawExperiment"
    return named and CODE not in record


def _changed(old: Any, new: Any, path: str, in_code: bool) -> Iterator[str]:
    """Yield a phrase for each difference below `path`; if `in_code`, in what code reads too."""
    if old == new or _has_key(old, _REPEAT):
        return
    if _has_key(new, CODE):
        if in_code and isinstance(old, dict):
            yield from _changed_in_code(old, new, path)
    elif _is_digest(old) and _is_digest(new):
        yield f"{path} ({new['class']}) has other contents"
    elif _is_digest(old) and CODE in json.dumps(new):
        return  # Formats 1 and 2 digested long lists of objects. Those cannot be compared now.
    elif _are_of_one_class(old, new):
        yield from _changed_fields(old, new, path, in_code)
    elif isinstance(old, list) and isinstance(new, list):
        yield from _changed_items(old, new, path, in_code)
    else:
        yield f"{path} was {_show(old)} and is now {_show(new)}"


def _has_key(record: Any, key: str) -> bool:
    return isinstance(record, dict) and key in record


def _is_digest(record: Any) -> bool:
    return isinstance(record, dict) and record.keys() == _DIGEST


def _are_of_one_class(old: Any, new: Any) -> bool:
    """Whether both are plain dicts, or data of the same class."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return False
    return old.get("class") == new.get("class") and CODE not in old


def _changed_in_code(old: dict[str, Any], new: dict[str, Any], path: str) -> Iterator[str]:
    """Of the values that code reads, only those count that it read before and reads now."""
    for key in sorted((old.keys() & new.keys()) - {CODE, "class"}):
        yield from _changed(old[key], new[key], f"{path}.{key}", in_code=True)


def _changed_fields(
    old: dict[str, Any], new: dict[str, Any], path: str, in_code: bool
) -> Iterator[str]:
    if str(old.get("class")) in BUILT_IN:  # The record of a law leaves out a scale of 1.
        old = {"scale": 1.0} | old
        new = {"scale": 1.0} | new
    for key in old | new:
        if key in old and key in new:
            yield from _changed(old[key], new[key], f"{path}.{key}", in_code)
        else:
            was, now = (_show(side[key]) if key in side else "absent" for side in (old, new))
            yield f"{path}.{key} was {was} and is now {now}"


def _changed_items(old: list[Any], new: list[Any], path: str, in_code: bool) -> Iterator[str]:
    if len(old) != len(new):
        had = counted(len(old), "item")
        yield f"{path} had {had}, {_show(old)}, and now has {len(new)}, {_show(new)}"
        return
    for index, (was, now) in enumerate(zip(old, new, strict=True)):
        yield from _changed(was, now, f"{path}[{index}]", in_code)


def _show(described: Any) -> str:
    text = json.dumps(described) if isinstance(described, dict | list) else repr(described)
    if isinstance(described, dict):
        if CODE in described or isinstance(name := described.get("class"), dict):
            return "your own code"
        if name == "float" and "value" in described:
            return str(described["value"])
        if isinstance(name, str):
            rest = ", ".join(f"{k}={_show(v)}" for k, v in described.items() if k != "class")
            text = f"{name.removeprefix('gt_cmp.')}({rest})"
    return text if len(text) <= _WIDTH else f"{text[: _WIDTH - 3]}..."
